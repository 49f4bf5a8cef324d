// noiex as `npm install --global --prefix %NOIEX_PREFIX%` left it.
import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import process from 'node:process'

export const PREFIX = process.env.NOIEX_PREFIX
export const BIN = join(PREFIX, 'node_modules/noiex/dist/noiex.js')
export const BAD = 'param($x)\r\nInvoke-Expression $x\r\n'

export function folder(context, files = {}, parent = tmpdir()) {
  const root = mkdtempSync(join(parent, 'noiex-'))
  context.after(() => rmSync(root, { recursive: true, force: true }))
  const path = name => join(root, name)
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(path(name)), { recursive: true })
    writeFileSync(path(name), text)
  }
  const start = (program, args, options) => {
    const { status, stdout, stderr, error, signal } = spawnSync(program, args, {
      cwd: root,
      encoding: 'utf8',
      ...options,
    })
    if (status === null)
      throw new Error(`${program} gave no exit code: ${error ?? signal}\n${stderr}`)
    return { status, stdout, stderr }
  }
  const noiex = (args, options) => start(process.execPath, [BIN, ...args], options)
  const report = (args, options) => {
    const { stdout, stderr, status } = noiex(['scan', '--format', 'json', ...args], options)
    if (status === 2) throw new Error(stderr)
    return JSON.parse(stdout)
  }
  return {
    root,
    path,
    start,
    noiex,
    report,
    read: name => readFileSync(path(name), 'utf8'),
    found: (...args) => report(args).findings.map(({ file }) => file),
  }
}
