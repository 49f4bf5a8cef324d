# Values, parameters and errors.

$expressions = @(
    { 8 / 4 }, { 1 / 3 }, { 2.0 }, { 1e300 * 1e300 }, { 0.0 / 0.0 }, { 2147483647 + 1 }, { 9007199254740993 }, { 1.50d }, { [byte] 7 }
    { [single] 0.1 }, { 99999999999999999999999999999999n }, { $null }, { 1 -lt 2 }, { '' }, { 'a'[0] }, { '2024-03-05T10:00:00Z' }
    { "é 😀 `0 `n ' `" \ $([char] 0xD800)" }, { [datetime] '2024-03-05 10:00:00.1234567' }, { ([datetime] '2024-03-05').DayOfWeek }
    { [timespan] '1.02:03:04' }, { [version] '1.2.3' }, { @() }, { , 1 }, { 1, $null, (2.0, 'x'), @() }, { , (, 1) }
    { @{ a = 1l; 2 = [int[]] (1, 2); e = @() } }, { [ordered] @{ z = 1; a = $null; 1 = 2 } }, { [pscustomobject] @{ B = 'x'; a = @{} } }
)
foreach ($expression in $expressions) {
    Test-That "gives PowerShell's own value for $expression" { Assert-Same (Invoke-SafeExpression "$expression") (& $expression) }
    Test-That "passes the value of $expression in" {
        $value = & $expression
        Assert-Same (Invoke-SafeExpression '@{ v = $v }' -Variable @{ v = $value }).v $value
    }
}

Test-That 'values do not depend on the culture of the session' {
    Invoke-InCulture de-DE { Assert-Same (Invoke-SafeExpression '$a * 2; $b * 2' -Variable @{ a = 1.25; b = 1.25d }) (2.5, 2.50d) }
}

Test-That 'takes pipeline input' {
    Assert-Same ('1 + 1', '', '2 * 3' | Invoke-SafeExpression) (2, 6)
    Assert-Same ('a$x', '' | Expand-SafeString -Variable @{ x = 1 }) ('a1', '')
    Assert-Same ('a, "b c"', '', '$HOME 007' | ConvertFrom-FieldList) ('a', 'b c', '$HOME', '007')
}

Test-That 'a dictionary may have keys named as its own members are' {
    $table = @{ Keys = 1; Count = 2; GetEnumerator = 3; Value = 4 }
    Assert-Same (Expand-SafeString '$Keys$Count$GetEnumerator$Value' -Variable $table) '1234'
    Assert-Same (Invoke-SafeExpression '@{ Add = 1; Keys = 2 }')['Keys'] 2
}

Test-That 'options reach the sandbox' {
    Assert-Same (Invoke-SafeExpression '5 - 4.9' -Decimal -Profile math) 0.1d
    Assert-Same (Invoke-SafeExpression '"{0:N2}" -f 1234.5' -Culture de-DE) '1.234,50'
    Assert-Same (Expand-SafeString '{{a}}' @{ a = '<' } -Delimiter '{{', '}}' -Escape xml) '&lt;'
    Assert-Same (Get-Failure { Invoke-SafeExpression '1 * 2' -Pattern '[\d +]+' }).Exception.Data.Code 'not-allowed'
}

Test-That 'a refusal is an error record, and nothing runs' {
    $text = '1 + (Set-Variable ran 1 -Scope Global)'
    $ErrorActionPreference = 'Continue'
    $record = Get-Failure { Invoke-SafeExpression $text }
    Assert-Same $record.FullyQualifiedErrorId 'noiex.not-allowed,Invoke-SafeExpression'
    Assert-Same ($record.TargetObject, $record.Exception.Data.Column, (Test-Path variable:global:ran)) ($text, 6, $false)
}

Test-That 'in a pipeline, the items after a refusal go on' {
    $results = '1', '1 +', '3' | Invoke-SafeExpression -ErrorAction SilentlyContinue -ErrorVariable failures
    Assert-Same ($results, $failures.Count) ((1, 3), 1)
}

Test-That "in a pipeline, a refusal follows the caller's preference" {
    $ErrorActionPreference = 'SilentlyContinue'
    Assert-Same ('1 +', '3' | Invoke-SafeExpression) 3
    $ErrorActionPreference = 'Stop'
    Assert-Refused { '1 +', '3' | Invoke-SafeExpression } syntax ''
}

Test-That 'a comment gives no output' {
    Assert-Same @('# rates', '<# a #>', '1 # one' | Invoke-SafeExpression -Profile math) @(1)
    Assert-Same @('# rates', '<# a #>', '$null' | Invoke-SafeExpression) @($null)
}

Test-That 'a template may be an array of lines' {
    $name = 'Ada'
    Assert-Same (Expand-SafeString ('Dear $name,', '', '$(if ($name) {', '"yes" })', 'end') -Allow name) ('Dear Ada,', '', 'yes', 'end')
    Assert-Same (Get-Failure { Expand-SafeString ('a', 'b', ' $none') }).Exception.Data.Line 3
    Assert-Same (Expand-SafeString $null) ''
}

Test-That "messages name the module's parameters, and no flag" {
    $server = 'web'
    Assert-Refused { Expand-SafeString '$server' } unknown-name 'add -Allow server'
    Assert-Refused { Invoke-SafeExpression '$server + 1' } unknown-name 'add -Allow server'
    Assert-Refused { Expand-SafeString '$env:PATH' -Allow * } unknown-name 'add -Allow env:PATH'
    Assert-Refused { Expand-SafeString '${env:A(x86)}' } unknown-name "add -Allow 'env:A\(x86\)'"
    Assert-Refused { Expand-SafeString '$servr' -Allow * } unknown-name "did you mean 'server'"
    Assert-Refused { Expand-SafeString '$nowhere' -Allow * } unknown-name 'add -Missing empty'
    Assert-Refused { Invoke-SafeExpression '1 | Sort-Object' } not-allowed '-Profile extended allows it'
    Assert-Refused { Invoke-SafeExpression 1 -Pattern '(' } not-allowed '^-Pattern is not'
    Assert-Refused { Invoke-SafeExpression '"a" * 1e9' } limit '^this needs more than \d+ bytes \(line'
}

Test-That "warns once where the session's culture would give another result" {
    function Get-Warning([string] $Text, [hashtable] $More = @{}) {
        $null = Invoke-SafeExpression $Text -WarningVariable said -WarningAction SilentlyContinue @More
        "$said"
    }
    Import-Module $Module -Force
    Invoke-InCulture de-DE {
        Assert-Same (Get-Warning '"{0} $(1.5)" -f 12') ''
        Assert-Same (Get-Warning '"{0:N1}" -f 1.5' @{ Culture = '' }) ''
        Assert-Same ((Get-Warning '"{0:N1}" -f 1.5') -match 'de-DE.*-Culture \(Get-Culture\)') $true
        Assert-Same (Get-Warning '"{0:N1}" -f 2.5') ''
        Assert-Same (Invoke-SafeExpression '"{0:N1}" -f 1.5') '1.5'
    }
}

Test-That "the order of text is the same on every machine" {
    $kana, $accented = [char] 0x30A2, [char] 0xE9
    Assert-Same (Invoke-SafeExpression "'e' -eq '$kana'; 'e' -lt '$kana'; '$accented' -eq 'E$([char] 0x301)'; 'a' -lt 'B'; '-' -lt '_'") ($false, $true, $true, $true, $false)
}
