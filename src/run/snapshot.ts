// The files as git holds them: in the index, or in a commit.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { hostOf, START_LENGTH, type HostId } from '../scan/hosts/index.js'
import { baseName, foldersOf } from '../scan/paths.js'
import { decode } from '../text/decode.js'
import { CliError } from '../system/errors.js'
import { git, gitFields, type Repository } from './git.js'
import { MAX_SCANNED_BYTES, type Storage } from './project.js'
import { relativePath } from './tree.js'

export interface Submodule {
  readonly repository: Repository
  readonly commit: string
  /** Why its files are missing from the snapshot. */
  readonly failure?: CliError
}

interface Entry {
  readonly repository: Repository
  readonly id: string
  readonly mode: string
  readonly unmerged: boolean
}

const SUBMODULE = '160000'
const READ_AHEAD_FILES = 200
const READ_AHEAD_BYTES = 2 ** 23
// The project's index reads every script, and the analysis then comes back to some in any order.
const MAX_KEPT_BYTES = 2 ** 26

export class Snapshot implements Storage {
  /** Those that are checked out. */
  readonly submodules: Submodule[] = []
  private readonly entries = new Map<string, Entry>()
  private readonly sizes = new Map<string, number>()
  private blobs = new Map<string, Uint8Array>()
  private keptBytes = 0
  private expected: readonly string[] = []
  private folders: Storage['list'] | undefined

  /** Without a commit, the index. */
  constructor(
    repository: Repository,
    readonly cwd: string,
    commit?: string,
  ) {
    this.add(repository, commit)
  }

  private add(repository: Repository, commit: string | undefined): void {
    for (const line of gitFields(
      repository,
      commit ? ['ls-tree', '-r', '-z', commit] : ['ls-files', '--stage', '-z'],
    )) {
      const tab = line.indexOf('\t')
      const [mode, second, third] = line.slice(0, tab).split(' ')
      const absolute = join(repository.folder, line.slice(tab + 1))
      const entry = commit
        ? { repository, mode, id: third, unmerged: false }
        : { repository, mode, id: second, unmerged: third !== '0' }
      if (mode === SUBMODULE && existsSync(join(absolute, '.git')))
        this.addSubmodule({ folder: absolute, isSubmodule: true }, entry.id)
      else this.entries.set(relativePath(this.cwd, absolute), entry)
    }
  }

  private addSubmodule(repository: Repository, commit: string): void {
    let failure: CliError | undefined
    try {
      this.add(repository, commit)
    } catch (error) {
      if (!(error instanceof CliError)) throw error
      failure = error
    }
    this.submodules.push({ repository, commit, failure })
  }

  /** Every file that a host reads. They are expected to be read next. */
  files(): string[] {
    const paths = [...this.entries.keys()].filter(path => this.reaches(path)).sort()
    this.expect(paths.filter(path => !baseName(path).includes('.')))
    const files = paths.filter(path => this.hostOf(path))
    this.expect(files)
    return files
  }

  hostOf(path: string): HostId | undefined {
    return hostOf(path, () => {
      try {
        return decode(this.bytes(path).subarray(0, START_LENGTH)).text
      } catch {
        return ''
      }
    })
  }

  /** Says which files will be read, in which order, so that one git process can fetch many. */
  expect(paths: readonly string[]): void {
    this.expected = paths.filter(path => this.reaches(path))
  }

  /** Links and submodules are not files. */
  reaches(path: string): boolean {
    return this.entries.get(path)?.mode.startsWith('100') ?? false
  }

  list(folder: string): readonly string[] {
    return (this.folders ??= foldersOf(this.entries.keys()))(folder)
  }

  bytes(path: string): Uint8Array {
    const refuse = (reason: string) => new CliError(`cannot read ${path}: ${reason}`)
    if (!this.reaches(path)) throw refuse('git has no such file')
    const { id, unmerged } = this.entries.get(path)!
    if (unmerged) throw refuse('it has a merge conflict')
    if (!this.blobs.has(id)) this.fetch(path)
    if (this.blobs.has(id)) return this.blobs.get(id)!
    throw refuse(
      this.sizes.get(id)
        ? `it is larger than the limit of ${MAX_SCANNED_BYTES / 2 ** 20} MiB`
        : 'git has lost its contents',
    )
  }

  private fetch(path: string): void {
    const from = this.expected.indexOf(path)
    const paths = from < 0 ? [path] : this.expected.slice(from, from + READ_AHEAD_FILES)
    const { repository } = this.entries.get(path)!
    const wanted = paths
      .map(next => this.entries.get(next)!)
      .filter(entry => entry.repository === repository && !this.blobs.has(entry.id))
    const ids = this.affordable(repository, [...new Set(wanted.map(({ id }) => id))])
    const output = git(repository, ['cat-file', '--batch'], ids.map(id => `${id}\n`).join(''))
    // A neighbour that is read in passing must not push out the files that come next.
    if (from >= 0 && this.keptBytes > MAX_KEPT_BYTES) [this.blobs, this.keptBytes] = [new Map(), 0]
    this.keptBytes += output.length
    let offset = 0
    for (const id of ids) {
      const start = output.indexOf('\n', offset) + 1
      offset = start + this.sizes.get(id)! + 1
      this.blobs.set(id, output.subarray(start, offset - 1))
    }
  }

  private affordable(repository: Repository, ids: readonly string[]): string[] {
    for (const line of git(repository, ['cat-file', '--batch-check'], `${ids.join('\n')}\n`)
      .toString()
      .split('\n')) {
      const [id, type, size] = line.split(' ')
      if (type === 'blob') this.sizes.set(id, Number(size))
    }
    let total = 0
    return ids
      .filter(id => (this.sizes.get(id) ?? Infinity) <= MAX_SCANNED_BYTES)
      .filter((id, index) => (total += this.sizes.get(id)!) <= READ_AHEAD_BYTES || index === 0)
  }
}
