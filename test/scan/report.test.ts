import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { describe, expect, test, vi } from 'vitest'
import { parse } from 'yaml'
import { RULES } from '../../rules/index.js'
import { FORMATS } from '../../src/cli/scan/commands.js'
import { ProgressLine } from '../../src/cli/scan/progress.js'
import { hostOf } from '../../src/scan/hosts/index.js'
import { HAS } from '../system.js'
import { BAD, ENV, Folder, GOOD } from './folder.js'

describe('formats', () => {
  const scan = (format: string) =>
    new Folder({ 'a dir/a.ps1': BAD, 'b.ps1': GOOD }).scan('--format', format)

  test('text shows the trace, and the summary goes to standard error', () => {
    const { stdout, stderr, status } = scan('text')
    expect(stdout).toMatch(
      /^error\[unsafe-iex\]: .*\n +--> a dir\/a.ps1:2:1\n 1 \| param\(\$x\)\n +\| +-- .*\n 2 \| Invoke-Expression \$x\n +\| \^{20} .*\n += help: /,
    )
    expect(stderr).toMatch(/^1 error in 2 files\.\n/)
    expect(status).toBe(1)
  })

  test('json has the fields that are promised', () => {
    const { version, findings } = JSON.parse(scan('json').stdout)
    expect(version).toBe(1)
    expect(Object.keys(findings[0]).join()).toBe(
      'rule,severity,file,line,column,endLine,endColumn,message,help,origin,trace,fingerprint',
    )
  })

  test('sarif has flows, help, tags and fingerprints', () => {
    const [{ tool, results }] = JSON.parse(scan('sarif').stdout).runs
    expect(tool.driver.rules[results[0].ruleIndex]).toMatchObject({
      id: 'unsafe-iex',
      help: { markdown: expect.stringContaining('## Why it matters') },
      properties: { tags: ['security', 'external/cwe/cwe-095'], 'security-severity': '8.8' },
    })
    expect(results[0].locations[0].physicalLocation.artifactLocation.uri).toBe('a%20dir/a.ps1')
    expect(results[0].codeFlows[0].threadFlows[0].locations).toHaveLength(2)
    expect(results[0].properties).toEqual({ origin: { who: 'user', kind: 'parameter' } })
    expect(results[0].partialFingerprints['noiex/v1']).toMatch(/^[\da-f]{32}$/)
  })

  test('a finding shows its own line rewritten, in text, JSON and SARIF', () => {
    const folder = new Folder({ 'a.ps1': 'param($x)\niex "git log -n $x"\n' })
    const text = '& git log -n $x'
    expect(folder.scan().stdout).toContain(
      `   = with --fix --unsafe-fixes:\n       ${text}\n   = but: `,
    )
    expect(folder.report().findings[0].fix).toMatchObject({
      safe: false,
      text,
      edits: [{ line: 2, column: 1, endColumn: 20, text }],
    })
    const [{ fixes }] = JSON.parse(folder.scan('--format', 'sarif').stdout).runs[0].results
    expect(fixes[0].artifactChanges[0].replacements).toEqual([
      {
        deletedRegion: { startLine: 2, startColumn: 1, endLine: 2, endColumn: 20 },
        insertedContent: { text },
      },
    ])
  })

  test('github, gitlab and junit', () => {
    expect(scan('github').stdout).toMatch(
      /^::error file=a dir\/a.ps1,line=2,endLine=2,col=1,endColumn=21,title=noiex unsafe-iex::.*%0Ahelp: .*\n$/,
    )
    expect(JSON.parse(scan('gitlab').stdout)).toMatchObject([
      { check_name: 'unsafe-iex', location: { path: 'a dir/a.ps1', lines: { begin: 2 } } },
    ])
    expect(scan('junit').stdout).toMatch(
      /tests="2" failures="1"[^]*<failure type="error"[^]*<testcase classname="b.ps1"[^>]*\/>/,
    )
  })

  test.each(FORMATS)('scanned text stays text in %s', format => {
    const hostile = '\x1b[2J\x9b\u202e::stop-commands::a ##vso[task.complete] ##[error] <b>&]]>'
    const name = HAS.anyFileName ? `\n${hostile}` : hostile.replace(/[\x1b:<>]/g, '')
    const folder = new Folder({
      [`${name}.ps1`]: `param(\${${hostile}})\niex \${${hostile}}`,
      [`${name}/node_modules/a`]: '',
    })
    const { stdout, stderr } = folder.scan('--format', format)
    expect(stdout).toContain('stop-commands')
    const foreign = stdout.replace(/^##vso\[task\.logissue type=/gm, '') + stderr
    expect(foreign).not.toMatch(/[\x1b\x9b\u202e]|^\s*::stop|##vso\[|##\[/m)
    if (format === 'junit') expect(stdout).not.toMatch(/<b>|&\]|\]\]>/)
  })

  test('colour is for terminals, unless it is forced', () => {
    const coloured = (env: object) =>
      new Folder({ 'a.ps1': BAD })
        .noiex(['scan'], { env: { ...ENV, ...env } })
        .stdout.includes('\x1b[')
    expect([{}, { FORCE_COLOR: '1' }, { FORCE_COLOR: '1', NO_COLOR: '1' }].map(coloured)).toEqual([
      false,
      true,
      false,
    ])
  })
})

test('the progress line waits before it appears, and clears itself', ({ onTestFinished }) => {
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
  const written: string[] = []
  const line = new ProgressLine(text => written.push(text))
  line.show(1, 9)
  vi.advanceTimersByTime(1000)
  line.show(2, 9)
  line.show(3, 9)
  line.clear()
  expect(written).toEqual(['\r\x1b[KScanning: 2 of 9 files', '\r\x1b[K'])
})

test('explain lists the rules, shows a page, and suggests a name', () => {
  const explain = (...args: string[]) => new Folder().noiex(['explain', ...args])
  expect(explain().stdout.match(/^\S+/gm)).toEqual(RULES.map(({ id }) => id).sort())
  expect(explain('unused-suppression').stdout).toMatch(/^# unused-suppression\n[^]*```powershell\n/)
  expect(explain('unsafe-ie')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('did you mean "unsafe-iex"?'),
  })
  expect(explain('../../README').status).toBe(2)
})

test.runIf(HAS.bash)("the action's script passes its inputs on as values", () => {
  const { inputs, runs } = parse(readFileSync('action.yml', 'utf8'))
  const { run, env } = runs.steps.at(-1)
  const given = {
    paths: 'a dir\n-b.ps1\n',
    output: 'out $(x).json',
    format: 'json',
    'fail-on': 'never',
    args: '--exclude *.psm1',
  }
  const fill = (value: string) =>
    value
      .replace('${{ github.action_path }}', process.cwd())
      .replace(/\$\{\{ inputs\.(\S+) \}\}/, (_, name) => given[name] ?? inputs[name].default ?? '')
  const folder = new Folder({
    'a dir/a.ps1': BAD,
    'a dir/m.psm1': BAD,
    '-b.ps1': BAD,
    'c.ps1': BAD,
    'n.psm1': BAD,
  })
  const filled = Object.fromEntries(
    Object.entries<string>(env).map(([name, value]) => [name, fill(value)]),
  )
  execFileSync('bash', ['-eo', 'pipefail', '-c', run], {
    cwd: folder.root,
    env: { ...ENV, ...filled },
    stdio: 'pipe',
  })
  expect(JSON.parse(folder.read(given.output)).findings.map(({ file }) => file)).toEqual([
    '-b.ps1',
    'a dir/a.ps1',
  ])
})

test('the pre-commit hook is handed every kind of file that a host reads', () => {
  const pattern = new RegExp(
    parse(readFileSync('.pre-commit-hooks.yaml', 'utf8'))[0].files.replace('(?i)', ''),
    'i',
  )
  const extensions =
    'ps1 PSM1 psd1 yml yaml bat cmd sh bash dash ksh zsh js mjs cjs jsx ts mts cts tsx dockerfile json md cs'.split(
      ' ',
    )
  for (const path of [
    ...extensions.map(extension => `a/b.${extension}`),
    'a/package.json',
    'Dockerfile.win',
    'Containerfile',
    'a.d/tool',
  ]) {
    expect([path, pattern.test(path)]).toEqual([
      path,
      hostOf(path, () => '#!/bin/sh') !== undefined,
    ])
  }
})
