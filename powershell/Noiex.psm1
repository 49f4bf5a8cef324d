Set-StrictMode -Version 2.0

. $PSScriptRoot/Values.ps1
. $PSScriptRoot/Server.ps1
. $PSScriptRoot/Requests.ps1
. $PSScriptRoot/Commands.ps1

$ExecutionContext.SessionState.Module.OnRemove = { Stop-Server }
