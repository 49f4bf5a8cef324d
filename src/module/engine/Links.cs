using System;
using System.ComponentModel;
using System.IO;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Noiex;

/// <summary>A scan follows no link out of its tree. The .NET Framework cannot read links, so the system is asked.</summary>
internal static class Links
{
    private const uint ShareAll = 7, OpenExisting = 3, OpensFolders = 0x02000000, OpensLinkItself = 0x00200000;
    private const int AttributeTagInfo = 9, NamesAnotherFile = 0x20000000, LongestPath = 32768;

    private static bool IsWindows => Path.DirectorySeparatorChar == '\\';

    /// <summary>For a reparse point. A file that OneDrive keeps is one too, and no link.</summary>
    public static bool IsLink(string path)
    {
        if (!IsWindows) return true;
        using var handle = Open(path, OpensFolders | OpensLinkItself);
        var attributesAndTag = new int[2];
        return !GetFileInformationByHandleEx(handle, AttributeTagInfo, attributesAndTag, 8) || (attributesAndTag[1] & NamesAnotherFile) != 0;
    }

    public static string RealPathOf(string path) => IsWindows ? OnWindows(path) : OnUnix(path);

    private static string OnWindows(string path)
    {
        using var handle = Open(path, OpensFolders);
        var buffer = new char[LongestPath];
        var length = GetFinalPathNameByHandleW(handle, buffer, buffer.Length, 0);
        if (length == 0 || length > buffer.Length) throw LastError();
        var real = new string(buffer, 0, length);
        return real.StartsWith(@"\\?\UNC\", StringComparison.Ordinal) ? @"\" + real.Substring(7) : real.Substring(4);
    }

    private static string OnUnix(string path)
    {
        var buffer = new byte[LongestPath];
        if (realpath(Encoding.UTF8.GetBytes(path + "\0"), buffer) == IntPtr.Zero) throw LastError();
        return Encoding.UTF8.GetString(buffer, 0, Array.IndexOf(buffer, (byte)0));
    }

    private static SafeFileHandle Open(string path, uint flags)
    {
        var handle = CreateFileW(path, 0, ShareAll, IntPtr.Zero, OpenExisting, flags, IntPtr.Zero);
        return handle.IsInvalid ? throw LastError() : handle;
    }

    private static IOException LastError()
    {
        var error = new Win32Exception(Marshal.GetLastWin32Error());
        var isMissing = error.NativeErrorCode == 2 || (IsWindows && error.NativeErrorCode == 3);
        return isMissing ? new FileNotFoundException(error.Message) : new IOException(error.Message);
    }

    [DllImport("libc", SetLastError = true)]
    private static extern IntPtr realpath(byte[] path, [Out] byte[] resolved);

    [DllImport("kernel32", CharSet = CharSet.Unicode, SetLastError = true)]
    private static extern SafeFileHandle CreateFileW(string path, uint access, uint share, IntPtr security, uint disposition, uint flags, IntPtr template);

    [DllImport("kernel32", CharSet = CharSet.Unicode, SetLastError = true)]
    private static extern int GetFinalPathNameByHandleW(SafeFileHandle file, [Out] char[] path, int size, uint flags);

    [DllImport("kernel32", SetLastError = true)]
    private static extern bool GetFileInformationByHandleEx(SafeFileHandle file, int kind, [Out] int[] information, int size);
}
