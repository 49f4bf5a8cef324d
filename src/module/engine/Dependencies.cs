#if NETFRAMEWORK
using System;
using System.IO;
using System.Reflection;

namespace Noiex;

internal static class Dependencies
{
    /// <summary>
    /// System.Memory asks for an older System.Runtime.CompilerServices.Unsafe than Jint ships with. A program settles that
    /// with a binding redirect, which a module cannot add to powershell.exe.
    /// </summary>
    public static void ResolveBeside(Assembly own)
    {
        var folder = Path.GetDirectoryName(own.Location)!;
        AppDomain.CurrentDomain.AssemblyResolve += (_, wanted) =>
        {
            var path = Path.Combine(folder, new AssemblyName(wanted.Name).Name + ".dll");
            return File.Exists(path) ? Assembly.LoadFrom(path) : null;
        };
    }
}
#endif
