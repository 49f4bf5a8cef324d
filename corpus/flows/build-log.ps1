# A build's title passes through two helpers.
function Invoke-Logged([string]$Command) {
    Write-Verbose $Command
    $ExecutionContext.InvokeCommand.InvokeScript($Command)
}
function Write-Title([string]$Title) { Invoke-Logged "Show-Item done # $Title" }
Write-Title 'start'
Write-Title $env:BUILD_TITLE
