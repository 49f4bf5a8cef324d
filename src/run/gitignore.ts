// What git's ignore files say. Whether a file is committed all the same is for the caller to ask.
import { join, resolve } from 'node:path'
import { decode } from '../text/decode.js'
import { readRegularFile } from '../system/read.js'
import { commonFolderOf } from './git-folder.js'
import { gitAnswer } from './git.js'
import { matcherOf, type Matcher } from './patterns.js'
import { ancestorsOf, repositoryOf } from './tree.js'

const MAX_PATTERN_BYTES = 2 ** 20

/** The ignore files that bear on one folder. */
export class GitIgnore {
  private constructor(
    /** The innermost first. */
    private readonly matchers: readonly Matcher[],
    /** Within an ignored folder, everything is ignored. */
    private readonly everything = false,
  ) {}

  /** What the folders above a named one say. They have no say if they ignore it: the user asked for it by name. */
  static above(folder: string): GitIgnore {
    const repository = repositoryOf(folder)
    if (!repository) return new GitIgnore([])
    const above = [...ancestorsOf(folder)]
      .slice(1)
      .filter(ancestor => ancestor.length >= repository.length)
    const outer = new GitIgnore([
      ...above.map(ancestor => readMatcher(ancestor, () => '.gitignore')),
      readMatcher(repository, () => join(commonFolderOf(repository), 'info/exclude')),
      readMatcher(repository, () => excludesFileOf(repository)),
    ])
    return outer.matches(folder, true) ? new GitIgnore([]) : outer
  }

  /** Steps into a folder, given the names of its plain files and folders. */
  within(folder: string, has: (name: string) => boolean): GitIgnore {
    const outer = has('.git') ? GitIgnore.above(folder) : this
    if (outer === this && this.matches(folder, true)) return new GitIgnore([], true)
    return has('.gitignore')
      ? new GitIgnore([readMatcher(folder, () => '.gitignore'), ...outer.matchers])
      : outer
  }

  matches(path: string, isFolder: boolean): boolean {
    for (const matcher of this.matchers) {
      const verdict = matcher(path, isFolder)
      if (verdict !== undefined) return verdict
    }
    return this.everything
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
