// Runs the built command, as users do, in folders that are removed after each test.
import { spawn, spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { onTestFinished } from 'vitest'

export const BIN = resolve('dist/noiex.js')

const ENV = { ...process.env, NO_COLOR: '', FORCE_COLOR: '' }

export function noiex(args, { env = {}, ...options } = {}) {
  const run = spawnSync(process.execPath, [BIN, ...args], {
    input: '',
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    env: { ...ENV, ...env },
    ...options,
  })
  return { status: run.status, stdout: run.stdout, stderr: run.stderr }
}

export function batch(requests, args = [], options = {}) {
  const input = requests
    .map(request => `${typeof request === 'string' ? request : JSON.stringify(request)}\n`)
    .join('')
  return noiex(['batch', ...args], { input, ...options })
    .stdout.trimEnd()
    .split('\n')
    .map(line => JSON.parse(line))
}

export function folder(files = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'noiex-'))
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }))
  const path = name => join(cwd, name)
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(path(name)), { recursive: true })
    writeFileSync(path(name), content)
  }
  return {
    cwd,
    path,
    names: () => readdirSync(cwd).sort(),
    bytes: name => readFileSync(path(name)),
    text: name => readFileSync(path(name), 'utf8'),
    run: (args, options) => noiex(args, { cwd, ...options }),
    /** A shell command in which `noiex` is the built command. */
    shell(command) {
      const script = `noiex() { "$NODE" "$BIN" "$@"; }; ${command}`
      const { status, stdout, stderr } = spawnSync('bash', ['-c', script], {
        cwd,
        encoding: 'utf8',
        env: { ...ENV, NODE: process.execPath, BIN },
      })
      return { status, stdout, stderr }
    },
    start(args) {
      const child = spawn(process.execPath, [BIN, ...args], { cwd, env: ENV })
      onTestFinished(() => void child.kill('SIGKILL'))
      const seen = { stdout: '', stderr: '' }
      for (const name of ['stdout', 'stderr'])
        child[name].on('data', chunk => (seen[name] += chunk))
      return {
        child,
        seen,
        ended: new Promise(done => child.on('close', (status, signal) => done({ status, signal }))),
      }
    },
  }
}

export const done = stdout => ({ status: 0, stdout, stderr: '' })
export const PATIENT = { timeout: 60_000 }
