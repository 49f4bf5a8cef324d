using System;
using Jint.Native;
using Jint.Runtime.Interop;

namespace Noiex;

/// <summary>A global object whose functions are ours. Only plain values pass through them.</summary>
internal sealed class HostObject
{
    private readonly JsObject members;

    public HostObject(Jint.Engine engine, string name)
    {
        Engine = engine;
        members = new JsObject(engine);
        engine.SetValue(name, members);
    }

    public Jint.Engine Engine { get; }

    public void Define(string name, Func<JsValue[], JsValue> function) =>
        members.Set(name, new ClrFunction(Engine, name, (_, args) => function(args)));

    public JsValue Bytes(byte[] bytes) => Engine.Intrinsics.Uint8Array.Construct(bytes);
}
