# Prints, as JSON, the time from Import-Module to the first answer, and the mean time of the calls after it. No text comes twice.
param([string] $Module, [int] $Calls = 300)
$ErrorActionPreference = 'Stop'
$net = 100
$user = [pscustomobject] @{ Name = 'Ada' }
$unrelated = foreach ($id in 1..2000) { [pscustomobject] @{ Id = $id; Name = "row $id" } }

$clock = [System.Diagnostics.Stopwatch]::StartNew()
Import-Module $Module
if ((Invoke-SafeExpression '$net * 1.19' -Allow *) -ne 119) { throw 'wrong first answer' }
$times = @{ firstMs = $clock.Elapsed.TotalMilliseconds }

$clock.Restart()
foreach ($at in 1..$Calls) { if ((Invoke-SafeExpression "(`$net + $at) * 2" -Allow *) -ne (100 + $at) * 2) { throw 'wrong result' } }
$times.formulaMs = $clock.Elapsed.TotalMilliseconds / $Calls

$clock.Restart()
foreach ($at in 1..$Calls) {
    if ((Expand-SafeString "Dear `$(`$user.Name), invoice $at is for `$net." -Allow *) -ne "Dear Ada, invoice $at is for 100.") { throw 'wrong text' }
}
$times.templateMs = $clock.Elapsed.TotalMilliseconds / $Calls
ConvertTo-Json $times
