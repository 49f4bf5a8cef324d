// The short names for folders that tsconfig.json and jsconfig.json give to imports.
import { folderOf, resolvePath } from '../../paths.js'
import type { Project } from '../../project/project.js'
import { withoutComments } from './prefilter.js'

/** The paths that an import may stand for, in the order in which they are tried. */
export type Aliases = (specifier: string) => string[]

const MAX_EXTENDED = 4

export function aliasesIn(project: Project, configuration: string): Aliases {
  let base: string | undefined
  let table: { readonly folder: string; readonly paths: object } | undefined
  let path: string | undefined = configuration
  for (let level = 0; path !== undefined && level < MAX_EXTENDED; level++) {
    const folder = folderOf(path)
    const { compilerOptions, extends: parent } = objectIn(project.read(path)?.text ?? '')
    const { baseUrl, paths } = Object(compilerOptions) as Record<string, unknown>
    if (typeof baseUrl === 'string') base ??= resolvePath(folder, baseUrl)
    if (paths instanceof Object) table ??= { folder, paths }
    const isNear: boolean = typeof parent === 'string' && parent.startsWith('.')
    path = isNear ? resolvePath(folder, String(parent).replace(/(?<!\.json)$/, '.json')) : undefined
  }
  const patterns = Object.entries(table?.paths ?? {})
  return specifier => [
    ...patterns
      .flatMap(([pattern, targets]) => substituted(specifier, pattern, targets))
      .map(target => resolvePath(base ?? table!.folder, target)),
    // A bare name is nearly always a package, even where a file has that name too.
    ...(base !== undefined && specifier.includes('/') ? [resolvePath(base, specifier)] : []),
  ]
}

function substituted(specifier: string, pattern: string, targets: unknown): string[] {
  const [start, end] = pattern.split('*')
  const fits =
    end === undefined
      ? specifier === start
      : specifier.startsWith(start) && specifier.slice(start.length).endsWith(end)
  if (!fits || !Array.isArray(targets)) return []
  const middle = specifier.slice(start.length, specifier.length - (end?.length ?? 0))
  return targets.map(target => String(target).replace('*', () => middle))
}

/** JSON that may have comments and trailing commas. Empty where it cannot be read. */
export function objectIn(text: string): Readonly<Record<string, unknown>> {
  try {
    return Object(JSON.parse(withoutComments(text).replace(/,(?=\s*[\]}])/g, '')))
  } catch {
    return {}
  }
}
