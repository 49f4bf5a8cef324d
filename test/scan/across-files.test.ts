import { describe, expect, test } from 'vitest'
import { findingsIn, lint, lintFiles, reportOn } from './lint.js'

const RUNNER = 'function Invoke-Step($Step) {\n  iex $Step\n}'
/** Large functions are followed only on demand, and only in part. */
const PADDING = "  Write-Verbose 'working'\n".repeat(80)

describe('dot-sourced files', () => {
  test("a function's parameter holds what its callers in other files pass", () => {
    const report = reportOn({
      'lib/Run.ps1': RUNNER,
      'main.ps1': '. $PSScriptRoot\\LIB\\run.ps1\nInvoke-Step (Read-Host)',
    })
    expect(report.findings).toMatchObject([
      {
        file: 'main.ps1',
        severity: 'error',
        line: 2,
        trace: [{ file: 'main.ps1' }, { file: 'main.ps1' }, { file: 'lib/Run.ps1', line: 2 }],
      },
    ])
  })

  test('constants from every caller are quiet', () => {
    expect(
      lintFiles({
        'run.ps1': RUNNER,
        'main.ps1': ". (Join-Path $PSScriptRoot 'run.ps1')\nInvoke-Step 'Get-Date'",
      }),
    ).toEqual([])
  })

  test('a file that does not load it may still call it, and a test is no caller', () => {
    const files = {
      'run.ps1': RUNNER,
      'other.ps1': 'Invoke-Step (Read-Host)',
      'run.Tests.ps1': ". ./run.ps1\nInvoke-Step 'a'",
    }
    expect(lintFiles(files)).toEqual([
      'other.ps1 error unsafe-iex:1',
      'run.ps1 warning unsafe-iex:2',
    ])
  })

  test('sources, variables and guards come from a loaded file', () => {
    const lib =
      "$title = $env:TITLE\nfunction Get-Name { Read-Host }\nfunction Stop-Run { throw 'bad' }"
    const main =
      '. ./lib.ps1\niex $title\niex (Get-Name)\nif ($title -notmatch \'^\\w+$\') { Stop-Run }\niex "echo $title"'
    expect(lintFiles({ 'lib.ps1': lib, 'main.ps1': main })).toEqual([
      'main.ps1 error unsafe-iex:2',
      'main.ps1 error unsafe-iex:3',
    ])
  })

  test('a function sees the sources and checks of a file that its script loads', () => {
    const lib =
      "function Get-Name { Read-Host }\nfunction Assert-Name($Name) { if ($Name -notmatch '^\\w+$') { throw 'bad' } }"
    const main =
      '. ./lib.ps1\nfunction Show {\n$name = Get-Name\niex "echo $name"\nAssert-Name $name\niex "echo $name"\n}'
    expect(lintFiles({ 'lib.ps1': lib, 'main.ps1': main })).toEqual(['main.ps1 error unsafe-iex:4'])
  })

  test('a loaded file reads the variables of the script that loads it', () => {
    expect(
      lintFiles({ 'step.ps1': 'iex $step', 'main.ps1': '$step = Read-Host\n. ./step.ps1' }),
    ).toEqual(['step.ps1 error unsafe-iex:1'])
  })

  test('files that load each other', () => {
    expect(lintFiles({ 'a.ps1': '. ./b.ps1\niex $args[0]', 'b.ps1': '. ./a.ps1' })).toEqual([
      'a.ps1 error unsafe-iex:2',
    ])
  })
})

describe('modules', () => {
  test('a function is public if any module of its folder exports it', () => {
    expect(
      lintFiles({
        'All.psm1': 'Export-ModuleMember -Function *',
        'Few.psm1': 'Export-ModuleMember -Function Get-Other',
        'functions/run.ps1': 'function Invoke-Line($Line) { iex $Line }',
      }),
    ).toEqual([expect.stringMatching(/error unsafe-iex/)])
  })

  const root = {
    'm/M.psm1': 'Get-ChildItem $PSScriptRoot/*/*.ps1 | % { iex (Get-Content $_.FullName -Raw) }',
    'm/M.psd1': "@{ FunctionsToExport = 'Show-Thing' }",
  }

  test("an exported function's parameters are outside text", () => {
    expect(lint(RUNNER, 'Tools.psm1')).toEqual(['error unsafe-iex:2'])
    expect(lint(`${RUNNER}\nExport-ModuleMember -Function Other`, 'Tools.psm1')).toEqual([
      'warning unsafe-iex:2',
    ])
  })

  test('text goes from a public function to a private one', () => {
    const files = {
      ...root,
      'm/Private/Run.ps1': RUNNER,
      'm/Public/Show.ps1': 'function Show-Thing($Name) { Invoke-Step "echo $Name" }',
    }
    expect(lintFiles(files)).toEqual(['m/Public/Show.ps1 error unsafe-iex:1'])
    expect(
      lintFiles({
        ...files,
        'm/Public/Show.ps1': 'function Show-Thing([int]$Id) { Invoke-Step "echo $Id" }',
      }),
    ).toEqual([])
  })

  test("a private function reads its own file's constants", () => {
    const run = "$source = 'class A {}'\nfunction Add-Helper { Add-Type $source }"
    expect(
      lintFiles({
        ...root,
        'm/Private/Add.ps1': run,
        'm/Public/Show.ps1': 'function Show-Thing { Add-Helper }',
      }),
    ).toEqual([])
  })

  test("another file's enum is harmless", () => {
    const files = {
      ...root,
      'm/Public/Show.ps1': 'function Show-Thing([Colour]$Name) { iex "echo $Name" }',
    }
    expect(lintFiles({ ...files, 'm/Types/Colour.ps1': 'enum Colour { Red; Green }' })).toEqual([])
    expect(lintFiles({ ...files, 'm/Types/Colour.ps1': 'class Colour { }' })).toEqual([
      'm/Public/Show.ps1 error unsafe-iex:1',
    ])
  })

  test("another file's quoting helper counts", () => {
    const quote = "function Format-Word($Text) { $Text -replace '\\W' }"
    expect(
      lintFiles({
        ...root,
        'm/Private/Quote.ps1': quote,
        'm/Public/Show.ps1': 'function Show-Thing($Name) { iex "echo $(Format-Word $Name)" }',
      }),
    ).toEqual([])
  })

  test.each([
    [
      String.raw`function Test-Name($Name) { $Name -match '^\w+$' }`,
      'if (-not (Test-Name $Name)) { return }',
    ],
    [
      String.raw`function Assert-Name($Name) { if ($Name -match '\W') { throw } }`,
      'Assert-Name $Name',
    ],
    ['function Stop-Run { throw }', String.raw`if ($Name -match '\W') { Stop-Run }`],
  ])("another file's check counts: %s", (check, use) => {
    const show = `function Show-Thing($Name) {\n${PADDING}${use}\niex "echo $Name" }`
    expect(lintFiles({ ...root, 'm/Private/Check.ps1': check, 'm/Public/Show.ps1': show })).toEqual(
      [],
    )
  })

  test("the root file's variables are seen from the others", () => {
    const show = 'function Show-Thing { iex "$script:Tool --version" }'
    expect(
      lintFiles({ ...root, 'm/M.psm1': "$script:Tool = 'git'", 'm/Public/Show.ps1': show }),
    ).toEqual([])
    expect(
      lintFiles({ ...root, 'm/M.psm1': '$script:Tool = $env:TOOL', 'm/Public/Show.ps1': show }),
    ).toEqual(['m/Public/Show.ps1 error unsafe-iex:1'])
  })
})

describe('large functions', () => {
  test('results', () => {
    const same = `function Get-Same($Text) {\n${PADDING}  $copy = $Text\n  return $copy\n}\n`
    expect(lint(`iex (Get-Same (Read-Host))\n${same}`)).toEqual(['error unsafe-iex:1'])
    expect(lint(`iex (Get-Same 'Get-Date')\n${same}`)).toEqual([])
  })

  test('script variables', () => {
    const set = `function Set-Step($Text) {\n${PADDING}  $script:step = $Text\n}\n`
    expect(lint(`$typed = Read-Host; Set-Step $typed; iex $step\n${set}`)).toEqual([
      'error unsafe-iex:1',
    ])
    expect(lint(`$typed = Read-Host; $typed = 'a'; Set-Step $typed; iex $step\n${set}`)).toEqual([])
  })

  test('guards', () => {
    const run = (pattern: string) =>
      `function Run($Text) { $allowed = '${pattern}'; if ($Text -notmatch $allowed) { return }; iex "echo $Text"\n${PADDING}}\nRun (Read-Host)`
    expect(lint(run('^\\w+$'))).toEqual([])
    expect(lint(run('^\\w+'))).toEqual(['error weak-allowlist:1'])
  })

  test('a long chain of calls is followed to its source', () => {
    const chain = Array.from(
      { length: 60 },
      (_, index) => `function F${index + 1}($t) { F${index} $t }`,
    ).join('\n')
    expect(findingsIn(`function F0($t) { iex $t }\n${chain}\nF60 (Read-Host)`)).toMatchObject([
      { severity: 'error', origin: { kind: 'prompt' } },
    ])
  })

  test('recursion', () => {
    expect(lint('function A($t) { B $t }\nfunction B($t) { A $t; iex $t }')).toEqual([
      'warning unsafe-iex:2',
    ])
  })
})

test("Pester's set-up and test cases are constants", () => {
  const tests =
    "Describe a { BeforeAll { $tool = 'git' }\nIt b -TestCases @{ Verb = 'log' }, @{ Verb = 'diff' } { param($Verb) iex \"$tool $Verb\" } }"
  expect(lint(tests)).toEqual([])
  expect(lint(tests.replace("'git'", '$env:TOOL'))).toEqual(['error unsafe-iex:2'])
})

test('a trace reads from the source to the sink', () => {
  const [{ trace, help }] = findingsIn(
    '$body = Get-Content $Path -Raw\n$body = $body -replace \'"\', \'`"\'\niex "`"$body`""',
  )
  expect(trace.map(({ line, message }) => `${line} ${message}`)).toEqual([
    '1 the text of a file comes in here',
    '2 has " escaped here',
    '3 and runs here, inside double quotes',
  ])
  expect(help).toContain('Expand-SafeString')
})

test('a trace from $args starts where it is read', () => {
  expect(findingsIn('# Runs a step.\n$step = $args[0]\niex $step')[0].trace[0]).toMatchObject({
    line: 2,
    column: 9,
    endColumn: 14,
  })
})

test.each([
  ['iex "Write-Output -- $args"', 'noiex fields'],
  ['$formula = Read-Host; iex $formula', 'noiex calc'],
  ['iex (Get-Content settings.psd1 -Raw)', 'noiex data'],
  ['iex "Copy-Item -Path $args -Force"', 'splat'],
  ['iex "git $args"', '& $command'],
])('the help for %s names %s', (code, wayOut) => {
  expect(findingsIn(code)[0].help).toContain(wayOut)
})

describe('long chains are followed to their end', () => {
  const COUNT = 10_000
  const times = (make: (index: number) => string, separator = '\n') =>
    Array.from({ length: COUNT }, (_, index) => make(index)).join(separator)
  test.each([
    ['assignments', times(index => `$v${index + 1} = $v${index}`) + `\n$v0 = $v${COUNT}`],
    ['appends', times(() => '$v0 += " -a $env:A"')],
    ['sums', `$v0 = $v0 + ${times(() => "'a'", ' + ')}`],
    ['calls', `$v0 = $v0${times(() => '.Trim()', '')}`],
    ['branches', times(index => `if ($a) { $v0 += ' -${index}' }`)],
    ['clauses', `if ($a) { }\n${times(index => `elseif ($v0 -eq ${index}) { $v0 = 'a' }`)}`],
  ])('%s', (_, chain) => {
    expect(
      findingsIn(`$v0 = Read-Host\n${chain}\niex $v0`).map(
        ({ severity, rule }) => `${severity} ${rule}`,
      ),
    ).toEqual(['error unsafe-iex'])
  })
})

test('a chain of calls that is longer than the stack is followed to its end', () => {
  const functions = Array.from({ length: 500 }, (_, at) => `function f${at}($x) { f${at + 1} $x }`)
  const code = `function f500($x) { iex "echo $x" }\n${functions.join('\n')}\nf0 (Read-Host)`
  expect(findingsIn(code)).toMatchObject([{ severity: 'error', line: 1 }])
})
