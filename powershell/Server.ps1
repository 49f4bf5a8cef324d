# The one `noiex batch` process. It starts with the first request, and ends with the module or the session.

$script:Server = $null
$script:ServerComplaint = $null
$script:Utf8 = [System.Text.UTF8Encoding]::new($false)

function Start-Server {
    $node = $env:NOIEX_NODE
    if (-not $node) {
        $found = @(Get-Command -Name node -CommandType Application -ErrorAction Ignore)
        if ($found.Count -eq 0) { throw 'noiex needs Node.js 20.19 or later: put node on the PATH, or set NOIEX_NODE to its path.' }
        $node = $found[0].Source
    }
    $start = [System.Diagnostics.ProcessStartInfo]::new($node, 'dist/noiex.js batch')
    # The package's folder, not the caller's: a relative script path needs no quoting, and Windows locks a process's folder.
    $start.WorkingDirectory = [System.IO.Path]::GetDirectoryName($PSScriptRoot)
    $start.UseShellExecute = $false
    $start.CreateNoWindow = $true
    $start.RedirectStandardInput = $true
    $start.RedirectStandardOutput = $true
    $start.RedirectStandardError = $true
    $start.StandardOutputEncoding = $script:Utf8
    $script:Server = [System.Diagnostics.Process]::Start($start)
    $script:ServerComplaint = $script:Server.StandardError.ReadToEndAsync()
}

function Stop-Server {
    $server = $script:Server
    $script:Server = $null
    if ($null -eq $server) { return }
    try {
        $server.Kill()
        $server.Dispose()
    } catch {
        Write-Debug "noiex had already ended: $_"
    }
}

# Sends one line of JSON and returns the parsed reply.
function Send-Request([string] $Json) {
    if ($null -ne $script:Server -and $script:Server.HasExited) { Stop-Server }
    if ($null -eq $script:Server) { Start-Server }
    $line = $null
    try {
        $bytes = $script:Utf8.GetBytes($Json + "`n")
        $stream = $script:Server.StandardInput.BaseStream
        $stream.Write($bytes, 0, $bytes.Length)
        $stream.Flush()
        $reading = $script:Server.StandardOutput.ReadLineAsync()
        # Short waits let Ctrl+C through.
        while (-not $reading.Wait(100)) { continue }
        $line = $reading.Result
        if ($null -eq $line) { throw "noiex ended unexpectedly. $($script:ServerComplaint.Result)".Trim() }
    } finally {
        # Otherwise the reply to an abandoned request would be taken for the next one's.
        if ($null -eq $line) { Stop-Server }
    }
    ConvertFrom-Json -InputObject (Restore-LoneSurrogate $line)
}
