using System;
using System.IO;
using System.Linq;
using System.Management.Automation.Language;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Threading;

// The other half of outline() in outline.ts: the two must describe a node in the same words.
public static class RealTree
{
    public static void Serve()
    {
        var sources = new StreamReader(Console.OpenStandardInput()).ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var replies = new string[sources.Length];
        var done = 0;
        var worker = new Thread(() =>
        {
            for (; done < sources.Length; done++) replies[done] = JsonSerializer.Serialize(Parse(JsonSerializer.Deserialize<string>(sources[done])));
        }, 64 << 20) { IsBackground = true };
        worker.Start();

        // A few broken texts send PowerShell's parser round for ever. The caller asks again for those after one.
        var (seen, since) = (-1, TimeSpan.Zero);
        while (!worker.Join(200))
        {
            var used = Environment.CpuUsage.TotalTime;
            if (seen != done) (seen, since) = (done, used);
            else if (seen < sources.Length && (used - since).TotalSeconds > 4 + sources[seen].Length / 100_000) break;
        }
        using (var output = new StreamWriter(Console.OpenStandardOutput()))
        {
            for (var i = 0; i < replies.Length; i++) output.WriteLine(replies[i] ?? JsonSerializer.Serialize(Failure(i == seen ? "Hang" : "NotAsked")));
        }
        Environment.Exit(0);
    }

    static object Failure(string id) => new { errors = new[] { id }, nodes = Array.Empty<string>() };

    static object Parse(string source)
    {
        try
        {
            var root = Parser.ParseInput(source, out _, out var errors);
            return new { errors = errors.Select(error => error.ErrorId), nodes = root.FindAll(_ => true, true).Select(Describe).ToArray() };
        }
        catch (Exception failure)
        {
            // A few broken texts make PowerShell throw.
            return Failure(failure.GetType().Name);
        }
    }

    static string Describe(Ast node) =>
        $"{node.GetType().Name[..^3]} {node.Extent.StartOffset} {node.Extent.EndOffset} {Detail(node)}".TrimEnd(' ');

    static string Detail(Ast node) => node switch
    {
        StringConstantExpressionAst text => $"{text.StringConstantType} {Quote(text.Value)}",
        ExpandableStringExpressionAst text => $"{text.StringConstantType} {Quote(Regex.Replace(Template(text), @"([{}])\1+", "$1"))}",
        VariableExpressionAst variable => (variable.Splatted ? "@" : "$") + Quote(LowerScope(variable.VariablePath.UserPath)),
        CommandParameterAst parameter => Quote(parameter.ParameterName),
        BinaryExpressionAst binary => Operator(binary.Operator),
        UnaryExpressionAst unary => Operator(unary.TokenKind),
        AssignmentStatementAst assignment => assignment.Operator.Text(),
        FunctionDefinitionAst function => Quote(function.Name),
        _ => "",
    };

    // A format string, whose literal braces are doubled in most places but not all. So both sides reduce a run of braces to one.
    static string Template(ExpandableStringExpressionAst text) => (string)typeof(ExpandableStringExpressionAst)
        .GetProperty("FormatExpression", System.Reflection.BindingFlags.NonPublic | System.Reflection.BindingFlags.Instance)
        .GetValue(text);

    static string LowerScope(string path) => path.IndexOf(':') is > 0 and var colon ? path[..colon].ToLowerInvariant() + path[colon..] : path;

    static string Operator(TokenKind kind) => kind is >= TokenKind.Ieq and <= TokenKind.Isplit ? "-" + kind.ToString()[1..] : kind.Text();

    static string Quote(string text)
    {
        var quoted = new StringBuilder("<");
        foreach (var unit in text) quoted.Append(unit is >= ' ' and <= '~' ? unit.ToString() : $"\\u{(int)unit:x4}");
        return quoted.Append('>').ToString();
    }
}
