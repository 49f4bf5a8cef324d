import { spawnSync } from 'node:child_process'
import { cpSync, statSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { done, folder } from './noiex.js'

/** A copy of one command, so that its cache is its own. */
function installed(command: string, files: Record<string, string>) {
  const dir = folder({ 'package.json': '{ "type": "module" }', ...files })
  for (const name of ['noiex.js', `noiex-${command}.cjs`]) cpSync(`dist/${name}`, dir.path(name))
  const run = (path: string, NODE_DISABLE_COMPILE_CACHE = '') => {
    const { status, stdout, stderr } = spawnSync(process.execPath, ['noiex.js', command, path], {
      cwd: dir.cwd,
      encoding: 'utf8',
      env: { ...process.env, NODE_DISABLE_COMPILE_CACHE },
    })
    return { status, stdout, stderr }
  }
  return { ...dir, run, caches: () => dir.names().filter(name => name.endsWith('.cache')) }
}

test('the bytecode cache is optional, and a damaged one is replaced', () => {
  const { run, caches, path, bytes } = installed('calc', { f: '1 + 1' })
  expect([run('f', '1'), caches()]).toEqual([done('2\n'), []])
  expect([run('f'), run('f'), caches().length]).toEqual([done('2\n'), done('2\n'), 1])

  const [cache] = caches()
  const { length } = bytes(cache)
  const withBlock = (start: number, byte: number) => bytes(cache).fill(byte, start, start + 4096)
  for (const damaged of [
    withBlock(4096, 0),
    withBlock(length >> 2, 0xff),
    bytes(cache).subarray(0, length >> 1),
    Buffer.alloc(length),
    Buffer.alloc(0),
  ]) {
    writeFileSync(path(cache), damaged)
    expect(run('f')).toEqual(done('2\n'))
    expect(bytes(cache).equals(damaged)).toBe(false)
  }
})

test('large scans do not write the cache again and again', () => {
  const scripts = Array.from({ length: 250 }, (_, index) => [`many/s${index}.ps1`, '1'])
  const { run, caches, path } = installed('scan', Object.fromEntries(scripts))
  const after = (name: string) => {
    expect(run(name).status).toBe(0)
    return caches().map(cache => statSync(path(cache), { bigint: true }).mtimeNs)
  }
  expect(after('many')).toEqual(after('many'))
  const saved = after('many/s0.ps1')
  expect(saved).toHaveLength(1)
  expect([after('many'), after('many/s0.ps1')]).toEqual([saved, saved])
})
