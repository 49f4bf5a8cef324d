// The files around the one that is being scanned. Paths are relative to the working folder, with `/`.
import type { Extensions } from '../extensions.js'
import type { SourceFile } from '../flow/site.js'
import { asFolder, resolvePath } from '../paths.js'

export interface ProjectFiles {
  /** Every file of the project that a host reads, whichever of them are being reported on. */
  files(): readonly string[]
  /** Undefined when the file is missing, unreadable or too large. Not cached. */
  read(path: string): SourceFile | undefined
  /** The paths of a folder's entries; a folder's ends in `/`. `''` is the working folder. */
  list(folder: string): readonly string[]
  /** The one spelling of a path that leaves the working folder and comes back into it. */
  shortest?(path: string): string
  /** How large the heap may grow, in bytes, where that can be told. */
  heapLimit?(): number
  /** Loads a package that is too slow to import up front. */
  require(name: '@typescript-eslint/typescript-estree' | 'yaml'): unknown
}

export class Project {
  readonly read: ProjectFiles['read']
  readonly require: ProjectFiles['require']
  private readonly kept = new Map<object, unknown>()
  private readonly listings = new Map<string, readonly string[]>()
  private paths: readonly string[] | undefined

  /** Without `shortcuts` nothing is left out for speed. Tests compare the two reports. */
  constructor(
    private readonly source: ProjectFiles,
    readonly extensions: Extensions,
    readonly shortcuts = true,
  ) {
    this.read = source.read
    this.require = source.require
  }

  get files(): readonly string[] {
    return (this.paths ??= this.source.files())
  }

  get heapLimit(): number {
    return this.source.heapLimit?.() ?? 0
  }

  list(folder: string): readonly string[] {
    let entries = this.listings.get(folder)
    if (!entries) this.listings.set(folder, (entries = this.source.list(folder)))
    return entries
  }

  /** What `make` gives for this project, made once. Hosts keep what they learn of it here. */
  once<Kept>(make: (project: Project) => Kept): Kept {
    if (!this.kept.has(make)) this.kept.set(make, make(this))
    return this.kept.get(make) as Kept
  }

  /** Whether the path names something inside the project. */
  has(path: string): boolean {
    return !path.startsWith('..') && this.find('', path) !== undefined
  }

  /** Follows a relative path as Windows would: in any case, with either slash. */
  find(folder: string, relative: string): string | undefined {
    let found: string | undefined = ''
    const written = resolvePath(folder, relative)
    for (const name of (this.source.shortest?.(written) ?? written).split('/')) {
      if (found === undefined || name === '') break
      const path: string = asFolder(found) + name
      const entries: readonly string[] =
        name === '..' ? [`${path}/`] : this.list(found.replace(/\/$/, ''))
      const fits = (entry: string): boolean =>
        entry.replace(/\/$/, '').toLowerCase() === path.toLowerCase()
      found = entries.includes(path) ? path : entries.find(fits)
    }
    return found
  }
}
