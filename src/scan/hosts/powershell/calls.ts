// Following a call into a function, a method, a script block or a dot-sourced file.
import type { Command, Expression, Parameter, ScriptBlock, Statement } from '../../../powershell/ast.js'
import type { Span } from '../../../text/position.js'
import { fromOrigin, isHole, type Piece, type Texts } from '../../flow/text.js'
import { argumentsOf, bind, type Argument, type Arguments } from './arguments.js'
import { isPlace, update } from './assignments.js'
import { resolveName } from './commands.js'
import { applyFacts, fact, test, type Facts, type Test } from './conditions.js'
import type { Exit, Machine, Scope } from './machine.js'
import type { MethodCall, Outcome } from './methods.js'
import { variableName } from './names.js'
import { includedScript } from './neighbours.js'
import { isSmall, type Unit } from './outline.js'
import { defineParameters, matchArguments, supplyParameters, switchesOf, type Supplier } from './parameters.js'
import type { Script } from './script.js'
import { slice } from './slice.js'
import { runBlock, runLoop } from './statements.js'
import type { Slot } from './store.js'
import { collected, contentsOf, elementOf, holdsSuspect, join, listOf, NULL, scalar, table, type Block, type Value } from './value.js'
import { define, lookUp, slotIn } from './variables.js'

export function functionNamed(machine: Machine, name: string): Unit | undefined {
  for (const script of machine.loaded) {
    const units = script.outline.functions.get(name)
    if (units) return units[units.length - 1]
  }
  return machine.survey.imported.get(name)
}

/** Runs a body in the current scope, and goes on from each of its ways out. */
function runBody(machine: Machine, script: Script, body: ScriptBlock, keys: Set<Slot> | undefined, prepare: () => void): Value {
  const outer = { script: machine.script, loop: machine.loop, returns: machine.returns }
  const exit: Exit = { layer: machine.store.open(), paths: [], keys, outer: machine.returns }
  Object.assign(machine, { script, returns: exit, loop: keys ? undefined : machine.loop })
  prepare()
  const output: Value[] = []
  for (const block of [body.dynamicParamBlock, body.beginBlock, body.processBlock, body.endBlock, body.cleanBlock]) {
    if (!block) continue
    // `return` leaves one named block, and the next still runs.
    if (machine.ended && exit.paths.length > 0) machine.ended = false
    output.push(runBlock(machine, block))
  }
  const { ended } = machine
  if (keys) runUncalled(machine)
  if (!ended) machine.jump(exit)
  Object.assign(machine, outer)
  machine.store.close(exit.layer)
  machine.rejoin(exit.paths)
  return collected(output)
}

/** A script block that was passed on, or kept, is run by somebody: with arguments that we cannot see. */
export function runUncalled(machine: Machine): void {
  const { uncalled } = machine.scope
  for (const block of uncalled) runUnseen(machine, block)
}

export function runUnseen(machine: Machine, block: Block): void {
  if (markCalled(machine, block)) {
    const unknown: Supplier = (name, parameter) => {
      const site = block.script.site(parameter?.name ?? { start: block.body.start, end: block.body.start + 1 })
      return scalar(fromOrigin({ trust: 'unknown', kind: 'other', what: `$${name} in a script block`, site, name }))
    }
    machine.ended = false
    machine.branch(() => inNewScope(machine, block, [], () => supplyParameters(machine, block.body.paramBlock?.parameters ?? [], unknown)))
  }
}

/** `kept` names the local variables whose last values the caller wants to see. */
function inNewScope(machine: Machine, { script, body }: Block, kept: readonly string[], prepare: () => void): { output: Value; last: (name: string) => Value | undefined } {
  const caller = machine.scope
  const scope = (machine.scope = machine.newScope(caller))
  const output = runBody(machine, script, body, new Set(kept.map(name => slotIn(scope, name))), prepare)
  machine.scope = caller
  return { output, last: name => (scope.assigned.has(name) ? undefined : machine.store.get(slotIn(scope, name))) }
}

/** Where a pass begins with a function that nothing in sight calls. */
export function enterUnit(machine: Machine, unit: Unit, supply: Supplier): void {
  slice(machine.survey, unit)
  machine.active.push(unit)
  inNewScope(machine, unit, [], () => supplyParameters(machine, unit.parameters, supply))
  machine.active.pop()
}

export function runTopLevel(machine: Machine, supply: Supplier): void {
  const { top } = machine.script.outline
  slice(machine.survey, top)
  supplyParameters(machine, top.parameters, supply)
  for (const block of [top.body.beginBlock, top.body.processBlock, top.body.endBlock, top.body.cleanBlock]) {
    machine.ended = false
    if (block) runBlock(machine, block)
  }
  runUncalled(machine)
  machine.ended = false
}

const MAX_CALL_DEPTH = 40
const MAX_UNASKED_DEPTH = 3
const MAX_VISITS = 50
const MAX_VISITS_TO_LARGE = 3

const isAsked = ({ survey }: Machine, unit: Unit): boolean => survey.wanted.has(unit) || survey.leadingToSink.has(unit)

/** Helpers that check, escape or store are small, and are followed unasked. Other functions are, once they are known to matter. */
function isWorthFollowing(machine: Machine, unit: Unit): boolean {
  if (machine.active.length > MAX_CALL_DEPTH || machine.isDeep) {
    machine.survey.isCutShort ||= machine.survey.leadingToSink.has(unit)
    return false
  }
  if (isAsked(machine, unit)) return true
  const isCheap = isSmall(unit) || [...unit.outerWrites].some(name => machine.survey.sharedNames.has(name))
  const depth = machine.survey.stepsLeft > machine.survey.reserve ? MAX_UNASKED_DEPTH : 1
  return isCheap && machine.unaskedDepth < depth && (machine.visits.get(unit)?.count ?? 0) < MAX_VISITS
}

/** Tells apart only what can change a verdict, so that a function called very often is followed once for each kind of argument. */
function signatureOf(values: readonly Value[], withOrigins: boolean): string {
  const kindOf = (piece: Piece): string =>
    isHole(piece)
      ? [piece.origin.trust, withOrigins && piece.origin.site?.start, piece.chars.length, piece.sequences.length].join(' ')
      : piece.replace(/[^'"`$#\n]/g, '')
  const shape = (texts: Texts): string[] => texts.flatMap(text => (text.some(isHole) ? [text.map(kindOf).join('|')] : []))
  return JSON.stringify(values.map(value => [...new Set(shape(contentsOf(value)))]))
}

export function callFunction(machine: Machine, span: Span, unit: Unit, args: Arguments, self?: { value: Value }): Value {
  if (machine.active.includes(unit)) return NULL
  const output = isWorthFollowing(machine, unit) ? follow(machine, span, unit, args, self) : undefined
  // A large function is followed only as far as its sinks, until its result is known to matter.
  if (output && (isSmall(unit) || machine.survey.wanted.has(unit))) return output
  return machine.unknown(span, `the result of ${unit.title}`, { kind: 'call', name: unit.key, script: unit.script, from: machine.entry, callee: unit })
}

function follow(machine: Machine, span: Span, unit: Unit, args: Arguments, self: { value: Value } | undefined): Value {
  slice(machine.survey, unit)
  const { given, extra } = matchArguments(unit.parameters, args)
  const visits = machine.visits.get(unit) ?? { count: 0, results: new Map<string, Value>() }
  machine.visits.set(unit, visits)
  const isFrequent = ++visits.count > (isSmall(unit) ? MAX_VISITS : MAX_VISITS_TO_LARGE)
  const values = isFrequent ? [...unit.parameters.map(parameter => given.get(parameter) ?? NULL), ...extra, args.input ?? NULL] : []
  const signature = isFrequent ? signatureOf(values, visits.count <= MAX_VISITS) : undefined
  const earlier = signature === undefined ? undefined : visits.results.get(signature)
  if (earlier) return earlier

  const isUnasked = Number(!isAsked(machine, unit))
  const call = { site: machine.site(span), title: unit.title }
  const kept = [...given.keys()].map(parameter => variableName(parameter.name))
  machine.noteCall(unit)
  machine.active.push(unit)
  machine.unaskedDepth += isUnasked
  const { output, last } = inNewScope(machine, unit, [...kept, 'this'], () => {
    defineParameters(machine, unit.parameters, { given, extra, args, call })
    if (self) define(machine, 'this', self.value)
  })
  machine.unaskedDepth -= isUnasked
  machine.active.pop()
  if (self) self.value = last('this') ?? self.value
  for (const [parameter, value] of machine.ended ? [] : given) handBack(machine, args.nodes?.get(value), value, last(variableName(parameter.name)))
  if (signature !== undefined) visits.results.set(signature, output)
  return output
}

/** A function that checks its argument and throws, or that adds to the object it was given, changes what the caller knows. */
function handBack(machine: Machine, place: Expression | undefined, given: Value, last: Value | undefined): void {
  if (!place || !last || last === given || !isPlace(place)) return
  const isObject = given.table !== undefined || given.list !== undefined || given.type === 'stringbuilder'
  const narrowed = (value: Value): boolean => contentsOf(value).some(text => text.some(piece => isHole(piece) && piece.defence?.kind === 'guard'))
  if (isObject ? holdsSuspect(last) : holdsSuspect(given) && (!holdsSuspect(last) || narrowed(last))) update(machine, place, last)
}

function methodNamed(machine: Machine, name: string, count: number): Unit | undefined {
  return machine.loaded.flatMap(script => script.outline.functions.get(`.${name}`) ?? []).find(unit => unit.parameters.length === count)
}

/** A method of one of the script's own classes, known by its name and its number of parameters. */
export function callMethod({ machine, span, self, args }: MethodCall, name: string): Outcome | undefined {
  const unit = self.list || self.type === 'stringbuilder' || name === 'tostring' ? undefined : methodNamed(machine, name, args.length)
  if (!unit) return undefined
  const object = { value: self }
  const result = callFunction(machine, span, unit, { positional: args }, object)
  return { result, changed: object.value === self ? undefined : object.value }
}

export function construct(machine: Machine, span: Span, type: string, args: readonly Value[]): Value | undefined {
  const unit = methodNamed(machine, type, args.length)
  const object = { value: table([]) }
  if (unit) callFunction(machine, span, unit, { positional: args }, object)
  return unit && object.value
}

/** With `isDotted`, the blocks run in the caller's scope. */
export function callBlocks(machine: Machine, span: Span, { blocks = [] }: Value, args: Arguments, isDotted = false): Value {
  let output = NULL
  const paths = blocks.map(block =>
    machine.branch(() => {
      if (machine.running.has(block.body) || machine.isDeep) return
      machine.running.add(block.body)
      markCalled(machine, block)
      const parameters = block.body.paramBlock?.parameters ?? []
      const binding = { ...matchArguments(parameters, args), args, call: { site: machine.site(span), title: 'the script block' } }
      const prepare = (): void => {
        if (!isDotted || parameters.length > 0 || args.item || args.positional.length > 0) defineParameters(machine, parameters, binding)
      }
      output = join(output, isDotted ? runBody(machine, block.script, block.body, undefined, prepare) : inNewScope(machine, block, [], prepare).output)
      machine.running.delete(block.body)
    }),
  )
  if (paths.length > 0) machine.rejoin(paths)
  return output
}

/** Returns whether this is the block's first call. */
function markCalled(machine: Machine, block: Block): boolean {
  for (let scope: Scope | undefined = machine.scope; scope; scope = scope.caller) if (scope.uncalled.delete(block)) return true
  return false
}

export function forEachItem(machine: Machine, span: Span, block: Value, items: Value): Value {
  const outerItem = lookUp(machine, '_')
  const output = runLoop(machine, null, (runRound, leave) => {
    leave()
    runRound(() => callBlocks(machine, span, block, { positional: [], item: elementOf(items) }, true))
    leave()
  })
  if (outerItem) define(machine, '_', outerItem)
  // One value in gives one value out, and is then no array.
  return items.list ? output : elementOf(output)
}

/** The one condition that a block consists of. */
function conditionIn({ endBlock, processBlock }: ScriptBlock): Statement | undefined {
  const statements = (processBlock ?? endBlock)?.statements ?? []
  const last = statements.length === 1 ? statements[0] : undefined
  if (last?.kind === 'ReturnStatement') return last.pipeline ?? undefined
  if (last?.kind === 'IfStatement') return last.clauses.length === 1 && yieldsTrue(last.clauses[0][1].statements) && !yieldsTrue(last.elseClause?.statements ?? []) ? last.clauses[0][0] : undefined
  return last?.kind === 'Pipeline' ? last : undefined
}

function yieldsTrue(statements: readonly Statement[]): boolean {
  const last = statements.at(-1)
  const pipeline = last?.kind === 'ReturnStatement' ? last.pipeline : last
  const element = pipeline?.kind === 'Pipeline' ? pipeline.pipelineElements[0] : undefined
  return element?.kind === 'CommandExpression' && element.expression.kind === 'VariableExpression' && element.expression.name.toLowerCase() === 'true'
}

/** The items for which the block holds, as far as it says anything about them. */
export function whereItems(machine: Machine, { blocks = [] }: Value, items: Value): Value {
  let kept = elementOf(items)
  for (const block of blocks.slice(0, 1)) {
    if (machine.running.has(block.body) || machine.isDeep) continue
    markCalled(machine, block)
    const outer = machine.script
    const condition = conditionIn(block.body)
    machine.running.add(block.body)
    machine.branch(() => {
      machine.script = block.script
      define(machine, '_', kept)
      if (condition) applyFacts(machine, test(machine, condition).whenTrue)
      else runBody(machine, block.script, block.body, undefined, () => undefined)
      machine.script = outer
      kept = lookUp(machine, '_') ?? kept
    })
    machine.running.delete(block.body)
  }
  return items.list ? listOf(kept) : kept
}

/** `if (Test-Name $x)`, where the function is a single condition on its parameter. */
export function testByFunction(machine: Machine, command: Command): Test | undefined {
  const [first] = command.commandElements
  const unit = first?.kind === 'StringConstantExpression' ? functionNamed(machine, resolveName(machine, first.value)) : undefined
  const condition = unit && isSmall(unit) && unit.sinks.length === 0 && !machine.survey.leadingToSink.has(unit) && !machine.active.includes(unit) ? conditionIn(unit.body) : undefined
  if (!unit || !condition || machine.isDeep) return undefined
  const args = bind(argumentsOf(machine, command), switchesOf(unit.parameters))
  const binding = { ...matchArguments(unit.parameters, args), args }
  const outer = { script: machine.script, scope: machine.scope }
  let inside: Test | undefined
  machine.active.push(unit)
  machine.branch(() => {
    Object.assign(machine, { script: unit.script, scope: machine.newScope(outer.scope) })
    defineParameters(machine, unit.parameters, binding)
    inside = test(machine, condition)
    Object.assign(machine, outer)
  })
  machine.active.pop()
  const forCaller = (facts: Facts | undefined): Facts => {
    const about = ([parameter, given]: [Parameter, Value]): Facts | undefined => {
      const known = facts?.get(`$${variableName(parameter.name)}`)
      return known && fact(machine, args.nodes?.get(given), given, known.value)
    }
    return new Map([...binding.given].flatMap(entry => [...(about(entry) ?? [])]))
  }
  return { whenTrue: forCaller(inside?.whenTrue), whenFalse: forCaller(inside?.whenFalse) }
}

export function dotSource(machine: Machine, span: Span, script: Script, given: readonly Argument[]): Value {
  if (machine.loaded.includes(script)) return NULL
  const { top } = script.outline
  machine.load(script)
  slice(machine.survey, top)
  machine.noteCall(top)
  callBlocks(machine, span, { blocks: [top] }, bind(given, switchesOf(top.parameters)), true)
  // `exit` in a dot-sourced file ends only that file.
  machine.ended = false
  return NULL
}

export function importModule(machine: Machine, span: Span, path: Texts): void {
  const script = includedScript(machine.survey.analysis.project, machine.script, path)
  if (script) dotSource(machine, span, script, [])
}
