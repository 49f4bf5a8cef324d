// Which file an import names, and which files a package offers to others.
import { asFolder, folderOf, foldersAround, resolvePath } from '../../paths.js'
import type { Project } from '../../project/project.js'
import { aliasesIn, objectIn, type Aliases } from './aliases.js'
import { memoized } from './memoized.js'

const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs']
export const SCRIPT = /\.(?:[mc]?[jt]s|[jt]sx)$/i

export interface Package {
  readonly isPrivate: boolean
  readonly entries: readonly string[]
}

export class Packages {
  constructor(private readonly project: Project) {}

  /** The file that an import names. With no alias for them, `@/` and `~/` are taken for the `src` folder, as they nearly always are. */
  resolve(from: string, specifier: string): string | undefined {
    if (specifier.startsWith('.')) return this.fileAt(resolvePath(folderOf(from), specifier))
    const sources = /^[@~]\//.test(specifier) ? /^(?:.*\/)?src\//.exec(from)?.[0] : undefined
    return [
      ...(this.aliasesAround(from)?.(specifier) ?? []),
      ...(sources ? [resolvePath(sources, specifier.slice(2))] : []),
    ]
      .map(this.fileAt)
      .find(Boolean)
  }

  private readonly aliasesAround = memoized((file: string): Aliases | undefined => {
    const configuration = foldersAround(file)
      .flatMap(each => [`${each}tsconfig.json`, `${each}jsconfig.json`])
      .find(path => this.exists(path))
    return configuration === undefined ? undefined : this.aliasesOf(configuration)
  })

  private readonly aliasesOf = memoized((path: string) => aliasesIn(this.project, path))

  around(path: string): Package | undefined {
    const folder = foldersAround(path).find(each => this.exists(`${each}package.json`))
    return folder === undefined ? undefined : this.packageIn(folder)
  }

  private readonly packageIn = memoized((folder: string): Package => {
    const {
      private: isPrivate,
      main,
      module,
      exports,
    } = objectIn(this.project.read(`${folder}package.json`)?.text ?? '')
    const offered = isPrivate
      ? ''
      : JSON.stringify([main ?? (exports ? null : 'index.js'), module, exports])
    const entries = Array.from(offered.matchAll(/"([^"]+)"(?!:)/g), ([, entry]) => entry)
      .flatMap(entry => [
        entry,
        entry.replace(/^(?:\.\/)?(?:dist|lib|out|build)\/(?:(?:cjs|esm|src)\/)?/, 'src/'),
      ])
      .flatMap(entry => this.fileAt(resolvePath(folder, entry)) ?? [])
    return { isPrivate: Boolean(isPrivate), entries }
  })

  private readonly fileAt = memoized((path: string): string | undefined => {
    if (SCRIPT.test(path) && this.exists(path)) return path
    return [path.replace(SCRIPT, ''), `${asFolder(path)}index`]
      .flatMap(stem => EXTENSIONS.map(extension => stem + extension))
      .find(candidate => this.exists(candidate))
  })

  private readonly entriesOf = memoized(
    (folder: string) => new Set(this.project.list(folder.slice(0, -1))),
  )

  private exists(path: string): boolean {
    return this.entriesOf(folderOf(path)).has(path)
  }
}
