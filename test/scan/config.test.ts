import { readFileSync, symlinkSync } from 'node:fs'
import { Ajv } from 'ajv'
import { describe, expect, test } from 'vitest'
import { parseConfig } from '../../src/scan/config.js'
import { HAS } from '../system.js'
import { BAD, Folder } from './folder.js'

const fitsSchema = new Ajv({ allowUnionTypes: true }).compile(
  JSON.parse(readFileSync('schema/noiex.schema.json', 'utf8')),
)

// These files are never to be edited: they stand for what users have already committed.
test('the configuration, baseline and suppressions of version 1 keep their meaning', () => {
  const scan = (...args: string[]) =>
    JSON.parse(
      new Folder().noiex(['scan', '-f', 'json', ...args], { cwd: 'test/scan/fixtures/v1' }).stdout,
    )
  expect(scan().summary).toMatchObject({ errors: 0, warnings: 0, suppressed: 3, baselined: 3 })
  expect(scan('--no-baseline').findings.map(({ severity, line }) => `${severity}:${line}`)).toEqual(
    ['error:4', 'error:5', 'warning:8'],
  )
  expect(fitsSchema(JSON.parse(readFileSync('test/scan/fixtures/v1/noiex.json', 'utf8')))).toBe(
    true,
  )
})

test("the manual's example is valid", () => {
  const example = /```json\n(\{\n {2}"\$schema[^`]*)```/.exec(
    readFileSync('docs/scan.md', 'utf8'),
  )![1]
  expect(new Folder({ 'noiex.json': example }).scan().status).toBe(0)
})

describe('a mistake is named, with its place', () => {
  test.each([
    ['{\n  "exlude": []\n}', 2, 'unknown key "exlude": did you mean "exclude"?'],
    ['{ "fail-on": "error" }', 1, 'did you mean "failOn"?'],
    ['{ "sanitisers": [] }', 1, 'did you mean "sanitizers"?'],
    ['{ "__proto__": {} }', 1, 'unknown key "__proto__"'],
    [
      '{ "sinks": [\n{ "name": "a" },\n{ "name": "b", "language": "perl" }] }',
      3,
      'sinks[1].language must be "powershell" or',
    ],
    ['{ "sinks": [\n{ "position": 1 }] }', 2, 'sinks[0] must have "name"'],
    ['{ "sinks": [{ "name": "a", "position": -1 }] }', 1, 'at least 0'],
    ['{ "ignore": "unsafe-iex" }', 1, 'ignore must be a list'],
    ['{ "version": 2, "new": 1 }', 1, 'update noiex'],
    ['[]', 1, 'it must be an object'],
  ])('%j, as the schema also says', (text, line, cause) => {
    expect(() => parseConfig(text)).toThrow(
      expect.objectContaining({ line, message: expect.stringContaining(cause) }),
    )
    expect(fitsSchema(JSON.parse(text))).toBe(false)
  })

  test.each([
    ['{\n  "ignore": [],\n}', 2, 'no comma may follow the last item'],
    ['{ "$schema": "http://a",\n  // why\n}', 2, 'comments are not allowed'],
    ['{\n“ignore”: []}', 2, 'straight double quotes'],
    ['{\n"a": 1\n"b": 2}', 3, 'not valid JSON'],
    ['{ "ignore": [],\n"ignore": [] }', 2, '"ignore" is given twice'],
    ['', 1, 'empty'],
  ])('%j', (text, line, cause) => {
    expect(() => parseConfig(text)).toThrow(
      expect.objectContaining({ line, message: expect.stringContaining(cause) }),
    )
  })

  test('and is exit 2', () => {
    expect(new Folder({ 'noiex.json': '{ "ignor": [] }' }).scan()).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^noiex: noiex.json:1:3: /),
    })
    expect(new Folder({ 'noiex.json': '{ "ignore": ["unsafe-ex"] }' }).scan().stderr).toMatch(
      /noiex.json: .*did you mean "unsafe-iex"/,
    )
    expect(new Folder().scan('--select', 'nothing-like-it').status).toBe(2)
  })
})

test('it is found from a subfolder, in any encoding, and its patterns are relative to itself', () => {
  const folder = Folder.repository({ 'src/a.ps1': BAD, 'src/old/b.ps1': BAD })
  folder.write({ 'noiex.json': Buffer.from('\ufeff{ "exclude": ["/src/old"] }', 'utf16le') })
  const errors = (...args: string[]) =>
    JSON.parse(folder.noiex(['scan', '-f', 'json', ...args], { cwd: folder.path('src') }).stdout)
      .summary.errors
  expect([errors(), errors('--no-config')]).toEqual([1, 2])
})

test('flags override it', () => {
  const folder = new Folder({
    'a.ps1': BAD,
    'noiex.json': '{ "ignore": ["unsafe-iex"], "failOn": "never" }',
  })
  expect(folder.found()).toEqual([])
  expect(folder.scan('--select', 'unsafe-iex').status).toBe(0)
  expect(folder.scan('--select', 'unsafe-iex', '--fail-on', 'error').status).toBe(1)
})

test('notes fail a scan only when asked to', () => {
  const folder = new Folder({ 'a.ps1': "iex 'Get-Date'" })
  expect([folder.found(), folder.found('--pedantic')]).toEqual([[], ['a.ps1 unsafe-iex:1']])
  expect([folder.scan('--pedantic').status, folder.scan('--fail-on', 'note').status]).toEqual([
    0, 1,
  ])
})

test.runIf(HAS.symbolicLinks)("a stranger's configuration cannot lead out of the project", () => {
  const outside = new Folder({ 'rule.js': '', 'noiex.json': '{}' })
  const folder = Folder.repository()
  symlinkSync(outside.root, folder.path('link'))
  for (const config of [
    { baseline: outside.path('new.json') },
    { baseline: '.git/new' },
    { customRules: ['link/rule.js'] },
  ]) {
    expect(
      folder.write({ 'noiex.json': JSON.stringify(config) }).scan('--update-baseline').stderr,
    ).toContain('leads out of the project')
  }
  const linked = new Folder()
  symlinkSync(outside.path('noiex.json'), linked.path('noiex.json'))
  expect(linked.scan().stderr).toContain('leads out of the project')
})
