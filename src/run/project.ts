// The files of a scan, wherever their bytes are kept.
import { readdirSync, realpathSync } from 'node:fs'
import { createRequire } from 'node:module'
import { resolve } from 'node:path'
import { SourceFile } from '../scan/flow/site.js'
import { Project } from '../scan/project/project.js'
import type { Extensions } from '../scan/extensions.js'
import type { HostId } from '../scan/hosts/index.js'
import { asFolder } from '../scan/paths.js'
import { decode } from '../text/decode.js'
import { reasonOf } from '../system/errors.js'
import { readRegularFile } from '../system/read.js'
import { isInTrees, relativePath } from './tree.js'

export const MAX_SCANNED_BYTES = 16 * 2 ** 20

export interface Target {
  readonly path: string
  readonly host: HostId
}

export interface Storage {
  /** The folder that paths are relative to. */
  readonly cwd: string
  /** Throws a CliError that says why not. */
  bytes(path: string): Uint8Array
  /** Whether a script may lead the scan to this path. */
  reaches(path: string): boolean
  list(folder: string): readonly string[]
}

export class Disk implements Storage {
  /** `trees` are the real paths that reading may not leave. */
  constructor(
    readonly cwd: string,
    readonly trees: readonly string[],
  ) {}

  bytes(path: string): Uint8Array {
    return readRegularFile(resolve(this.cwd, path), MAX_SCANNED_BYTES)
  }

  reaches(path: string): boolean {
    // On Windows, merely looking at \\host\share sends the user's credentials to that host.
    const absolute = resolve(this.cwd, path)
    if (/^[\\/]{2}/.test(path) && !isInTrees(this.trees, absolute)) return false
    try {
      return isInTrees(this.trees, realpathSync.native(absolute))
    } catch {
      return false
    }
  }

  list(folder: string): readonly string[] {
    try {
      const entries = this.reaches(folder)
        ? readdirSync(resolve(this.cwd, folder), { withFileTypes: true })
        : []
      return entries
        .map(entry => asFolder(folder) + entry.name + (entry.isDirectory() ? '/' : ''))
        .sort()
    } catch {
      return []
    }
  }
}

/** A storage in which one path has other contents: standard input, or an editor's unsaved text. */
export function overlay(storage: Storage, path: string, bytes: Uint8Array): Storage {
  return {
    cwd: storage.cwd,
    bytes: asked => (asked === path ? bytes : storage.bytes(asked)),
    reaches: asked => asked === path || storage.reaches(asked),
    list: folder => storage.list(folder),
  }
}

/** Undefined for a file that cannot be read. Its `unparsed` finding says so. */
export function bytesOf(storage: Storage, path: string): Uint8Array | undefined {
  try {
    return storage.bytes(path)
  } catch {
    return undefined
  }
}

/** Why reading or writing failed, for a message that already names the file. */
export function causeOf(error: unknown): string {
  return reasonOf(error).replace(/^cannot (?:read|write) .*: /s, '')
}

/** Resolves from noiex's own installation, never from the project that is being scanned. */
export function requireOwn(name: string): unknown {
  return createRequire(import.meta.url)(name)
}

export function projectOf(
  storage: Storage,
  files: () => readonly string[],
  extensions: Extensions,
): Project {
  const shortest = (path: string): string =>
    path.startsWith('../') ? relativePath(storage.cwd, resolve(storage.cwd, path)) : path
  const read = (written: string): SourceFile | undefined => {
    const path = shortest(written)
    if (!storage.reaches(path)) return undefined
    try {
      const { text, binary } = decode(storage.bytes(path))
      return binary ? undefined : new SourceFile(path, text)
    } catch {
      return undefined
    }
  }
  return new Project(
    { files, read, shortest, list: folder => storage.list(folder), heapLimit, require: requireOwn },
    extensions,
  )
}

export function heapLimit(): number {
  return process.getBuiltinModule('node:v8').getHeapStatistics().heap_size_limit
}
