// On Windows, PowerShell and cmd decode what a program prints by the console's code page, which is seldom UTF-8.
import { existsSync, realpathSync } from 'node:fs'
import { join, relative } from 'node:path'
import { ancestorsOf } from '../../run/tree.js'

const UTF_8 = 65001
const NOT_ASCII = /[^\0-\x7f]/

export function isAscii(data: string | Uint8Array): boolean {
  return typeof data === 'string' ? !NOT_ASCII.test(data) : data.every(byte => byte < 0x80)
}

/** The same JSON, in the characters that every code page reads alike. */
export function asciiJson(json: string): string {
  return json.replace(
    /[^\0-\x7f]/g,
    char => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

/** What to tell someone whose shell will misread UTF-8. Undefined if it will not. */
export function codePageAdvice(): string | undefined {
  // Git Bash passes bytes on as they are.
  if (process.env.MSYSTEM) return undefined
  const page = Number(/(\d+)\D*$/.exec(runSystem('chcp.com', []).toString('latin1'))?.[1])
  if (!page || page === UTF_8) return undefined
  return (
    `noiex: the output is UTF-8, and this console's code page is ${page}. If it is garbled, first run\n` +
    '  [Console]::OutputEncoding = [Text.UTF8Encoding]::new()   (in cmd: chcp 65001)\n'
  )
}

/** A file's path and a line end, as the shell will read them rightly. */
export function pathForShell(file: string): string | Uint8Array {
  const folder = [...ancestorsOf(file)].findLast(path => isAscii(relative(path, file)))!
  if (isAscii(folder)) return `${file}\n`
  const rest = relative(folder, file)
  // cmd is started in the folder, so no name ever stands in its command line.
  const ask = (...args: string[]): Buffer => runSystem('cmd.exe', ['/d', ...args], folder)
  const isFolder = (answer: string): boolean =>
    existsSync(answer) && realpathSync.native(answer) === realpathSync.native(folder)
  const short = ask('/u', '/c', 'for %I in (.) do @echo %~sI').toString('utf16le').trim()
  if (!isFolder(short)) return `${file}\n`
  if (isAscii(short)) return `${join(short, rest)}\n`
  // The drive keeps no short names. cmd writes the long one in the console's code page.
  const encoded = ask('/c', 'cd')
    .toString('latin1')
    .replace(/\r?\n$/, '')
  return encoded.includes('?') ? `${file}\n` : Buffer.from(`${encoded}\\${rest}\n`, 'latin1')
}

/** Empty if it fails. The program shares our console, and so its code page. */
function runSystem(program: string, args: readonly string[], cwd?: string): Buffer {
  const path = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', program)
  const { spawnSync } = process.getBuiltinModule('node:child_process')
  return spawnSync(path, args, { cwd, windowsVerbatimArguments: true }).stdout ?? Buffer.alloc(0)
}
