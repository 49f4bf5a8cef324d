# A Node process that runs noiex. It starts with the first request, and ends with the module or the session.

$script:Utf8 = [System.Text.UTF8Encoding]::new($false)

function Start-Server {
    $node = $env:NOIEX_NODE
    if (-not $node) {
        $found = @(Get-Command -Name node -CommandType Application -ErrorAction Ignore)
        if ($found.Count -eq 0) { throw 'noiex needs Node.js 20.19 or later: put node on the PATH, or set NOIEX_NODE to its path.' }
        $node = $found[0].Source
    }
    $start = [System.Diagnostics.ProcessStartInfo]::new($node, 'dist/module-server.js')
    # Our own folder, not the caller's: a relative script path needs no quoting, and Windows locks a process's folder.
    $start.WorkingDirectory = if ($script:HasEngine) { $PSScriptRoot } else { [System.IO.Path]::GetDirectoryName($PSScriptRoot) }
    $start.UseShellExecute = $false
    $start.CreateNoWindow = $true
    $start.RedirectStandardInput = $true
    $start.RedirectStandardOutput = $true
    $start.RedirectStandardError = $true
    $start.StandardOutputEncoding = $script:Utf8
    $process = [System.Diagnostics.Process]::Start($start)
    @{ Engine = $null; Process = $process; IsReady = $false; Complaint = $process.StandardError.ReadToEndAsync(); Reading = $null }
}

# As a line of JSON. Half of a surrogate pair must be escaped, or UTF-8 would lose it.
function Send-ServerMessage([hashtable] $Channel, [string[]] $Message) {
    $escaped = foreach ($field in $Message) { "$field".Replace('\', '\\').Replace('"', '\"').Replace("`r", '\r').Replace("`n", '\n') }
    $json = if ($Message.Count -eq 0) { '[]' } else { '["' + ($escaped -join '","') + '"]' }
    $json = [regex]::Replace($json, '[\x00-\x1f\ud800-\udfff]', { '\u' + ([int] $args[0].Value[0]).ToString('x4') })
    $bytes = $script:Utf8.GetBytes($json + "`n")
    $stream = $Channel.Process.StandardInput.BaseStream
    $stream.Write($bytes, 0, $bytes.Length)
    $stream.Flush()
}

# Gives nothing if there is no message yet.
function Receive-ServerMessage([hashtable] $Channel, [int] $Milliseconds) {
    if ($null -eq $Channel.Reading) { $Channel.Reading = $Channel.Process.StandardOutput.ReadLineAsync() }
    if (-not $Channel.Reading.Wait($Milliseconds)) { return $null }
    $line = $Channel.Reading.Result
    $Channel.Reading = $null
    if ($null -eq $line) { return 'ended', $Channel.Complaint.Result }
    $fields = $line.Split([char] 9)
    if ($line.Contains('\')) { for ($at = 0; $at -lt $fields.Count; $at++) { $fields[$at] = [regex]::Unescape($fields[$at]) } }
    , $fields
}
