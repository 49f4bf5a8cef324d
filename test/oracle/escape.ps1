# For each request, gives back what PowerShell makes of an escaped text, or of a script that ps built.
$ErrorActionPreference = 'Stop'
function Echoed { $args }
$v = 'V'

# A script runs only if PowerShell's parser finds no command in it but Echoed, and no redirection or call.
Add-Type @'
using System.Management.Automation.Language;

public static class Harmless
{
    public static Ast FindCode(Ast root) => root.Find(
        node => node is FileRedirectionAst or InvokeMemberExpressionAst || node is CommandAst command && command.GetCommandName() != "Echoed", true);
}
'@

function Invoke-Harmless([string] $script) {
    $errors = $null
    $ast = [System.Management.Automation.Language.Parser]::ParseInput($script, [ref] $null, [ref] $errors)
    if ($errors) { return "error: $($errors[0].ErrorId)" }
    $stray = [Harmless]::FindCode($ast)
    if ($stray) { return "code: $stray" }
    & $ast.GetScriptBlock()
}

while ($null -ne ($line = [Console]::In.ReadLine())) {
    $context, $text, $escaped = [System.Text.Json.JsonSerializer]::Deserialize($line, [string[]])
    [string[]] $results = @(switch ($context) {
        'ps' { Invoke-Harmless $escaped }
        'single-quoted' { Invoke-Harmless "'$escaped'" }
        'double-quoted' { Invoke-Harmless "`"$escaped`"" }
        'regex' { if ([regex]::Escape($text).Equals($escaped)) { [regex]::Match("<$text>", "(?<=^<)$escaped(?=>\z)").Value } }
        'replacement' { 'x' -replace '(x)', $escaped }
        'wildcard' { if ([WildcardPattern]::Escape($text).Equals($escaped)) { @($text, "$text ") -clike $escaped } }
        'format' { $escaped -f 0 }
    })
    [Console]::Out.WriteLine([System.Text.Json.JsonSerializer]::Serialize($results, [string[]]))
}
