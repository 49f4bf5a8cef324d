// What is known of the project's routines without running them: who can call each, what a call of
// it can change, and whether it leads to a sink.
import type { Statement } from '../../../../powershell/ast.js'
import { Closure } from '../../../engine/call-graph.js'
import type { Exposure } from '../../../engine/entries.js'
import type { Threshold } from '../../../engine/sensitivity.js'
import { ORIGIN_KINDS } from '../../../flow/origin.js'
import { memo } from '../../../group.js'
import { isTest } from '../../../paths.js'
import { modelsOf } from '../models.js'
import { partsOfId, variableName } from '../names.js'
import { classOfCommand, type SinkClass } from './candidates.js'
import { isExported, listingOf, type Listing } from './exports.js'
import { indexOf, isModuleFile } from './files.js'
import { isTestOf, Links, pathOf } from './links.js'
import { codeSizeOf, type Routine } from './outline.js'
import { mayName } from './usage.js'

/** What a call can do beyond giving a result, with all the calls that it makes in turn. */
export interface Effects {
  readonly assigns: ReadonlySet<string>
  /** Of those, the ones that may be a calling function's own. */
  readonly assignsAbove: ReadonlySet<string>
  /** The outer variables whose objects it can reach. */
  readonly reads: ReadonlySet<string>
  readonly mutates: boolean
  readonly mayExit: boolean
}

/** Functions that only pass code on to one that runs it are wrappers too, up to this many. */
const MAX_WRAPPING = 2
/** In characters. A longer public function does more than run what it is handed. */
const MAX_PUBLIC_WRAPPER = 4_000
/** In characters. */
const MAX_HELPER = 600
const MAX_ANCESTORS = 20
const MAX_STOPPING_STATEMENTS = 4
const MAX_WRITERS = 12

export class Workspace extends Links {
  private readonly listings = new Map<string, Listing>()
  private readonly assigned = new Closure(
    this.calleesOf,
    routine => this.usageOf(routine).outerAssigned,
  )
  private readonly assignedAbove = new Closure(
    this.calleesOf,
    routine => this.usageOf(routine).assignedAbove,
  )
  private readonly lent = new Closure(
    (routine: Routine) =>
      [...this.usageOf(routine).lendsTo].flatMap(
        name => this.resolve(routine.outline, name).routines,
      ),
    routine => (this.usageOf(routine).changesArgument ? [true] : []),
  )
  private readonly read = new Closure(this.calleesOf, routine => this.usageOf(routine).outerRead)
  private readonly leftByScripts = new Closure(
    (script: Routine) => this.calleesOf(script).filter(({ key }) => key === ''),
    script => this.usageOf(script).assigned,
  )
  private readonly traits = new Closure(this.calleesOf, routine => {
    const { mutates, mayExit } = this.usageOf(routine)
    return [mutates && 'mutates', mayExit && 'exits', this.sinkOf(routine) && 'sink']
  })

  readonly effectsOf = memo((routine: Routine): Effects => {
    const traits = this.traits.of(routine)
    const [assigns, reads] = [this.assigned.of(routine), this.read.of(routine)]
    const assignsAbove = this.assignedAbove.of(routine)
    return {
      assigns,
      assignsAbove,
      reads,
      mutates: traits.has('mutates'),
      mayExit: traits.has('exits'),
    }
  })

  /** With the sinks that it calls by an alias. */
  readonly sinkOf = memo(({ outline, sink, calls }: Routine): SinkClass | undefined => {
    if (sink === 'code') return sink
    const index = pathOf(outline) === undefined ? undefined : this.project.once(indexOf)
    for (const call of calls) {
      if (!outline.aliases.has(call) && !index?.withKey(`aliases ${call}`).length) continue
      const { name } = this.resolve(outline, call)
      const aliased = name === call ? undefined : classOfCommand(name, this.project.once(modelsOf))
      if (aliased) return aliased
    }
    return sink
  })

  /** The variables that it leaves in its caller's scope when it is dot-sourced. */
  leftBy(routine: Routine): ReadonlySet<string> {
    return routine.key === '' ? this.leftByScripts.of(routine) : this.usageOf(routine).assigned
  }

  /** Whether it, or what it hands them on to, may store into the objects that it is handed. */
  changesArguments(routine: Routine): boolean {
    return this.lent.of(routine).size > 0
  }

  /** Whether it can end the script for what it is handed. */
  mayRefuse(routine: Routine): boolean {
    return this.usageOf(routine).mayExit || this.mayEndPath(routine)
  }

  /** Whether its last act, or one that no condition guards, can be to stop the script. */
  mayEndPath(routine: Routine): boolean {
    const statements = (routine.body.endBlock ?? routine.body.processBlock)?.statements ?? []
    const stops = ({ kind }: Statement): boolean =>
      kind === 'ThrowStatement' || kind === 'ExitStatement'
    const isShort = statements.length <= MAX_STOPPING_STATEMENTS
    return (
      statements.some(stops) ||
      (isShort && statements.at(-1)?.kind === 'Pipeline' && this.effectsOf(routine).mayExit)
    )
  }

  leadsToSink(routine: Routine): boolean {
    return this.traits.of(routine).has('sink')
  }

  /** A public function is run with outside text anyway. A call adds the line to mend, or a worse source. */
  addsTo(caller: Routine, callee: Routine): boolean {
    if (caller.outline !== callee.outline && isTest(pathOf(caller.outline) ?? '')) return false
    if (isTestOf(caller, callee)) return false
    return !this.reportsItself(callee) || this.readsStrangers(caller)
  }

  readonly reportsItself = memo((routine: Routine): boolean => {
    const isShort = codeSizeOf(routine) <= MAX_PUBLIC_WRAPPER
    return routine.key !== '' && this.isOpen(routine) && !(isShort && this.isWrapper(routine))
  })

  readonly readsStrangers = memo((routine: Routine): boolean => {
    const { sources } = this.project.once(modelsOf)
    const isStrangers = (name: string): boolean =>
      ORIGIN_KINDS[sources.first(name)?.kind ?? 'other'] === 'stranger'
    const { outerRead } = this.usageOf(routine)
    return (
      routine.key === '' ||
      [...routine.calls].some(isStrangers) ||
      [...outerRead].some(name => isStrangers(`$${name}`))
    )
  })

  /** It only works out a value, in fewer steps than it would take to stand in for it. */
  readonly isSmallHelper = memo((routine: Routine): boolean => {
    if (routine.key === '' || routine.hasLoop || codeSizeOf(routine) > MAX_HELPER) return false
    if (this.calleesOf(routine).length > 0 || this.sinkOf(routine)) return false
    const { assigns, mutates } = this.effectsOf(routine)
    return assigns.size === 0 && !mutates
  })

  /** Whether it may be there to run the code that it is handed. */
  isWrapper(routine: Routine, levels = MAX_WRAPPING): boolean {
    if (routine.key === '' || routine.owner) return false
    if (this.sinkOf(routine) === 'code') return true
    return levels > 0 && this.callsWrapper(routine, this.usageOf(routine).forwardsTo, levels - 1)
  }

  callsWrapper({ outline }: Routine, names: Iterable<string>, levels = MAX_WRAPPING): boolean {
    for (const name of names) {
      if (
        name.startsWith('.') ||
        !(
          outline.functions.has(name) ||
          outline.aliases.has(name) ||
          (pathOf(outline) !== undefined && this.mayWrap(name))
        )
      )
        continue
      if (this.resolve(outline, name).routines.some(callee => this.isWrapper(callee, levels)))
        return true
    }
    return false
  }

  /** The index spares parsing each file that defines something which is called. */
  private mayWrap(name: string): boolean {
    const index = this.project.once(indexOf)
    const paths = [...index.withKey(`defines ${name}`), ...index.withKey(`aliases ${name}`)]
    return paths.some(path => this.project.once(nearSinks).has(path))
  }

  readonly exposureOf = memo((routine: Routine): Exposure => {
    if (this.isOpen(routine)) return 'open'
    const callers = this.callersOf(routine)
    const isNamed = callers.some(caller => this.isNamedBy(caller, routine.key))
    const isHidden = isNamed || /^global:/i.test(routine.title) || this.isLibrary(routine)
    return isHidden || !this.hasRoot(routine) ? 'unseen' : 'closed'
  })

  readonly isOpen = memo((routine: Routine): boolean => {
    const path = pathOf(routine.outline)
    if (routine.key === '' || path === undefined) return routine.key === ''
    return isExported(routine, this.files.moduleFiles(path), root => this.listingAt(root))
  })

  /** Callers show in which order a script's variables are set. For a module's there is no such order. */
  isShared(entry: Routine, id: string, threshold: Threshold): boolean {
    const [name, reader] = partsOfId(id)
    const writers = this.writersOf(id, entry)
    if (
      !writers ||
      (writers.length > 0 && reader !== '' && this.files.moduleOf(reader) !== undefined)
    )
      return true
    // To run every caller of a much-used helper is too dear for a sink that is seldom a finding.
    if (writers.length > 0) return threshold !== 'any' && writers.every(({ key }) => key !== '')
    const outlines =
      reader === ''
        ? [entry.outline]
        : this.project
            .once(indexOf)
            .mentioning(name)
            .filter(path => path === reader || this.files.sees(reader, path))
            .map(path => this.outlineAt(path))
    const isLocal = (routine: Routine): boolean =>
      this.usageOf(routine).assigned.has(name) ||
      routine.parameters.some(parameter => variableName(parameter.name) === name)
    return !outlines.some(outline => outline?.routines.some(isLocal))
  }

  /** What may have given an outer variable its value. `id` is its name and the path of a file that reads it. */
  writersOf(id: string, entry: Routine): readonly Routine[] | undefined {
    const [name, reader] = partsOfId(id)
    const home = reader === '' ? entry.outline : this.outlineAt(reader)
    const mentioning = reader === '' ? [] : this.project.once(indexOf).mentioning(name)
    const others = mentioning.filter(
      path => path !== reader && !isTest(path) && this.files.sees(reader, path),
    )
    const module = reader === '' ? undefined : this.files.moduleOf(reader)
    const writers: Routine[] = []
    for (const path of [reader, ...others]) {
      const outline = path === reader ? home : this.outlineAt(path)
      const sharesScope = path === reader || this.files.moduleOf(path) === module
      for (const routine of outline?.routines ?? []) {
        const { assigned, outerAssigned, outerChanged, outerRead, handed } = this.usageOf(routine)
        const changes = ([command, variable]: readonly [string, string]): boolean =>
          variable === name &&
          (command === 'add-member' ||
            this.resolve(outline!, command).routines.some(
              callee => this.usageOf(callee).changesArgument,
            ))
        const isOwn =
          (routine.key === '' && assigned.has(name)) ||
          outerChanged.has(name) ||
          (outerRead.has(name) && handed.some(changes))
        const mayAssign = path === reader ? mayName(outerAssigned, name) : outerAssigned.has(name)
        if ((mayAssign || (sharesScope && isOwn)) && writers.push(routine) > MAX_WRITERS)
          return undefined
      }
    }
    // Top levels run in the order of loading, in which the reader's own comes last as a rule.
    return writers.reverse()
  }

  /** A file of functions that nothing in sight loads or uses is for somebody else to load. */
  private isLibrary({ outline, parent }: Routine): boolean {
    const path = pathOf(outline)
    if (
      path === undefined ||
      parent ||
      isModuleFile(path) ||
      this.files.moduleFiles(path).length > 0
    )
      return false
    const usesOwn = this.calleesOf(outline.top).some(callee => callee.outline === outline)
    return !usesOwn && this.files.loadersOf(path).length === 0
  }

  /** Functions that only call each other are called from out of sight, if at all. */
  private hasRoot(routine: Routine): boolean {
    const ancestors = new Set(this.callersOf(routine))
    for (const each of ancestors) {
      if (ancestors.size > MAX_ANCESTORS || this.isOpen(each) || this.callersOf(each).length === 0)
        return true
      for (const caller of this.callersOf(each)) ancestors.add(caller)
    }
    return false
  }

  private listingAt(path: string): Listing {
    const outline = this.listings.has(path) ? undefined : this.outlineAt(path)
    if (outline) this.listings.set(path, listingOf(outline))
    return this.listings.get(path)
  }
}

/** The files that run text, and those within reach of a wrapper's chain of calls to one. */
function nearSinks(project: Workspace['project']): ReadonlySet<string> {
  const index = project.once(indexOf)
  const near = new Set(index.withKey('runs text'))
  for (const name of project.once(modelsOf).declared)
    for (const path of index.mentioning(name)) near.add(path)
  let added = [...near]
  for (let level = 0; level < MAX_WRAPPING; level++) {
    const names = new Set(
      added
        .flatMap(path => (isTest(path) ? [] : index.keysOf(path)))
        .filter(key => key.startsWith('defines ')),
    )
    added = [
      ...new Set([...names].flatMap(key => index.mentioning(key.slice('defines '.length)))),
    ].filter(path => !near.has(path))
    for (const path of added) near.add(path)
  }
  return near
}
