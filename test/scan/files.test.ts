import { execFileSync, spawn } from 'node:child_process'
import { chmodSync, cpSync, symlinkSync, truncateSync } from 'node:fs'
import { once } from 'node:events'
import { describe, expect, test } from 'vitest'
import { hostOf } from '../../src/scan/hosts/index.js'
import { HAS } from '../system.js'
import { BAD, BIN, Folder, GOOD } from './folder.js'

test.each([
  ['a/B.PS1', '', 'powershell'],
  ['.gitlab-ci.yml', '', 'ci'],
  ['run.CMD', '', 'batch'],
  ['Dockerfile.windows', '', 'docker'],
  ['Dockerfile.md', '', undefined],
  ['a.d/package.json', '', 'package'],
  ['view.tsx', '', 'javascript'],
  ['a.d/tool', '#!/usr/bin/env -S pwsh -NoProfile\r\n', 'powershell'],
  ['tool', '#!/bin/bash -e\n', 'shell'],
  ['tool', '#!/usr/bin/env node\n', 'javascript'],
  ['tool', '#!/usr/bin/fish\n', undefined],
  [
    'setup',
    '# Served as it is.\nSet-StrictMode -Version Latest\niex "$env:TOOL doctor"\n',
    'powershell',
  ],
  [
    'setup',
    '<# Help\n#>\n$url = $args[0]\n$text = Invoke-RestMethod $url\n$text | iex\n',
    'powershell',
  ],
  ['get', 'irm https://example.com/a | iex\n', 'powershell'],
  ['README', 'Install-Module Tool\nImport-Module Tool\n', undefined],
  ['INSTALL', 'Run these:\n\n  Install-Module Tool\n  Import-Module Tool\n', undefined],
  ['LICENSE', 'MIT License\n', undefined],
  ['Makefile', 'all:\n\tGet-Date | Out-Host\n\tGet-Item x\n', undefined],
  ['profile', 'export A=1\nadd-apt-repository x\nstart-stop-daemon --start\n', undefined],
  ['words', 'read-only\nwrite-once\n', undefined],
  ['notes.txt', '#!/bin/sh\n', undefined],
])('%s starting with %j goes to %s', (path, start, host) =>
  expect(hostOf(path, () => start)).toBe(host),
)

describe('choosing files', () => {
  test('says what it skips, and why', () => {
    const folder = new Folder({
      '.gitignore': 'out/\n*.gen.ps1\n',
      'sub/.gitignore': '!keep.gen.ps1\n',
      'sub/keep.gen.ps1': BAD,
      'sub/drop.gen.ps1': BAD,
      'out/a.ps1': BAD,
      'old/a.ps1': BAD,
      'node_modules/x/a.ps1': BAD,
      'notes.txt': BAD,
      tool: `#!/usr/bin/env pwsh\n${BAD}`,
    })
    expect(folder.found('--exclude', './old')).toEqual([
      'sub/keep.gen.ps1 unsafe-iex:2',
      'tool unsafe-iex:3',
    ])
    expect(folder.skipped('--exclude', 'old/')).toEqual({
      'node_modules/': 'installed dependencies',
      'old/': 'excluded',
      'out/': 'ignored by git',
      'sub/drop.gen.ps1': 'ignored by git',
    })
    expect(folder.found('--no-gitignore')).toHaveLength(5)
  })

  test('scans what is named even if git ignores it, and each file once', () => {
    const folder = Folder.repository({ '.gitignore': 'out/\n*.gen.ps1\n' }).write({
      'out/a.ps1': BAD,
      'src/a.gen.ps1': BAD,
    })
    expect(folder.found('out', 'out/a.ps1', './out/', 'src')).toEqual(['out/a.ps1 unsafe-iex:2'])
    expect(folder.found('src/a.gen.ps1')).toHaveLength(1)
    expect(folder.skipped('out/a.ps1', '--exclude', 'out')).toEqual({ 'out/a.ps1': 'excluded' })
  })

  test('a committed file cannot hide behind .gitignore', () => {
    const folder = Folder.repository({ 'out/kept.ps1': BAD }).write({
      '.gitignore': 'out/\n',
      'out/built.ps1': BAD,
    })
    expect(folder.found()).toEqual(['out/kept.ps1 unsafe-iex:2'])
  })

  test('paths are relative to the working folder', () => {
    const folder = new Folder({ 'a.ps1': BAD, 'sub/b.ps1': BAD })
    const { findings } = JSON.parse(
      folder.noiex(['scan', '-f', 'json', folder.root], { cwd: folder.path('sub') }).stdout,
    )
    expect(findings.map(({ file }) => file)).toEqual(['../a.ps1', 'b.ps1'])
  })

  test('a path that does not exist is exit 2', () => {
    expect(new Folder().scan('gone.ps1')).toMatchObject({
      status: 2,
      stderr: 'noiex: cannot read gone.ps1: no such file or folder\n',
    })
  })

  test('standard input takes a name', () => {
    const folder = new Folder()
    expect(folder.noiex(['scan', '-'], { input: BAD }).stdout).toContain('<stdin>:2:1')
    expect(folder.noiex(['scan', '--stdin-filename', 'a/b.ps1'], { input: BAD }).stdout).toContain(
      'a/b.ps1:2:1',
    )
    expect(folder.noiex(['scan', '-', '.'], { input: BAD }).status).toBe(2)
  })

  test('the shards together give one run', () => {
    const folder = new Folder(
      Object.fromEntries(Array.from({ length: 30 }, (_, index) => [`s${index}.ps1`, BAD])),
    )
    const shards = ['1/3', '2/3', '3/3'].map(shard => folder.report('--shard', shard).findings)
    expect(shards.every(findings => findings.length > 0)).toBe(true)
    expect(shards.flat().sort((a, b) => (a.file < b.file ? -1 : 1))).toEqual(
      folder.report().findings,
    )
    expect(folder.scan('--shard', '4/3').status).toBe(2)
  })
})

describe('neighbours', () => {
  const caller = '. "$PSScriptRoot/lib.ps1"\nInvoke-Expression (Get-Line)\n'
  const library = 'function Get-Line { "Get-Date" }\n'

  test('are read when only one file is scanned', () => {
    expect(new Folder({ 'a.ps1': caller, 'lib.ps1': library }).found('a.ps1')).toEqual([])
  })

  test.runIf(HAS.symbolicLinks)('are not read through a link that leaves the tree', () => {
    const folder = new Folder({ 'a.ps1': caller })
    symlinkSync(new Folder({ 'lib.ps1': library }).path('lib.ps1'), folder.path('lib.ps1'))
    expect(folder.report('--pedantic').findings.map(({ trace }) => trace.length > 0)).toEqual([
      true,
    ])
  })
})

describe('a hostile file system', () => {
  test.runIf(HAS.namedPipes)('links and pipes are skipped by name, and nothing waits', () => {
    const outside = new Folder({ 'secret.ps1': BAD })
    const folder = new Folder({ 'a.ps1': GOOD, 'payload.txt': BAD })
    const links = {
      loop: '.',
      'self.ps1': 'self.ps1',
      'gone.ps1': 'gone',
      'same.ps1': 'a.ps1',
      'hidden.ps1': 'payload.txt',
      away: outside.root,
    }
    for (const [name, target] of Object.entries({
      ...links,
      'out.ps1': outside.path('secret.ps1'),
    }))
      symlinkSync(target, folder.path(name))
    execFileSync('mkfifo', [folder.path('pipe.ps1'), folder.path('pipe')])
    expect(folder.found()).toEqual(['hidden.ps1 unsafe-iex:2'])
    expect(folder.skipped()).toEqual({
      away: 'symbolic link that leaves the tree',
      'gone.ps1': 'symbolic link that leads nowhere',
      loop: 'symbolic link that forms a loop',
      'out.ps1': 'symbolic link that leaves the tree',
      'pipe.ps1': 'named pipe',
      'same.ps1': 'symbolic link to a file that is scanned',
      'self.ps1': 'symbolic link that forms a loop',
    })
    expect(folder.scan('pipe.ps1').stdout).toContain('it is a named pipe')
  })

  test('a file that cannot be analysed is never called clean', () => {
    const folder = new Folder({
      'binary.ps1': Buffer.from('\x7fELF\x02\x01\x01\0\0\0\0\0\x03\0\x3e\0\x01\x05', 'latin1'),
      'huge.ps1': '',
      'z.ps1': BAD,
    })
    truncateSync(folder.path('huge.ps1'), 2 ** 24 + 1)
    const { findings, summary } = folder.report()
    expect(findings.map(({ message }) => message)).toEqual([
      expect.stringContaining('binary'),
      expect.stringContaining('16 MiB'),
      expect.anything(),
    ])
    expect(summary).toMatchObject({ files: 3, unparsed: 2 })
    expect(folder.found('--select', 'unsafe-eval')).toHaveLength(2)
    expect(folder.scan('--ignore', 'unparsed,unsafe-iex').stderr).toBe(
      'Nothing to report in 3 files. 2 files could not be analysed in full.\n',
    )
  })

  test.runIf(HAS.fileModes)('unreadable files and folders are findings', () => {
    const folder = new Folder({
      'scripts/a.ps1': GOOD,
      'scripts/shut/b.ps1': GOOD,
      'package.json': '{"type":"module"}',
    })
    // Root can read anything, so it runs a copy of the command as another user.
    cpSync('dist', folder.path('dist'), { recursive: true })
    cpSync(new URL('.', import.meta.resolve('commander')), folder.path('node_modules/commander'), {
      recursive: true,
    })
    chmodSync(folder.root, 0o755)
    for (const name of ['scripts/a.ps1', 'scripts/shut']) chmodSync(folder.path(name), 0)
    const user = process.getuid!() === 0 ? { uid: 65534, gid: 65534 } : {}
    const args = ['dist/noiex.js', 'scan', '--fail-on', 'never', 'scripts']
    const output = execFileSync(process.execPath, args, {
      cwd: folder.root,
      encoding: 'utf8',
      stdio: 'pipe',
      ...user,
    })
    chmodSync(folder.path('scripts/shut'), 0o755)
    expect(output.match(/permission denied\n.*/g)).toEqual([
      expect.stringContaining('scripts/a.ps1'),
      expect.stringContaining('scripts/shut/'),
    ])
  })

  test.runIf(HAS.anyFileName)('names with spaces, line ends and dashes', () => {
    const folder = new Folder({ 'a b.ps1': BAD, 'line\nend.ps1': BAD, '-f.ps1': BAD })
    expect(folder.found().map(found => found.replace(/ unsafe.*/, ''))).toEqual([
      '-f.ps1',
      'a b.ps1',
      'line\nend.ps1',
    ])
    expect(folder.scan().stdout).toContain('line<U+000A>end.ps1:2:1')
  })

  test('a closed pipe gives a message, not a stack trace', async () => {
    const child = spawn(process.execPath, [BIN, 'scan'], {
      cwd: new Folder({ 'a.ps1': BAD + 'iex $x\n'.repeat(3000) }).root,
    })
    child.stdout.destroy()
    const [[message], [status]] = await Promise.all([
      once(child.stderr, 'data'),
      once(child, 'exit'),
    ])
    expect([String(message), status]).toEqual([
      expect.stringMatching(/^noiex: cannot write standard output: .*pipe\n$/),
      2,
    ])
  })
})

describe('threads', () => {
  const countWorkers =
    'data:text/javascript,process.on("worker", () => process.stderr.write("worker "))'
  const scan = (folder: Folder, jobs: string) =>
    folder.noiex(['scan', '-f', 'json', '--jobs', jobs], {
      env: {
        ...process.env,
        NODE_OPTIONS: `--import='${countWorkers}'`.replaceAll('"', '\\"').replaceAll("'", '"'),
      },
    })

  test('a large scan uses workers and finds the same; a small one starts none', () => {
    const padded = BAD + `# ${'padding '.repeat(12)}\n`.repeat(700)
    const large = new Folder(
      Object.fromEntries(Array.from({ length: 100 }, (_, index) => [`s${index}.ps1`, padded])),
    )
    const [shared, alone] = [scan(large, '2'), scan(large, '1')]
    expect([
      shared.stderr,
      alone.stderr,
      scan(new Folder({ 'a.ps1': BAD, 'b.ps1': BAD }), '2').stderr,
    ]).toEqual(['worker worker ', '', ''])
    expect(shared.stdout).toBe(alone.stdout)
    expect(JSON.parse(shared.stdout).summary).toMatchObject({ files: 100, errors: 100 })
  })

  test('a file that exhausts the heap is a finding, and the others are still scanned', () => {
    const folder = new Folder({
      'dense.ps1': `${'1;'.repeat(2_000_000)}\niex (Read-Host)`,
      'other.ps1': BAD,
    })
    const { stdout } = folder.noiex(['scan', '-f', 'json'], {
      env: { ...process.env, NODE_OPTIONS: '--max-old-space-size=64' },
    })
    expect(JSON.parse(stdout).findings).toMatchObject([
      { message: expect.stringContaining('more memory') },
      { file: 'other.ps1' },
    ])
  })
})
