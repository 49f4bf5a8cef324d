import { errorCode } from '../../../system/errors.js'
import { files, orThrow, type Kind } from './files.js'
import { join } from './path.js'

export const constants = { O_RDONLY: 0 }

/** Serves as Node's Dirent and as its Stats. */
class Entry {
  constructor(
    readonly name: string,
    private readonly path: string,
    private readonly kind: Kind = orThrow(files.kind(path)),
  ) {}

  get size(): number {
    return this.isFile() ? orThrow(files.size(this.path)) : 0
  }

  isFile(): boolean {
    return this.kind === 'file'
  }

  isDirectory(): boolean {
    return this.kind === 'folder'
  }

  isSymbolicLink(): boolean {
    return this.kind === 'link'
  }

  isFIFO(): boolean {
    return false
  }
}

interface StatOptions {
  readonly throwIfNoEntry?: boolean
}

function entryAt(locate: () => string, options: StatOptions | undefined): Entry | undefined {
  try {
    return new Entry('', locate())
  } catch (error) {
    if (options?.throwIfNoEntry === false && errorCode(error) === 'ENOENT') return undefined
    throw error
  }
}

const realPath = (path: string): string => orThrow(files.realPath(path))

export const realpathSync = { native: realPath }

export function statSync(path: string, options?: StatOptions): Entry | undefined {
  return entryAt(() => realPath(path), options)
}

export function lstatSync(path: string, options?: StatOptions): Entry | undefined {
  return entryAt(() => path, options)
}

export function existsSync(path: string): boolean {
  return typeof files.realPath(path) === 'string'
}

export function readdirSync(folder: string, options?: { withFileTypes: true }): string[] | Entry[] {
  const names = orThrow(files.names(folder)).sort()
  return options ? names.map(name => new Entry(name, join(folder, name))) : names
}

// A file is read in one call, so its real path can stand for a descriptor.
export const openSync = realPath
export const fstatSync = lstatSync
export const closeSync = (): void => undefined

export function readFileSync(descriptor: string): Uint8Array {
  return orThrow(files.read(descriptor, 2 ** 31 - 1))
}

export function readSync(descriptor: string, buffer: Uint8Array): number {
  const bytes = orThrow(files.read(descriptor, buffer.length))
  buffer.set(bytes)
  return bytes.length
}
