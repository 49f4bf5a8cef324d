// Paths, and the bounds that a scan keeps to.
import { existsSync, realpathSync } from 'node:fs'
import { dirname, isAbsolute, join, relative, sep } from 'node:path'
import { ioError } from '../system/errors.js'

/** As git takes it on these systems. */
export const IGNORES_CASE = process.platform === 'win32' || process.platform === 'darwin'

/** The same for all the names that git takes for one file. */
export function comparable(path: string): string {
  return IGNORES_CASE ? path.normalize().toLowerCase() : path
}

/** As reports spell a path: relative, with `/`. */
export function relativePath(from: string, to: string): string {
  const path = relative(from, to)
  return sep === '/' ? path : path.replaceAll(sep, '/')
}

export function isInside(folder: string, path: string): boolean {
  const way = relativePath(folder, path)
  return way !== '..' && !way.startsWith('../') && !isAbsolute(way)
}

export function* ancestorsOf(folder: string): Generator<string> {
  for (
    let current = folder, previous;
    current !== previous;
    previous = current, current = dirname(current)
  )
    yield current
}

export function repositoryOf(folder: string): string | undefined {
  for (const ancestor of ancestorsOf(folder))
    if (existsSync(join(ancestor, '.git'))) return ancestor
  return undefined
}

/** The real path of a folder's repository, or of the folder itself where there is none. */
export function treeOf(folder: string): string {
  try {
    return realpathSync.native(repositoryOf(folder) ?? folder)
  } catch (error) {
    throw ioError('read', folder, error)
  }
}

/** Whether a real path is in one of the trees. Git's own folder is not: a checkout may keep a token there. */
export function isInTrees(trees: readonly string[], realPath: string): boolean {
  return trees.some(
    tree =>
      isInside(tree, realPath) && !/(?:^|\/)\.git(?:\/|$)/i.test(relativePath(tree, realPath)),
  )
}
