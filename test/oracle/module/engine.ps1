# Jint or the Node process: time, depth, and their ends.

function Get-Channel { & (Get-Module Noiex) { $script:Idle['sandbox'] } }

Test-That 'a text that takes too long is stopped, and the next is served' {
    Assert-Refused { Invoke-SafeExpression '("a" * 100000) -match "(a|aa){1,40}\d"' -TimeoutSec 0.01 } limit '-TimeoutSec'
    Assert-Same (Invoke-SafeExpression '1 + 1') 2
}

Test-That 'deep text is over a limit, and does not end the session' {
    Assert-Same (Invoke-SafeExpression ('(' * 90 + '"a"' + ')' * 90)) 'a'
    foreach ($text in ('(' * 4000 + 1 + ')' * 4000), ('"$(' * 1500 + 1 + ')"' * 1500), ('!' * 9000 + 1), "'a' -match ('(' * 50000 + ')' * 50000)") {
        Assert-Refused { Invoke-SafeExpression $text -TimeoutSec 0 } limit ''
    }
    Assert-Same (Invoke-SafeExpression '1 + 1') 2
}

Test-That 'runspaces work side by side' {
    $shells = foreach ($factor in 2, 3) {
        $shell = [powershell]::Create().AddScript('Import-Module $args[0]; $k = $args[1]; 1..20 | ForEach-Object { Invoke-SafeExpression ''$_ * $k'' -Allow * }; Remove-Module Noiex')
        @{ Shell = $shell; Factor = $factor; Run = $shell.AddArgument($Module).AddArgument($factor).BeginInvoke() }
    }
    foreach ($each in $shells) {
        Assert-Same @($each.Shell.EndInvoke($each.Run)) @(1..20 | ForEach-Object { $_ * $each.Factor })
        $each.Shell.Dispose()
    }
}

Test-That 'Constrained Language mode gets a clear message' {
    $state = [initialsessionstate]::CreateDefault2()
    $state.LanguageMode = 'ConstrainedLanguage'
    $shell = [powershell]::Create($state)
    try {
        $script = 'Import-Module $args[0]; foreach ($name in (Get-Module Noiex).ExportedFunctions.Keys) { try { & $name a } catch { "$_" } }'
        $messages = $shell.AddScript($script).AddArgument($Module).Invoke()
        Assert-Same (@($messages -match '^noiex cannot run in Constrained Language mode').Count, "$($shell.Streams.Error)") (4, '')
    } finally { $shell.Dispose() }
}

if ($StandsAlone) {
    Test-That 'the sandbox runs in this process' {
        Assert-Same (Invoke-SafeExpression 1) 1
        Assert-Same (Get-Channel).Process $null
    }
} else {
    Test-That 'one process serves every call, is replaced if it dies, and ends with the module' {
        $server = { Get-Process -Id (Get-Channel).Process.Id }
        $null = Invoke-SafeExpression 1
        $first = & $server
        $null = ConvertFrom-FieldList a
        Assert-Same (& $server).Id $first.Id
        $first.Kill(); $first.WaitForExit()
        Assert-Same (Invoke-SafeExpression 1) 1
        $second = & $server
        Remove-Module Noiex
        Assert-Same $second.WaitForExit(30000) $true
        Import-Module $Module
    }
}
