# Reads one JSON string per line, parses it with PowerShell's own parser, and prints its errors and nodes. Runs none of it.
$ErrorActionPreference = 'Stop'
Add-Type -Path (Join-Path $PSScriptRoot 'RealTree.cs')
[RealTree]::Serve()
