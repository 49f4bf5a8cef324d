# Shows a service that the operator names, with no code built.
param([string]$Name)
$parameters = @{ Name = $Name }
Show-Item @parameters
