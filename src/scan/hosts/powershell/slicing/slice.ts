// Picks the statements of a routine that can bear on a sink, so that a run can skip the rest, which
// is most of them. It goes by names, and keeps whatever may store into, alias or check a value.
import type { Node } from '../../../../powershell/ast.js'
import type { Span } from '../../../../text/position.js'
import { partsOfId } from '../names.js'
import type { Routine } from '../program/outline.js'
import { ANY_VARIABLE, mayName } from '../program/usage.js'
import type { Workspace } from '../program/workspace.js'
import { argumentMatters, reachesSink, type Criterion } from './criterion.js'
import { isCompound, type Dependence, type Part } from './dependences.js'
import { isHandler, type Graph } from './graph.js'
import { enter, enterJumps } from './jumps.js'
import { EVERYWHERE, reachOf, within } from './lifetimes.js'

export interface Slice {
  readonly isEmpty: boolean
  /** Whether a run goes into the statement. */
  has(statement: Node): boolean
  /** Whether it does so only for the body, whatever the condition or the list gives. */
  ignoresHead(statement: Node): boolean
}

/** PowerShell reads these without being told to. */
const SETTINGS = ['erroractionpreference', 'ofs', 'psdefaultparametervalues']

const MAX_SPANS = 4

export function sliceOf(graph: Graph, criterion: Criterion): Slice {
  const { entered, kept } = new Slicer(graph, criterion)
  const isFixed = (name: string): boolean => graph.isParameter(name)
  // What a call was given can rule a branch out.
  const ignores = (step: Dependence): boolean =>
    isCompound(step) &&
    !kept.has(step) &&
    !step.makesBlock &&
    !step.holdsStatements &&
    (step.calls.length > 0 || step.parts.every(({ reads }) => !reads.some(isFixed))) &&
    step.reads.length + step.calls.length > 0
  const ignored = new Map(Array.from(entered, step => [step.node, ignores(step)]))
  return {
    isEmpty: entered.size === 0,
    has: statement => ignored.has(statement) || graph.operands.has(statement),
    ignoresHead: statement => ignored.get(statement) === true,
  }
}

class Slicer {
  readonly entered = new Set<Dependence>()
  /** Those of which some part matters. */
  readonly kept = new Set<Dependence>()
  private readonly needed = new Set<Dependence>()
  private readonly valued = new Set<Dependence>()
  private readonly holders = new Set<Dependence>()
  /** The latest spans in which each variable matters. */
  private readonly relevant = new Map<string, Span[]>()
  /** The variables that hold a script block which matters. */
  private readonly called = new Set<string>()
  private readonly work: (() => void)[] = []
  private readonly workspace: Workspace
  private readonly looksAround: boolean
  /** Nothing that is written after this offset can run before a sink. */
  private readonly horizon: number
  private hasThrown = false

  constructor(
    private readonly graph: Graph,
    private readonly criterion: Criterion,
  ) {
    const { variables, isWhole, sensitivityOf } = criterion
    this.workspace = graph.workspace
    this.looksAround = sensitivityOf !== undefined
    const seeds = variables
      ? []
      : graph.candidates.filter(step => reachesSink(graph, criterion, step))
    const isOpenEnded = variables || isWhole || graph.routine.body.processBlock
    this.horizon = isOpenEnded
      ? Infinity
      : seeds.reduce((end, step) => Math.max(end, reachOf(step)), 0)
    for (const step of seeds) this.seed(step)
    if (isWhole) this.needNoticed()
    if (this.kept.size === 0 && !variables) return
    for (const name of SETTINGS)
      for (const step of graph.stepsNaming(name)) this.consider(step, name)
    for (const name of variables ?? []) this.relate(name)
    for (let task; (task = this.work.pop());) task()
    if (this.entered.size > 0) enterJumps(graph, this.entered, variables !== undefined)
  }

  private seed(step: Dependence): void {
    const { graph, criterion } = this
    this.needValue(step)
    for (const callee of graph.calleesOf(step))
      for (const id of criterion.sensitivityOf?.(callee).variables.keys() ?? [])
        this.relate(partsOfId(id)[0], step)
  }

  private needNoticed(): void {
    for (const step of this.graph.steps.filter(each => this.isNoticed(each))) {
      this.needValue(step)
      for (let at = step.parent; at; at = at.parent) this.need(at)
    }
    this.need(this.graph.steps[0])
  }

  private isNoticed(step: Dependence): boolean {
    const { node, parent, assigns, changes, calls } = step
    if (!parent) return false
    if (isSilent(step) && this.graph.calleesOf(step).length === 0) return changes.length > 0
    if (changes.length > 0 || calls.length > 0) return true
    if (node.kind !== 'AssignmentStatement') return !isCompound(step)
    const { outerAssigned } = this.workspace.usageOf(this.graph.routine)
    const isCast = step.tests && step.reads.length > assigns.length
    return isCast || assigns.some(name => outerAssigned.has(name))
  }

  /** The variable matters where `reader` reads it, or else anywhere. */
  private relate(name: string, reader?: Dependence): void {
    this.relateIn(name, reader ? this.graph.lifetimes.at(reader, name) : EVERYWHERE)
  }

  /** What the statement gives the variable matters, wherever it is used. */
  private relateFrom(giver: Dependence, name: string): void {
    this.relateIn(name, this.graph.lifetimes.after(giver, name))
  }

  private relateIn(name: string, { start, end: last }: Span): void {
    const { graph } = this
    const end = Math.min(last, this.horizon)
    const known = this.relevant.get(name)
    if (known?.some(span => span.start <= start && end <= span.end)) return
    this.relevant.set(name, [{ start, end }, ...(known?.slice(0, MAX_SPANS) ?? [])])
    this.work.push(() => {
      if (name === ANY_VARIABLE) for (const other of graph.byName.keys()) this.relate(other)
      for (const step of within(graph.stepsNaming(name), start, end)) this.consider(step, name)
      if (!known) this.considerElsewhere(name)
      if (this.looksAround) this.considerUnnamed(name, steps => within(steps, start, end))
    })
  }

  /** A script block may be run at any time, and an earlier round of a loop may have handed an object on. */
  private considerElsewhere(name: string): void {
    const { graph } = this
    const runsInPlace = graph.opaque.some(({ isDotted }) => isDotted)
    for (const step of graph.deferredByName.get(name) ?? [])
      if (runsInPlace || !graph.lifetimes.isLocal(step, name)) this.consider(step, name)
    for (const step of within(graph.changingByName.get(name) ?? [], 0, this.horizon))
      if (!graph.lifetimes.isLocal(step, name)) this.consider(step, name)
  }

  /** The statements that can change the variable without naming it. */
  private considerUnnamed(
    name: string,
    inReach: (all: readonly Dependence[]) => Dependence[],
  ): void {
    const { graph, workspace } = this
    const [isObject, isOwn] = [graph.mayBeObject(name), graph.isOwn(name)]
    const unnamed = [
      graph.opaque,
      isObject ? (graph.changingByName.get(ANY_VARIABLE) ?? []) : [],
      this.mayChangeArguments && !isOwn ? graph.dynamic : [],
    ]
    for (const step of unnamed.flatMap(inReach)) this.needValue(step)
    for (const [callee, steps] of graph.byCallee) {
      const { assigns, assignsAbove, reads, mutates } = workspace.effectsOf(callee)
      const isAssigned = mayName(assignsAbove, name) || (!isOwn && mayName(assigns, name))
      const isReached = isObject && reads.has(name)
      const isLeft = workspace.leftBy(callee).has(name)
      for (const step of isAssigned || isReached || isLeft ? inReach(steps) : []) {
        // What a callee gives may be the variable's object.
        const mayChange = (): boolean =>
          mutates || assigns.size > 0 || step.assigns.some(each => graph.isMutated(each))
        const isLoaded = step.isDotted || callee.key === ''
        if (isAssigned || (isLeft && isLoaded) || (isReached && mayChange())) this.needWith(step)
      }
    }
  }

  private consider(step: Dependence, name: string): void {
    const { graph } = this
    const { node, assigns, changes, uses, tests } = step
    if (assigns.includes(name)) {
      // To a block's `$_`, the statement around it is an assignment that takes nothing from the block.
      const isBound = /^_\d/.test(name) || isCompound(step)
      return isBound ? this.need(step) : this.needWith(step)
    }
    if (changes.includes(name)) return this.needValue(step)
    if (!uses.includes(name)) return
    if (isCompound(step) && node.kind !== 'ForEachStatement') return this.needCheck(step, name)
    const isCopy =
      uses.length <= 2 &&
      step.calls.length === 0 &&
      !step.makesObject &&
      node.kind === 'AssignmentStatement'
    const isObject = graph.mayBeObject(name)
    const isTaken = step.parts.some(part => part.reads.includes(name) && this.matters(part))
    const mayBeAnswer = tests || isCopy || node.kind === 'ForEachStatement'
    for (const target of targetsOf(step)) {
      const isAlias = isObject && (isTaken || this.mayChangeArguments) && graph.isMutated(target)
      if (target !== 'matches' && (isAlias || (mayBeAnswer && graph.isTested(target))))
        this.relateFrom(step, target)
    }
    if (node.kind === 'Pipeline' && this.mayRefuse(step)) this.needValue(step)
    if (isObject && this.mayStoreInto(step)) {
      this.needValue(step)
      const isMixed = ({ argument }: Part): boolean =>
        argument !== undefined &&
        graph.routinesNamed(argument.command).length === 0 &&
        graph.isUnmodelled(argument.command)
      for (const part of step.parts.filter(isMixed)) this.take(step, part)
    }
  }

  /** A quick run takes calls to leave their arguments alone. */
  private get mayChangeArguments(): boolean {
    return this.criterion.aim !== 'other'
  }

  private mayStoreInto(step: Dependence): boolean {
    return this.mayChangeArguments ? this.graph.handsOn(step) : step.calls.includes('add-member')
  }

  private mayRefuse(step: Dependence): boolean {
    if (step.commands.length === 0 && step.tests) return true
    return this.graph.calleesOf(step).some(callee => this.workspace.mayRefuse(callee))
  }

  private needCheck(step: Dependence, name: string): void {
    this.keep(step)
    // Each label of a `switch` is compared with its subject.
    const operands = step.parts
      .filter(({ reads }) => reads.includes(name))
      .map(each => each.operand)
    for (const part of step.parts)
      if (operands.includes(part.operand) && this.matters(part)) this.take(step, part)
    if (step.makesBlock) this.work.push(() => this.needBlocks(step))
    // A flag that the check sets stands for it later.
    for (const { reads, assigns, calls } of step.children) {
      if (reads.length === 1 && calls.length === 0)
        for (const flag of assigns) if (this.graph.isTested(flag)) this.relateFrom(step, flag)
    }
  }

  /** The script blocks in a condition. */
  private needBlocks(step: Dependence): void {
    for (const child of step.children) if (child.item !== step.item) this.needResult(child)
  }

  /** What stands in a script block gets its arguments from the statement around it. */
  private needHolder(holder: Dependence): void {
    const { graph } = this
    this.need(holder)
    for (const part of holder.parts) this.take(holder, part)
    for (const child of holder.children) if (!child.block) this.needResult(child)
    const isAdded = holder.calls.includes('add-member')
    if (holder.commands.length > 0 && !isAdded && graph.calleesOf(holder).length === 0) return
    // A script block that is kept in a variable runs wherever that variable is used.
    const holders = new Set([...holder.assigns, ...holder.changes, ...(isAdded ? holder.uses : [])])
    for (const name of holders) {
      if (/^_\d/.test(name) || this.called.size === this.called.add(name).size) continue
      for (const user of graph.stepsNaming(name)) {
        this.needValue(user)
        for (const part of user.parts) this.take(user, part)
        if (user.uses.includes(name) && user.commands.length === 0)
          for (const other of [...user.assigns, ...user.changes]) holders.add(other)
      }
    }
  }

  private matters({ argument }: Part): boolean {
    return !argument || argumentMatters(this.graph, this.criterion, argument)
  }

  /** It is run. */
  private keep(step: Dependence): void {
    if (this.kept.size === this.kept.add(step).size) return
    let holder = step.parent
    while (holder?.parent && !holder.makesBlock) holder = holder.parent
    if (holder?.parent && this.holders.size < this.holders.add(holder).size)
      this.work.push(() => this.needHolder(holder))
    enter(step, this.entered)
    for (const callee of this.followedBy(step))
      for (const name of this.workspace.effectsOf(callee).reads)
        if (this.graph.byName.has(name)) this.relate(name, step)
  }

  private followedBy(step: Dependence): readonly Routine[] {
    const isFollowed = (callee: Routine): boolean =>
      step.isDotted || callee.key === '' || this.criterion.demand.takesArguments(callee)
    return this.looksAround ? this.graph.calleesOf(step).filter(isFollowed) : []
  }

  /** It is run, and the variables that it reads matter. */
  private need(step: Dependence): void {
    if (this.needed.size === this.needed.add(step).size) return
    this.keep(step)
    for (const part of step.parts) if (step.isDotted || this.matters(part)) this.take(step, part)
  }

  private take(step: Dependence, { reads }: Part): void {
    for (const name of reads) this.relate(name, step)
    if (
      !this.hasThrown &&
      (reads.includes('error') || (reads.includes(step.item) && isHandled(step)))
    )
      this.needThrown()
  }

  /** In a handler, `$_` holds what was thrown. */
  private needThrown(): void {
    this.hasThrown = true
    const throws = (step: Dependence): boolean =>
      step.node.kind === 'ThrowStatement' ||
      step.calls.includes('write-error') ||
      (step.tests && step.parent?.node.kind === 'TryStatement') ||
      this.graph.calleesOf(step).some(callee => this.workspace.usageOf(callee).mayExit)
    for (const step of this.graph.steps.filter(throws)) this.work.push(() => this.needValue(step))
  }

  private needWith(step: Dependence): void {
    this.needValue(step)
    for (const name of step.assigns) if (this.graph.isMutated(name)) this.relateFrom(step, name)
  }

  /** So does all that the statements in it write. */
  private needValue(step: Dependence): void {
    if (!isCompound(step)) this.needOutput(step)
    this.need(step)
  }

  private needResult(step: Dependence): void {
    this.need(step)
    this.needOutput(step)
  }

  private needOutput(step: Dependence): void {
    if (this.valued.size === this.valued.add(step).size) return
    // One call may leave in an outer variable what another gives back.
    const isUsed =
      step.assigns.length + step.changes.length > 0 ||
      step.sink !== undefined ||
      this.valued.has(step.parent!)
    for (const callee of isUsed ? this.followedBy(step) : [])
      for (const name of this.workspace.effectsOf(callee).reads) this.relate(name, step)
    // A script block that a variable is left with can be called from anywhere.
    if (this.criterion.variables && step.makesBlock) this.seedWithin(step)
    for (const child of step.children) {
      const { kind } = child.node
      if (kind === 'AssignmentStatement' || kind === 'FunctionDefinition' || isSilent(child))
        continue
      if (this.matters(child.part!)) this.work.push(() => this.needResult(child))
    }
  }

  private seedWithin({ node: { start, end } }: Dependence): void {
    const { graph, criterion } = this
    for (const step of within(graph.candidates, start + 1, end))
      if (reachesSink(graph, criterion, step)) this.work.push(() => this.seed(step))
  }
}

/** Whether its `$_` may be a handler's. */
function isHandled({ parent, item }: Dependence): boolean {
  for (let at = parent; at?.item === item; at = at.parent) if (isHandler(at)) return true
  return false
}

function isSilent({ node }: Dependence): boolean {
  const last = node.kind === 'Pipeline' ? node.pipelineElements.at(-1) : undefined
  const name =
    last?.kind === 'Command' && last.redirections.length === 0 ? last.commandElements[0] : undefined
  return (
    name?.kind === 'StringConstantExpression' &&
    /^(?:out-null|write-(?:host|verbose|debug|progress))$/i.test(name.value)
  )
}

/** The variables that take what it gives, which may be by way of the statements around it. */
function targetsOf({ node, assigns, changes, parent }: Dependence): string[] {
  const isTaken = parent !== undefined && node.kind !== 'AssignmentStatement'
  return [...assigns, ...changes, ...(isTaken ? targetsOf(parent) : [])]
}
