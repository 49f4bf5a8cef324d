// The call graph: what a name means in a script, and who calls a routine.
import { wildcardPattern } from '../../../flow/pattern.js'
import type { SourceFile } from '../../../flow/site.js'
import { memo } from '../../../group.js'
import { isAmongTests, isTest, nearest } from '../../../paths.js'
import type { Project } from '../../../project/project.js'
import { modelsOf } from '../models.js'
import { Script } from '../script.js'
import { Files, indexOf, isModuleFile } from './files.js'
import { Outline, type Class, type Routine } from './outline.js'
import { Usage } from './usage.js'

export interface Resolved {
  /** After aliases. */
  readonly name: string
  readonly routines: readonly Routine[]
  /** False where the project has a function of that name, but nothing shows that it is loaded. */
  readonly isCertain: boolean
}

const MAX_ALIAS_HOPS = 8
const MAX_NAMESAKES = 4

export const pathOf = ({ script }: Outline): string | undefined => script.file?.path

/** A project's own function of such a name is taken to do what the cmdlet does. */
const SHOWS_MESSAGE = /^write-(?:host|verbose|debug|warning|progress|information)$/

export class Links {
  readonly files: Files
  /** How much text the trees that are kept stand for. */
  characters = 0
  private readonly outlines = new Map<string, Outline | undefined>()
  private readonly resolved = new WeakMap<Outline, Map<string, Resolved>>()

  constructor(readonly project: Project) {
    this.files = new Files(project, path => this.outlineAt(path))
  }

  readonly usageOf = memo((routine: Routine) => new Usage(routine))

  outlineOf(script: Script): Outline {
    return new Outline(script, this.project.once(modelsOf))
  }

  outlineAt(path: string): Outline | undefined {
    if (!this.outlines.has(path)) {
      const file = this.project.read(path)
      if (file) this.keep(this.outlineOf(Script.ofFile(file)))
      else this.outlines.set(path, undefined)
    }
    return this.outlines.get(path)
  }

  /** The outline that is kept for this text of the file, if any. */
  known({ path, text }: SourceFile): Outline | undefined {
    const outline = this.outlines.get(path)
    return outline?.script.code === text ? outline : undefined
  }

  has(path: string): boolean {
    return this.outlines.has(path)
  }

  keep(outline: Outline): void {
    this.outlines.set(pathOf(outline)!, outline)
    this.characters += outline.script.code.length
  }

  /** `name` is in lower case. A method's starts with a dot. */
  resolve(from: Outline, name: string): Resolved {
    let known = this.resolved.get(from)
    if (!known) this.resolved.set(from, (known = new Map()))
    let resolved = known.get(name)
    if (!resolved) {
      resolved = this.lookUp(from, name)
      const isProxy =
        SHOWS_MESSAGE.test(name) && resolved.routines.every(({ sink }) => sink !== 'code')
      known.set(name, (resolved = isProxy ? { ...resolved, routines: [] } : resolved))
    }
    return resolved
  }

  classNamed(from: Outline, name: string): Class | undefined {
    const has = (outline: Outline): boolean => outline.classes.has(name)
    return (
      has(from) ? from : this.definers(from, `defines ${name}`, has).outlines[0]
    )?.classes.get(name)
  }

  isEnum(from: Outline, name: string): boolean {
    const has = (outline: Outline): boolean => outline.enums.has(name)
    return has(from) || this.definers(from, `defines ${name}`, has).outlines.length > 0
  }

  readonly calleesOf = memo((routine: Routine): readonly Routine[] => {
    const { outline, calls, body } = routine
    const called = [...calls].flatMap(name => this.resolve(outline, name).routines)
    const path = pathOf(outline)
    const dotSources = outline.includes.some(({ start }) => start >= body.start && start < body.end)
    const loaded = path && dotSources ? [...this.files.loadsOf(path).paths] : []
    return [...new Set([...called, ...loaded.flatMap(other => this.outlineAt(other)?.top ?? [])])]
  })

  /** Tests do not count: what they pass says nothing of what real callers do. */
  readonly callersOf = memo((routine: Routine): readonly Routine[] => {
    const { outline, key } = routine
    const path = pathOf(outline)
    if (key === '') {
      const loaders =
        path === undefined
          ? []
          : this.files.loadersOf(path).flatMap(each => this.outlineAt(each) ?? [])
      return loaders.flatMap(({ routines }) =>
        routines.filter(each => !isTestOf(each, routine) && this.calleesOf(each).includes(routine)),
      )
    }
    const names = new Set([key])
    const callers = new Set<Routine>()
    for (const name of names) {
      for (const other of this.usersOf(routine, name)) {
        for (const [alias, target] of other.aliases) if (target === name) names.add(alias)
        const calling = other.routines.filter(
          each => each.calls.has(name) || this.isNamedBy(each, name),
        )
        if (calling.length > 0 && this.resolve(other, name).routines.includes(routine))
          for (const each of calling) callers.add(each)
      }
    }
    callers.delete(routine)
    return [...callers].filter(caller => !isTestOf(caller, routine))
  })

  /** Whether the routine has the function's name as a string, by which anything may call it. */
  isNamedBy(routine: Routine, name: string): boolean {
    if (name.startsWith('.')) return false
    const { namesGiven } = this.usageOf(routine)
    if (namesGiven.has(name)) return true
    const isPattern = (given: string): boolean =>
      given.includes('*') && /^[\w-]{3,}\*[\w*-]*$|^\*[\w-]{3,}$/.test(given)
    return (
      routine.sink !== undefined &&
      [...namesGiven].some(
        given => isPattern(given) && wildcardPattern(given).findAll(name)?.length,
      )
    )
  }

  private usersOf({ outline, parent, owner }: Routine, name: string): Outline[] {
    const path = pathOf(outline)
    if (path === undefined || parent || isTest(path)) return [outline]
    const index = this.project.once(indexOf)
    const paths = index.mentioning(name).filter(other => other !== path && !isTest(other))
    // A file that has a function of the same name calls its own.
    const rivals = new Set(index.withKey(`defines ${name}`))
    const mayCall = (other: string): boolean =>
      owner
        ? this.seesClasses(other, path)
        : !rivals.has(other) || !this.outlineAt(other)?.functions.has(name)
    return [outline, ...paths.filter(mayCall).flatMap(other => this.outlineAt(other) ?? [])]
  }

  private seesClasses(from: string, path: string): boolean {
    const index = this.project.once(indexOf)
    const classes = [...(this.outlineAt(path)?.classes.keys() ?? [])]
    return this.isNear(from, path) || classes.some(name => index.mentioning(name).includes(from))
  }

  private isNear(from: string, path: string): boolean {
    const [ours] = this.files.moduleFiles(path)
    return ours !== undefined && this.files.moduleFiles(from)[0] === ours
  }

  private lookUp(from: Outline, written: string): Resolved {
    if (written.startsWith('.')) return this.lookUpMethod(from, written)
    const isBuiltIn = this.project.once(modelsOf).isBuiltIn(written)
    let [name, home] = [written, from]
    for (let hops = 0; hops < MAX_ALIAS_HOPS; hops++) {
      const has = (outline: Outline): boolean => outline.aliases.has(name)
      const isOwn = has(home) || home.functions.has(name) || isBuiltIn
      const aliasing = isOwn ? home : this.definers(home, `aliases ${name}`, has).outlines[0]
      if (!aliasing || !has(aliasing)) break
      ;[name, home] = [aliasing.aliases.get(name)!, aliasing]
    }
    const own = from.functions.get(name) ?? home.functions.get(name)
    if (own) return { name, routines: own.slice(0, MAX_NAMESAKES), isCertain: true }
    const outer = (outline: Outline): Routine[] =>
      outline.functions.get(name)?.filter(({ parent }) => !parent) ?? []
    const { outlines, isCertain } = this.definers(
      home,
      `defines ${name}`,
      each => outer(each).length > 0,
      isBuiltIn,
    )
    // Where nothing shows which is loaded, a module's function is meant rather than a script's copy of it.
    const modules = isCertain ? [] : outlines.filter(each => isModuleFile(pathOf(each) ?? ''))
    const routines = (modules.length > 0 ? modules : outlines).flatMap(outer)
    return { name, routines: routines.slice(0, MAX_NAMESAKES), isCertain }
  }

  /** Without its object's class, a method is any of that name in the classes at hand. */
  private lookUpMethod(from: Outline, name: string): Resolved {
    const path = pathOf(from)
    const others = path === undefined ? [] : this.filesWithClasses().filter(other => other !== path)
    const mentioning = new Set(others.length > 0 ? this.project.once(indexOf).mentioning(name) : [])
    const seen = others.filter(other => mentioning.has(other) && this.seesClasses(path!, other))
    const outlines = [from, ...seen.flatMap(other => this.outlineAt(other) ?? [])]
    return {
      name,
      routines: outlines.flatMap(({ functions }) => functions.get(name) ?? []),
      isCertain: true,
    }
  }

  private filesWithClasses(): readonly string[] {
    return this.project
      .once(indexOf)
      .withKey('has a class')
      .filter(path => !isTest(path))
  }

  /** The files that define something: those that `from` sees, or failing that the nearest. */
  private definers(
    from: Outline,
    key: string,
    defines: (outline: Outline) => boolean,
    mustSee = false,
  ): { outlines: Outline[]; isCertain: boolean } {
    const path = pathOf(from)
    const candidates =
      path === undefined
        ? []
        : this.project
            .once(indexOf)
            .withKey(key)
            .filter(other => other !== path)
    const confirmed = (paths: readonly string[]): Outline[] =>
      paths
        .slice(0, MAX_NAMESAKES)
        .flatMap(other => this.outlineAt(other) ?? [])
        .filter(defines)
    const seen = candidates.filter(other => this.files.sees(path!, other))
    const loaded =
      path === undefined ? [] : seen.filter(other => this.files.loadsOf(path).paths.has(other))
    for (const paths of [loaded, nearest(seen, path ?? ''), seen]) {
      const outlines = confirmed(paths)
      if (outlines.length > 0) return { outlines, isCertain: true }
    }
    const unrelated = mustSee
      ? []
      : candidates.filter(other => !isTest(other) && (!isAmongTests(other) || isAmongTests(path!)))
    return { outlines: confirmed(nearest(unrelated, path ?? '')), isCertain: false }
  }
}

const isTestCode = ({ outline }: Routine): boolean => isAmongTests(pathOf(outline) ?? '')

export const isTestOf = (caller: Routine, callee: Routine): boolean =>
  isTestCode(caller) && !isTestCode(callee)
