import { existsSync, readdirSync, symlinkSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { parse } from 'yaml'
import { withAdded } from '../../src/cli/init/yaml.js'
import { BAD, Folder } from '../scan/folder.js'
import { HAS } from '../system.js'

const STRANGER = 'iex (Get-Content C:/in/job.txt)\n'
const HOOK = '.git/hooks/pre-commit'
const IN_PROJECT = { 'node_modules/noiex/package.json': '{}' }
const WORKFLOW = { '.github/workflows/build.yml': 'on: push\n' }

const init = (folder: Folder) => folder.noiex(['init', '--yes'])
const answer = (folder: Folder, input: string) => folder.noiex(['init'], { input })
const written = (folder: Folder) => [
  ...(folder.git('status', '--porcelain', '-uall').match(/(?<=^.. ).*/gm) ?? []),
  ...(existsSync(folder.path(HOOK)) ? [HOOK] : []),
]

test('from any folder, it sets the repository up so that only a new finding stops a commit', () => {
  const folder = Folder.repository({ 'a.ps1': BAD, 'sub/b.ps1': BAD })
  expect(folder.noiex(['init', '-y'], { cwd: folder.path('sub') }).status).toBe(0)
  expect(written(folder)).toEqual(['noiex-baseline.json', 'noiex.json', HOOK])
  expect(folder.report().summary).toMatchObject({ errors: 0, baselined: 2 })
  folder.write({ 'a.ps1': `# moved\n${BAD}` }).commit()
  expect(() => folder.write({ 'c.ps1': BAD }).commit()).toThrow('unsafe-iex')
})

describe('asking', () => {
  test('it shows what a stranger can reach, and that alone, before the question', () => {
    const folder = Folder.repository({ 'open.ps1': STRANGER, 'own.ps1': BAD })
    const { stdout, stderr, status } = answer(folder, 'n\n')
    expect(stdout).toMatch(/open.ps1:1:1[^]*A stranger can reach 1 finding[^]*create noiex.json/)
    expect(stdout).not.toContain('own.ps1')
    expect([status, stderr, written(folder)]).toEqual([0, 'Go ahead? [y/N] \n', []])
  })

  test('no answer is exit 2, and an unclear one is asked for again', () => {
    const folder = Folder.repository()
    expect(answer(folder, '')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--yes'),
    })
    expect([answer(folder, 'maybe\n\n').stderr.match(/Go ahead/g), written(folder)]).toEqual([
      ['Go ahead', 'Go ahead'],
      [],
    ])
  })

  test('the file for CI has a question of its own', () => {
    const folder = Folder.repository(WORKFLOW)
    answer(folder, 'y\r\nn\r\n')
    expect(written(folder)).toEqual(['noiex-baseline.json', 'noiex.json', HOOK])
    answer(folder, 'YES\n')
    expect(written(folder)).toContain('.github/workflows/noiex.yml')
  })
})

describe('it overwrites nothing', () => {
  test('when it is run again', () => {
    const folder = Folder.repository({ 'a.ps1': BAD, ...WORKFLOW })
    init(folder)
    expect(init(folder.write({ 'b.ps1': BAD })).stdout).toContain('There is nothing to write.')
    expect(folder.found()).toEqual(['b.ps1 unsafe-iex:2'])
  })

  test('of a configuration or a hook, and says what to add', () => {
    const own = { 'noiex.json': '{ "failOn": "error" }', [HOOK]: '#!/bin/sh\nmake\n' }
    const folder = Folder.repository({ 'a.ps1': BAD }).write(own)
    expect(init(folder).stdout).toMatch(
      /add to noiex.json: "baseline"[^]*scan --baseline noiex-baseline.json --staged \|\| exit 1/,
    )
    expect(Object.keys(own).map(name => folder.read(name))).toEqual(Object.values(own))
  })

  test('in a folder of hooks that other repositories share', () => {
    const [folder, shared] = [Folder.repository(), new Folder()]
    folder.git('config', 'core.hooksPath', shared.root)
    expect(init(folder).stdout).toContain('Other repositories share')
    expect(readdirSync(shared.root)).toEqual([])
  })

  test.runIf(HAS.symbolicLinks)('through a committed link', () => {
    const [folder, outside] = [Folder.repository(), new Folder()]
    symlinkSync(outside.root, folder.path('.husky'))
    expect(init(folder.commit()).stderr).toContain('leads out of the project')
    expect(readdirSync(outside.root)).toEqual([])
  })

  test('and writes nothing beside a configuration or a baseline that cannot be read', () => {
    for (const name of ['noiex.json', 'noiex-baseline.json']) {
      const folder = Folder.repository({ [name]: '{' })
      expect(init(folder)).toMatchObject({ status: 2, stderr: expect.stringContaining(name) })
      expect(written(folder)).toEqual([])
    }
  })
})

test('outside a repository, it says how to get the hook', () => {
  const folder = new Folder({ 'a.ps1': BAD })
  expect([init(folder).stdout, folder.found()]).toEqual([expect.stringContaining('git init'), []])
})

test.each([
  ['.pre-commit-config.yaml', '# ours\nrepos: []\n', 'entry: npx --no noiex scan --\n'],
  ['lefthook.yml', '# ours\n', 'run: npx --no noiex scan --staged\n'],
  ['.husky/pre-commit', '# ours\nexit 0', '# ours\nnpx --no noiex scan --staged\nexit 0'],
])('the hook goes into %s, once', (name, before, added) => {
  const folder = Folder.repository({ [name]: before, ...IN_PROJECT })
  expect(init(folder).stdout).toContain('so that git calls the hook')
  const after = folder.read(name)
  expect([after.startsWith('# ours\n'), after]).toEqual([true, expect.stringContaining(added)])
  init(folder)
  expect([folder.read(name), existsSync(folder.path(HOOK))]).toEqual([after, false])
})

test.each([
  ['', 'a:\n  b:\n    c: 1\n'],
  ['x: 1', 'x: 1\na:\n  b:\n    c: 1\n'],
  ['a: # why\r\nx: 1\r\n', 'a: # why\r\n  b:\r\n    c: 1\r\nx: 1\r\n'],
  [
    'a:\n    b:\n        d: 2 # why\n\nx: 1\n',
    'a:\n    b:\n        d: 2 # why\n        c: 1\n\nx: 1\n',
  ],
  ['a: { b: { d: 2 } }\n', undefined],
  ['a:\n  b:\n    c: 2\n', undefined],
  ['a: [', undefined],
])('YAML is added to in place, or not at all: %j', (before, after) => {
  expect(withAdded(before, ['a', 'b'], { c: 1 })).toBe(after)
})

describe('the file for CI', () => {
  test.each([
    [WORKFLOW, '.github/workflows/noiex.yml', 'github'],
    [{ 'azure-pipelines.yml': 'steps: []\n' }, '.azure-pipelines/noiex.yml', 'azure'],
    [{ '.gitlab-ci.yml': 'stages: [build]\n' }, '.gitlab/noiex.yml', 'gitlab'],
  ])('follows %j, and has no finding of its own', (files, name, format) => {
    const folder = Folder.repository(files)
    expect(init(folder).stdout).toContain('NOIEX_PACKAGE')
    expect(JSON.stringify(parse(folder.read(name)))).toContain(`"noiex scan --format ${format}`)
    expect(folder.report(name)).toMatchObject({ findings: [], summary: { files: 1 } })
  })

  test('follows the remote where there is no pipeline, and uses the lock file', () => {
    const packages = { 'node_modules/noiex': { resolved: 'file:noiex-0.1.0.tgz' } }
    const folder = Folder.repository({ 'package-lock.json': JSON.stringify({ packages }) })
    folder.git('remote', 'add', 'origin', 'git@gitlab.example.com:github.com/tools.git')
    init(folder)
    expect(existsSync(folder.path('.github'))).toBe(false)
    expect(parse(folder.read('.gitlab/noiex.yml')).noiex).toMatchObject({
      stage: 'test',
      script: ['npm ci --include=dev', expect.stringMatching(/^npx --no noiex scan /)],
    })
  })

  test('is not offered where a pipeline runs the scan already', () => {
    const folder = Folder.repository({ '.gitlab-ci.yml': 'a: { script: noiex scan }\n' })
    init(folder)
    expect(existsSync(folder.path('.gitlab'))).toBe(false)
  })
})
