// Standard output and error. Writes are synchronous, so a slow reader holds us back and nothing is lost at exit.
import { fstatSync, writeSync } from 'node:fs'
import { errorCode, ioError } from '../exit.js'
import { asciiJson, codePageAdvice, isAscii, pathForShell } from './code-page.js'

export type StreamName = 'stdin' | 'stdout' | 'stderr'

const DESCRIPTORS = { stdin: 0, stdout: 1, stderr: 2 }
const SLICE_LENGTH = 2 ** 16
const terminals: Partial<Record<StreamName, boolean>> = {}

export function isTerminal(stream: StreamName): boolean {
  // Only a device can be one, and asking `process` about anything else would load Node's streams for nothing.
  return (terminals[stream] ??=
    fstatSync(DESCRIPTORS[stream]).isCharacterDevice() && process[stream].isTTY === true)
}

/** Colour is for terminals, unless NO_COLOR or FORCE_COLOR says otherwise. */
export function useColor(stream: 'stdout' | 'stderr'): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env
  if (NO_COLOR) return false
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false'
  return TERM !== 'dumb' && isTerminal(stream)
}

export function pause(milliseconds = 1): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds)
}

export function writeAll(descriptor: number, data: string | Uint8Array): void {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done)
    } catch (error) {
      // Someone left the pipe non-blocking, and it is full.
      if (errorCode(error) !== 'EAGAIN') throw error
      pause()
    }
  }
}

function writeTo(stream: 'stdout' | 'stderr', data: string | Uint8Array): void {
  // A Windows console needs Node's own conversion from UTF-8.
  if (process.platform === 'win32' && isTerminal(stream)) process[stream].write(data)
  else writeAll(DESCRIPTORS[stream], data)
}

/** Whether a Windows shell may be the reader of standard output, and decode it by a code page. */
export function mayBeRecoded(): boolean {
  return (
    process.platform === 'win32' && !isTerminal('stdout') && !fstatSync(DESCRIPTORS.stdout).isFile()
  )
}

export function print(data: string | Uint8Array): void {
  // Only a person is told, and only once.
  if (mayBeRecoded() && isTerminal('stderr') && !isAscii(data))
    process.off('exit', adviseOnCodePage).on('exit', adviseOnCodePage)
  printAsItIs(data)
}

export function printJson(json: string): void {
  if (!mayBeRecoded()) return printAsItIs(json)
  for (let start = 0; start < json.length; start += SLICE_LENGTH)
    printAsItIs(asciiJson(json.slice(start, start + SLICE_LENGTH)))
}

export function printPath(path: string): void {
  const line = mayBeRecoded() ? pathForShell(path) : `${path}\n`
  if (typeof line === 'string') print(line)
  else printAsItIs(line)
}

function adviseOnCodePage(): void {
  printError(codePageAdvice() ?? '')
}

function printAsItIs(data: string | Uint8Array): void {
  try {
    writeTo('stdout', data)
  } catch (error) {
    throw ioError('write', 'standard output', error)
  }
}

export function printError(text: string): void {
  try {
    writeTo('stderr', text)
  } catch {
    // There is nowhere left to say so, and the exit code still tells.
  }
}
