// A checkout may come from a stranger, and its symbolic links with it. Writing must not follow them out of it.
import { existsSync, lstatSync, readlinkSync, realpathSync } from 'node:fs'
import { dirname, join, parse, resolve, sep } from 'node:path'
import { Committed } from '../../run/committed.js'
import { ancestorsOf, isInside, isInTrees, relativePath, repositoryOf } from '../../run/tree.js'

const MAX_LINKS = 40

interface Route {
  /** A real path. The file need not exist. */
  readonly target: string
  /** Each link on the way, in its real folder. */
  readonly links: readonly string[]
}

/** Follows links, also to a file that does not exist yet. */
export function routeTo(path: string): Route {
  const links: string[] = []
  // `..` after a link means the folder above its target, so the names are taken one by one.
  const follow = (from: string, way: string): string => {
    const { root } = parse(way)
    return way
      .slice(root.length)
      .split(sep)
      .reduce(
        (folder, name) => {
          const next = join(folder, name)
          if (!lstatSync(next, { throwIfNoEntry: false })?.isSymbolicLink()) return next
          if (links.push(next) > MAX_LINKS) throw Object.assign(new Error(), { code: 'ELOOP' })
          return follow(folder, readlinkSync(next))
        },
        root ? resolve(from, root) : from,
      )
  }
  const target = follow(process.cwd(), process.platform === 'win32' ? resolve(path) : path)
  return { target, links }
}

/** Throws if a committed link leads the path out of its repository, or into `.git`. */
export function refuseCommittedLinks(path: string): void {
  const committed = new Committed()
  refuseLinks(path, link =>
    committed.has(link) === false ? undefined : repositoryOf(dirname(link)),
  )
}

/** The same for a download of a repository, which has no `.git` to say whose a link is. */
export function refuseLinksOutOf(folder: string, path: string): void {
  if (repositoryOf(folder)) return
  const tree = realpathSync.native(folder)
  refuseLinks(path, link => (isInside(tree, real(link)) ? tree : undefined))
}

function refuseLinks(path: string, treeOf: (link: string) => string | undefined): void {
  const { target, links } = routeTo(path)
  for (const link of links) {
    const tree = treeOf(link)
    if (tree && !isInTrees([realpathSync.native(tree)], real(target)))
      throw new Error(
        `the symbolic link ${relativePath(tree, link)} leads out of the project, to ${target}. If you trust it, name that file itself`,
      )
  }
}

/** With the system's own name for the folders, which on Windows may have several. */
function real(path: string): string {
  const folder = [...ancestorsOf(dirname(path))].find(ancestor => existsSync(ancestor))
  return folder ? join(realpathSync.native(folder), relativePath(folder, path)) : path
}
