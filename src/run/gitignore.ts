// What git's ignore files say. Whether a file is committed all the same is for the caller to ask.
import { join, resolve } from 'node:path'
import { decode } from '../text/decode.js'
import { readRegularFile } from '../system/read.js'
import type { Committed } from './committed.js'
import { commonFolderOf } from './git-folder.js'
import { gitAnswer } from './git.js'
import { matcherOf, type Matcher } from './patterns.js'
import { ancestorsOf, repositoryOf } from './tree.js'

const MAX_PATTERN_BYTES = 2 ** 20

/** The ignore files that bear on one folder. */
export interface Ignored {
  /** The innermost first. */
  readonly matchers: readonly Matcher[]
  /** Whether a `.gitignore` further in has a say. */
  readonly isOpen: boolean
}

const NOTHING: Ignored = { matchers: [], isOpen: true }
const EVERYTHING: Ignored = { matchers: [() => true], isOpen: false }
/** Where git is missing, GitHub's checkout downloads the committed files, and leaves no `.git` to say so. */
const DOWNLOADED: Ignored = { matchers: [], isOpen: false }

export function isIgnored({ matchers }: Ignored, path: string, isFolder: boolean): boolean {
  for (const matcher of matchers) {
    const verdict = matcher(path, isFolder)
    if (verdict !== undefined) return verdict
  }
  return false
}

export class IgnoreFiles {
  private readonly byRepository = new Map<string, readonly Matcher[]>()

  constructor(private readonly committed: Committed) {}

  /** What the folders above a named one say. They have no say if they ignore it: the user asked for it by name. */
  above(folder: string): Ignored {
    const repository = repositoryOf(folder)
    if (!repository) return process.env.GITHUB_ACTIONS ? DOWNLOADED : NOTHING
    const above = [...ancestorsOf(folder)]
      .slice(1)
      .filter(ancestor => ancestor.length >= repository.length)
      .map(ancestor => readMatcher(ancestor, () => '.gitignore'))
    const outer = { matchers: [...above, ...this.unshared(repository)], isOpen: true }
    return folder !== repository && isIgnored(outer, folder, true) ? NOTHING : outer
  }

  /** Steps into a folder, given the names of its plain files and folders. */
  within(around: Ignored, folder: string, has: (name: string) => boolean): Ignored {
    const isRepository = has('.git')
    if (!isRepository && isIgnored(around, folder, true)) return EVERYTHING
    const outer = isRepository ? this.above(folder) : around
    return outer.isOpen && has('.gitignore')
      ? { matchers: [readMatcher(folder, () => '.gitignore'), ...outer.matchers], isOpen: true }
      : outer
  }

  /** `info/exclude` and `core.excludesFile`. Most scans meet only tracked files, and need not start git to find the second. */
  private unshared(repository: string): readonly Matcher[] {
    let matchers = this.byRepository.get(repository)
    if (!matchers) {
      matchers = [
        readMatcher(repository, () => join(commonFolderOf(repository), 'info/exclude')),
        readMatcher(repository, () => excludesFileOf(repository)),
      ].map(
        matcher => (path, isFolder) =>
          this.committed.hasIn(repository, path) ? undefined : matcher(path, isFolder),
      )
      this.byRepository.set(repository, matchers)
    }
    return matchers
  }
}

function excludesFileOf(folder: string): string {
  const { XDG_CONFIG_HOME, HOME, USERPROFILE } = process.env
  return (
    gitAnswer({ folder }, ['config', '--path', '--get', 'core.excludesFile']) ??
    join(XDG_CONFIG_HOME || join(HOME ?? USERPROFILE ?? '/', '.config'), 'git/ignore')
  )
}

/** The file is looked for only once it is needed. */
function readMatcher(folder: string, locate: () => string): Matcher {
  const read = (): Matcher => {
    try {
      const bytes = readRegularFile(resolve(folder, locate()), MAX_PATTERN_BYTES)
      return matcherOf(folder, decode(bytes).text)
    } catch {
      // Without its patterns, more is scanned and nothing is missed.
      return matcherOf(folder, [])
    }
  }
  let matcher: Matcher | undefined
  return (path, isFolder) => (matcher ??= read())(path, isFolder)
}
