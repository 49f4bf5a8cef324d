// The real hook managers, which tools/install/clients installs.
import { execFileSync } from 'node:child_process'
import { symlinkSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { expect, test } from 'vitest'
import { BAD, BIN, ENV, Folder, GOOD } from '../scan/folder.js'

const MANAGERS = join(execFileSync('tools/install/clients', { encoding: 'utf8' }).trim(), 'hooks')

function shellIn(folder: Folder, ...path: string[]) {
  const PATH = [...path, MANAGERS, ENV.PATH].join(delimiter)
  const env = { ...ENV, PATH, NO_COLOR: '1', PRE_COMMIT_HOME: new Folder().root }
  return (command: string) =>
    execFileSync('sh', ['-c', `${command} >&2`], { cwd: folder.root, env, stdio: 'pipe' })
}

function expectGuarded(folder: Folder, run: (command: string) => unknown) {
  const commit = (files: Record<string, string>) => {
    folder.write(files).git('add', '-A')
    run('git -c user.name=test -c user.email=test@example.com commit -m change')
  }
  expect(() => commit({ 'a b.ps1': BAD, '--fail-on=never': '' })).toThrow(
    /error\[unsafe-iex\].*\s+--> a b.ps1:2:1/,
  )
  commit({ 'a b.ps1': GOOD })
  expect(folder.git('rev-list', '--count', 'HEAD').trim()).toBe('2')
}

test("pre-commit installs the hook from this repository's last commit", () => {
  const rev = execFileSync('git', ['rev-parse', 'HEAD'], { encoding: 'utf8' }).trim()
  const config = { repos: [{ repo: process.cwd(), rev, hooks: [{ id: 'noiex' }] }] }
  const folder = Folder.repository({ '.pre-commit-config.yaml': JSON.stringify(config) })
  const run = shellIn(folder)
  run('pre-commit install')
  expectGuarded(folder, run)
})

test.each([
  ['pre-commit install', { '.pre-commit-config.yaml': 'repos: []\n' }],
  ['lefthook install', { 'lefthook.yml': 'pre-commit:\n  commands:\n    own:\n      run: pwd\n' }],
  ['husky', { '.husky/pre-commit': 'pwd\n' }],
])('after "%s", the hook that init adds stops only what is new', (activation, files) => {
  const folder = Folder.repository({ 'known.ps1': BAD, ...files })
  const bin = new Folder()
  symlinkSync(BIN, bin.path('noiex'))
  const run = shellIn(folder, bin.root)
  run(activation)
  run('noiex init --yes')
  expectGuarded(folder.write({ 'known.ps1': `# moved\n${BAD}` }), run)
})
