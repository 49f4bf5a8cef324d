# One request, from its first message to its reply, over a channel to Jint or to Node. src/module/message.ts has the format.

# Short waits let Ctrl+C through.
$script:Patience = 100

# Answers the server's questions for $Call, and gives the reply. $Job is sandbox or scan; no $Seconds is no time limit.
function Invoke-Request([string] $Job, [string[]] $Request, [hashtable] $Call, [double] $Seconds) {
    # One Node process does both jobs.
    if (-not $script:HasEngine) { $Job = 'sandbox' }
    $channel = $script:Idle[$Job]
    $script:Idle[$Job] = $null
    try {
        if ($null -ne $channel -and $null -ne $channel.Process -and $channel.Process.HasExited) { Close-Channel $channel; $channel = $null }
        if ($null -eq $channel) { $channel = Open-Channel $Job }
        if (-not $channel.IsReady) { Wait-Channel $channel }
        $engine = $channel.Engine
        $clock = [System.Diagnostics.Stopwatch]::StartNew()
        while ($true) {
            if ($null -ne $engine) { $engine.Send($Request) } else { Send-ServerMessage $channel $Request }
            do {
                if ($Seconds -gt 0 -and $clock.ElapsedMilliseconds -gt $Seconds * 1000) {
                    return 'error', 'limit', "this takes more than $Seconds s; to give it longer, add -TimeoutSec", '1', '1'
                }
                if ($null -ne $engine) { $message = $engine.Receive($script:Patience) } else { $message = Receive-ServerMessage $channel $script:Patience }
            } while ($null -eq $message)
            if ($message[0] -eq 'result' -or $message[0] -eq 'error') { break }
            if ($message[0] -eq 'ended') { throw "noiex ended unexpectedly. $($message[1])".Trim() }
            $Request = @(Get-Answer $Call $message)
        }
        $script:Idle[$Job] = $channel
        $channel = $null
        , $message
    } finally {
        # Otherwise the reply to an abandoned request would be taken for the next one's.
        if ($null -ne $channel) { Close-Channel $channel }
    }
}

function Open-Channel([string] $Job) {
    if (-not $script:HasEngine) { return Start-Server }
    if ($Job -eq 'scan') {
        # Node scans many times faster than Jint does.
        try {
            $channel = Start-Server
            Wait-Channel $channel
            return $channel
        } catch {
            Write-Verbose "The scan runs in this process, as Node did not start: $_"
        }
    }
    Start-Engine $Job
}

function Wait-Channel([hashtable] $Channel) {
    do {
        if ($null -ne $Channel.Engine) { $message = $Channel.Engine.Receive($script:Patience) } else { $message = Receive-ServerMessage $Channel $script:Patience }
    } while ($null -eq $message)
    if ($message[0] -ne 'ready') { throw "noiex did not start. $($message[1])".Trim() }
    $Channel.IsReady = $true
}

function Close-Channel([hashtable] $Channel) {
    if ($null -eq $Channel) { return }
    if ($null -ne $Channel.Engine) { return $Channel.Engine.Dispose() }
    try {
        $Channel.Process.Kill()
        $Channel.Process.Dispose()
    } catch {
        Write-Debug "noiex had already ended: $_"
    }
}
