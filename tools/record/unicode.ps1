# Prints what .NET's regexes take each Unicode category and named block to hold. tools/record/unicode.ts stores it.
$units = -join [char[]](0..0xFFFF)
$categories = 'Lu Ll Lt Lm Lo Mn Mc Me Nd Nl No Zs Zl Zp Cc Cf Cs Co Pc Pd Ps Pe Pi Pf Po Sm Sc Sk So Cn' -split ' '
$blocks = [Console]::In.ReadToEnd() -split '\s+' -ne ''
$found = [ordered]@{}
foreach ($name in $categories + $blocks) {
    $found[$name] = @([regex]::Matches($units, "\p{$name}+") | ForEach-Object { $_.Index; $_.Index + $_.Length - 1 })
}
$found | ConvertTo-Json -Compress
