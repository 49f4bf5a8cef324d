Set-StrictMode -Version 2.0

# Where PowerShell is locked down, only the commands are defined, and each says why it cannot work.
$script:LanguageMode = "$($ExecutionContext.SessionState.LanguageMode)"
if ($script:LanguageMode -eq 'FullLanguage') {
    # First, so that the engine starts while the rest is read.
    . $PSScriptRoot/Engine.ps1
    . $PSScriptRoot/Server.ps1
    . $PSScriptRoot/Exchange.ps1
    . $PSScriptRoot/Reach.ps1
    . $PSScriptRoot/Values.ps1
    . $PSScriptRoot/Variables.ps1
    . $PSScriptRoot/Answers.ps1
    . $PSScriptRoot/Requests.ps1
    $ExecutionContext.SessionState.Module.OnRemove = { foreach ($channel in $script:Idle.Values) { Close-Channel $channel } }
}
. $PSScriptRoot/Commands.ps1
