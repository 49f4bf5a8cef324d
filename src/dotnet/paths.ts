// System.IO.Path's work on text. No drive is consulted: a path that starts with a drive letter or a share is read as on
// Windows, and any other as on Linux.
import { fail } from './failure.js'

/** A drive letter or a share. */
export const WINDOWS = /^(?:[a-z]:(?!:)|\\\\[^\\/])/i

export class Path {
  readonly isWindows: boolean
  readonly slash: string
  /** How long `/`, `C:\` or `\\server\share` is. */
  readonly rootLength: number

  constructor(readonly text: string) {
    this.isWindows = WINDOWS.test(text)
    this.slash = this.isWindows ? '\\' : '/'
    if (/^\\\\[?.][\\/]/.test(text)) fail('a device path is not allowed', 'not-allowed')
    const root = this.isWindows ? /^(?:.:[\\/]?|\\\\[^\\/]*(?:[\\/][^\\/]*)?)/ : /^\/?/
    this.rootLength = root.exec(text)![0].length
  }

  isSlashAt(at: number): boolean {
    return this.text[at] === '/' || (this.isWindows && this.text[at] === '\\')
  }

  get fileName(): string {
    let start = this.text.length
    while (start > this.rootLength && !this.isSlashAt(start - 1)) start--
    return this.text.slice(start)
  }

  /** Null for a root. */
  get directory(): string | null {
    const { text, rootLength } = this
    if (text.length <= rootLength) return null
    let end = text.length - this.fileName.length
    while (end > rootLength && this.isSlashAt(end - 1)) end--
    return this.tidied(text.slice(0, end))
  }

  get root(): string | null {
    return this.text === '' ? null : this.tidied(this.text.slice(0, this.rootLength))
  }

  /** Those after the root, with `.` and `..` worked out. */
  get names(): string[] {
    const names: string[] = []
    for (const name of this.text.slice(this.rootLength).split(this.isWindows ? /[\\/]/ : '/')) {
      if (name === '..') names.pop()
      else if (name !== '' && name !== '.') names.push(name)
    }
    return names
  }

  get isFullyQualified(): boolean {
    return this.isWindows ? this.rootLength > 2 : this.rootLength > 0
  }

  /** With single slashes of one kind, but for the two that start a share. */
  private tidied(text: string): string {
    return this.isWindows ? text.replace(/(?!^)[\\/]+/g, '\\') : text.replace(/\/{2,}/g, '/')
  }
}

/** The way from one folder to a path. Any but full paths would start from the current folder. */
export function relativePath(from: Path, to: Path): string {
  if (!from.isFullyQualified || !to.isFullyQualified)
    fail('both paths must start from a root', 'not-allowed')
  const fold = (name: string | null) => (to.isWindows ? name?.toUpperCase() : name)
  const [start, end] = [from.names, to.names]
  const isFolder = end.length > 0 && to.isSlashAt(to.text.length - 1)
  if (fold(from.root) !== fold(to.root))
    return joinParts([to.root!, end.join(to.slash)]) + (isFolder ? to.slash : '')
  let shared = 0
  while (shared < start.length && fold(start[shared]) === fold(end[shared] ?? null)) shared++
  const way = [...start.slice(shared).map(() => '..'), ...end.slice(shared)].join(to.slash)
  return way === '' ? '.' : way + (isFolder && shared < end.length ? to.slash : '')
}

export function extensionOf(fileName: string): string {
  const dot = fileName.lastIndexOf('.')
  return dot < 0 || dot === fileName.length - 1 ? '' : fileName.slice(dot)
}

export function withoutExtension(fileName: string): string {
  const dot = fileName.lastIndexOf('.')
  return dot < 0 ? fileName : fileName.slice(0, dot)
}

/** With one slash between two parts, unless either has its own. */
export function joinParts(parts: readonly string[]): string {
  const present = parts.filter(part => part !== '')
  const { slash, isWindows } = new Path(present[0] ?? '')
  const isSlash = (char: string | undefined) => char === '/' || (isWindows && char === '\\')
  return present
    .map((part, at) =>
      at === 0 || isSlash(present[at - 1].at(-1)) || isSlash(part[0]) ? part : slash + part,
    )
    .join('')
}
