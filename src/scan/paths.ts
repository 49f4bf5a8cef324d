/** `Project.list` for files that are known by their paths alone. */
export function foldersOf(paths: Iterable<string>): (folder: string) => readonly string[] {
  const folders = new Map<string, string[]>()
  for (const path of paths) {
    for (let entry = path; entry !== '';) {
      const folder = entry.slice(0, entry.slice(0, -1).lastIndexOf('/') + 1)
      const known = folders.get(folder)
      if (known) known.push(entry)
      else folders.set(folder, [entry])
      entry = known ? '' : folder
    }
  }
  return folder => folders.get(asFolder(folder)) ?? []
}

/** A folder's path as a prefix: `a/b/`, and `''` for the working folder. */
export function asFolder(path: string): string {
  return path === '' || path === '.' ? '' : path.endsWith('/') ? path : `${path}/`
}

/** The folder of a file or a folder, as a prefix. */
export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/', path.length - 2) + 1)
}

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1)
}

/** The folders that hold a path, from its own up to the top, as prefixes. */
export function foldersAround(path: string): string[] {
  const folder = folderOf(path)
  return /^\/*$|\.\.\/$/.test(folder) ? [folder] : [folder, ...foldersAround(folder)]
}

/** Joins with `/`, and resolves `.` and `..`. Either slash parts the names of `relative`. */
export function resolvePath(folder: string, relative: string): string {
  const kept: string[] = []
  for (const name of `${folder}/${relative}`.split(/[\\/]/)) {
    if (name === '..' && kept.length > 0 && kept.at(-1) !== '..') kept.pop()
    else if (name !== '' && name !== '.') kept.push(name)
  }
  // A network share is known by its two leading slashes.
  return (folder.startsWith('//') ? '//' : '') + kept.join('/')
}

/** Those of the paths that have the most folders in common with `from`. */
export function nearest(paths: readonly string[], from: string): string[] {
  for (const folder of [...foldersAround(from), '']) {
    const inside = paths.filter(path => path.startsWith(folder))
    if (inside.length > 0) return inside
  }
  return []
}

/** By its name: `x.Tests.ps1`, `x.test.js`, `x.spec.ts`. */
export function isTest(path: string): boolean {
  return /\.tests?\.ps1$|(?:^|[/.])(?:test|spec|test-d)\.[mc]?[jt]sx?$/i.test(path)
}

/** A test, or a helper in a folder of tests. */
export function isAmongTests(path: string): boolean {
  return isTest(path) || /(?:^|\/)(?:tst|e2e|_*tests?_*)\//i.test(path)
}
