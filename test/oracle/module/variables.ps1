# What -Allow and -Variable show.

Test-That 'only passed and allowed variables are visible' {
    $secret = 'hidden'; $appName = 'shop'; $appBlock = { 1 }; $env:NOIEX_OPEN = 'open'; $env:NOIEX_SHUT = 'shut'
    $template = '$secret|$appName|$appBlock|$env:NOIEX_OPEN|$env:NOIEX_SHUT|$HOME'
    Assert-Same (Expand-SafeString $template -Missing empty) '|||||'
    Assert-Same (Expand-SafeString $template -Missing Empty -Allow 'app*', 'env:NOIEX_O*') '|shop||open||'
    Assert-Same (Expand-SafeString '$secret $appName' -Allow secret, appName -Variable @{ APPNAME = 'given' }) 'hidden given'
    Assert-Same (Get-Failure { Expand-SafeString '$secret' }).CategoryInfo.Category.ToString() 'ObjectNotFound'
}

Test-That "-Allow reads the caller's variables, never the module's" {
    $name = 'mine'; $options = 'too'
    Assert-Same (Expand-SafeString '$name $options' -Allow name, 'opt*') 'mine too'
    Assert-Same (Expand-SafeString '$MaxDepth' -Allow MaxDepth, 'MaxD*' -Missing empty) ''
    Assert-Same (1, 2 | ForEach-Object { $n = $_; '$n' } | Expand-SafeString -Allow n) ('1', '2')
}

Test-That '-Allow PSItem and -Allow _ both show $_ and $PSItem' {
    foreach ($name in 'PSItem', '_', '$_', '*') { Assert-Same (1, 2 | ForEach-Object { Expand-SafeString '$_$PSItem' -Allow $name }) ('11', '22') }
    Assert-Same $(try { throw 'why' } catch { Expand-SafeString '$_ $($_.Exception.Message)' -Allow _ }) 'why why'
}

Test-That '-Variable takes a row of a CSV file or of a table' {
    $csvRow = 'Name,Unit Price', 'Ada,1.5' | ConvertFrom-Csv
    Assert-Same (Expand-SafeString '$name $(2.0 * ${Unit Price})' -Variable $csvRow) 'Ada 3'
    Assert-Refused { Expand-SafeString '$nam' -Variable $csvRow } unknown-name "did you mean 'Name'"
    $table = [System.Data.DataTable]::new(); $null = $table.Columns.Add('Id', [int]), $table.Rows.Add(4)
    Assert-Same (Invoke-SafeExpression '$Id * 2' -Variable $table.Rows[0]) 8
    Assert-Same (Get-Failure { Expand-SafeString a -Variable 1, 2 }).FullyQualifiedErrorId 'noiex.variable,Expand-SafeString'
}

Test-That 'a scope in front of a name is kept' {
    $script:v = 'script'; $global:v = 'global'; $v = 'local'
    try {
        Assert-Same (Expand-SafeString '$v $script:v $global:v $local:v' -Allow v) 'local script global local'
        Assert-Same (Expand-SafeString '$script:v' -Allow script:v) 'script'
    } finally { Remove-Variable v -Scope Global }
}

Test-That "a module's own function can allow its variables" {
    $other = New-Module { $own = 'mine'; function Get-Text($given) { Expand-SafeString '$own $given' -Allow * } }
    Assert-Same (& $other { Get-Text a }) 'mine a'
}

Test-That 'only what the text names is read' {
    $reads = [System.Collections.Generic.List[string]]::new()
    $unrelated = $named = [Noiex.Tests.Watched]::new($reads)
    $table = @{ Other = $named; Rows = $named, $named }
    Assert-Same (Expand-SafeString '$($named.A) $($table.Rows.Count) $(if ($false) { $named.B })' -Allow *) 'a 2 '
    Assert-Same $reads.ToArray() ([string[]] 'A')
}

Test-That 'a long list is not fetched for its count or for one item' {
    $rows = [object[]]::new(20000000); $rows[5] = @{ Name = 'six' }
    Assert-Same (Expand-SafeString '$($rows.Count) $($rows[5].Name) $($rows[-19999995].Name) [$($rows[20000000])] $(-not $rows)' -Allow *) '20000000 six six [] False'
}

Test-That 'data that holds itself can be read' {
    $loop = @{ n = 1 }; $loop.self = $loop
    Assert-Same (Invoke-SafeExpression '$loop.self.self.n' -Allow loop) 1
    Assert-Same ([object]::ReferenceEquals((Invoke-SafeExpression '$loop' -Allow loop), $loop)) $true
}
