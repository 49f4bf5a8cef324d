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

function ConvertTo-Value($json) {
    if ($json -is [long] -and $json -ge [int]::MinValue -and $json -le [int]::MaxValue) { return [int]$json }
    if ($json -is [array]) {
        $items = [object[]]::new($json.Count)
        for ($i = 0; $i -lt $json.Count; $i++) { $items[$i] = ConvertTo-Value $json[$i] }
        return , $items.psobject.BaseObject
    }
    if ($json -isnot [Collections.IDictionary]) { return $json }
    $properties = [ordered]@{}
    foreach ($entry in $json.GetEnumerator()) { $properties[$entry.Key] = ConvertTo-Value $entry.Value }
    [pscustomobject]$properties
}

# The types and texts of a value and of all that it holds. A Hashtable has no order, so its entries are sorted.
function Get-Shape($value) {
    if ($null -eq $value) { return 'null' }
    $type = $value.GetType().Name
    if ($value -is [Collections.IDictionary]) {
        [string[]]$entries = @(foreach ($entry in $value.GetEnumerator()) { "$(Get-Shape $entry.Key)=$(Get-Shape $entry.Value)" })
        if ($value -is [hashtable]) { [array]::Sort($entries, [StringComparer]::Ordinal) }
        return "$type{$($entries -join ';')}"
    }
    if ($type -match '^(PSCustomObject|DictionaryEntry|GroupInfo.*|.*MeasureInfo)$') {
        return "$type{$(@(foreach ($property in $value.psobject.Properties) { "String:$($property.Name)=$(Get-Shape $property.Value)" }) -join ';')}"
    }
    if ($value -is [Collections.ICollection]) { return "$type($(@(foreach ($item in $value) { Get-Shape $item }) -join ','))" }
    if ($value -is [datetime]) { return "${type}:$($value.Ticks) $($value.Kind)" }
    "${type}:$value"
}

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
