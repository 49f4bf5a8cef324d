# Splits a list of columns, hiding $ behind NUL.
$list = (Read-Host 'Columns').Replace('$', "`0")
$columns = Invoke-Expression "Write-Output -- $list"
$columns -replace "`0", '$$'
