# Builds a script block, doubling the ASCII apostrophe only.
function ConvertTo-Quoted([string]$Text) { "'" + $Text.Replace("'", "''") + "'" }
$service = (Get-Content input.json -Raw | ConvertFrom-Json).name
Invoke-Command -ScriptBlock ([scriptblock]::Create("Show-Item $(ConvertTo-Quoted $service)"))
