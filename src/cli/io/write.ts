// Output files are replaced whole or not at all: written beside the target, then renamed over it.
import * as fs from 'node:fs'
import { dirname, join } from 'node:path'
import { visible } from '../../text/frame.js'
import { errorCode, ioError } from '../exit.js'
import { onInterrupt } from './interrupt.js'
import { refuseCommittedLinks, routeTo } from './links.js'
import { isStandardStream, PIPE_WAIT_MS } from './read.js'
import { pause, print, printError, writeAll } from './terminal.js'

const BUSY_WAIT_MS = 1000
const BUSY_POLL_MS = 50

export interface Output {
  write(data: string | Uint8Array): void
  /** Puts the result in place. */
  commit(): Promise<void>
  /** Leaves the target as it was. It does nothing after `commit`, so it belongs in a `finally`. */
  discard(): void
}

/** Standard output for `-` or nothing. A pipe or a device cannot be replaced, so it is written directly. */
export function openOutput(path: string | undefined): Output {
  if (isStandardStream(path)) return { write: print, commit: async () => {}, discard() {} }
  return writing(path, () => {
    // These may stand for a file that the shell has opened, perhaps to append to it.
    const inherited = /^\/dev\/(?:(stdout)|(stderr)|fd\/(\d+))$/.exec(path)
    if (inherited)
      return directOutput(path, inherited[1] ? 1 : inherited[2] ? 2 : Number(inherited[3]))
    // Node would make a file of this name, which Windows' own programs cannot delete.
    if (process.platform === 'win32' && /^nul:?$/i.test(path))
      return directOutput(path, fs.openSync('\\\\.\\NUL', 'w'))
    refuseCommittedLinks(path)
    const existing = fs.statSync(path, { throwIfNoEntry: false })
    if (!existing || existing.isFile()) return new Replacement(path, existing)
    return directOutput(path, existing.isFIFO() ? openPipe(path) : fs.openSync(path, 'w'))
  })
}

export async function writeAtomic(
  path: string | undefined,
  data: string | Uint8Array,
): Promise<void> {
  const output = openOutput(path)
  try {
    output.write(data)
    await output.commit()
  } finally {
    output.discard()
  }
}

export function isSameFile(a: string | undefined, b: string | undefined): boolean {
  if (isStandardStream(a) || isStandardStream(b)) return false
  try {
    const [first, second] = [a, b].map(path => fs.statSync(path, { bigint: true }))
    return first.isFile() && first.dev === second.dev && first.ino === second.ino
  } catch {
    return false
  }
}

function writing<Result>(path: string, action: () => Result): Result {
  try {
    return action()
  } catch (error) {
    throw ioError('write', path, error)
  }
}

/** A plain open would wait for a reader for ever. */
function openPipe(path: string): number {
  for (const deadline = Date.now() + PIPE_WAIT_MS; Date.now() < deadline; pause()) {
    try {
      return fs.openSync(path, fs.constants.O_WRONLY | fs.constants.O_NONBLOCK)
    } catch (error) {
      if (errorCode(error) !== 'ENXIO') throw error
    }
  }
  throw new Error('it is a named pipe that nothing reads')
}

function directOutput(path: string, descriptor: number): Output {
  return {
    write: data => writing(path, () => writeAll(descriptor, data)),
    commit: async () => {},
    discard() {},
  }
}

class Replacement implements Output {
  private readonly target: string
  private readonly draft: string
  private readonly stopListening: () => void
  private descriptor: number | undefined
  private settled = false

  constructor(
    private readonly path: string,
    existing: fs.Stats | undefined,
  ) {
    // A link survives, and its target is replaced.
    this.target = routeTo(path).target
    this.draft = join(
      dirname(this.target),
      `.noiex-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`,
    )
    // A rename would succeed on a read-only file, which its owner did not mean to have changed.
    if (existing) fs.accessSync(this.target, fs.constants.W_OK)
    this.stopListening = onInterrupt(() => {
      this.discard()
      printError(`noiex: interrupted: ${visible(path)} was not changed\n`)
    })
    process.on('exit', this.discard)
    try {
      this.descriptor = fs.openSync(this.draft, 'wx', existing ? 0o600 : 0o666)
      if (existing) copyPermissions(this.descriptor, existing)
    } catch (error) {
      this.discard()
      throw error
    }
  }

  write(data: string | Uint8Array): void {
    writing(this.path, () => writeAll(this.descriptor!, data))
  }

  async commit(): Promise<void> {
    // Waiting here also gives a pending interrupt its turn, before anything is replaced.
    const error = await new Promise(done => fs.fsync(this.descriptor!, done))
    writing(this.path, () => {
      if (error && errorCode(error) !== 'EINVAL') throw error
      this.close()
      rename(this.draft, this.target)
    })
    this.settle()
  }

  readonly discard = (): void => {
    if (this.settled) return
    this.settle()
    try {
      this.close()
      fs.unlinkSync(this.draft)
    } catch {
      // The draft was never made, or cannot be removed. The error that brought us here says more.
    }
  }

  private close(): void {
    const { descriptor } = this
    this.descriptor = undefined
    if (descriptor !== undefined) fs.closeSync(descriptor)
  }

  private settle(): void {
    this.settled = true
    this.stopListening()
    process.off('exit', this.discard)
  }
}

/** Windows refuses to replace a file that is open, and virus scanners open each new one for a moment. */
function rename(draft: string, target: string): void {
  for (const deadline = Date.now() + BUSY_WAIT_MS; ; pause(BUSY_POLL_MS)) {
    try {
      return fs.renameSync(draft, target)
    } catch (error) {
      if (process.platform !== 'win32' || !/^E(?:PERM|BUSY|ACCES)$/.test(errorCode(error) ?? ''))
        throw error
      if (Date.now() < deadline) continue
      // The code is the same as for missing rights. Opening the file tells the two apart.
      if (fs.existsSync(target)) fs.closeSync(fs.openSync(target, 'r+'))
      throw Object.assign(new Error(), { code: 'EBUSY' })
    }
  }
}

function copyPermissions(descriptor: number, { uid, gid, mode }: fs.Stats): void {
  for (const copy of [
    () => fs.fchownSync(descriptor, uid, gid),
    () => fs.fchmodSync(descriptor, mode & 0o7777),
  ]) {
    try {
      copy()
    } catch {
      // Only root may give a file away, and some file systems have no owners or modes.
    }
  }
}
