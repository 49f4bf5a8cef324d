# Answers the questions of tools/dotnet/compare.ts. Each is only data for one operator or method: none is run as code.
$ErrorActionPreference = 'Stop'
$invariant = [cultureinfo]::InvariantCulture
$crashes = [Text.RegularExpressions.RegexMatchTimeoutException], [OutOfMemoryException], [IndexOutOfRangeException]

function New-Value([string] $Type, [string] $Text) {
    switch ($Type) {
        'String' { $Text }
        'DateTime' { $ticks, $kind = $Text -split ' '; [datetime]::new([long] $ticks, [DateTimeKind] $kind) }
        'TimeSpan' { [timespan]::new([long] $Text) }
        'BigInteger' { [bigint]::Parse($Text) }
        default { [convert]::ChangeType($Text, [type] $Type, $invariant) }
    }
}

function New-Regex([string] $Pattern, [string] $Options) {
    [regex]::new($Pattern, [Text.RegularExpressions.RegexOptions] $Options, [timespan]::FromSeconds(2))
}

$answers = @{
    format = {
        param($template, $culture, $type, $text)
        [string]::Format([cultureinfo]::GetCultureInfo($culture), $template, [object[]] @(New-Value $type $text))
    }
    replace = { param($pattern, $options, $text, $replacement) (New-Regex $pattern $options).Replace($text, $replacement) }
    split = { param($pattern, $options, $text, $count) (New-Regex $pattern $options).Split($text, [int] $count) -join '¦' }
    units = {
        param($pattern, $options)
        (New-Regex $pattern $options).Matches(-join [char[]](0..0xFFFF)).ForEach({ "$($_.Index)+$($_.Length)" }) -join ' '
    }
    escape = { param($text) [regex]::Escape($text) }
    like = { param($pattern, $text) "$($text -like $pattern) $($text -clike $pattern)" }
    date = { param($text) ([datetime] $text).ToString('o') }
    span = { param($text) "$([timespan] $text)" }
    version = { param($text) "$([version] $text)" }
    add = {
        param($ticks, $unit, $amount)
        $number = if ($unit -eq 'Months') { [int] $amount } else { [double]::Parse($amount, $invariant) }
        [datetime]::new([long] $ticks)."Add$unit"($number).ToString('o')
    }
}

[cultureinfo]::CurrentCulture = $invariant
while ($null -ne ($line = [Console]::In.ReadLine())) {
    $kind, $fields = foreach ($field in $line.Trim('"').Split(' ')) { [regex]::Unescape($field.Replace('%', '\u')) }
    $fields = @($fields)
    try { $answer = [string] (& $answers[$kind] @fields) }
    catch {
        $crashed = $null -ne $_.Exception.InnerException -and $_.Exception.InnerException.GetType() -in $crashes
        $answer = if ($crashed) { 'gave up' } else { $null }
    }
    ConvertTo-Json $answer -EscapeHandling EscapeNonAscii
}
