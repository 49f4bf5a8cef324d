// Wildcards in named paths, and the ways to write an exclusion. test/windows has those that need Windows.
import { expect, test } from 'vitest'
import { HAS } from '../system.js'
import { BAD, Folder } from './folder.js'

const NAMES = ['[x].ps1', 'a.ps1', 'b.psm1', 'old/c.ps1', 'old/deep/d.ps1']
const FILES = Object.fromEntries([...NAMES, 'node_modules/m/e.ps1'].map(name => [name, BAD]))
const found = (folder: Folder, ...args: string[]) =>
  folder.report(...args).findings.map(({ file }) => file)

test.each([
  ['*.ps1', ['[x].ps1', 'a.ps1']],
  ['?.ps*', ['a.ps1', 'b.psm1']],
  ['[x]*', ['[x].ps1']],
  ['o*/*.ps1', ['old/c.ps1']],
  ['**/?.ps1', ['a.ps1', 'old/c.ps1', 'old/deep/d.ps1']],
  ['old/**', ['old/c.ps1', 'old/deep/d.ps1']],
])('%s is expanded', (pattern, names) => expect(found(new Folder(FILES), pattern)).toEqual(names))

test('a wildcard that matches nothing is exit 2', () => {
  expect(new Folder(FILES).scan('*.cmd')).toMatchObject({
    status: 2,
    stderr: 'noiex: cannot read *.cmd: no file or folder matches it\n',
  })
})

test('with --staged, a wildcard is matched in the index', () => {
  const folder = Folder.repository().write(FILES)
  folder.git('add', 'a.ps1', 'b.psm1')
  expect(found(folder, '--staged', '*.ps1')).toEqual(['a.ps1'])
})

test.runIf(HAS.anyFileName)('a file with a star in its name is no wildcard', () => {
  expect(found(new Folder({ ...FILES, '*.ps1': BAD }), '*.ps1')).toEqual(['*.ps1'])
})

test('backslashes part names in noiex.json on every system, and still escape brackets', () => {
  const exclude = ['old\\deep\\', '.\\*.psm1', '\\[x\\].ps1']
  const folder = new Folder({ ...FILES, 'noiex.json': JSON.stringify({ exclude }) })
  expect(found(folder)).toEqual(['a.ps1', 'old/c.ps1'])
})

test('--exclude takes a path as a shell or a script gives it', () => {
  const folder = new Folder(FILES)
  for (const pattern of ['./old/', '.\\old\\', '/old', folder.path('old')])
    expect(found(folder, '--exclude', pattern), pattern).toEqual(NAMES.slice(0, 3))
})
