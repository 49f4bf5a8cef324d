using System;
using System.Collections.Concurrent;
using System.IO;
using System.Threading;
using Jint;
using Jint.Native;

namespace Noiex;

/// <summary>
/// Runs one of the module's servers on Jint, and passes messages as the pipes of a Node process would. The script has a
/// thread of its own, for a deep stack and so that PowerShell can stop waiting for it. It gets no access to .NET.
/// </summary>
public sealed class Engine : IDisposable
{
    // Only reserved. The deepest text that the limits allow must fit, or the stack guard would refuse what Node accepts.
    private static readonly int StackBytes = (Environment.Is64BitProcess ? 128 : 32) << 20;

    private readonly Worker worker = new();

#if NETFRAMEWORK
    static Engine() => Dependencies.ResolveBeside(typeof(Engine).Assembly);
#endif

    public Engine(string scriptPath, bool readsFiles)
    {
        // The thread must not hold this object, or a runspace that ends without removing the module would leave it running.
        var own = worker;
        new Thread(() => own.Run(scriptPath, readsFiles), StackBytes) { IsBackground = true, Name = "noiex" }.Start();
    }

    ~Engine() => worker.Stop.Cancel();

    public void Send(string[] message) => worker.Inbox.Add(message);

    /// <summary>Null if there is no message yet.</summary>
    public string[]? Receive(int milliseconds) => worker.Outbox.TryTake(out var message, milliseconds) ? message : null;

    public void Dispose()
    {
        worker.Stop.Cancel();
        GC.SuppressFinalize(this);
    }

    private sealed class Worker
    {
        public readonly BlockingCollection<string[]> Inbox = new();
        public readonly BlockingCollection<string[]> Outbox = new();
        public readonly CancellationTokenSource Stop = new();

        public void Run(string scriptPath, bool readsFiles)
        {
            try
            {
                Execute(scriptPath, readsFiles);
                Outbox.Add(["ended", ""]);
            }
            catch (Exception error)
            {
                // An exception that left this thread would end PowerShell.
                Outbox.Add(["ended", error.Message]);
            }
        }

        private void Execute(string scriptPath, bool readsFiles)
        {
            var engine = new Jint.Engine(options =>
            {
                options.Strict = true;
                options.Host.StringCompilationAllowed = false;
                options.Constraints.StackOverflowGuard = true;
                options.CancellationToken(Stop.Token);
            });
            var host = new HostObject(engine, "host");
            host.Define("exchange", args => Exchange(engine, args[0].AsArray()));
            Texts.DefineOn(host, Path.GetDirectoryName(scriptPath)!);
            if (readsFiles) Files.DefineOn(new HostObject(engine, "files"));
            // Compiling a regex costs more than all its runs in most sessions.
            engine.Execute(File.ReadAllText(scriptPath), new ScriptParsingOptions { CompileRegex = false });
        }

        private JsArray Exchange(Jint.Engine engine, JsArray message)
        {
            var fields = new string[message.Length];
            for (uint at = 0; at < fields.Length; at++) fields[at] = message[at].AsString();
            Outbox.Add(fields);
            return new JsArray(engine, Array.ConvertAll(Inbox.Take(Stop.Token), field => (JsValue)(field ?? "")));
        }
    }
}
