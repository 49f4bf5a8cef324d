# Runs the tests in module/ on the module with this manifest, which may be the npm package's or the one that stands alone.
# Prints one JSON line for each: its name, and what went wrong, if anything did. The exit code is 1 if any failed.
param([string] $Module, [string] $Only = '*')
$ErrorActionPreference = 'Stop'
Import-Module $Module
$global:HasFailed = $false
$StandsAlone = Test-Path (Join-Path (Split-Path $Module) engine)

function Test-That([string] $Title, [scriptblock] $Body) {
    $problem = try { $null = & $Body; $null } catch { "$_ (line $($_.InvocationInfo.ScriptLineNumber))" }
    if ($problem) { $global:HasFailed = $true; [Console]::Error.WriteLine("${Title}: $problem") }
    ConvertTo-Json -Compress @{ title = $Title; problem = $problem }
}

# A value's type and content, at every depth.
function Get-Shape($Value) {
    if ($null -eq $Value) { return 'null' }
    $content = if ($Value -is [hashtable]) { $Value.GetEnumerator() | Sort-Object Key | ForEach-Object { Get-Shape $_.Key; Get-Shape $_.Value } }
    elseif ($Value -is [System.Collections.IDictionary]) { $Value.GetEnumerator() | ForEach-Object { Get-Shape $_.Key; Get-Shape $_.Value } }
    elseif ($Value -is [array]) { foreach ($item in $Value) { Get-Shape $item } }
    elseif ($Value -is [System.Management.Automation.PSCustomObject]) { $Value.PSObject.Properties | ForEach-Object { $_.Name; Get-Shape $_.Value } }
    elseif ($Value -is [datetime]) { $Value.Ticks, $Value.Kind }
    elseif ($Value -is [double] -or $Value -is [single]) { $Value.ToString('R', [cultureinfo]::InvariantCulture) }
    else { "$Value" }
    "$($Value.GetType().Name)($content)"
}

function Assert-Same($Actual, $Expected) {
    if (-not [string]::Equals((Get-Shape $Actual), (Get-Shape $Expected))) { throw "got $(Get-Shape $Actual), not $(Get-Shape $Expected)" }
}

function Get-Failure([scriptblock] $Body) {
    try { $null = & $Body } catch { return $_ }
    throw "{$Body} did not fail"
}

function Assert-Refused([scriptblock] $Body, [string] $Code, [string] $Pattern) {
    $exception = (Get-Failure $Body).Exception
    if ($exception.Data['Code'] -notmatch "^($Code)$" -or $exception.Message -cnotmatch $Pattern) { throw "got $($exception.Data['Code']): $($exception.Message)" }
}

function Invoke-InCulture([cultureinfo] ${the culture}, [scriptblock] ${the body}) {
    ${the former} = [cultureinfo]::CurrentCulture
    try { [cultureinfo]::CurrentCulture = ${the culture}; & ${the body} } finally { [cultureinfo]::CurrentCulture = ${the former} }
}

# It notes each property that is read and each method that is called.
Add-Type -TypeDefinition @'
namespace Noiex.Tests {
    public class Watched : System.IComparable, System.IFormattable {
        private readonly System.Collections.IList log;
        public Watched(System.Collections.IList log) { this.log = log; }
        public string A { get { log.Add("A"); return "a"; } }
        public string B { get { log.Add("B"); return "b"; } }
        public string this[int at] { get { log.Add("Item"); return ""; } }
        public string Trim() { log.Add("Trim"); return ""; }
        public int CompareTo(object other) { log.Add("CompareTo"); return 0; }
        public override bool Equals(object other) { log.Add("Equals"); return false; }
        public override int GetHashCode() { log.Add("GetHashCode"); return 0; }
        public override string ToString() { log.Add("ToString"); return ""; }
        public string ToString(string format, System.IFormatProvider culture) { return ToString(); }
    }
}
'@

$Scratch = (New-Item -ItemType Directory (Join-Path ([IO.Path]::GetTempPath()) ([guid]::NewGuid()))).FullName
[cultureinfo]::CurrentCulture = ''
try {
    foreach ($part in Get-ChildItem -LiteralPath $PSScriptRoot/module | Where-Object BaseName -Like $Only) { & $part.FullName }
} finally {
    Remove-Item -LiteralPath $Scratch -Recurse -Force
}
exit [int] $global:HasFailed
