# Without . and / no path can be spelt.
$formula = Read-Host 'Formula'
if ($formula -notmatch '^[\d+*() -]+$') { throw 'whole numbers only' }
Invoke-Expression $formula
