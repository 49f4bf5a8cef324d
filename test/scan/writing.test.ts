// A scan writes its report and its baseline, and harms nothing else.
import { execFile } from 'node:child_process'
import { existsSync, readdirSync, symlinkSync, utimesSync } from 'node:fs'
import { promisify } from 'node:util'
import { describe, expect, test } from 'vitest'
import { HAS } from '../system.js'
import { BAD, BIN, ENV, Folder, WITHOUT_GIT } from './folder.js'

const UPDATE = ['--baseline', 'known.json', '--update-baseline']
const refused = (reason: string) => ({ status: 2, stderr: expect.stringContaining(reason) })

describe('a report does not replace', () => {
  const FILES = {
    'a.ps1': BAD,
    'b.ps1': BAD,
    tool: `#!/usr/bin/env pwsh\n${BAD}`,
    'noiex.json': '{ "baseline": "known.json" }',
    'known.json': '{ "version": 1, "findings": [] }',
  }

  test.each([
    ['a.ps1', 'a file that is scanned', ['a.ps1']],
    ['tool', 'a file that is scanned', []],
    ['a.ps1', 'a file that is scanned', ['--fix']],
    ['a.ps1', 'a file that is scanned', ['--diff']],
    ['a.ps1', 'a script', ['b.ps1']],
    ['noiex.json', "a part of the scan's configuration", []],
    ['known.json', 'the baseline', ['--update-baseline']],
  ])('%s, which is %s, with %j', (output, reason, args) => {
    const folder = new Folder(FILES)
    expect(folder.scan('-o', `./${output}`, ...args)).toMatchObject(refused(`it is ${reason}`))
    expect(Object.keys(FILES).map(name => folder.read(name))).toEqual(Object.values(FILES))
  })

  test('anything but an earlier report', () => {
    const folder = new Folder({ 'a.ps1': BAD, 'report.json': 'old' })
    expect(folder.scan('-f', 'json', '-o', 'report.json').status).toBe(1)
    expect(JSON.parse(folder.read('report.json')).findings).toHaveLength(1)
  })
})

describe.runIf(HAS.symbolicLinks)('a committed link', () => {
  function linked(folder: Folder) {
    const outside = new Folder({ kept: 'kept' })
    const links = {
      file: outside.path('kept'),
      dangling: outside.path('new'),
      folder: outside.root,
      chain: 'file',
      git: '.git/description',
      inside: 'report.txt',
    }
    for (const [name, target] of Object.entries(links)) symlinkSync(target, folder.path(name))
    return { folder, outside, left: () => [readdirSync(outside.root), outside.read('kept')] }
  }
  const UNTOUCHED = [['kept'], 'kept']
  const LEADS_OUT = refused('leads out of the project')

  test('leads no output out of the repository, or into .git', () => {
    const { folder, left } = linked(Folder.repository({ 'a.ps1': BAD }))
    folder.commit()
    for (const name of ['file', 'dangling', 'folder/new', 'chain', 'git', folder.path('file')])
      expect(folder.scan('-o', name), name).toMatchObject(LEADS_OUT)
    expect(folder.scan('--baseline', 'dangling', '--update-baseline')).toMatchObject(LEADS_OUT)
    expect(folder.noiex(['calc', '-o', 'file'], { input: '1' })).toMatchObject(LEADS_OUT)
    expect(folder.noiex(['scan', '-o', 'file'], { env: WITHOUT_GIT })).toMatchObject(LEADS_OUT)
    expect(left()).toEqual(UNTOUCHED)

    folder.scan('-o', 'inside')
    expect(folder.read('report.txt')).toContain('unsafe-iex')
  })

  test('does not in a download of the repository either', () => {
    const { folder, left } = linked(new Folder({ 'a.ps1': BAD }))
    for (const name of ['file', folder.path('file')])
      expect(folder.scan('-o', name)).toMatchObject(LEADS_OUT)
    expect(folder.scan('--baseline', 'dangling', '--update-baseline')).toMatchObject(LEADS_OUT)
    expect(left()).toEqual(UNTOUCHED)
  })

  test("is not the user's own, which is followed", () => {
    const { folder, outside } = linked(Folder.repository({ 'a.ps1': BAD }))
    expect(folder.scan('-o', 'file').status).toBe(1)
    expect(outside.read('kept')).toContain('unsafe-iex')
  })
})

describe('updates of one baseline', () => {
  test('keep all their entries when they run at once', async () => {
    const names = ['a.ps1', 'b.ps1', 'c.ps1', 'd.ps1']
    const folder = new Folder(Object.fromEntries(names.map(name => [name, BAD])))
    // Each run lingers before it puts its file in place, so that without a lock all would start from the same one.
    const linger = `import fs from "fs"; const { fsync } = fs; fs.fsync = (...args) => setTimeout(fsync, 500, ...args)`
    const args = ['--import', `data:text/javascript,${linger}`, BIN, 'scan', ...UPDATE]
    const options = { cwd: folder.root, env: ENV }
    await Promise.all(
      names.map(name => promisify(execFile)(process.execPath, [...args, name], options)),
    )
    expect(JSON.parse(folder.read('known.json')).findings.map(({ file }) => file)).toEqual(names)
    expect(readdirSync(folder.root).sort()).toEqual([...names, 'known.json'])
  })

  test('name a lock that was left behind', () => {
    const folder = new Folder({ 'a.ps1': BAD, 'known.json.lock': '' })
    utimesSync(folder.path('known.json.lock'), 0, 0)
    expect(folder.scan(...UPDATE)).toMatchObject(refused('known.json.lock'))
    expect(existsSync(folder.path('known.json'))).toBe(false)
  })
})
