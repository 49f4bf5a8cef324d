# Shows a service that the operator names.
param([string]$Name)
Invoke-Expression "Show-Item -Name '$Name'"
