// The project's JavaScript as a graph of imports. One workspace serves every file of a scan.
import type { SourceFile } from '../../flow/site.js'
import { groupBy } from '../../group.js'
import { baseName, isAmongTests } from '../../paths.js'
import type { Project } from '../../project/project.js'
import { varsIn, type Node } from './ast.js'
import { effectsOf, type Effects, type WithBody } from './effects.js'
import { memoized } from './memoized.js'
import { Packages, SCRIPT } from './packages.js'
import { parse, type Syntax, type SyntaxFailure } from './parse.js'
import {
  codeSize,
  mayHoldSink,
  namesPowerShell,
  startsProcesses,
  withoutComments,
} from './prefilter.js'
import { skippedAs, type Skipped } from './skipped.js'

const EXAMPLE = /(?:^|\/)examples?\//i
const IMPORT = /\b(?:from|import|require)\s*(?:\(\s*)?['"`]([\w.@~#$][^'"`\n]*)['"`]/g
const PASSES_ON =
  /\bexport (?:\*|\{[^{}]{0,400}\} from\b)|\bexports[.\w]{0,40} ?= ?require\(|(?::|\.\.\.|__exportStar\() ?require\(/
const RUNS_ITSELF =
  /\brequire\.main\s*[=!]==?\s*module\b|!module\.parent\b|\bimport\.meta\.main\b|[=!]==?\s*process\.argv\[1\]|process\.argv\[1\][^\n]{0,20}[=!]==/
const MAX_CACHED_TEXT = 2 << 20

/** What a file's text tells without its being parsed. */
export interface Outline {
  readonly skipped?: Skipped
  /** In characters of code. */
  readonly size: number
  readonly imports: readonly string[]
  readonly mayHoldSink: boolean
  readonly startsProcesses: boolean
  readonly namesPowerShell: boolean
  readonly mentionsEditor: boolean
  /** It exports what it imports. */
  readonly passesOn: boolean
  readonly runsItself: boolean
}

export const workspaceOf = (project: Project): Workspace => new Workspace(project)

export class Workspace {
  private readonly packages: Packages
  private readonly trees = new Map<string, Syntax | SyntaxFailure>()
  private readonly hoisted = new WeakMap<Node, readonly string[]>()
  private readonly effects = new WeakMap<Node, Effects>()
  private cachedText = 0
  private importers: Map<string, string[]> | undefined

  /** `edited` stands in for the project's file of that path. */
  constructor(
    readonly project: Project,
    private readonly edited?: SourceFile,
  ) {
    this.packages = new Packages(project)
  }

  read(path: string): SourceFile | undefined {
    return path === this.edited?.path ? this.edited : this.project.read(path)
  }

  resolve(from: string, specifier: string): string | undefined {
    return this.packages.resolve(from, specifier)
  }

  /** The file's text without its comments. */
  codeOf(path: string): string {
    return withoutComments(this.read(path)?.text ?? '')
  }

  readonly outlineOf = memoized((path: string): Outline => {
    const text = /\.d\.[mc]?ts$/.test(path) ? '' : (this.read(path)?.text ?? '')
    const code = withoutComments(text)
    const holdsSink = mayHoldSink(code, this.project.extensions)
    const skipped = skippedAs(path, text, code)
    const specifiers = skipped
      ? []
      : Array.from(code.matchAll(IMPORT), ([, specifier]) => specifier)
    const imports = [
      ...new Set(specifiers.flatMap(specifier => this.resolve(path, specifier) ?? [])),
    ].filter(each => each !== path)
    return {
      skipped,
      size: codeSize(code),
      imports,
      mayHoldSink: holdsSink,
      startsProcesses: holdsSink && startsProcesses(code),
      namesPowerShell: holdsSink && namesPowerShell(code),
      mentionsEditor: holdsSink && /['"]vscode['"]/.test(code),
      passesOn: imports.length > 0 && PASSES_ON.test(code),
      runsItself: RUNS_ITSELF.test(code),
    }
  })

  parse(file: SourceFile): Syntax | SyntaxFailure {
    const key = `${file.path}\0${file.text}`
    let syntax = this.trees.get(key)
    if (syntax) this.trees.delete(key)
    else this.cachedText += key.length
    this.trees.set(key, (syntax ??= parse(file, this.project)))
    for (const oldest of this.trees.keys()) {
      if (this.cachedText <= MAX_CACHED_TEXT) break
      this.trees.delete(oldest)
      this.cachedText -= oldest.length
    }
    return syntax
  }

  varsIn(body: Node): readonly string[] {
    if (!this.hoisted.has(body)) this.hoisted.set(body, varsIn(body))
    return this.hoisted.get(body)!
  }

  effectsOf(code: WithBody): Effects {
    if (!this.effects.has(code)) this.effects.set(code, effectsOf(code))
    return this.effects.get(code)!
  }

  importersOf(path: string): readonly string[] {
    if (!this.importers) {
      const scripts = this.project.files.filter(each => hostOfPath(each) === 'javascript')
      const edges = scripts.flatMap(importer =>
        this.outlineOf(importer).imports.map(imported => ({ importer, imported })),
      )
      this.importers = new Map(
        Array.from(
          groupBy(edges, ({ imported }) => imported),
          ([key, found]) => [key, found.map(({ importer }) => importer).sort()],
        ),
      )
    }
    return this.importers.get(path) ?? []
  }

  /** Tests and examples are left out: what they pass says nothing of what real callers do. */
  callersOf(path: string): readonly string[] {
    return this.importersOf(path).filter(
      importer => !isAmongTests(importer) && !EXAMPLE.test(importer),
    )
  }

  /** The importers that can use what the file exports under a name. */
  usersOf(path: string, name: string): readonly string[] {
    return this.callersOf(path).filter(importer => this.mentions(importer, name))
  }

  /** Whether the file has the name in it, or passes on whole modules that may. */
  mentions(path: string, name: string): boolean {
    return this.outlineOf(path).passesOn || this.holds(`${path}\0${name}`)
  }

  private readonly holds = memoized((key: string): boolean => {
    const [path, name] = key.split('\0')
    return (
      name === '' ||
      (this.read(path)?.text.includes(name) === true && this.codeOf(path).includes(name))
    )
  })

  /** Whether code outside the project can call a function that the file exports. A script that calls it itself is its caller. */
  isPublic(path: string, isCalledOnLoad: boolean): boolean {
    const home = this.packages.around(path)
    if (home?.entries.includes(path)) return true
    return (
      this.callersOf(path).length === 0 &&
      !(isCalledOnLoad && (home?.isPrivate || this.outlineOf(path).runsItself))
    )
  }

  /** Each file after those that it imports, so that loading a chain of them nests no deeper than one. */
  inLoadOrder(paths: ReadonlySet<string>): string[] {
    const order: string[] = []
    const seen = new Set<string>()
    const pending = Array.from(paths, path => ({ path, isDone: false })).reverse()
    for (let next; (next = pending.pop());) {
      if (next.isDone) order.push(next.path)
      if (seen.has(next.path)) continue
      seen.add(next.path)
      const imports = this.outlineOf(next.path).imports.filter(
        path => paths.has(path) && !seen.has(path),
      )
      pending.push(
        { ...next, isDone: true },
        ...imports.map(path => ({ path, isDone: false })).reverse(),
      )
    }
    return order
  }

  /** The files whose wrappers a call in this one can be reported for: its imports, and theirs. */
  readonly wrappersNear = memoized((path: string): ReadonlySet<string> => {
    const near = this.importedBy(path).flatMap(imported => [
      imported,
      ...this.sinksImportedBy(imported),
    ])
    return new Set(near.filter(each => each !== path && this.holdsSink(each)))
  })

  holdsSink(path: string): boolean {
    const { mayHoldSink: holds, skipped } = this.outlineOf(path)
    return holds && !skipped
  }

  private readonly sinksImportedBy = memoized((path: string) =>
    this.importedBy(path).filter(each => this.holdsSink(each)),
  )

  /** Its imports, with those that they pass on. */
  readonly importedBy = memoized((path: string): readonly string[] => {
    const found = new Map(this.outlineOf(path).imports.map(each => [each, 0]))
    for (const [each, level] of found) {
      const { passesOn, imports } = this.outlineOf(each)
      for (const next of passesOn && level < MAX_BARRELS ? imports : [])
        if (!found.has(next)) found.set(next, level + 1)
    }
    return [...found.keys()]
  })
}

const MAX_BARRELS = 3

/** A file with no extension is in the project only if some host reads it. To look for imports in it does no harm. */
function hostOfPath(path: string): string | undefined {
  return SCRIPT.test(path) || !baseName(path).includes('.') ? 'javascript' : undefined
}
