// What --fix makes of a line. The unit tests check the text, and the oracle runs both sides in real PowerShell.
type Cases = readonly (readonly [before: string, after: string])[]

export const SINGLE = String.raw`-replace '[''\u2018-\u201b]', '$0$0'`
const DOUBLE = "-replace '[\"`$\\u201c-\\u201e]', '`$0'"
const BARE = "-replace '^-|[^\\w\\\\/.:-]', '`$0'"
const words = (source: string) =>
  String.raw`([regex]::Matches(${source}, '(?s)(?:(["'']).*?\1|\S)+') -replace '(?s)(["''])(.*?)\1', '$2')`

export const script = (lines: string) => `param($x, $y, $extraArgs, [string[]]$list)\n${lines}\n`

/** `tool` and `Show-Value` show their arguments, and `$x` and `$y` hold outside text. */
export const SAFE: Cases = [
  ['iex "tool -a \'$x\'"', '& tool -a "$x"'],
  [
    'Invoke-Expression -Command "Show-Value -Name \'$($x.Trim())\' 5"',
    'Show-Value -Name "$($x.Trim())" 5',
  ],
  ['$r = iex -c:"tool --name=\'$x\'"; $r', '$r = & tool "--name=$x"; $r'],
  ['"tool -a \'$x\'" | iex | % { "[$_]" }', '& tool -a "$x" | % { "[$_]" }'],
  ['$c = "tool \'$x\'"\n$n = 1\n$c += " -b"\niex $c', '$n = 1\n& tool "$x" -b'],
  ['$c = "tool \'$x\'"; echo "run $c"; iex $c', '$c = "tool \'$x\'"; echo "run $c"; & tool "$x"'],
  ['$q = "\'$x\'"; iex "tool -a $q"', '& tool -a "$x"'],
  ['$p = "$x\\a b"; iex "tool \'$p\'"', '$p = "$x\\a b"; & tool "$p"'],
  ['iex "tool `"$x`" -o`"$x`""', '& tool "$x" "-o$x"'],
  ['iex "tool \'`$a ""q"" it\'\'s ${x}_1\'"', '& tool "`$a `"q`" it\'s ${x}_1"'],
  ['iex ("tool \'" + $x + "abc\'")', '& tool "${x}abc"'],
  ["iex ('tool', \"'$x'\" -join ' ')", '& tool "$x"'],
  ['iex @"\ntool \'$x\' `$true | Sort-Object\n"@', '& tool "$x" $true | Sort-Object'],
  ['$e = $x -replace "\'", "\'\'"; iex "tool \'$e\'"', '& tool "$x"'],
  [
    '$b = @{ Run = [scriptblock]::Create("tool \'$x\'") }; & $b.Run',
    `$b = @{ Run = [scriptblock]::Create("tool '$($x ${SINGLE})'") }; & $b.Run`,
  ],
  [
    "$b = @([scriptblock]::Create('tool \"' + $x + '\"')); & $b[0]",
    `$b = @([scriptblock]::Create('tool "' + ($x ${DOUBLE}) + '"')); & $b[0]`,
  ],
  ['$x = "tool \'$x\'"; iex $x', `$x = "tool '$($x ${SINGLE})'"; iex $x`],
  [
    'function run($e) { iex "tool \'$e\'" }; $e = $x -replace "\'", "\'\'"; $e.Count; run $e',
    `function run($e) { iex "tool '$e'" }; $e = $x ${SINGLE}; $e.Count; run $e`,
  ],
]

export const UNSAFE: Cases = [
  ['iex "tool --quiet $x"', '& tool --quiet $x'],
  ['iex "Show-Value -Value $x"', 'Show-Value -Value $x'],
  [
    'function f { iex "Show-Value $args" }; f -Name $x',
    'function f { Show-Value @args }; f -Name $x',
  ],
  ['iex "Show-Value $x,b"', 'Show-Value $x,b'],
  ['iex "printf %s $x,b"', '& printf %s "$x,b"'],
  ['iex "printf %s -p$x out/$x.txt"', '& printf %s "-p$x" "out/$x.txt"'],
  ['iex (\'tool "{0}" {{}}\' -f $x)', '& tool "$x" {}'],
  ['$toolPath = "tool"; iex "$toolPath -a \'$x\'"', '$toolPath = "tool"; & $toolPath -a "$x"'],
  ['iex "tool \'$x\'" 2>&1', '& tool "$x" 2>&1'],
  [`iex "tool '$x'"\n#${' '.repeat(300)}\n$?`, `& tool "$x"\n#${' '.repeat(300)}\n$?`],
  ['$r = iex "Show-Value \'$x\'"; $r', '$r = Show-Value "$x"; $r'],
  [
    'iex "tool \'$x\'" -ErrorVariable e',
    'Invoke-Command -NoNewScope { tool "$x" } -ErrorVariable e',
  ],
  ['iex "tool \'$x\'; tool 1"', '. { tool "$x"; tool 1 }'],
  ['iex "`$a = \'$x\'"; $a', '$a = "$x"; $a'],
  ['$c = "tool \'$x\'"; tool; iex $c', 'tool; & tool "$x"'],
  [
    '$extraArgs = $x; iex "printf %s $extraArgs"',
    `$extraArgs = $x; & printf %s ${words('$extraArgs')}`,
  ],
  [
    '$c = "printf %s"\nif ($x) { $c += " -b $x" }\n$c += " | Sort-Object"\niex $c',
    "$cArguments = @()\nif ($x) { $cArguments += @('-b', $x) }\n& printf %s @cArguments | Sort-Object",
  ],
  [
    '$c = "Show-Value -Name $x"\nif ($y) { $c += " -Value \'$y\'" }\nif ($x) { $c += " -Force" }\niex $c',
    "$cParameters = @{}\nif ($y) { $cParameters['Value'] = \"$y\" }\nif ($x) { $cParameters['Force'] = $true }\nShow-Value -Name $x @cParameters",
  ],
  [
    "$c = @('printf', '%s')\nforeach ($i in $x, $y) { $c = $c + \"'$i'\" }\niex ($c -join ' ')",
    '$cArguments = @()\nforeach ($i in $x, $y) { $cArguments += @("$i") }\n& printf %s @cArguments',
  ],
  [
    'if ($y) { $c = "tool \'$x\'" } else { $c = "Show-Value $x" }\niex $c',
    'if ($y) { $cBlock = { tool "$x" } } else { $cBlock = { Show-Value $x } }\n. $cBlock',
  ],
  ['& ([scriptblock]::Create("tool \'$x\'"))', '& { tool "$x" }'],
  [
    "$f = [scriptblock]::Create(\"`$_ -ne '$x'\"); 'report', 'b' | Where-Object $f",
    "$f = { $_ -ne \"$x\" }; 'report', 'b' | Where-Object $f",
  ],
  [
    "$x | % { 'a' | ? ([scriptblock]::Create(\"`$_ -ne '$_'\")) }",
    '$x | % { $pastedValue = "$_"; \'a\' | ? { $_ -ne "$pastedValue" } }',
  ],
  [
    "$b = [scriptblock]::Create(\"'$x'; '$($y.Trim())'\")\nStart-ThreadJob $b | Receive-Job -Wait",
    '$pastedValue = "$($y.Trim())"\n$b = { "$using:x"; "$using:pastedValue" }\nStart-ThreadJob $b | Receive-Job -Wait',
  ],
  ['$o = @{ report = 1 }; iex "`$o.$x"; 2', '$o = @{ report = 1 }; $o.$x; 2'],
  [
    '$report = $Zoë = 1; iex "`$$x"; 2',
    '$report = $Zoë = 1; (Get-Variable -Name "$x" -ValueOnly -ErrorAction Ignore); 2',
  ],
  ['iex "`$$x = \'1\'"; $report; 2', 'Set-Variable -Name "$x" -Value \'1\'; $report; 2'],
  [
    '$b = @([scriptblock]::Create("tool -a $x")); & $b[0]',
    `$b = @([scriptblock]::Create("tool -a $($x ${BARE})")); & $b[0]`,
  ],
  ['$l = $x, $y; iex "Show-Value $($l -join \', \')"', '$l = $x, $y; Show-Value $l'],
  [
    '$l = $x, $y; @([scriptblock]::Create("tool $($l -join \',\')"))[0].Invoke()',
    `$l = $x, $y; @([scriptblock]::Create("tool $(($l ${BARE}) -join ',')"))[0].Invoke()`,
  ],
  [
    '$path = $x; $o = @{ report = 1; Zoë = 2 }; iex "`$o.$path"',
    String.raw`$path = $x; $o = @{ report = 1; Zoë = 2 }; iex "${'`'}$o.$($path -replace '[^\w.]')"`,
  ],
  [
    '$c = "printf %s "; $x | % { $c += "\'$_\' " }; $c = $c.Trim(); iex $c',
    '$cArguments = @(); $x | % { $cArguments += @("$_") }; & printf %s @cArguments',
  ],
  [
    '$script:start = "tool -a "; function f { iex ($script:start + "\'$x\'") }; f',
    `$script:start = "tool -a "; function f { iex ($script:start + "'$($x ${SINGLE})'") }; f`,
  ],
  [
    'function run($c) { iex $c }; run "tool -a $x"',
    `function run($c) { iex $c }; run "tool -a $($x ${BARE})"`,
  ],
  [
    '$extraArgs = $x; function run($n, $c) { iex $c }; run "a $y" -c "printf %s $extraArgs"',
    `$extraArgs = $x; function run($n, $c) { iex $c }; run "a $y" -c "printf %s $((${words('$extraArgs')} ${BARE}) -join ' ')"`,
  ],
  [
    'function run($a) { iex "Show-Value -Name $a" }; run "\'$x\' -Force"',
    `function run($a) { iex "Show-Value -Name $a" }; run "'$($x ${SINGLE})' -Force"`,
  ],
  [
    '$c = if ($y) { "tool \'$x\'" } else { "tool" }; iex $c',
    `$c = if ($y) { "tool '$($x ${SINGLE})'" } else { "tool" }; iex $c`,
  ],
  [
    'foreach ($c in "tool \'$x\'", "tool") { iex $c }',
    `foreach ($c in "tool '$($x ${SINGLE})'", "tool") { iex $c }`,
  ],
  ['$x | % { "tool \'$_\'" } | iex', `$x | % { "tool '$($_ ${SINGLE})'" } | iex`],
  [
    '$c = [Text.StringBuilder]::new(); [void]$c.AppendFormat("tool \'{0}\'", $x); iex $c.ToString()',
    `$c = [Text.StringBuilder]::new(); [void]$c.AppendFormat("tool '{0}'", ($x ${SINGLE})); iex $c.ToString()`,
  ],
  [
    '$c = "tool \'NAME\'"; iex $c.Replace("NAME", $x)',
    `$c = "tool 'NAME'"; iex $c.Replace("NAME", ($x ${SINGLE}))`,
  ],
  [
    `iex ("tool '" + ($x -join "','") + "'")`,
    `iex ("tool '" + (($x ${SINGLE}) -join "','") + "'")`,
  ],
  [
    'iex "tool -a:$y; function $x { 1 }"',
    String.raw`iex "tool -a:$($y ${BARE}); function $($x -replace '[^\w:-]') { 1 }"`,
  ],
  [
    '$c = "tool \'$x\'"; Invoke-Command { param($n, $code) iex $code } -ArgumentList 1, $c',
    `$c = "tool '$($x ${SINGLE})'"; Invoke-Command { param($n, $code) iex $code } -ArgumentList 1, $c`,
  ],
  [
    '$b = { iex $args[0] }; Invoke-Command $b -Args @("tool \'$x\'")',
    `$b = { iex $args[0] }; Invoke-Command $b -Args @("tool '$($x ${SINGLE})'")`,
  ],
  [
    '$c = "echo a \'$x\'"; Start-ThreadJob { iex $using:c } | Receive-Job -Wait',
    `$c = "echo a '$($x ${SINGLE})'"; Start-ThreadJob { iex $using:c } | Receive-Job -Wait`,
  ],
  [
    '$providerString = $x; iex "printf %s $providerString"',
    `$providerString = $x; & printf %s ${words('$providerString')}`,
  ],
  [
    '# -x "a.b"\n$o = @{ report = 1; Zoë = 2 }; iex "`$o.$x"',
    '# -x "a.b"\n$o = @{ report = 1; Zoë = 2 }; iex "`$o.$($x -replace \'[^\\w.]\')"',
  ],
  ['iex "cmd /c robocopy $x /e"', '& robocopy $x /e'],
  ['iex "printf %s --% a;$x"', '& printf %s \'--%\' "a;$x"'],
  ['iex (" tool $x ".Trim())', '& tool $x'],
]

const PARSE = '[System.Management.Automation.Language.Parser]::ParseInput'

/** Unsafe too, but not run: they need another machine, a file, or a value of their own kind. */
export const UNSAFE_UNRUN: Cases = [
  [
    'Invoke-Command -ComputerName $y -ScriptBlock ([scriptblock]::Create("Stop-Service $x"))',
    'Invoke-Command -ComputerName $y -ScriptBlock { Stop-Service $using:x }',
  ],
  [
    'iex "Invoke-Command -Session `$s { tool \'$x\' }"',
    'Invoke-Command -Session $s { tool "$using:x" }',
  ],
  ['iex "`$list | ? { `$_.Size -gt $x }"', '$list | ? { $_.Size -gt $x }'],
  ['iex "Show-Value -Force:`$$x"', 'Show-Value -Force:([bool]::Parse($x))'],
  ['iex "Show-Value -$x 1"', String.raw`iex "Show-Value -$($x -replace '[^\w:-]') 1"`],
  ['iex "cmd /c msiexec /i $x"', '& msiexec /i $x | Write-Output'],
  [
    '$b = @([scriptblock]::Create("$x\\a.ps1 -Force"))',
    `$b = @([scriptblock]::Create("& '$($x ${SINGLE})\\a.ps1' -Force"))`,
  ],
  ['$n = iex $x.DiskSize', '$n = 1 * $x.DiskSize'],
  ['$n = iex "${x}GB"', '$n = 1 * "${x}GB"'],
  [
    '[void][scriptblock]::Create($x)',
    `$syntaxErrors = $null\n$null = ${PARSE}($x, [ref]$null, [ref]$syntaxErrors)\nif ($syntaxErrors) { throw [System.Management.Automation.ParseException]::new($syntaxErrors) }`,
  ],
  [
    '$t = gc "$x.psd1" -Raw; $b = [scriptblock]::Create("return " + $t); & $b',
    '$b = { Import-PowerShellDataFile "$x.psd1" }; & $b',
  ],
  [
    'gci $x *.ps1 | % { iex (gc $_.FullName -Raw) }',
    'gci $x *.ps1 | % { . (Convert-Path $_.FullName) }',
  ],
  [
    '$c = "tool \'$x\'"; icm -Session $y { param($c) iex $c } -Args $c',
    `$c = "tool '$($x ${SINGLE})'"; icm -Session $y { param($c) iex $c } -Args $c`,
  ],
  ['iex "[$x]::MaxValue"', '([type]$x)::MaxValue'],
  ['$t = Get-Content "$x.psd1" -Raw\n$d = iex $t', '$d = Import-PowerShellDataFile "$x.psd1"'],
  ['gc "$x\\a.ps1" | Out-String | iex', '. (Convert-Path "$x\\a.ps1")'],
  [
    '$d = iex "@{$x}"',
    `$d = ${PARSE}("@{$x}", [ref]$null, [ref]$null).EndBlock.Statements[0].SafeGetValue()`,
  ],
  ['iex "`"$x`""', 'Expand-SafeString $x -Allow *, env:* -Missing empty'],
  [
    '$ExecutionContext.InvokeCommand.ExpandString($x).Trim()',
    '(Expand-SafeString $x -Allow *, env:* -Missing empty).Trim()',
  ],
]

/** The script of a step. The letters in `${{ }}` stand for the EXPRESSIONS below. */
export const STEPS: Cases = [
  ['tool "${{ t }}"', 'tool "$env:ISSUE_TITLE"'],
  [
    'tool "a ${{ t }}_b ${{ t }}: ${{ n }}"',
    'tool "a ${env:ISSUE_TITLE}_b ${env:ISSUE_TITLE}: ${{ n }}"',
  ],
  ["$a = '${{ t }}'; $a", '$a = "$env:ISSUE_TITLE"; $a'],
  [
    "tool 'it''s \"$5\" ${{ t }} ${{ n }}'",
    'tool "it\'s `"`$5`" $env:ISSUE_TITLE $env:ISSUE_NUMBER"',
  ],
  [
    'tool --opt="${{ t }}" /p:a=\'${{ t }}\'',
    'tool "--opt=$env:ISSUE_TITLE" "/p:a=$env:ISSUE_TITLE"',
  ],
  ["$a = @'\n$5 ${{ d }}\n'@\n$a", '$a = @"\n`$5 $env:ISSUE_BODY\n"@\n$a'],
  ['$a = @"\n${{ t }}\n"@\n$a', '$a = @"\n$env:ISSUE_TITLE\n"@\n$a'],
]

const EXPRESSIONS = {
  t: 'github.event.issue.title',
  d: 'github.event.issue.body',
  b: 'github.head_ref',
  n: 'github.event.issue.number',
}

export function spelledOut(script: string): string {
  return script.replace(
    /\{\{ ([tdbn]) \}\}/g,
    (_, name: keyof typeof EXPRESSIONS) => `{{ ${EXPRESSIONS[name]} }}`,
  )
}

export function workflowWith(steps: string): string {
  return `on: issues\njobs:\n  a:\n    runs-on: windows-latest\n    steps:\n${spelledOut(steps).replace(/^(?=.)/gm, '      ')}`
}

export function stepWith(script: string): string {
  return workflowWith(`- run: |\n${script.replace(/^/gm, '    ')}\n`)
}
