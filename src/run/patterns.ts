// Patterns in .gitignore's syntax: .gitignore itself, `exclude` and --exclude.
import { existsSync } from 'node:fs'
import { parse, resolve } from 'node:path'
import type ignore from 'ignore'
import { requireOwn } from './project.js'
import { IGNORES_CASE, isInside, relativePath } from './tree.js'

/** True where the path is matched, false where a `!` pattern takes it back, and undefined where no pattern speaks of it. */
export type Matcher = (absolutePath: string, isFolder: boolean) => boolean | undefined

export function matcherOf(folder: string, patterns: string | readonly string[]): Matcher {
  if (patterns.length === 0) return () => undefined
  const rules = (requireOwn('ignore') as typeof ignore)({
    ignorecase: IGNORES_CASE,
    allowRelativePaths: true,
  }).add(patterns)
  return (absolutePath, isFolder) => {
    const path = relativePath(folder, absolutePath).replace(/^(?:\.\.(?:\/|$))+|^\/+/, '')
    if (path === '') return undefined
    const { ignored, unignored } = rules.test(isFolder ? `${path}/` : path)
    return ignored || (unignored ? false : undefined)
  }
}

/** `exclude` in noiex.json. One file serves every system, so on each a backslash parts names. */
export function configuredMatcher(folder: string, patterns: readonly string[]): Matcher {
  return matcherOf(
    folder,
    patterns.map(pattern => withSlashes(pattern).replace(/^(!?)\.\//, '$1/')),
  )
}

/** --exclude. Shells complete a path to `./old/` or `.\old\`, and scripts pass absolute ones. */
export function typedMatcher(cwd: string, typed: readonly string[]): Matcher {
  const patterns: string[] = []
  const elsewhere: Matcher[] = []
  for (const text of typed) {
    const pattern = process.platform === 'win32' ? text.replaceAll('\\', '/') : withSlashes(text)
    const path = resolve(cwd, pattern)
    const isRooted = pattern.startsWith('/')
    const isPath = isRooted || /^(?:\.\.?|\w:)\//.test(pattern)
    // To .gitignore, /old is the one in this folder. It may be meant so, and as a path.
    if (!isPath || (isRooted && !isInside(cwd, path))) patterns.push(pattern)
    if (!isPath) continue
    if (isInside(cwd, path)) patterns.push(anchored(cwd, path))
    else elsewhere.push(outside(cwd, path))
  }
  const here = matcherOf(cwd, patterns)
  return (path, isFolder) =>
    here(path, isFolder) ?? (elsewhere.some(matcher => matcher(path, isFolder)) || undefined)
}

/** But for the escapes that have a use in a pattern. */
function withSlashes(pattern: string): string {
  return pattern.replace(/\\(?![[\]#! ])/g, '/')
}

function anchored(folder: string, path: string): string {
  const way = relativePath(folder, path)
  return `/${existsSync(path) ? way.replace(/[[\]]/g, '\\$&') : way}`
}

function outside(cwd: string, path: string): Matcher {
  const { root } = parse(path)
  const matcher = matcherOf(root, [anchored(root, path)])
  // `/src` must not take the whole scan away because the working folder is /src/tool.
  if (matcher(cwd, true)) return () => undefined
  return (other, isFolder) => isInside(root, other) && matcher(other, isFolder)
}
