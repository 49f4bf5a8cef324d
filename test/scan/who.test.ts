import { describe, expect, test } from 'vitest'
import schema from '../../schema/noiex.schema.json' with { type: 'json' }
import { ORIGIN_KINDS } from '../../src/scan/flow/origin.js'
import type { ScanTextOptions } from '../../src/scan/options.js'
import { Folder } from './folder.js'
import { findingsIn, lint, lintFiles, reportOn, type Files } from './lint.js'

const origins = (files: Files, options: ScanTextOptions = {}) =>
  reportOn(files, options).findings.map(({ severity, origin, rule }) =>
    origin ? `${severity} ${origin.who} ${origin.kind}` : rule,
  )

const OWN_FILE = 'iex (Get-Content "$PSScriptRoot/steps.txt" -Raw)'
const MIXED = {
  'a.ps1': `param($p)\niex $p\niex (Get-ADUser a).Description\niex (Get-Thing)\n${OWN_FILE}\n`,
  'broken.ps1': 'iex (',
  'steps.txt': 'echo 1',
}

describe('origin', () => {
  test.each([
    ['param($Request) iex $Request.Body', 'error stranger request'],
    ['iex (Import-Csv $args[0])[0].Step', 'error stranger file'],
    ['iex (Get-WinEvent System)[0].Message', 'error stranger event-log'],
    ['param($Path) iex (Get-Content $Path -Raw)', 'error stranger file'],
    [
      'function Invoke-Api($Request, $TriggerMetadata) { iex $Request.Body }',
      'error stranger request',
    ],
    ['param($p) iex $p', 'error user parameter'],
    ['iex (Read-Host)', 'error user prompt'],
    ['iex "cd $PWD"', 'warning user folder'],
    ['irm https://example.com/a.ps1 | iex', 'warning maintainer web'],
    [OWN_FILE, 'note maintainer file'],
    [`iex "echo '$((Get-Content "$PSScriptRoot/steps.txt") -replace ';')'"`, 'error stranger file'],
  ])('%s', (code, expected) => {
    expect(origins({ 'a.ps1': code, 'steps.txt': '' }, { pedantic: true })).toEqual([expected])
  })

  test('a message from the parent process is not from a stranger', () => {
    const code = "process.on('message', text => require('child_process').exec(text))"
    expect(origins({ 'a.js': code })).toEqual(['error user parameter'])
  })

  test('the id of an object in a directory is safe, and that of a record in a file is not', () => {
    expect(lint('iex "echo $((Get-MgUser -UserId a).Id)"')).toEqual([])
    expect(lint('iex "echo $((Import-Csv a.csv).Id)"')).toEqual(['error unsafe-iex:1'])
  })

  test.each(['$p $mail', '$mail $p'])('the worst text leads in "%s"', holes => {
    const code = `param($p)\n$mail = (Get-ADUser a).Mail\niex "echo $(Get-Thing) ${holes}"`
    expect(findingsIn(code)).toMatchObject([
      { origin: { who: 'stranger' }, message: expect.stringMatching(/^a directory attribute/) },
    ])
    expect(findingsIn(code)[0].trace[0].line).toBe(2)
  })
})

describe('from and strangers', () => {
  test('from keeps what these people choose, and what was not analysed', () => {
    expect(origins(MIXED, { from: ['stranger'] })).toEqual(['error stranger directory', 'unparsed'])
    expect(lintFiles(MIXED, { from: ['user', 'unknown'], ignore: ['unparsed'] })).toEqual([
      'a.ps1 error unsafe-iex:2',
      'a.ps1 warning unsafe-iex:4',
    ])
    expect(origins(MIXED, { from: ['maintainer'] })).toEqual(['note maintainer file', 'unparsed'])
  })

  test('the flag overrides noiex.json, and refuses other names', () => {
    const config = JSON.stringify({ from: ['stranger'], ignore: ['unparsed'] })
    const folder = new Folder({ ...MIXED, 'noiex.json': config })
    expect(folder.found()).toEqual(['a.ps1 unsafe-iex:3'])
    expect(folder.found('--from', 'user')).toEqual(['a.ps1 unsafe-iex:2'])
    expect(folder.scan('--from', 'nobody').status).toBe(2)
  })

  test('batch takes from', () => {
    const ask = (from: string[]) => {
      const input = JSON.stringify({ op: 'scan', source: MIXED['a.ps1'], from })
      return JSON.parse(new Folder().noiex(['batch'], { input }).stdout)
    }
    expect(ask(['user']).value.findings).toMatchObject([{ line: 2 }])
    expect(ask(['nobody']).ok).toBe(false)
  })

  test("strangers makes a kind a stranger's", () => {
    const folder = new Folder({
      'a.ps1': 'param($p)\niex $p\niex (Read-Host)\n',
      'noiex.json': '{ "strangers": ["parameter"] }',
    })
    expect(folder.found('--from', 'stranger')).toEqual(['a.ps1 unsafe-iex:2'])
  })

  test('the schema lists every kind', () => {
    expect(schema.properties.strangers.items.enum).toEqual(Object.keys(ORIGIN_KINDS))
  })
})

describe('folders', () => {
  test('a trace starts where $MyInvocation is read', () => {
    const [{ trace }] = findingsIn('# Starts again.\n$own = $MyInvocation.MyCommand.Path\niex $own')
    expect(trace[0]).toMatchObject({ line: 2, column: 8 })
  })

  test.each([
    ['a.ps1', 'iex "$PSScriptRoot/b.ps1 -c"', 'a space or an apostrophe'],
    ['a.ps1', `iex "cd '$HOME'"`, 'an apostrophe'],
    ['a.ps1', `iex "cd $("$PWD" -replace "'", "''")"`, 'a space'],
    ['a.ps1', '[scriptblock]::Create("cd $PWD")', 'a space or an apostrophe'],
    ['a.cmd', `powershell -Command "& '%~dp0b.ps1'"`, 'an apostrophe'],
    ['a.sh', `pwsh -c "cd '$PWD'"`, 'an apostrophe'],
  ])('%s: %s', (file, code, what) => {
    const message = expect.stringContaining(`, and ${what} in its name breaks the code`)
    expect(findingsIn(code, file)).toMatchObject([{ severity: 'warning', message }])
  })

  test.each([
    ['a.ps1', '& "$PSScriptRoot/b.ps1" -c'],
    ['a.ps1', '& { param($folder) cd $folder } $PWD'],
    ['a.ps1', `$env:FOLDER = $PWD; pwsh -Command 'cd $env:FOLDER'`],
    ['a.cmd', 'powershell -File "%~dp0b.ps1"'],
    ['a.cmd', 'set "FOLDER=%~dp0"\npowershell -Command "cd $env:FOLDER"'],
    ['a.sh', `export FOLDER="$PWD"\npwsh -c 'cd $env:FOLDER'`],
  ])('what the help says is quiet in %s: %s', (file, code) => {
    expect(lint(code, file)).toEqual([])
  })
})

describe('wrappers', () => {
  const wrapper = (comment = '') => `function Run($code) {\n  iex $code ${comment}\n}\n`
  const CALLS = `Run 'git status'\nRun "git checkout $(Read-Host)"\nRun "echo $($Request.Body)"\n`
  const IGNORE = '# noiex-ignore unsafe-iex: reviewed'

  test('each dangerous call has a finding, whose trace ends at the sink inside', () => {
    const found = findingsIn(wrapper() + CALLS).map(({ line, origin, trace }) => [
      line,
      origin?.who,
      trace.at(-1)?.line,
    ])
    expect(found).toEqual([
      [5, 'user', 2],
      [6, 'stranger', 2],
    ])
  })

  test('a suppression at the sink inside hides them, from another file too', () => {
    for (const files of [
      { 'a.ps1': wrapper(IGNORE) + CALLS },
      { 'a.ps1': `. "$PSScriptRoot/lib.ps1"\n${CALLS}`, 'lib.ps1': wrapper(IGNORE) },
    ] as Files[]) {
      expect(reportOn(files)).toMatchObject({ findings: [], summary: { suppressed: 2 } })
    }
  })

  test('a suppression at a call hides that call only', () => {
    expect(lint(wrapper() + CALLS.replace('Host)"', `Host)" ${IGNORE}`))).toEqual([
      'error unsafe-iex:6',
    ])
  })
})

test('a suppression whose finding is a note is in use', () => {
  const files = { 'a.ps1': `${OWN_FILE} # noiex-ignore unsafe-iex: ours`, 'steps.txt': '' }
  expect(lintFiles(files)).toEqual([])
  expect(lintFiles(files, { suppressions: false, pedantic: true })).toEqual([
    'a.ps1 note unsafe-iex:1',
  ])
})
