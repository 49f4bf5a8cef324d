# Scans a folder with the installed module, in this process and then on Node, and fails unless the findings are the same.
param([string] $Folder, [string] $Node)
$ErrorActionPreference = 'Stop'

function Get-Finding {
    Import-Module Noiex -Force
    $findings = Invoke-NoiexScan $Folder -Pedantic
    $usedNode = & (Get-Module Noiex) { $null -ne $script:Idle['scan'].Process }
    if ($usedNode -ne [bool] $env:NOIEX_NODE) { throw "the scan ran on the wrong engine (Node: $usedNode)" }
    # Only Node reads TypeScript and JSX.
    $findings | Where-Object File -NotMatch '\.([cm]?ts|[jt]sx)$' | ForEach-Object { ConvertTo-Json $_ -Compress -Depth 9 }
}

$onJint = @(Get-Finding)
$env:NOIEX_NODE = $Node
$onNode = @(Get-Finding)
$differences = Compare-Object $onJint $onNode -CaseSensitive
if ($differences -or $onNode.Count -eq 0) { throw "the engines differ:`n$($differences.InputObject -join "`n")" }
"$($onNode.Count) findings in $Folder are the same on Jint and on Node"
