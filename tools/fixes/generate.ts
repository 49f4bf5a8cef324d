// Scripts and workflow steps that paste a value into code, in the ways that people write them.
import type { Random } from '../random.js'

/** `…` is where the value lands. Quoted places come twice, since only they have safe fixes. */
const QUOTED = [
  "'…'",
  '"…"',
  "'it''s … $5'",
  '"…\\a"',
  "'…_1'",
  "--name='…'",
  '-o"…"',
  "-Name:'…'",
  "-Name '…'",
  '-Value "…"',
]
const WORDS = [
  ...QUOTED,
  ...QUOTED,
  '…',
  '-Value …',
  '--quiet …',
  '…,b',
  "'…',b",
  '--name=…',
  'out/…',
  '…/a',
  '-Name:…',
  '-Force',
  '5',
  '$y',
]
const COMMANDS = ['tool', 'Show-Value', "& 'tool'", "printf '<%s>' a"]
/** Defined in the script, so that it is not taken for a program. */
const TOOL = 'function tool { Format-Value $args }'
const TAILS = ['', '', '', ' # …', ' | Sort-Object', "; tool '…'", " | Where-Object { $_ -ne '…' }"]

const single = (text: string) => `'${text.replaceAll("'", "''")}'`
const double = (text: string) => text.replace(/[$"`]/g, '`$&')

/** Each writes an expression that gives the code, with the value at each `…`. */
const EXPRESSIONS: readonly ((code: string, value: string) => string)[] = [
  (code, value) =>
    `"${double(code).replaceAll('…', () => (value === '$x' ? '${x}' : `$(${value})`))}"`,
  (code, value) => `@"\n${double(code).replaceAll('…', () => `$(${value})`)}\n"@`,
  (code, value) => `(${code.split('…').map(single).join(` + (${value}) + `)})`,
  (code, value) =>
    `(${single(code.replace(/[{}]/g, '$&$&').replaceAll('…', '{0}'))} -f (${value}))`,
  (code, value) => `(@(${code.split('…').map(single).join(`, "$(${value})", `)}) -join '')`,
]
const VALUES = ['$x', '$x', '$x', '$x', '$o.Text', '$x.ToUpper()']

/** Each runs the code that `§` gives. */
const SINKS = [
  'iex §',
  'iex §',
  'Invoke-Expression -Command §',
  '§ | iex',
  '$r = iex §\n$r',
  'iex § | ForEach-Object { "[$_]" }',
  'if (iex §) { 1 } else { 2 }',
  'iex § 2>&1',
  'iex § -ErrorVariable problems',
  'iex §\n# Did it work?\n$?',
  '1, 2 | ForEach-Object { iex § }',
  '& ([scriptblock]::Create(§))',
  '$block = [scriptblock]::Create(§)\nInvoke-Command -ScriptBlock $block',
  '$block = [scriptblock]::Create(§)\n$x = 1\n& $block',
  '$all = @{ Run = [scriptblock]::Create(§) }\n& $all.Run',
  'function run($Command) { iex $Command }\nrun §',
  'function run([switch] $Quiet, $Note, $Command) { $Note; iex $Command }\nrun -Quiet "from $y" -Com §',
  'Invoke-Command { param($n, $code) iex $code } -ArgumentList 1, (§)',
  'function run($Code) { & ([scriptblock]::Create($Code)) }\nrun -Code §',
]

function wordsOf(hasDoubleQuotes: boolean): string[] {
  return WORDS.filter(word => hasDoubleQuotes || !word.includes('"'))
}

function commandOf(random: Random, words: readonly string[]): string {
  return [random.pick(COMMANDS), ...random.list(1, 2, () => random.pick(words))].join(' ')
}

export function generateScript(random: Random, hasDoubleQuotes: boolean): string {
  const words = wordsOf(hasDoubleQuotes)
  const value = random.pick(VALUES)
  const text = (code: string) => random.pick(EXPRESSIONS)(code, value)
  const whole = () => text(commandOf(random, words) + random.pick(TAILS))
  const added = () => text(` ${random.pick(words)}`)
  const [lines, argument] = random.pick<() => [string[], string]>([
    () => [[], whole()],
    () => [[], whole()],
    () => [[`$c = ${whole()}`, ...random.pick([[], [], ['"log $c"'], ["$x = 'changed'"]])], '$c'],
    () => [[`$c = ${text(commandOf(random, words))}`, `$c += ${added()}`], '$c'],
    () => [[`$c = ${text(commandOf(random, words))}`, `if ($x) { $c += ${added()} }`], '$c'],
    () => [
      [`$c = ${text(commandOf(random, words))}`, `foreach ($n in 1) { $c = $c + ${added()} }`],
      '$c',
    ],
    () => [[`if ($x) { $c = ${whole()} } else { $c = ${whole()} }`], '$c'],
    () => [
      [`$c = @(${single(random.pick(COMMANDS))})`, `if ($x) { $c += ${text(random.pick(words))} }`],
      "($c -join ' ')",
    ],
    () => [[`$c = if ($x) { ${whole()} } else { ${whole()} }`], '$c'],
    () => [[`$c = switch ($y) { other { ${whole()} } default { ${whole()} } }`], '$c'],
    () => [[`$c = (1, 2 | ForEach-Object { ${whole()} }) -join "\`n"`], '$c'],
    () => [[`function line { return ${whole()} }`, '$c = line'], '$c'],
    () => [[`$c = @{ Line = ${whole()} }`], '$c.Line'],
    () => [
      [
        '$c = [Text.StringBuilder]::new()',
        ...random.list(1, 2, () => `[void]$c.AppendLine(${whole()})`),
      ],
      '$c.ToString()',
    ],
    () => [
      [
        `$c = ${single(commandOf(random, words).replaceAll('…', 'TOKEN'))}.Replace('TOKEN', ${value})`,
      ],
      '$c',
    ],
    () => [['$l = $x, $y', `$c = "Show-Value '" + ($l -join "','") + "'"`], '$c'],
    () => [['$e = $x -replace "\'", "\'\'"', '$e.Count'], '"tool \'$e\'"'],
  ])()
  const sink = random.pick(SINKS).replace('§', () => argument)
  return ['param($x, $y)', TOOL, '$o = @{ Text = $x }', ...lines, sink, ''].join('\n')
}

export interface Generated {
  readonly script: string
  /** What the script is meant to be given, where a plain word is not. */
  readonly values?: readonly string[]
}

const PARAMETERS = [
  '',
  'a',
  "-Name 'a b' -Force",
  '-Force a 5',
  '-Value p,q -Force:$false',
  '-N "it\'s" -V:$null',
  '-Value @{ a = 1 }',
  '-5 --a',
]
const PARAMETERS_AFTER_A_NAME = ['a', "'a b' -Force:$true -Value 5"]
const ARGUMENTS = ["-m 'a\nb'", '', '-a b', '"a b" c', "--name='a b' /p:c=1.10", ' a  007 ']

/** Scripts whose value is not one plain word of one of PowerShell's commands. `…` is the value. */
const USES: readonly (readonly [code: string, values?: readonly string[]])[] = [
  ['Show-Value …', PARAMETERS],
  ['Show-Value … | Sort-Object', PARAMETERS],
  ['Show-Value -Name …', PARAMETERS_AFTER_A_NAME],
  ["printf '<%s>' a …", ARGUMENTS],
  ["Show-Value -… 'a'", ['Name', 'Value']],
  ['function … { 1 }; report', ['report']],
  ['cmd /c robocopy "…" /e'],
  ['cmd /C robocopy a … 2>&1'],
  ['printf \'<%s>\' --% a;b "…" (c) $d', ['report', 'a b']],
  ["…/printf '<%s>' a", ['/usr/bin']],
  ['…GB', ['4', '1.5']],
]

export function generateUse(random: Random): Generated {
  const [code, values] = random.pick(USES)
  const name = [PARAMETERS, PARAMETERS_AFTER_A_NAME, ARGUMENTS].some(words => words === values)
    ? '$arguments'
    : '$path'
  const text = random.pick(EXPRESSIONS)(code, name)
  const sink = random.pick([...SINKS, 'foreach ($c in §, "tool") { iex $c }', '1 | % { § } | iex'])
  return { script: `param(${name}, $y)\n${sink.replace('§', () => text)}\n`, values }
}

export function generateWorkflow(random: Random, hasDoubleQuotes: boolean): string {
  const words = wordsOf(hasDoubleQuotes)
  const lines = random.pick([
    commandOf(random, words),
    commandOf(random, words),
    `$a = ${random.pick(words.filter(word => /^['"].*['"]$/.test(word)))}\n$a`,
    "$a = @'\n$5 …\n'@\n$a",
    "& { param([ValidateSet('…', 'a')] $p) $p } a",
    `1 | ForEach-Object { ${commandOf(random, words)} }`,
  ])
  const script = lines.replaceAll('…', '${{ inputs.value }}').replace(/^/gm, ' '.repeat(10))
  return `on:\n  workflow_dispatch:\n    inputs:\n      value:\njobs:\n  a:\n    runs-on: windows-latest\n    steps:\n      - run: |\n${script}\n`
}
