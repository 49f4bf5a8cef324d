// A routine's statements by the variables that they name and the routines that they call, with what
// follows from that for each variable. It is the same for every slice of the routine.
import type { Node } from '../../../../powershell/ast.js'
import { kept } from '../../../group.js'
import { ENDS_PATH } from '../../../models/powershell/commands.js'
import { baseName } from '../../../paths.js'
import { words } from '../../../words.js'
import { modelsOf } from '../models.js'
import { variableName } from '../names.js'
import { classOfCommand } from '../program/candidates.js'
import { pathOf } from '../program/links.js'
import type { Routine } from '../program/outline.js'
import { PURE_METHOD } from '../program/usage.js'
import type { Workspace } from '../program/workspace.js'
import { dependencesOf, isCompound, type Dependence } from './dependences.js'
import { Lifetimes } from './lifetimes.js'

/** They change no object that they are handed. */
const HARMLESS_CALL =
  /^(?:(?:where|foreach|select|sort|group|measure|compare)-object|(?:join|split|test|resolve)-path|convert(?:to|from)-\w+|format-\w+|out-string|write-output)$/
const JUMPS = words('ReturnStatement BreakStatement ContinueStatement')
const STOPS = words('ThrowStatement ExitStatement TrapStatement')
const MAX_TRACED = 20
const NONE: readonly never[] = []

export class Graph {
  readonly steps: readonly Dependence[]
  readonly operands: ReadonlySet<Node>
  /** Every list is in the order in which the statements are written. */
  readonly byName = new Map<string, Dependence[]>()
  readonly deferredByName = new Map<string, Dependence[]>()
  readonly changingByName = new Map<string, Dependence[]>()
  readonly byCallee = new Map<Routine, Dependence[]>()
  /** Those that hold a sink, or call something that may lead to one. */
  readonly candidates: Dependence[] = []
  /** `return`, `break`, `continue` and what stands for one. */
  readonly jumps: Dependence[] = []
  /** Whatever else ends a path. */
  readonly stops: Dependence[] = []
  /** Those that may change any variable, and those that call what may be any function. */
  readonly opaque: Dependence[] = []
  readonly dynamic: Dependence[] = []
  readonly lifetimes: Lifetimes
  readonly hasBlock: boolean
  private readonly qualified: ReadonlySet<string>
  private readonly callees = new Map<Dependence, readonly Routine[]>()
  private readonly objects = new Map<string, boolean>()
  private readonly tested = new Map<string, boolean>()
  private mutated: ReadonlySet<string> | undefined

  /** With `isLocal`, no other file is looked into. */
  constructor(
    readonly workspace: Workspace,
    readonly routine: Routine,
    private readonly isLocal: boolean,
  ) {
    const { steps, operands, qualified } = dependencesOf(
      routine,
      workspace.project.once(modelsOf),
      name => this.targetOf(name),
    )
    const ordered = steps.toSorted((a, b) => a.node.start - b.node.start)
    // After a trap, the script goes on without the assignment that has failed.
    const hasTrap = steps.some(({ node }) => node.kind === 'TrapStatement')
    this.steps = steps
    this.operands = operands
    this.qualified = qualified
    this.lifetimes = new Lifetimes(ordered, name => hasTrap || qualified.has(name))
    this.hasBlock = steps.some(({ makesBlock }) => makesBlock)
    for (const step of ordered) this.add(step)
  }

  /** With the scripts that it runs. */
  calleesOf(step: Dependence): readonly Routine[] {
    return this.callees.get(step) ?? NONE
  }

  routinesNamed(name: string): readonly Routine[] {
    const { outline } = this.routine
    if (this.isLocal || name === '') return outline.functions.get(name) ?? NONE
    return this.workspace.resolve(outline, name).routines
  }

  /** The command that an alias stands for. */
  targetOf(name: string): string {
    return this.isLocal || name === ''
      ? name
      : this.workspace.resolve(this.routine.outline, name).name
  }

  stepsNaming(name: string): readonly Dependence[] {
    return this.byName.get(name) ?? NONE
  }

  /** Whether the variable is a function's own, which `$script:` and `$global:` cannot reach. */
  isOwn(name: string): boolean {
    const { routine } = this
    if (routine.key === '' || this.qualified.has(name)) return false
    return this.isParameter(name) || this.workspace.usageOf(routine).assigned.has(name)
  }

  isParameter(name: string): boolean {
    return this.routine.parameters.some(each => variableName(each.name) === name)
  }

  /** Whether the statement hands its variables to something that may store into them. */
  handsOn({ calls }: Dependence): boolean {
    return calls.some(name => {
      if (name.startsWith('.')) return !PURE_METHOD.test(name.slice(1))
      const routines = this.routinesNamed(name)
      if (routines.length === 0) return this.isUnmodelled(name)
      return !this.isLocal && routines.some(callee => this.workspace.changesArguments(callee))
    })
  }

  isUnmodelled(name: string): boolean {
    return !HARMLESS_CALL.test(name) && !this.workspace.project.once(modelsOf).isBuiltIn(name)
  }

  isTested(name: string): boolean {
    const isCheck = (step: Dependence): boolean =>
      step.uses.includes(name) &&
      !step.assigns.includes(name) &&
      (isCompound(step) || step.tests || (step.node.kind === 'Pipeline' && this.callees.has(step)))
    return kept(this.tested, name, () => this.stepsNaming(name).some(isCheck))
  }

  /** Whether the variable's object may be stored into, under this name or one that it is given to. */
  isMutated(name: string): boolean {
    return (this.mutated ??= this.findMutated()).has(name)
  }

  /** Text and numbers cannot be changed in place. */
  mayBeObject(name: string): boolean {
    return kept(this.objects, name, () => this.tracesToObject(name, new Set()))
  }

  private add(step: Dependence): void {
    for (const names of [step.reads, step.assigns, step.changes])
      for (const name of names) {
        listUnder(this.byName, name, step)
        if (step.deferredIn) listUnder(this.deferredByName, name, step)
      }
    for (const name of step.changes) listUnder(this.changingByName, name, step)
    if (step.isOpaque || (step.script === '' && step.isDotted)) this.opaque.push(step)
    else if (step.calls.includes('')) this.dynamic.push(step)
    if (step.calls.length > 0) this.addCalls(step)
    if (step.sink || step.hasPattern || step.script !== undefined || this.callees.has(step))
      this.candidates.push(step)
    if (JUMPS.has(step.node.kind) || goesOn(step)) this.jumps.push(step)
    else if (this.endsPath(step)) this.stops.push(step)
  }

  private addCalls(step: Dependence): void {
    const models = this.workspace.project.once(modelsOf)
    const callees = [...this.scriptsRunBy(step)]
    for (const name of step.calls) {
      callees.push(...this.routinesNamed(name))
      const target = this.targetOf(name)
      if (target !== name && step.sink !== 'code')
        step.sink = classOfCommand(target, models) ?? step.sink
    }
    if (callees.length > 0) this.callees.set(step, callees)
    for (const callee of callees) listUnder(this.byCallee, callee, step)
  }

  private scriptsRunBy({ script }: Dependence): readonly Routine[] {
    if (script === undefined || this.isLocal) return NONE
    const loaded = this.workspace.calleesOf(this.routine).filter(({ key }) => key === '')
    return loaded.filter(
      ({ outline }) => script === '' || baseName(pathOf(outline)!).toLowerCase() === script,
    )
  }

  private endsPath(step: Dependence): boolean {
    const { node, calls, parent } = step
    if (node.kind !== 'Pipeline' || !parent?.parent) return STOPS.has(node.kind)
    const isStop = (name: string): boolean =>
      /^(?:write-error|\.throwterminatingerror|\.exit)$/.test(name) || ENDS_PATH.test(name)
    return calls.some(isStop) || this.calleesOf(step).some(each => this.workspace.mayEndPath(each))
  }

  private findMutated(): Set<string> {
    const mutated = new Set<string>()
    for (const step of this.steps) {
      for (const name of step.changes) mutated.add(name)
      if (this.handsOn(step)) for (const name of step.uses) mutated.add(name)
    }
    for (const target of mutated) {
      for (const step of this.stepsNaming(target))
        if (step.assigns.includes(target) || step.changes.includes(target))
          for (const used of usedBy(step)) mutated.add(used)
    }
    return mutated
  }

  private tracesToObject(name: string, seen: Set<string>): boolean {
    if (seen.size === seen.add(name).size) return false
    const parameter = this.routine.parameters.find(each => variableName(each.name) === name)
    const type = parameter?.attributes.find(({ kind }) => kind === 'TypeConstraint')?.typeName
    if (type && /^(?:string|int|bool|switch)$/i.test(type.fullName)) return false
    const givers = this.stepsNaming(name).filter(({ assigns }) => assigns.includes(name))
    const gives = (step: Dependence): boolean =>
      step.makesObject ||
      step.children.length > 0 ||
      step.uses.some(used => this.tracesToObject(used, seen))
    return (
      parameter !== undefined || givers.length === 0 || seen.size > MAX_TRACED || givers.some(gives)
    )
  }
}

export const isHandler = ({ node: { kind } }: Dependence): boolean =>
  kind === 'TryStatement' || kind === 'TrapStatement'

/** PSFramework's `Stop-PSFFunction -Continue`. */
function goesOn({ commands }: Dependence): boolean {
  return commands.some(({ commandElements }) =>
    commandElements.some(
      each => each.kind === 'CommandParameter' && each.parameterName.toLowerCase() === 'continue',
    ),
  )
}

/** With those in the statements whose output it takes. */
function usedBy(step: Dependence): string[] {
  if (isCompound(step)) return step.uses
  return [
    ...step.uses,
    ...step.children.flatMap(child => [...child.uses, ...child.children.flatMap(usedBy)]),
  ]
}

function listUnder<Key>(index: Map<Key, Dependence[]>, key: Key, step: Dependence): void {
  const listed = index.get(key)
  if (!listed) index.set(key, [step])
  else if (listed[listed.length - 1] !== step) listed.push(step)
}
