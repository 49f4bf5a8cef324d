using System;
using System.IO;
using System.Linq;
using Jint;
using Jint.Native;

namespace Noiex;

/// <summary>What ../jint/node/files.ts declares. Only the scanner gets it, and it writes nothing.</summary>
internal static class Files
{
    public static void DefineOn(HostObject files)
    {
        void Define(string name, Func<string, JsValue> read) =>
            files.Define(name, args => OrFailure(files.Engine, () => read(args[0].AsString())));

        files.Define("isWindows", _ => Path.DirectorySeparatorChar == '\\');
        files.Define("isMac", _ => Directory.Exists("/System/Library/CoreServices"));
        files.Define("home", _ => Environment.GetFolderPath(Environment.SpecialFolder.UserProfile));
        Define("realPath", path => Links.RealPathOf(path));
        Define("kind", path => KindOf(path));
        Define("size", path => new FileInfo(path).Length);
        Define("names", path => new JsArray(files.Engine, Directory.GetFileSystemEntries(path).Select(entry => (JsValue)Path.GetFileName(entry)).ToArray()));
        files.Define("read", args => OrFailure(files.Engine, () => files.Bytes(Read(args[0].AsString(), (long)args[1].AsNumber()))));
    }

    private static string KindOf(string path)
    {
        var attributes = File.GetAttributes(path);
        if (attributes.HasFlag(FileAttributes.ReparsePoint) && Links.IsLink(path)) return "link";
        return attributes.HasFlag(FileAttributes.Directory) ? "folder" : "file";
    }

    private static byte[] Read(string path, long most)
    {
        // A named pipe has no length, and opening one would wait for a writer.
        var size = (int)Math.Min(new FileInfo(path).Length, most);
        if (size == 0) return [];
        using var reader = new BinaryReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
        return reader.ReadBytes(size);
    }

    /// <summary>A failure is an object with Node's code for it, where there is one.</summary>
    private static JsValue OrFailure(Jint.Engine engine, Func<JsValue> action)
    {
        try
        {
            return action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            var failure = new JsObject(engine);
            failure.Set("failure", error.Message);
            failure.Set("code", error switch
            {
                FileNotFoundException or DirectoryNotFoundException => "ENOENT",
                UnauthorizedAccessException => "EACCES",
                PathTooLongException => "ENAMETOOLONG",
                _ => "",
            });
            return failure;
        }
    }
}
