# The script block is constant, and the value is an argument.
$service = (Get-Content input.json -Raw | ConvertFrom-Json).name
Invoke-Command -ScriptBlock { param($Name) Show-Item $Name } -ArgumentList $service
