// Every scan starts from an absolute folder, so there is no working folder here.
import { files } from './files.js'

const IS_WINDOWS = files.isWindows()
const SEPARATORS = IS_WINDOWS ? /[\\/]/ : '/'
const ROOT = IS_WINDOWS ? /^(?:[\\/]{2}[^\\/]+[\\/]+[^\\/]+[\\/]?|[a-z]:[\\/]?|[\\/])/i : /^\//

export const sep = IS_WINDOWS ? '\\' : '/'

export function parse(path: string): { root: string } {
  return { root: ROOT.exec(path)?.[0] ?? '' }
}

export function isAbsolute(path: string): boolean {
  return /^[\\/]|[\\/]$/.test(parse(path).root)
}

/** The root, which ends with a separator, and the names after it, with no `.` and no needless `..`. */
function partsOf(path: string): [root: string, names: string[]] {
  const { root } = parse(path)
  const names: string[] = []
  for (const name of path.slice(root.length).split(SEPARATORS)) {
    if (name === '..' && names.length > 0 && names.at(-1) !== '..') names.pop()
    else if (name !== '' && name !== '.' && !(name === '..' && root)) names.push(name)
  }
  return [root && root.replaceAll('/', sep).replace(/[\\/]?$/, sep), names]
}

export function join(...paths: string[]): string {
  const joined = paths
    .filter(Boolean)
    .reduce((all, path) => (all === '' || all.endsWith(sep) ? all + path : all + sep + path), '')
  const [root, names] = partsOf(joined)
  return root + names.join(sep) || '.'
}

export function resolve(...paths: string[]): string {
  return paths.reduce((folder, path) => {
    const { root } = parse(path)
    // On Windows, `\name` is on the drive of the folder before it.
    if (root.length === 1) return join(parse(folder).root || root, path.slice(1))
    return root ? join(path) : join(folder, path)
  }, '')
}

export function dirname(path: string): string {
  const [root, names] = partsOf(path)
  return root + names.slice(0, -1).join(sep) || '.'
}

export function basename(path: string): string {
  return partsOf(path)[1].at(-1) ?? ''
}

export function relative(from: string, to: string): string {
  const same = (a: string, b = '') => (IS_WINDOWS ? a.toLowerCase() === b.toLowerCase() : a === b)
  const [[fromRoot, left], [toRoot, entered]] = [partsOf(from), partsOf(to)]
  if (!same(fromRoot, toRoot)) return join(to)
  let shared = 0
  while (shared < left.length && same(left[shared], entered[shared])) shared++
  return [...left.slice(shared).map(() => '..'), ...entered.slice(shared)].join(sep)
}
