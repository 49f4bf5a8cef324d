// Which scripts share their functions and variables: those of a module, and those that load each other.
import type { Node } from '../../../../powershell/ast.js'
import { walk } from '../../../../powershell/walk.js'
import type { SourceFile } from '../../../flow/site.js'
import { groupBy } from '../../../group.js'
import { asFolder, baseName, folderOf, foldersAround, isTest, nearest } from '../../../paths.js'
import { ProjectIndex, type Vocabulary } from '../../../project/index.js'
import type { Project } from '../../../project/project.js'
import { commandName } from '../names.js'
import type { Outline } from './outline.js'

const DEFINITION =
  /\b(?:function|filter|workflow|configuration|class|enum)[ \t]+(?:\w+:)?([\w.-]+)/gi
const CLASS = /^[ \t]*(?:\[.*\][ \t]*)?class[ \t]+\w+\s*[:{]/im
const ALIAS = /(?:(?:set|new)-alias|\b[sn]al |\[alias ?\()(.{1,120})/gi
const LOADS_LISTED = /(?:\.|import-module) +\(?\$(?:_|psitem|\w+\.fullname|file|script)\b/i
const SCRIPT_ENDING = /\.ps[dm]?1\b/gi
const RUNS_TEXT =
  /invoke-expression|\biex\b|scriptblock\]::create|invokescript|expandstring|(?:powershell|pwsh|cmd|bash|sh)(?:\.exe)?['"]? +[-/]/i

const POWERSHELL: Vocabulary = {
  reads: path => /\.psm?1$/i.test(path),
  *keysOf({ text }: SourceFile) {
    for (const [, name] of text.matchAll(DEFINITION)) yield `defines ${name.toLowerCase()}`
    for (const [, rest] of text.matchAll(ALIAS)) {
      for (const word of rest
        .toLowerCase()
        .match(/[\w.-]+/g)
        ?.slice(0, 6) ?? [])
        yield `aliases ${word}`
    }
    for (const { 0: ending, index } of text.matchAll(SCRIPT_ENDING)) {
      const stem = /[\w.-]*$/.exec(text.slice(Math.max(0, index - 80), index))![0]
      yield `names ${(stem + ending).toLowerCase().replace(/\.psd1$/, '.psm1')}`
    }
    if (RUNS_TEXT.test(text)) yield 'runs text'
    if (LOADS_LISTED.test(text)) yield 'loads a listing'
    if (CLASS.test(text)) yield 'has a class'
  },
}

export const indexOf = (project: Project): ProjectIndex => new ProjectIndex(project, POWERSHELL)

export const isModuleFile = (path: string): boolean => /\.psm1$/i.test(path)

interface Loads {
  readonly paths: ReadonlySet<string>
  /** It also loads scripts whose names it works out. */
  readonly isOpen: boolean
}

/** A script with all that it loads, and the folders of the modules among those. */
interface Company {
  readonly paths: ReadonlySet<string>
  readonly modules: readonly string[]
}

export class Files {
  private readonly loads = new Map<string, Loads>()
  private readonly loaders = new Map<string, readonly string[]>()
  private readonly companies = new Map<string, readonly Company[]>()
  private readonly loaded = new Map<string, Company>()
  private readonly roots = new Map<string, readonly string[]>()
  private byName: Map<string, string[]> | undefined

  constructor(
    private readonly project: Project,
    private readonly outlineAt: (path: string) => Outline | undefined,
  ) {}

  /** The `.psm1` and `.psd1` files of the nearest folder around a script that has a `.psm1`. */
  moduleFiles(path: string): readonly string[] {
    for (const folder of foldersAround(path)) {
      const roots = this.rootsIn(folder)
      if (roots.length > 0) return roots
    }
    return []
  }

  /** The module whose scope the script's functions run in, if they do not run in their caller's. */
  moduleOf(path: string): string | undefined {
    if (isModuleFile(path)) return path
    const roots = isTest(path) ? [] : this.moduleFiles(path).filter(isModuleFile)
    const loader = roots.find(root => this.loadsOf(root).paths.has(path))
    const isPart = (root: string): boolean =>
      folderOf(root) !== folderOf(path) || this.loadsOf(root).isOpen
    return loader ?? (roots.length === 1 && isPart(roots[0]) ? roots[0] : undefined)
  }

  /** Whether the functions of `other` are there when `path` runs. */
  sees(path: string, other: string): boolean {
    const isInside = (folder: string): boolean => other.startsWith(folder) && !isTest(other)
    if (this.modulesAround(path).some(isInside)) return true
    return this.companiesOf(path).some(
      ({ paths, modules }) => paths.has(other) || modules.some(isInside),
    )
  }

  loadersOf(path: string): readonly string[] {
    let loaders = this.loaders.get(path)
    if (!loaders) {
      const index = this.project.once(indexOf)
      const listing = index
        .withKey('loads a listing')
        .filter(other => path.startsWith(folderOf(folderOf(other))))
      const naming = [
        ...new Set([...index.withKey(`names ${baseName(path).toLowerCase()}`), ...listing]),
      ]
      loaders = naming.filter(
        other => other !== path && !isTest(other) && this.loadsOf(other).paths.has(path),
      )
      this.loaders.set(path, loaders)
    }
    return loaders
  }

  /** The script that a path ends in. A folder that is not known is taken for the nearest that fits. */
  scriptAt(from: string, written: string): string | undefined {
    const wanted = written.replace(/\.psd1$/i, '.psm1')
    if (!/\.psm?1$/i.test(wanted)) return undefined
    const beside = this.project.find(folderOf(from), wanted)
    if (beside) return beside
    this.byName ??= groupBy(this.project.once(indexOf).paths, path => baseName(path).toLowerCase())
    const ending = `/${wanted
      .toLowerCase()
      .replaceAll('\\', '/')
      .replace(/^(?:\.{0,2}\/)+/, '')}`
    const namesakes = this.byName.get(baseName(ending)) ?? []
    const [only, other] = nearest(
      namesakes.filter(path => `/${path.toLowerCase()}`.endsWith(ending)),
      from,
    )
    return other ? undefined : only
  }

  loadsOf(path: string): Loads {
    let loads = this.loads.get(path)
    if (!loads) this.loads.set(path, (loads = this.findLoads(path)))
    return loads
  }

  private findLoads(path: string): Loads {
    const outline = this.outlineAt(path)
    if (!outline) return { paths: new Set(), isOpen: false }
    const { ast } = outline.script.parsed
    const named = (node: Node): string[] =>
      pathsIn(node).flatMap(written => this.scriptAt(path, written) ?? [])
    const commands = outline.includes.filter(
      ({ commandElements }) => commandElements[0]?.kind !== 'ScriptBlockExpression',
    )
    const found = commands.map(named)
    const isOpen = commands.some(
      (command, index) => found[index].length === 0 && hasVariable(command),
    )
    // A path that is kept in a variable is written out somewhere else.
    const listed = isOpen && !isModuleFile(path) ? this.listedBy(path, ast) : []
    const paths = isOpen
      ? [...named(ast), ...listed]
      : [...found.flat(), ...ast.usingStatements.flatMap(named)]
    return { paths: new Set(paths.filter(other => other !== path)), isOpen }
  }

  /** The scripts in the folders that a script lists, as in `Get-ChildItem lib | % { . $_ }`. */
  private listedBy(path: string, ast: Node): string[] {
    const folders: string[] = []
    walk(ast, node => {
      const [first] = node.kind === 'Command' ? node.commandElements : []
      if (
        first?.kind !== 'StringConstantExpression' ||
        commandName(first.value) !== 'get-childitem'
      )
        return
      const written = stringsIn(node).filter(text => text !== first.value)
      if (!written.some(text => /\*.*\.psm?1$/i.test(text))) return
      const found = written.map(text =>
        this.project.find(folderOf(path), text.replace(/[^\\/]*\*.*/, '')),
      )
      folders.push(found.reduce((a = '', b = '') => (b.length > a.length ? b : a)) ?? '')
    })
    const isListed = (other: string): boolean =>
      folders.some(folder => other.startsWith(asFolder(folder))) && !isTest(other)
    return folders.length > 0 ? this.project.once(indexOf).paths.filter(isListed) : []
  }

  /** Those of the script, and of the outermost scripts that load it. */
  private companiesOf(path: string): readonly Company[] {
    let companies = this.companies.get(path)
    if (companies) return companies
    const above = new Set([path])
    for (const each of above)
      if (!isModuleFile(each)) for (const loader of this.loadersOf(each)) above.add(loader)
    const outermost = [...above].filter(
      each => isModuleFile(each) || this.loadersOf(each).length === 0,
    )
    companies = (outermost.length > 0 ? outermost : [path]).map(each => this.companyOf(each))
    this.companies.set(path, companies)
    return companies
  }

  private companyOf(path: string): Company {
    let company = this.loaded.get(path)
    if (company) return company
    const paths = new Set([path])
    for (const each of paths) for (const loaded of this.loadsOf(each).paths) paths.add(loaded)
    company = { paths, modules: [...new Set([...paths].filter(isModuleFile).map(folderOf))] }
    this.loaded.set(path, company)
    return company
  }

  private modulesAround(path: string): string[] {
    return foldersAround(path).filter(folder => this.rootsIn(folder).length > 0)
  }

  private rootsIn(folder: string): readonly string[] {
    let roots = this.roots.get(folder)
    if (!roots) {
      const entries = this.project
        .list(folder.slice(0, -1))
        .filter(path => /\.ps[dm]1$/i.test(path))
      this.roots.set(folder, (roots = entries.some(isModuleFile) ? entries : []))
    }
    return roots
  }
}

/** The ends of the paths of scripts, as far as they are written out. */
function pathsIn(root: Node): string[] {
  return stringsIn(root).filter(path => /\.ps[dm]?1$/i.test(path.slice(-5)))
}

function stringsIn(root: Node): string[] {
  const paths: string[] = []
  walk(root, node => {
    const [first, ...rest] = node.kind === 'Command' ? node.commandElements : []
    const isJoin =
      first?.kind === 'StringConstantExpression' && commandName(first.value) === 'join-path'
    const parts = rest.flatMap(part =>
      part.kind === 'StringConstantExpression' ? [part.value] : [],
    )
    if (isJoin && parts.length > 1) paths.push(parts.join('/'))
    if (node.kind === 'StringConstantExpression') paths.push(node.value)
    if (node.kind === 'ExpandableStringExpression')
      paths.push(node.literals[node.literals.length - 1])
  })
  return paths
}

function hasVariable(root: Node): boolean {
  let found = false
  walk(root, node => void (found ||= node.kind === 'VariableExpression'))
  return found
}
