# Runs each script with its value, and tells what it printed and whether it called `mark`. Or counts a text's syntax errors.
using namespace System.Management.Automation.Language

function Format-Value($value) {
    if ($null -eq $value) { 'null' }
    elseif ($value -is [array]) { '(' + (@(foreach ($item in $value) { Format-Value $item }) -join ' ') + ')' }
    else { "$($value.GetType().Name)<$value>" }
}
function tool { 'tool ' + (Format-Value $args) }
function Show-Value($Name, $Value, [switch] $Force) { "Show-Value $(Format-Value @($Name, $Value, $Force, $args))" }
# Stand-ins for programs of Windows.
function cmd { $null, $program, $rest = $args; & $program @($rest) }
function robocopy { printf '<%s>' @($args | ForEach-Object { $_ }) }
function mark { $global:marked = $true }

while ($line = [Console]::In.ReadLine()) {
    $run = $line | ConvertFrom-Json -AsHashtable
    if ($run.Contains('parse')) {
        $errors = $null
        $null = [Parser]::ParseInput($run.parse, [ref]$null, [ref]$errors)
        $errors.Count
        continue
    }
    $global:marked = $false
    foreach ($name in $run.env.Keys) { [Environment]::SetEnvironmentVariable($name, $run.env[$name]) }
    $output = try { & ([scriptblock]::Create($run.script)) $run.x 'other' 2>&1 } catch { $_ }
    # An error's text names its place, which a fix moves.
    $lines = foreach ($item in $output) { if ($item -is [Management.Automation.ErrorRecord]) { 'error' } else { Format-Value $item } }
    @{ output = $lines -join "`n"; marked = $global:marked } | ConvertTo-Json -Compress -EscapeHandling EscapeNonAscii
}
