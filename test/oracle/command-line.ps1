# Splits each line as .NET splits ProcessStartInfo.Arguments, which is as the C runtime of Windows does.
foreach ($request in $input) {
    $line = ($request | ConvertFrom-Json).line
    $start = [Diagnostics.ProcessStartInfo]::new('printf', "[%s] first $line")
    $start.RedirectStandardOutput = $true
    [Diagnostics.Process]::Start($start).StandardOutput.ReadToEnd() | ConvertTo-Json
}
