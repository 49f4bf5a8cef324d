// `*`, `?` and `**` in a named path. Neither cmd nor PowerShell on Windows expands them for a program.
import { resolve } from 'node:path'
import type ignore from 'ignore'
import { asFolder, baseName } from '../scan/paths.js'
import { CliError } from '../system/errors.js'
import { requireOwn, type Storage } from './project.js'
import { IGNORES_CASE, relativePath } from './tree.js'

export function hasWildcards(name: string): boolean {
  // \\?\ starts a long path on Windows.
  return /[*?]/.test(name.replace(/^[\\/]{2}\?/, ''))
}

/** The absolute path of the folder before the first wildcard, and the names from there on. */
export function splitAtWildcard(cwd: string, pattern: string): [folder: string, names: string[]] {
  const names = relativePath(cwd, resolve(cwd, pattern)).split('/')
  const first = names.findIndex(hasWildcards)
  if (first < 0) return [resolve(cwd, pattern), []]
  return [resolve(cwd, asFolder(names.slice(0, first).join('/'))), names.slice(first)]
}

/** The paths that match the absolute pattern, relative to the working folder. Throws a CliError if there are none. */
export function expandWildcards(typed: string, pattern: string, storage: Storage): string[] {
  const [top, names] = splitAtWildcard(storage.cwd, pattern)
  const inside = (folder: string): readonly string[] =>
    storage.list(folder).filter(path => nameOf(path) !== '.git')
  const withSubfolders = (folder: string): string[] => [
    folder,
    ...inside(folder)
      .filter(path => isFolder(path) && nameOf(path) !== 'node_modules')
      .flatMap(withSubfolders),
  ]
  let paths = [asFolder(relativePath(storage.cwd, top))]
  for (const [index, name] of names.entries()) {
    const folders = paths.filter(isFolder)
    const matches = testFor(name)
    if (name !== '**') paths = folders.flatMap(inside).filter(path => matches(nameOf(path)))
    // At the end it means all that is in the folder, as naming the folder does.
    else if (index < names.length - 1) paths = [...new Set(folders.flatMap(withSubfolders))]
    else paths = folders.filter(folder => inside(folder).length > 0)
  }
  if (paths.length === 0 || names.length === 0)
    throw new CliError(`cannot read ${typed}: no file or folder matches it`)
  return paths.map(path => path || '.')
}

function testFor(wildcard: string): (name: string) => boolean {
  // Windows takes *.* to match a name without a dot too.
  const pattern = wildcard === '*.*' && process.platform === 'win32' ? '*' : wildcard
  const rules = (requireOwn('ignore') as typeof ignore)({
    ignorecase: IGNORES_CASE,
    allowRelativePaths: true,
  }).add(`/${pattern.replace(/[[\]\\]/g, '\\$&')}`)
  return name => rules.ignores(name)
}

function isFolder(path: string): boolean {
  return path === '' || path.endsWith('/')
}

function nameOf(path: string): string {
  return baseName(path.replace(/\/$/, ''))
}
