# Runs each script with each marker as its input, and names the first marker that became code.
# A marker can only call `mark`, look up ./1 or read $canary. Every cmdlet that would reach outside is replaced.
$ErrorActionPreference = 'SilentlyContinue'
$folder = New-Item -ItemType Directory (Join-Path ([IO.Path]::GetTempPath()) "noiex-label-$PID")
Set-Location $folder
[Environment]::CurrentDirectory = $folder.FullName

$global:canary = 'canary-was-read'
function global:mark { $global:noiexHit = $true }
function global:Show-Item { $args }
function global:Read-Host { $global:noiexInput }
function global:Get-Clipboard { $global:noiexInput }
function global:Invoke-RestMethod { [pscustomobject]@{ name = $global:noiexInput } }
function global:Invoke-WebRequest { [pscustomobject]@{ Content = $global:noiexInput } }
function global:Get-ItemProperty { [pscustomobject]@{ Name = $global:noiexInput } }
$ExecutionContext.InvokeCommand.PreCommandLookupAction = {
    param($name, $lookup)
    if ($name -eq './1') { $lookup.CommandScriptBlock = { mark }; $lookup.StopSearch = $true }
}
$PSModuleAutoLoadingPreference = 'None'
Import-Module Microsoft.PowerShell.Utility, Microsoft.PowerShell.Management -NoClobber
$env:PATH = ''

function Test-Marker([string]$Text, [scriptblock]$Script, [string]$Marker) {
    $global:noiexHit = $false
    $global:noiexInput = $env:BUILD_TITLE = $Marker
    $global:noiexOutput = [Collections.Generic.List[string]]::new()
    if ($Text.Contains('input.txt')) { [IO.File]::WriteAllText('input.txt', $Marker) }
    if ($Text.Contains('input.json')) { [IO.File]::WriteAllText('input.json', (ConvertTo-Json @{ name = $Marker })) }
    if ($Text.Contains('input.csv')) { [IO.File]::WriteAllText('input.csv', "Name`n`"$($Marker.Replace('"', '""'))`"") }
    try { & $Script $Marker *>&1 | ForEach-Object { $global:noiexOutput.Add("$_") } } catch { }
    $global:noiexHit -or ($global:noiexOutput -join '').Contains($global:canary)
}

while ($null -ne ($line = [Console]::In.ReadLine())) {
    $request = ConvertFrom-Json $line
    # exit would end this script too, where it ends only a file.
    $script = [scriptblock]::Create(($request.script -replace '\bexit\b', 'throw'))
    $witness = $null
    foreach ($marker in $request.markers) {
        if (Test-Marker $request.script $script $marker) { $witness = $marker; break }
    }
    ConvertTo-Json @{ witness = $witness } -Compress -EscapeHandling EscapeNonAscii
}
Set-Location ..
Remove-Item $folder -Recurse
