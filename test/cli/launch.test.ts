import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { done, folder } from './noiex.js'

test('the bytecode cache is optional, and a bad one is replaced', () => {
  const dir = folder({ 'package.json': '{ "type": "module" }', f: '1 + 1' })
  for (const name of ['noiex.js', 'noiex-calc.cjs']) cpSync(`dist/${name}`, dir.path(name))
  const calc = (env = '') => dir.shell(`NODE_DISABLE_COMPILE_CACHE=${env} "$NODE" noiex.js calc f`)
  const caches = () => dir.names().filter(name => name.endsWith('.cache'))

  expect([calc('1'), caches()]).toEqual([done('2\n'), []])
  expect([calc(), calc(), caches().length]).toEqual([done('2\n'), done('2\n'), 1])
  writeFileSync(dir.path(caches()[0]), 'damaged')
  expect(calc()).toEqual(done('2\n'))
  expect(readFileSync(dir.path(caches()[0])).length).toBeGreaterThan(1000)
})
