using System;
using System.Globalization;
using System.IO;
using System.Text;
using Jint;
using Jint.Native;

namespace Noiex;

/// <summary>What ../jint/host.ts declares for text.</summary>
internal static class Texts
{
    private const int Latin1 = 28591;

    public static void DefineOn(HostObject host, string folder)
    {
        host.Define("weights", _ => File.ReadAllText(Path.Combine(folder, "weights.txt")));
        host.Define("compare", args => Compare(args[0].AsString(), args[1].AsString(), args[2].AsString(), args[3].AsBoolean()));
        host.Define("fromBase64", args => FromBase64(args[0].AsString()));
        host.Define("toBase64", args => Convert.ToBase64String(Encoding.GetEncoding(Latin1).GetBytes(args[0].AsString())));
        host.Define("decode", args => Decode(args[0].AsUint8Array(), args[1].AsString(), args[2].AsBoolean()));
        host.Define("encode", args => host.Bytes(Encoding.UTF8.GetBytes(args[0].AsString())));
    }

    private static JsValue Compare(string a, string b, string culture, bool ignoreCase)
    {
        try
        {
            var rules = CultureInfo.GetCultureInfo(culture).CompareInfo;
            return Math.Sign(rules.Compare(a, b, ignoreCase ? CompareOptions.IgnoreCase : CompareOptions.None));
        }
        catch (ArgumentException)
        {
            return JsValue.Null;
        }
    }

    private static JsValue FromBase64(string text)
    {
        try
        {
            return Encoding.GetEncoding(Latin1).GetString(Convert.FromBase64String(text));
        }
        catch (FormatException)
        {
            return JsValue.Null;
        }
    }

    private static JsValue Decode(byte[] bytes, string name, bool fatal)
    {
        Encoding encoding = name == "utf-16le" ? new UnicodeEncoding(false, false, fatal) : new UTF8Encoding(false, fatal);
        try
        {
            return encoding.GetString(bytes);
        }
        catch (DecoderFallbackException)
        {
            return JsValue.Null;
        }
    }
}
