import { chmodSync, existsSync, lstatSync, statSync, symlinkSync } from 'node:fs'
import { describe, expect, test, vi } from 'vitest'
import { HAS } from '../system.js'
import { done, folder, noiex, PATIENT } from './noiex.js'

const failed = (status, message) => ({ status, stdout: '', stderr: `noiex: ${message}\n` })
const MANY = 'x = 1000 + 1\n'.repeat(30_000)

// Permissions do not bind root, so root runs these as another user, if that user can reach the build.
const UNPRIVILEGED = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {}
const permissionsBind = HAS.fileModes && noiex(['--version'], UNPRIVILEGED).status === 0

describe('input', () => {
  test.each(['calc', 'expand', 'fields', 'data'])(
    '%s refuses a missing file, a folder and a binary file',
    command => {
      const dir = folder({
        'sub/a': '',
        'a.png': Buffer.from('89504e470d0a1a0a0000000d4948445200000010', 'hex'),
      })
      expect(dir.run([command, 'none'])).toEqual(
        failed(2, 'cannot read none: no such file or folder'),
      )
      expect(dir.run([command, 'sub'])).toEqual(failed(2, 'cannot read sub: it is a folder'))
      expect(dir.run([command, 'a.png'])).toEqual(
        failed(1, 'cannot read a.png: it is a binary file, not text'),
      )
    },
  )

  test.each(['calc', 'expand'])('%s leaves a file with damaged text alone', command => {
    const content = Buffer.from('\xef\xbb\xbf\n# \xe9\n', 'latin1')
    const dir = folder({ f: content })
    expect(dir.run([command, 'f', '-o', 'f'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('line 2 holds bytes that are not valid UTF-8'),
    })
    expect(dir.bytes('f')).toEqual(content)
  })

  test('another code page is not silently taken for Windows-1252', () => {
    const dir = folder({
      cyrillic: Buffer.from('0a2320cff0e8e2e5f2', 'hex'),
      french: Buffer.from('«\xa0été\xa0» °°°°', 'latin1'),
    })
    expect(dir.run(['expand', 'cyrillic'])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/line 2 .*save the file as UTF-8/),
    })
    expect(dir.run(['calc', 'cyrillic'])).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('warning: line 2'),
    })
    expect(dir.run(['expand', 'cyrillic', '--encoding', 'windows-1252'])).toEqual(
      done('\n# Ïðèâåò'),
    )
    expect(dir.run(['expand', 'french'])).toEqual(done('«\xa0été\xa0» °°°°'))
  })

  test.runIf(permissionsBind)('an unreadable input and a read-only output', () => {
    const dir = folder({ secret: '1', kept: 'old' })
    for (const [name, mode] of [
      ['.', 0o777],
      ['secret', 0],
      ['kept', 0o444],
    ])
      chmodSync(dir.path(name), mode)
    expect(dir.run(['calc', 'secret'], UNPRIVILEGED)).toEqual(
      failed(2, 'cannot read secret: permission denied'),
    )
    expect(dir.run(['calc', '-o', 'kept'], UNPRIVILEGED)).toEqual(
      failed(2, 'cannot write kept: permission denied'),
    )
    expect(dir.text('kept')).toBe('old')
  })

  test.runIf(HAS.anyFileName)('odd names work, and are shown on one line', () => {
    const dir = folder({ '-a b\n\x1b.txt': '1 + 1\n(\n' })
    const run = dir.run(['calc', '--', '-a b\n\x1b.txt'])
    expect(run).toMatchObject({
      stdout: '2\n',
      stderr: expect.stringContaining('--> -a b<U+000A><U+001B>.txt:2:'),
    })
  })

  test.runIf(HAS.namedPipes)(
    'a pipe is read if something writes to it, and refused if nothing does',
    () => {
      const dir = folder()
      expect(dir.shell('noiex calc <(sleep 0.3; echo 1 + 1); noiex calc <(true)')).toEqual(
        done('2\n'),
      )
      expect(dir.shell('mkfifo p; echo 2 + 2 > p & noiex calc p')).toEqual(done('4\n'))
      expect(dir.run(['calc', 'p'])).toEqual(
        failed(2, 'cannot read p: it is a named pipe that nothing writes to'),
      )
    },
  )

  test.runIf(HAS.symbolicLinks)('a loop of links', () => {
    const dir = folder()
    symlinkSync('loop', dir.path('loop'))
    expect(dir.run(['calc', 'loop'])).toEqual(
      failed(2, 'cannot read loop: its symbolic links form a loop'),
    )
    expect(dir.run(['calc', '-o', 'loop'])).toEqual(
      failed(2, 'cannot write loop: its symbolic links form a loop'),
    )
  })
})

describe('output', () => {
  test.runIf(HAS.fileModes)(
    'keeps the mode, and writes through a link, also a dangling one',
    () => {
      const dir = folder({ 'real/a': 'old' })
      chmodSync(dir.path('real/a'), 0o640)
      for (const name of ['a', 'b']) {
        symlinkSync(`real/${name}`, dir.path(name))
        expect(dir.run(['calc', '-o', name], { input: '1 + 1' })).toEqual(done(''))
        expect([lstatSync(dir.path(name)).isSymbolicLink(), dir.text(`real/${name}`)]).toEqual([
          true,
          '2\n',
        ])
      }
      expect(statSync(dir.path('real/a')).mode & 0o777).toBe(0o640)
    },
  )

  test('a folder, or a missing one', () => {
    const dir = folder({ 'sub/a': '' })
    expect(dir.run(['calc', '-o', 'sub'])).toEqual(failed(2, 'cannot write sub: it is a folder'))
    expect(dir.run(['calc', '-o', 'none/a'])).toEqual(
      failed(2, 'cannot write none/a: no such file or folder'),
    )
  })

  test.runIf(HAS.namedPipes)('/dev/stdout and a named pipe are written, not replaced', () => {
    const dir = folder({ f: '1 + 1', log: 'before\n' })
    expect(dir.shell('noiex calc f -o /dev/stdout >> log; cat log')).toEqual(done('before\n2\n'))
    expect(dir.shell('mkfifo p; cat p & noiex calc f -o p; wait; test -p p')).toEqual(done('2\n'))
    expect(dir.run(['calc', 'f', '-o', 'p'])).toEqual(
      failed(2, 'cannot write p: it is a named pipe that nothing reads'),
    )
  })

  test.runIf(HAS.bash)('a closed pipe', () => {
    expect(folder({ f: MANY }).shell('noiex calc f | head -1; exit ${PIPESTATUS[0]}')).toEqual({
      ...failed(2, 'cannot write standard output: the program reading it has closed the pipe'),
      stdout: 'x = 1001\n',
    })
  })

  test.runIf(HAS.bash && existsSync('/dev/full'))('a full disk', () => {
    expect(folder({ f: '1' }).shell('noiex calc f > /dev/full')).toEqual(
      failed(2, 'cannot write standard output: the disk is full'),
    )
  })

  test.runIf(HAS.bash).each(['calc', 'expand'])(
    '%s loses nothing when a write fails half way',
    command => {
      const dir = folder({ f: MANY })
      expect(dir.shell(`ulimit -f 64; noiex ${command} f -o f`)).toEqual(
        failed(2, 'cannot write f: it would be larger than the system allows'),
      )
      expect([dir.names(), dir.text('f') === MANY]).toEqual([['f'], true])
    },
  )

  test.runIf(HAS.signals).each(['SIGINT', 'SIGTERM'])(
    '%s during -o leaves the old file and no draft',
    async signal => {
      const dir = folder({ out: 'old' })
      const { child, seen, ended } = dir.start(['calc', '-o', 'out'])
      child.stdin.write('a = 1 + 1\n')
      await vi.waitFor(() => expect(dir.text(dir.names()[0])).toBe('a = 2\n'), PATIENT)
      child.kill(signal)
      expect([(await ended).signal, seen.stderr]).toEqual([
        signal,
        'noiex: interrupted: out was not changed\n',
      ])
      expect([dir.names(), dir.text('out')]).toEqual([['out'], 'old'])
    },
  )
})
