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
