// Finds the files that a host reads on disk, and says what it leaves out.
import {
  closeSync,
  existsSync,
  lstatSync,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  statSync,
  type Dirent,
} from 'node:fs'
import { dirname, resolve, sep } from 'node:path'
import { hostOf, START_LENGTH } from '../scan/hosts/index.js'
import { asFolder } from '../scan/paths.js'
import { skippedFile, unreadableFile, type Outcome } from '../scan/runner.js'
import { decode } from '../text/decode.js'
import { CliError, errorCode, ioError, reasonOf } from '../system/errors.js'
import { Committed } from './committed.js'
import { IgnoreFiles, isIgnored, type Ignored } from './gitignore.js'
import type { Plan } from './plan.js'
import { Disk, type Target } from './project.js'
import { Spelling } from './spelling.js'
import { isInside, isInTrees, relativePath, repositoryOf, treeOf } from './tree.js'
import { expandWildcards, hasWildcards, splitAtWildcard } from './wildcards.js'

type Rules = Pick<Plan, 'cwd' | 'gitignore' | 'settings' | 'excludes'>

export const SKIPPED = {
  dependencies: 'installed dependencies',
  excluded: 'excluded',
  ignored: 'ignored by git',
  otherKind: 'not a kind of file that noiex reads',
  link: 'symbolic link',
} as const

/** Excluded files too. Undefined if the folder cannot be read, or its tree has more than `maxEntries`. */
export function filesUnder(
  folder: string,
  rules: Omit<Rules, 'excludes'>,
  maxEntries: number,
): string[] | undefined {
  const walk = new Walk({ ...rules, excludes: () => false }, maxEntries)
  try {
    walk.root(folder)
  } catch (error) {
    if (error instanceof CliError) return undefined
    throw error
  }
  return walk.entriesLeft < 0 ? undefined : walk.finish().targets.map(({ path }) => path)
}

export class Walk {
  readonly trees: string[]
  /** Absolute: the folders that were named. */
  readonly walked = new Set<string>()
  /** Those, and the folders of the files that were named. */
  readonly folders = new Set<string>()
  private readonly committed = new Committed()
  private readonly ignoreFiles = new IgnoreFiles(this.committed)
  private readonly spelling = new Spelling()
  private readonly targets = new Map<string, Target>()
  private readonly settled = new Map<string, Outcome>()
  private readonly links = new Set<string>()

  constructor(
    private readonly plan: Rules,
    public entriesLeft = Infinity,
  ) {
    this.trees = [treeOf(plan.cwd)]
  }

  /** What the user names is scanned even if it is a link, or git ignores it. */
  root(name: string): void {
    const absolute = this.spelling.of(resolve(this.plan.cwd, name))
    if (hasWildcards(name) && !existsSync(absolute)) return this.matches(name, absolute)
    const path = relativePath(this.plan.cwd, absolute)
    let isFolder: boolean
    try {
      isFolder = statSync(name === '' ? name : absolute).isDirectory()
      const folder = isFolder ? absolute : dirname(absolute)
      this.admit(folder)
      if (isFolder) this.walked.add(folder)
    } catch (error) {
      throw ioError('read', name || '""', error)
    }
    if (this.plan.excludes(absolute, isFolder))
      return this.skip(isFolder ? asFolder(path) : path, SKIPPED.excluded)
    if (isFolder)
      return this.folder(
        absolute,
        asFolder(path),
        this.plan.gitignore ? this.ignoreFiles.above(absolute) : undefined,
      )
    const host = hostOf(path, () => startOf(absolute))
    if (host) this.targets.set(path, { path, host })
    else this.skip(path, SKIPPED.otherKind)
  }

  finish(): { targets: Target[]; settled: Outcome[] } {
    const seen = new Set(
      this.links.size > 0
        ? [...this.targets.keys()].map(path => realPathOf(resolve(this.plan.cwd, path)))
        : [],
    )
    for (const path of [...this.links].sort()) this.link(path, seen)
    const files = [...this.targets.keys()].sort()
    const settled = [...this.settled.values()].filter(({ path }) => !this.targets.has(path))
    return {
      targets: files.map(path => this.targets.get(path)!),
      settled,
    }
  }

  private admit(folder: string): void {
    if (!isInTrees(this.trees, realpathSync.native(folder))) this.trees.push(treeOf(folder))
    // A network share is looked at only under a name that the user gave, which need not be its real one.
    if (folder.startsWith('\\\\') && !isInTrees(this.trees, folder))
      this.trees.push(repositoryOf(folder) ?? folder)
    this.folders.add(folder)
  }

  /** Each counts as named, as if a shell had expanded the pattern. A link does not: nobody chose where it leads. */
  private matches(pattern: string, absolute: string): void {
    const { cwd, excludes } = this.plan
    const [top] = splitAtWildcard(cwd, absolute)
    const disk = new Disk(cwd, existsSync(top) ? [realpathSync.native(top), top] : [])
    for (const path of expandWildcards(pattern, absolute, disk)) {
      const match = resolve(cwd, path)
      if (!lstatSync(match, { throwIfNoEntry: false })?.isSymbolicLink()) this.root(path)
      else if (excludes(match, false)) this.skip(path, SKIPPED.excluded)
      else {
        this.admit(dirname(match))
        this.links.add(path)
      }
    }
  }

  // The system's limit on a path's length bounds the depth, since links are not followed.
  private folder(
    absolute: string,
    prefix: string,
    outer: Ignored | undefined,
    isInstalled = false,
  ): void {
    let entries: Dirent[]
    try {
      entries = readdirSync(absolute, { withFileTypes: true })
    } catch (error) {
      return this.fail(prefix || './', `the folder cannot be listed: ${reasonOf(error)}`)
    }
    if ((this.entriesLeft -= entries.length) < 0) return
    const ignored =
      outer &&
      this.ignoreFiles.within(outer, absolute, name =>
        entries.some(entry => entry.name === name && !entry.isSymbolicLink()),
      )
    // Above the working folder, a path is not simply its folder's with a name added.
    const isAbove = prefix.endsWith('../')
    for (const entry of entries) {
      const child = absolute.endsWith(sep) ? absolute + entry.name : absolute + sep + entry.name
      if (entry.name !== '.git' && this.entriesLeft >= 0)
        this.entry(
          entry,
          child,
          isAbove ? relativePath(this.plan.cwd, child) : prefix + entry.name,
          ignored,
          isInstalled || entry.name === 'node_modules',
        )
    }
  }

  private entry(
    entry: Dirent,
    absolute: string,
    path: string,
    ignored: Ignored | undefined,
    isInstalled: boolean,
  ): void {
    const isFolder = entry.isDirectory()
    const host = isFolder
      ? undefined
      : hostOf(path, () => (entry.isFile() ? startOf(absolute) : ''))
    if (!isFolder && !host && !entry.isSymbolicLink()) return
    const shown = isFolder ? asFolder(path) : path
    const isOwn = !isInstalled || this.committed.has(absolute)
    if (!isOwn) this.skip(shown, SKIPPED.dependencies)
    else if (this.plan.excludes(absolute, isFolder)) this.skip(shown, SKIPPED.excluded)
    else if (isOwn !== true)
      this.fail(shown, `it may hold committed files, and noiex ${isOwn.message}`)
    // As in git, what is committed is not ignored. Else a pull request could hide a script by naming it in .gitignore.
    else if (
      ignored &&
      isIgnored(ignored, absolute, isFolder) &&
      this.committed.has(absolute) === false
    )
      this.skip(shown, SKIPPED.ignored)
    else if (isFolder) this.folder(absolute, shown, ignored, isInstalled)
    else if (entry.isSymbolicLink()) this.links.add(path)
    else if (entry.isFile()) this.targets.set(path, { path, host: host! })
    else this.skip(path, entry.isFIFO() ? 'named pipe' : 'device or socket')
  }

  /** A link is followed only to a file in the tree that would not be scanned otherwise. `seen` has the real paths of those that are. */
  private link(path: string, seen: Set<string | undefined>): void {
    const absolute = resolve(this.plan.cwd, path)
    const host = hostOf(path, () => '')
    try {
      const real = realpathSync.native(absolute)
      const isFolder = statSync(real).isDirectory()
      if (!isFolder && !host) return
      if (!isInTrees(this.trees, real)) this.skip(path, `${SKIPPED.link} that leaves the tree`)
      else if (isFolder)
        this.skip(
          path,
          `${SKIPPED.link} ${isInside(real, dirname(absolute)) ? 'that forms a loop' : 'to a folder'}`,
        )
      else if (seen.has(real)) this.skip(path, `${SKIPPED.link} to a file that is scanned`)
      else this.targets.set(path, { path, host: host! })
      seen.add(real)
    } catch (error) {
      this.skip(
        path,
        `${SKIPPED.link} that ${errorCode(error) === 'ELOOP' ? 'forms a loop' : 'leads nowhere'}`,
      )
    }
  }

  private fail(path: string, reason: string): void {
    this.settled.set(path, unreadableFile(path, reason, this.plan.settings))
  }

  private skip(path: string, reason: string): void {
    this.settled.set(path, skippedFile(path, reason))
  }
}

function realPathOf(path: string): string | undefined {
  try {
    return realpathSync.native(path)
  } catch {
    return undefined
  }
}

/** Empty for what cannot be read, or is not a regular file. */
function startOf(path: string): string {
  let descriptor: number | undefined
  try {
    if (!statSync(path).isFile()) return ''
    descriptor = openSync(path, 'r')
    const buffer = Buffer.alloc(START_LENGTH)
    return decode(buffer.subarray(0, readSync(descriptor, buffer))).text
  } catch {
    return ''
  } finally {
    if (descriptor !== undefined) closeSync(descriptor)
  }
}
