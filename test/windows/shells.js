import assert from 'node:assert/strict'
import { closeSync, openSync } from 'node:fs'
import process from 'node:process'
import { test } from 'node:test'
import { BAD, BIN, folder } from './installed.js'

const NAME = 'Jürgen €日本'

// Wine's cmd cannot run the last line of npm's shim, so Node is named.
test('cmd passes wildcards and the exit code on', context => {
  const { start } = folder(context, { 'a.ps1': BAD })
  const line = `""${process.execPath}" "${BIN}" scan *.ps1"`
  const run = start(process.env.ComSpec, ['/d', '/s', '/c', line], {
    windowsVerbatimArguments: true,
  })
  assert.deepEqual([run.status, /--> (.*)/.exec(run.stdout)?.[1]], [1, 'a.ps1:2:1'])
})

test('a quoted folder may end in a backslash', context => {
  const { start } = folder(context, { 'my scripts/a.ps1': BAD })
  const run = start(process.execPath, [`"${BIN}" scan ".\\my scripts\\"`], {
    argv0: 'node',
    windowsVerbatimArguments: true,
  })
  assert.match(run.stdout, /--> my scripts\/a.ps1:2:1/)
})

test('functions run confined, and TypeScript is read', context => {
  const { noiex, found } = folder(context, {
    'f.js': 'export const twice = x => x * 2',
    'a.ts': 'export const run = (request: any) => eval(request.query.code)',
  })
  assert.equal(noiex(['calc', '--functions', 'f.js'], { input: 'twice(4)' }).stdout, '8\n')
  assert.deepEqual(found(), ['a.ts'])
})

test('a program that reads plain text gets UTF-8, and no advice', context => {
  const run = folder(context).noiex(['expand', '--var', `name=${NAME}`], { input: '$name' })
  assert.deepEqual(run, { status: 0, stdout: NAME, stderr: '' })
})

test('a person at the console is told when captured text will be misread', context => {
  const { start } = folder(context)
  // Only a device can be a console. What is written to this one is sent to standard output.
  const device = openSync('\\\\.\\NUL', 'w')
  context.after(() => closeSync(device))
  const pretend = `Object.assign(process.stderr, { isTTY: true, write: text => console.log(text) })`
  const printed = text =>
    start(process.execPath, ['--import', `data:text/javascript,${pretend}`, BIN, 'eval', text], {
      stdio: ['pipe', 'pipe', device],
    }).stdout
  assert.match(printed(`'${NAME}'`), /code page is \d+[^]*\[Console\]::OutputEncoding/)
  assert.equal(printed("'plain'"), 'plain\n')
})

test('PowerShell under code page 437 loads the module, and reads JSON rightly', context => {
  const script = `
    $ErrorActionPreference = 'Stop'
    [Console]::OutputEncoding = [Text.Encoding]::GetEncoding(437)
    Set-Alias noiex (Join-Path $env:NOIEX_PREFIX noiex.ps1)
    $name = '${NAME}'
    Import-Module (noiex module-path)
    [ordered]@{
      formula = Invoke-SafeExpression '6 * 7'
      template = Expand-SafeString 'Dear $name' -Variables @{ name = $name }
      fields = (ConvertFrom-FieldList "a, '$name'")[1]
      scan = (noiex scan *.ps1 --format json | ConvertFrom-Json).findings[0].file
      exit = $LASTEXITCODE
      junit = ([xml](noiex scan --format junit 2>$null)).testsuites.testsuite.testcase[0].file
      eval = (noiex eval '$name' --var "name=$name" --format json | ConvertFrom-Json).value
      calc = (noiex calc calc.txt --format json | ConvertFrom-Json)[0].name
      data = (noiex data data.psd1 | ConvertFrom-Json).name
    } | ConvertTo-Json | Set-Content result.json`
  const { start, read } = folder(context, {
    'test.ps1': script,
    [`${NAME}.ps1`]: BAD,
    'calc.txt': 'Größe = 1',
    'data.psd1': `@{ name = '${NAME}' }`,
  })
  const run = start('pwsh', [
    '-NoProfile',
    '-NonInteractive',
    '-ExecutionPolicy',
    'Bypass',
    '-File',
    'test.ps1',
  ])
  assert.equal(run.status, 0, run.stdout + run.stderr)
  assert.deepEqual(JSON.parse(read('result.json')), {
    formula: 42,
    template: `Dear ${NAME}`,
    fields: NAME,
    scan: `${NAME}.ps1`,
    exit: 1,
    junit: `${NAME}.ps1`,
    eval: NAME,
    calc: 'Größe',
    data: NAME,
  })
})
