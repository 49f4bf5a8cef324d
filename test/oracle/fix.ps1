# Runs each script with its values, and tells what it printed and whether it called `mark`.
function tool { 'tool ' + (($args | ForEach-Object { "<$_>" }) -join ' ') }
function mark { $global:marked = $true }

while ($line = [Console]::In.ReadLine()) {
    $run = $line | ConvertFrom-Json -AsHashtable
    $global:marked = $false
    foreach ($name in $run.env.Keys) { Set-Item "env:$name" $run.env[$name] }
    $output = try { & ([scriptblock]::Create($run.script)) $run.x $run.y 2>&1 } catch { "error: $_" }
    @{ output = $output -join "`n"; marked = $global:marked } | ConvertTo-Json -Compress -EscapeHandling EscapeNonAscii
}
