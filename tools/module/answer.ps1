# Answers one JSON request per line through the installed module: { op: eval | expand, source, vars?, parameters }.
$ErrorActionPreference = 'Stop'
. $PSScriptRoot/../expressions/shapes.ps1
Import-Module Noiex

$vars = @{}
while ($null -ne ($line = [Console]::In.ReadLine())) {
    $request = ConvertFrom-Json $line -AsHashtable -DateKind String
    if ($request.vars) { $vars = ConvertTo-Value $request.vars }
    $parameters = $request.parameters
    $command = if ($request.op -eq 'expand') { 'Expand-SafeString' } else { 'Invoke-SafeExpression' }
    $reply = try {
        $output = @(& $command $request.source -Variable $vars @parameters)
        $isReal = $output.Count -eq 1 -and ($output[0] -is [double] -or $output[0] -is [single])
        @{ shape = @(foreach ($item in $output) { Get-Shape $item }) -join ','; exact = if ($isReal) { ([double] $output[0]).ToString('R', [cultureinfo] '') } }
    } catch {
        @{ error = $_.Exception.Message; code = $_.Exception.Data['Code'] }
    }
    [Console]::Out.WriteLine((ConvertTo-Json $reply -Compress -EscapeHandling EscapeNonAscii))
}
