import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { closeSync, constants, openSync, readdirSync } from 'node:fs'
import process from 'node:process'
import { test } from 'node:test'
import { promisify } from 'node:util'
import { BAD, BIN, folder } from './installed.js'

/** libuv's flag for opening a file as most Windows programs do, sharing it with nobody. */
const EXCLUSIVE = 0x10000000

test('-o replaces a file, and says so if another program has it open', context => {
  const { noiex, read, path, root } = folder(context, { 'out.txt': 'old' })
  const calc = () => noiex(['calc', '-o', 'out.txt'], { input: '1 + 1\r\n' })
  for (const flags of [constants.O_RDONLY, constants.O_RDONLY | EXCLUSIVE]) {
    const descriptor = openSync(path('out.txt'), flags)
    const { status, stderr } = calc()
    closeSync(descriptor)
    assert.deepEqual(
      [status, stderr],
      [2, 'noiex: cannot write out.txt: another program has it open\n'],
    )
    assert.deepEqual([readdirSync(root), read('out.txt')], [['out.txt'], 'old'])
  }
  assert.deepEqual([calc().status, read('out.txt')], [0, '2\n'])
})

test('a report does not replace a script under another spelling', context => {
  const { noiex, read } = folder(context, { 'a.ps1': BAD })
  assert.match(noiex(['scan', 'a.ps1', '-o', '.\\A.PS1']).stderr, /a file that is scanned/)
  assert.equal(read('a.ps1'), BAD)
})

test('-o NUL keeps only the exit code', context => {
  const { noiex, root } = folder(context, { 'a.ps1': BAD })
  assert.deepEqual([noiex(['scan', '-o', 'NUL']).status, readdirSync(root)], [1, ['a.ps1']])
})

test('--fix keeps the line ends', context => {
  const { noiex, read } = folder(context, { 'a.ps1': 'param($x)\r\niex "Get-Item \'$x\'"\r\n' })
  assert.equal(noiex(['scan', '--fix']).status, 0)
  assert.match(read('a.ps1'), /^param\(\$x\)\r\n.*Get-Item .*\r\n$/)
})

test('runs that update one baseline at once keep all their entries', async context => {
  const names = ['a.ps1', 'b.ps1', 'c.ps1']
  const { read, root } = folder(context, Object.fromEntries(names.map(name => [name, BAD])))
  const args = [BIN, 'scan', '--baseline', 'known.json', '--update-baseline']
  await Promise.all(
    names.map(name => promisify(execFile)(process.execPath, [...args, name], { cwd: root })),
  )
  assert.deepEqual(
    JSON.parse(read('known.json')).findings.map(({ file }) => file),
    names,
  )
})

test('init needs no git, and writes a hook that sh can read', context => {
  const { noiex, read, found } = folder(context, { 'a.ps1': BAD, '.git/HEAD': '' })
  assert.equal(noiex(['init'], { input: 'y\r\n' }).status, 0)
  assert.match(
    read('.git/hooks/pre-commit'),
    /^#!\/bin\/sh\n[^\\\r]*noiex[^\\\r]* scan --staged\n$/,
  )
  assert.deepEqual(found(), [])
})
