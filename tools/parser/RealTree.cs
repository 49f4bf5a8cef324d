using System;
using System.IO;
using System.Linq;
using System.Management.Automation.Language;
using System.Text;
using System.Text.Json;

// The other half of outline() in outline.ts: the two must describe a node in the same words.
public static class RealTree
{
    public static void Serve()
    {
        using var output = new StreamWriter(Console.OpenStandardOutput());
        using var input = new StreamReader(Console.OpenStandardInput());
        for (string line; (line = input.ReadLine()) != null;)
            output.WriteLine(JsonSerializer.Serialize(Parse(JsonSerializer.Deserialize<string>(line))));
    }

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
            return new { errors = new[] { failure.GetType().Name }, nodes = Array.Empty<string>() };
        }
    }

    static string Describe(Ast node) =>
        $"{node.GetType().Name[..^3]} {node.Extent.StartOffset} {node.Extent.EndOffset} {Detail(node)}".TrimEnd(' ');

    static string Detail(Ast node) => node switch
    {
        StringConstantExpressionAst text => $"{text.StringConstantType} {Quote(text.Value)}",
        ExpandableStringExpressionAst text => $"{text.StringConstantType} {Quote(Template(text))}",
        VariableExpressionAst variable => (variable.Splatted ? "@" : "$") + Quote(LowerScope(variable.VariablePath.UserPath)),
        CommandParameterAst parameter => Quote(parameter.ParameterName),
        BinaryExpressionAst binary => Operator(binary.Operator),
        UnaryExpressionAst unary => Operator(unary.TokenKind),
        AssignmentStatementAst assignment => assignment.Operator.Text(),
        FunctionDefinitionAst function => Quote(function.Name),
        _ => "",
    };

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
