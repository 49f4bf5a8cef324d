// What is read straight from git's own folder. Git itself may be missing, or refuse a checkout that another user owns.
import { existsSync, readdirSync, statSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { CliError, ioError } from '../system/errors.js'
import { readRegularFile } from '../system/read.js'

const MAX_INDEX_BYTES = 2 ** 30
const HEADER_BYTES = 12
const STAT_BYTES = 40
const HAS_MORE_FLAGS = 0x4000

/** The folder that a linked worktree shares with the main one. Throws a CliError. */
export function commonFolderOf(repository: string): string {
  const own = gitFolderOf(repository)
  const pointer = join(own, 'commondir')
  return existsSync(pointer) ? pointedTo(own, textOf(pointer)) : own
}

/** The paths in the index, relative to the repository. Throws a CliError. */
export function indexedPaths(repository: string): string[] {
  const folder = gitFolderOf(repository)
  const config = join(commonFolderOf(repository), 'config')
  const isSha256 = existsSync(config) && /^\s*objectformat\s*=\s*sha256/im.test(textOf(config))
  // A split index keeps most of its entries in a shared file. One that is out of date only adds names.
  return namesIn(folder)
    .filter(name => /^(?:index|sharedindex\.[\da-f]+)$/.test(name))
    .flatMap(name => {
      const path = join(folder, name)
      const paths = pathsIn(bufferOf(path), isSha256 ? 32 : 20)
      if (!paths) throw new CliError(`cannot read ${path}: it is damaged, or in a newer format`)
      return paths
    })
}

/** In a submodule or a linked worktree, `.git` is a file that names it. */
function gitFolderOf(repository: string): string {
  const path = join(repository, '.git')
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return path
  return pointedTo(repository, textOf(path).replace(/^gitdir: /, ''))
}

function pointedTo(from: string, text: string): string {
  const path = resolve(from, text.trim())
  // On Windows, merely looking at \\host\share sends the user's credentials to that host.
  const hostOf = (full: string): string | undefined => /^\\\\[^\\]+/.exec(full)?.[0].toLowerCase()
  if (hostOf(path) && hostOf(path) !== hostOf(from))
    throw new CliError(`cannot read ${path}: it is on another computer`)
  return path
}

/** The format is in git's manual, as gitformat-index. */
function pathsIn(index: Buffer, hashBytes: number): string[] | undefined {
  if (index.length < HEADER_BYTES || index.toString('latin1', 0, 4) !== 'DIRC') return undefined
  const [version, count] = [index.readUInt32BE(4), index.readUInt32BE(8)]
  if (version < 2 || version > 4) return undefined
  const paths: string[] = []
  let name: Buffer = Buffer.alloc(0)
  for (let start = HEADER_BYTES; paths.length < count;) {
    let at = start + STAT_BYTES + hashBytes
    if (at + 2 > index.length) return undefined
    at += index.readUInt16BE(at) & HAS_MORE_FLAGS ? 4 : 2
    // Version 4 says how much to drop from the end of the name before, and what to add.
    let dropped = version === 4 ? index[at++] & 0x7f : name.length
    while (version === 4 && index[at - 1] & 0x80)
      dropped = (dropped + 1) * 0x80 + (index[at++] & 0x7f)
    const end = index.indexOf(0, at)
    if (end < 0 || dropped > name.length) return undefined
    const added = index.subarray(at, end)
    name =
      dropped === name.length
        ? added
        : Buffer.concat([name.subarray(0, name.length - dropped), added])
    paths.push(name.toString())
    start = version === 4 ? end + 1 : start + ((end - start + 8) & ~7)
  }
  return paths
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
  } catch (error) {
    throw ioError('read', folder, error)
  }
}

function bufferOf(path: string): Buffer {
  const { buffer, byteOffset, length } = readRegularFile(path, MAX_INDEX_BYTES)
  return Buffer.from(buffer, byteOffset, length)
}

function textOf(path: string): string {
  return bufferOf(path).toString()
}
