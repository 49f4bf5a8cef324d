# With -Allow *, the commands give what Invoke-Expression and ExpandString give.

enum JobState { Stopped; Running = 4 }
[Flags()] enum Right { Read = 1; Write = 2; Run = 4 }
class Server { [string] $Name = 'web'; [int] $Port = 80; [JobState] $State = 'Running'; [string[]] $Tags = @('a', 'b') }

function Copy-Remotely($Value) { [System.Management.Automation.PSSerializer]::Deserialize([System.Management.Automation.PSSerializer]::Serialize($Value)) }

Set-Content (Join-Path $Scratch a.txt) one, two
$file = Get-Item (Join-Path $Scratch a.txt)
$files = $file, $file.Directory
$lines = Get-Content $file.FullName
$remote = Copy-Remotely $file
$process = Get-Process -Id $PID
$xml = [xml] '<c v="1"><s n="a" p="80">x</s><s n="b" p="81"/><Name>own</Name></c>'
$table = [System.Data.DataTable]::new('T')
$null = $table.Columns.Add('Id', [int]), $table.Columns.Add('Name'), $table.Rows.Add(1, 'a'), $table.Rows.Add(2, [dbnull]::Value)
$row = $table.Rows[0]
$server = [Server]::new()
$measured = 1, 2, 3 | Measure-Object -Sum
$uri = [uri] 'https://example.com:8/a b?q=1'
$job = [pscustomobject] @{ State = [JobState]::Running; Rights = [Right] 3 } | Add-Member AliasProperty Status State -PassThru
$guid = [guid] '6f1d3c52-8b0e-4a57-9c1b-2e7a4d90b3f8'
$config = @{ Name = 'n'; Sub = @{ X = 1 }; Login = [pscredential]::new('u', [securestring]::new()) }
$names = [System.Collections.Generic.List[string]] ('a', 'b')
$nested = (1, 2), (3, 4), $config, $names
$set = [System.Collections.Generic.HashSet[int]] (1, 2)
$byNumber = [System.Collections.Generic.Dictionary[int, string]]::new(); $byNumber[1] = 'one'
$exact = [System.Collections.Generic.Dictionary[string, int]]::new(); $exact['K'] = 1
$csv = 'Name,Count', 'a,2', 'b,3' | ConvertFrom-Csv
$groups = $csv | Group-Object Name
$match = [regex]::Match('ab12', '(\d)(\d)')
$pair = [Tuple]::Create(1, 'a')
$found = Get-ChildItem (Join-Path $Scratch none*)
$report = [pscustomobject] @{ Found = $found; Table = @{ Found = $found; Null = $null } }
$force = [switch] $true
$summer, $winter = [datetime] '2024-07-01 12:00', [datetime] '2024-01-01 12:00'
$moment = [DateTimeOffset] '2024-07-01T12:00:00+02:00'

$texts = [ordered] @{
    'a file' = '$file.BaseName + $file.Extension', '$file.Length / 1KB', '$file.Directory.Parent.FullName', '$file.PSIsContainer', '$file.Nope', '$file',
        '"{0} {1,5}" -f $file, $file.Length', '$file -like "*.txt"', '$files.Name', '$files -contains $file', 'Join-Path $file.Directory x'
    'lines of a file' = '$lines[1].ReadCount', '$lines.PSChildName', '$lines[0].Nope', '$lines.Length'
    'a copy from a remote session' = '$remote.Name', '$remote.Length', '"$remote"', '$remote.ToString()'
    'a process' = '$process.Id', '$process.Name', '$process.WS -gt 0', '$process.Path', '"$process"'
    'XML' = '$xml.c.v', '$xml.c.s.n', '$xml.c.s[0]."#text"', '$xml.c.Name', '$xml.c.s[1].p + 1', '$xml.c["Name"].InnerText', '$xml.c.ChildNodes.Count'
    'rows' = '$row.Name', '$row["Id"]', '$row[1]', '$table.Rows.Count', '$table.Id', '"$($table.Rows[1].Name)|"', '$null -eq $table.Rows[1].Name'
    'a class' = '$server.Name + ":" + $server.Port', '$server.Tags[-1]', '"$server"'
    'results of commands' = '$measured.Sum / $measured.Count', '$csv.Name -join ","', '$csv[1].Count * 2', '$groups[0].Group.Name', '$match.Groups[2].Value'
    'the session' = '$PSVersionTable.PSVersion.Major', '$PSVersionTable.PSVersion -ge "5.1"', '[version] "5.1" -le $PSVersionTable.PSVersion',
        '$PSVersionTable["PSEdition"]', '$PWD.Path', '$HOME', '$force.IsPresent', '-not $force'
    'values of .NET' = '$uri.Host', '"$uri"', '$uri.Segments', '$guid', '$guid.ToString("N")', '$guid -eq "$guid".ToUpper()', '$moment.UtcDateTime', '$pair[1]'
    "the caller's enums" = '$job.State -eq "Running"', '"running" -eq $job.Status', '$job.State -in "Stopped", "x"', '$server.State -gt "Stopped"', '$job.State',
        '[int] $job.State', '"{0:D} {0}" -f $job.State', '$job.Rights -band "Write"', '$job.Rights -bor 4', '"$job"'
    'collections' = '$config.Name', '$config.Sub["X"]', '$config.Count', '$names[-1]', '$names.IndexOf("b")', '$names + "c"', '"$names"', '$set -contains 2',
        '$nested[9..0][0][0]', '"$nested $($nested[0][1]) $($nested[1][1]) $($nested[2].Count) $($nested[3][-1])"', '$byNumber["1"]', '$exact.K', '$exact["k"]'
    'no output' = '$found', 'if ($false) { 1 }', '@($found).Count', '@($report.Found).Count', '@($report.Table["Found"]).Count', '@($report.Table.Null).Count',
        '@($found.Name).Count', '$null -eq $found'
    'pipelines' = '$files | Sort-Object Name | Select-Object -First 1 Name, Extension', '$csv | Where-Object Name -eq none', '$found | ForEach-Object { 1 }',
        'foreach ($each in $table) { $each.Id }', '$xml.c.s | Where-Object p -eq 81 | ForEach-Object n', '($files | Measure-Object Length -Sum).Sum',
        'switch ($job.State) { Running { 1 } }', '$csv | ConvertTo-Json -Compress', '$all = $names; $all += "c"; $all; $names.Count',
        '($csv | Group-Object Name)[1].Group', '$i = 0; while ($i -lt 12) { $nested[$i++ % 2][1] }'
    'local time' = '$summer.ToUniversalTime()', '$winter.ToString("zzz")', '$summer.IsDaylightSavingTime()', 'Get-Date -Format zzz',
        '[math]::Round(([datetime]::Now - [datetime]::UtcNow).TotalHours) + 0.0', '[datetime] "2024-07-01T12:00:00Z"'
}

# Where the variable has no effect, as on Windows, the machine's zone is tested.
$zone, $env:TZ = $env:TZ, 'America/New_York'
[TimeZoneInfo]::ClearCachedData()
foreach ($subject in $texts.Keys) {
    foreach ($text in $texts[$subject]) {
        Test-That "reads ${subject}: $text" {
            $more = if ($subject -eq 'pipelines') { @{ Profile = 'extended' } } else { @{} }
            Assert-Same @(Invoke-SafeExpression $text -Allow * @more) @(Invoke-Expression $text)
            Assert-Same (Expand-SafeString "<`$($text)>" -Allow * @more) $ExecutionContext.InvokeCommand.ExpandString("<`$($text)>")
        }
    }
}
$env:TZ = $zone
[TimeZoneInfo]::ClearCachedData()

Test-That 'what cannot be given exactly is refused' {
    $grid = [int[, ]]::new(2, 2)
    $twice = 1, 2 | ForEach-Object { 'same' | Add-Member Place $_ -PassThru }
    foreach ($text in '$grid[0, 1]', '$row["Id", "Name"]', '$table.Count', '$twice.Place') { Assert-Refused { Invoke-SafeExpression $text -Allow * } not-allowed '' }
}

Test-That "a text's own variables are not the caller's, and it changes none of the caller's data" {
    $count = 1
    Assert-Same ((Invoke-SafeExpression '$count += 1; $count' -Allow * -Profile extended), $count) (2, 1)
    foreach ($text in '$config.Name = 1', '$server.Port = 1', '$nested[0] = 1', '$script:count = 1') {
        Assert-Refused { Invoke-SafeExpression $text -Allow * -Profile extended } not-allowed ''
    }
}

Test-That 'keys that differ only in case come back' {
    $keys = Invoke-SafeExpression '$json | ConvertFrom-Json -AsHashtable' @{ json = '{"b":1,"B":2}' } -Profile extended
    Assert-Same ($keys['b'], $keys['B']) (1l, 2l)
}
