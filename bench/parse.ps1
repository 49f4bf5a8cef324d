# Reads a JSON request with texts and a number of rounds, and prints the processor time of each round of parsing them all.
$ErrorActionPreference = 'Stop'
$request = [Console]::In.ReadToEnd() | ConvertFrom-Json
Add-Type @'
using System;
using System.Management.Automation.Language;

public static class ParseBench
{
    public static double Seconds(string[] texts)
    {
        var before = Environment.CpuUsage.TotalTime;
        foreach (var text in texts) Parser.ParseInput(text, out _, out _);
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }
}
'@
[string[]] $texts = $request.texts
ConvertTo-Json -Compress @(1..$request.rounds | ForEach-Object { [ParseBench]::Seconds($texts) })
