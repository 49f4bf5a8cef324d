# Answers one JSON request per line: { op: eval | expand | data | localized | members, source, vars?, culture?, profile? }.
# Text is parsed first, and not run if it holds a command, a type or a statement that the sandbox does not know.
using namespace System.Management.Automation.Language
$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
$dataFile = Join-Path ([IO.Path]::GetTempPath()) "noiex-$PID.psd1"
$harmlessTypes = '^(System\.)?(u?(int|long|short)(16|32|64)?|s?byte|bigint|float|single|double|decimal|string|char|bool(ean)?|datetime|timespan|version|object|array|hashtable|ordered|pscustomobject|math|convert|regex|dayofweek|datetimekind|midpointrounding|stringcomparison|stringsplitoptions|void|uri|io\.path|net\.webutility|web\.httputility|security\.securityelement|(globalization\.)?cultureinfo|globalization\.datetimestyles)(\[\])?$'

$pureCommands = 'ForEach-Object % foreach Where-Object ? where Select-Object select Sort-Object Group-Object group Measure-Object measure
    ConvertTo-Json ConvertFrom-Json ConvertFrom-StringData Split-Path' -split '\s+'

function Test-Harmful($ast, $extended) {
    $commands = 'Get-Date', 'Join-Path' + @(if ($extended) { $pureCommands })
    $null -ne $ast.Find({
        param($node)
        ($node -is [CommandAst] -and $node.GetCommandName() -notin $commands) -or
        (($node -is [TypeExpressionAst] -or $node -is [TypeConstraintAst]) -and $node.TypeName.FullName -notmatch $harmlessTypes) -or
        (-not $extended -and ($node -is [AssignmentStatementAst] -or $node -is [ScriptBlockExpressionAst] -or $node -is [LabeledStatementAst])) -or
        $node -is [RedirectionAst] -or $node -is [ExitStatementAst] -or ($node -is [PipelineAst] -and $node.Background)
    }, $true)
}

. $PSScriptRoot/shapes.ps1

# Each text gets a fresh scope, which holds the variables.
function Invoke-Text {
    foreach (${the entry} in $vars.GetEnumerator()) {
        $ExecutionContext.SessionState.PSVariable.Set(${the entry}.Key, ${the entry}.Value)
        $ExecutionContext.SessionState.PSVariable.Set("script:$(${the entry}.Key)", ${the entry}.Value)
    }
    . ([scriptblock]::Create($args[0]))
}

function Get-Answer($request) {
    if ($request.op -eq 'data') {
        [IO.File]::WriteAllText($dataFile, $request.source)
        return Get-Shape (Import-PowerShellDataFile -LiteralPath $dataFile -SkipLimitCheck)
    }
    if ($request.op -eq 'localized') {
        [IO.File]::WriteAllText($dataFile, $request.source)
        return Get-Shape (Import-LocalizedData -BaseDirectory (Split-Path $dataFile) -FileName (Split-Path $dataFile -Leaf))
    }
    $errors = $null
    $text = if ($request.op -eq 'expand') { '"' + $request.source.Replace('"', '""') + '"' } else { $request.source }
    $ast = [Parser]::ParseInput($text, [ref]$null, [ref]$errors)
    if ($errors.Count -gt 0) { throw $errors[0].Message }
    if (Test-Harmful $ast ($request.profile -eq 'extended')) { throw 'not run' }
    $code = if ($request.op -eq 'expand') { "`$ExecutionContext.InvokeCommand.ExpandString('$([CodeGeneration]::EscapeSingleQuotedStringContent($request.source))')" }
        elseif ($ast.EndBlock.Statements.Count -eq 1 -and $ast.EndBlock.Statements[0] -isnot [AssignmentStatementAst]) { $ast.EndBlock.Statements[0].Extent.Text }
        else { "`$($text`n)" }
    $box = Invoke-Text "@{ result = $code`n}"
    if ($request.op -eq 'members') { return (Get-Member -InputObject $box.result -Force).Name -join ' ' }
    Get-Shape $box.result
}

$vars = @{}
while ($null -ne ($line = [Console]::In.ReadLine())) {
    $request = ConvertFrom-Json $line -AsHashtable -DateKind String
    if ($request.vars) {
        $vars = @{}
        foreach ($entry in $request.vars.GetEnumerator()) { $vars[$entry.Key] = ConvertTo-Value $entry.Value }
    }
    [cultureinfo]::CurrentCulture = [string]$request.culture
    $reply = try { @{ shape = Get-Answer $request } } catch { @{ error = $_.Exception.Message } }
    [cultureinfo]::CurrentCulture = ''
    [Console]::Out.WriteLine((ConvertTo-Json $reply -Compress -EscapeHandling EscapeNonAscii))
}
if (Test-Path $dataFile) { Remove-Item $dataFile }
