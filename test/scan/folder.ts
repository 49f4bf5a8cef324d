// A scratch folder, and the built command run in it.
import { execFileSync, spawnSync, type SpawnSyncOptions } from 'node:child_process'
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { onTestFinished } from 'vitest'
import type { ScanReport } from '../../src/scan/finding.js'

export const BIN = resolve('dist/noiex.js')
export const BAD = 'param($x)\nInvoke-Expression $x\n'
export const GOOD = 'param($x)\nWrite-Output $x\n'

const IDENTITY = ['-c', 'user.name=test', '-c', 'user.email=test@example.com']

export const ENV: NodeJS.ProcessEnv = {
  // When the tests themselves run in a hook, git's variables would point at this repository. In a job, GitHub's would at its summary.
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^GIT(?:HUB)?_|_COLOR$/.test(name)),
  ),
  // Git for Windows is set to change line ends, and a user may have it sign commits or share hooks.
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_CONFIG_GLOBAL: resolve('nowhere'),
}
export const WITHOUT_GIT = { ...ENV, PATH: resolve('nowhere'), Path: undefined }

export class Folder {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'noiex-')))

  constructor(files: Record<string, string | Uint8Array> = {}) {
    onTestFinished(() => rmSync(this.root, { recursive: true, force: true }))
    this.write(files)
  }

  /** With the files in a first commit on `main`. */
  static repository(files: Record<string, string> = {}) {
    const folder = new Folder(files)
    folder.git('init', '-q', '-b', 'main')
    return folder.commit()
  }

  path(name: string) {
    return join(this.root, name)
  }

  write(files: Record<string, string | Uint8Array>) {
    for (const [name, contents] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true })
      writeFileSync(this.path(name), contents)
    }
    return this
  }

  read(name: string) {
    return readFileSync(this.path(name), 'utf8')
  }

  git(...args: string[]) {
    return execFileSync('git', [...IDENTITY, ...args], {
      cwd: this.root,
      env: ENV,
      encoding: 'utf8',
      stdio: 'pipe',
    })
  }

  commit() {
    this.git('add', '-A')
    this.git('commit', '-q', '--allow-empty', '-m', 'change')
    return this
  }

  installHook(flags: string) {
    writeFileSync(
      this.path('.git/hooks/pre-commit'),
      `#!/bin/sh\nexec '${process.execPath}' '${BIN}' scan ${flags}\n`,
      {
        mode: 0o755,
      },
    )
    return this
  }

  noiex(args: string[], options: SpawnSyncOptions = {}) {
    return spawnSync(process.execPath, [BIN, ...args], {
      cwd: this.root,
      env: ENV,
      maxBuffer: 2 ** 28,
      ...options,
      encoding: 'utf8',
    })
  }

  scan(...args: string[]) {
    return this.noiex(['scan', ...args])
  }

  report(...args: string[]): ScanReport {
    const { stdout, stderr, status } = this.scan('--format', 'json', ...args)
    if (status === 2) throw new Error(stderr)
    return JSON.parse(stdout)
  }

  /** As in `['a.ps1 unsafe-iex:2']`. */
  found(...args: string[]) {
    return this.report(...args).findings.map(({ file, rule, line }) => `${file} ${rule}:${line}`)
  }

  /** Each skipped path, and why. */
  skipped(...args: string[]) {
    return Object.fromEntries(
      this.report(...args).summary.skipped.map(({ file, reason }) => [file, reason]),
    )
  }
}
