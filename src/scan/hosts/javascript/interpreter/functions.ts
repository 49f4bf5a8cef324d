// Running the project's own functions and constructors.
import { follow } from '../../../engine/calls.js'
import { anyPath } from '../../../engine/conditions.js'
import { unknown } from '../../../engine/engine.js'
import { join, list } from '../../../engine/join.js'
import { atEndOf } from '../../../engine/paths.js'
import {
  dataTexts,
  FALSE,
  isTainted,
  NOTHING,
  ofKind,
  TRUE,
  type Value,
} from '../../../engine/value.js'
import { holesIn } from '../../../flow/hole.js'
import type { Origin } from '../../../flow/origin.js'
import { placeKey } from '../../../flow/site.js'
import { REQUEST_PARAMETERS } from '../../../models/javascript/sources.js'
import {
  constructorOf,
  isClass,
  isPrivate,
  nameOf,
  namesIn,
  parametersOf,
  sizeOf,
  type ClassNode,
  type FunctionNode,
  type Node,
  type NodeOf,
} from '../ast.js'
import { mayLaunch } from '../library/plain-launches.js'
import { asRequest } from '../library/sources.js'
import { argument, type Call, type Context, type Frame } from './context.js'
import { keyOf, leaveOut, markMembers } from './demand.js'
import { dataIn, madeOf, mixTogether } from './havoc.js'
import { storeMember } from './members.js'
import { assign, evaluateKey } from './patterns.js'
import { Callers } from './run.js'
import { memberType, typed } from './types.js'
import {
  annotation,
  array,
  ELEMENT,
  objectOf,
  originsIn,
  PROTOTYPE,
  prototypeOf,
  typeKey,
  UNDEFINED,
  type Closure,
} from './values.js'
import { passedTo } from './wrappers.js'

const MAX_INSTANCES = 8
/** In steps. */
const LONG_RUN = 15_000
const LONG_ENTRY = 100_000
const DEAR_CALL = 1_500
/** In characters. */
const SHORT_FUNCTION = 600
/** A call takes as much of Node's stack as this many nested nodes. */
const CALL_LEVELS = 3
export const UNSEEN_RECEIVER = 'the object that this function is called on'
/** The key under which a generator keeps what it returns. */
export const RETURNED = '\0returned'

export function makeClosure(cx: Context, code: FunctionNode | ClassNode, name?: string): Closure {
  const { store } = cx
  const closure: Closure = {
    kind: 'closure',
    code,
    born: store.now,
    cx,
    statics: store.object('statics'),
    name,
  }
  if (cx.module.isStudied) cx.run.closures.push(closure)
  return closure
}

export function callClosure(closure: Closure, given: Call): Value {
  const { run } = given.cx
  const callers = run.callersOf(closure.code)
  const call = { ...given, args: passedTo(closure, given) }
  callers.isCalled ||= callers.active === 0
  callers.isCalledOnLoad ||= run.loadedAt === 0
  // A function that a timer or an event calls again is not running then.
  const isLater = callers.active > 0 && run.callbacks > callers.startedIn
  const result =
    (isLater || isRepeat(closure, call) ? undefined : followClosure(closure, call, false)) ??
    leaveUnfollowed(closure, call)
  closure.hasRun = true
  if (call.isNew && (closure.instances?.length ?? 0) < MAX_INSTANCES)
    closure.instances = join(closure.instances ?? NOTHING, ofKind(result, 'object'))
  return result
}

/** Undefined when the budget does not allow it. */
export function followClosure(closure: Closure, call: Call, isForced: boolean): Value | undefined {
  const { cx, code } = closure
  const { followed } = cx.run.surroundings
  const { followsAll } = cx.run
  const isDemanded =
    followsAll || (followed !== 'all' && followed.has(keyOf(closure))) || mayLaunch(call)
  const receiver = call.self.length > 0 || call.isNew ? call.self : receiverOf(closure)
  const isOwed = isDemanded && isOwedAfterBudget(closure, call)
  const mark =
    isOwed || (isDemanded && !cx.run.budget.isSpent)
      ? undefined
      : leaveOut(closure, { ...call, self: receiver })
  if (mark) return returned(closure, mark)
  const callers = cx.run.callersOf(code)
  const isNew = call.isNew === true && code.type !== 'ArrowFunctionExpression'
  const self = isNew
    ? objectOf(cx, { [PROTOTYPE]: prototypeOf(cx, closure) }, 'instance')
    : receiver
  // A summary needs as many inputs for each call, so the arguments beyond the parameters are one list.
  const count = isClass(code) ? 0 : code.params.length
  const named = Array.from({ length: count }, (_, index) => argument(call, index))
  const run = ([owner, rest, ...first]: readonly Value[]): Value =>
    anyPath(
      cx.store,
      ofKind(rest, 'list').map(({ items }) => () => {
        const args = [...first, ...items]
        while (args.at(-1) === UNDEFINED) args.pop()
        const own = { ...call, self: owner, args }
        return isClass(code) ? construct(closure, code, own) : runFunction(closure, code, own)
      }),
    )
  const inputs = [self, [list(call.args.slice(count), true)], ...named]
  if (callers.active++ === 0) callers.startedIn = cx.run.callbacks
  cx.run.followsAll = isDemanded
  for (let level = 0; level < CALL_LEVELS; level++) cx.run.budget.descend()
  // The budget was granted for the whole file, as each run of a function makes its inner closures anew.
  const before = cx.run.budget.taken
  const result = follow(cx.run, {
    callee: closure,
    size: 0,
    site: () => call.site,
    inputs,
    context: isDemanded ? TRUE : FALSE,
    isForced: isForced || isOwed,
    run,
  })
  for (let level = 0; level < CALL_LEVELS; level++) cx.run.budget.ascend()
  callers.active--
  callers.cost = Math.max(callers.cost, cx.run.budget.taken - before)
  cx.run.followsAll = followsAll
  if (!result || !isNew) return result
  const replacement = result.filter(({ kind }) => kind === 'object' || kind === 'closure')
  return replacement.length > 0 ? replacement : self
}

/** Past the budget, a cheap function that a finding depends on is still followed, if it is short or is handed text. */
function isOwedAfterBudget({ code, cx: { run } }: Closure, { args }: Call): boolean {
  const { isSpent, taken, entryStart } = run.budget
  return (
    isSpent &&
    taken - entryStart < LONG_ENTRY &&
    run.callersOf(code).cost <= DEAR_CALL &&
    (sizeOf(code) <= SHORT_FUNCTION || args.some(value => value.some(isTainted)))
  )
}

/** In a long run, a dear function is followed once for each kind of call. An inner one also depends on what it has captured. */
function isRepeat(closure: Closure, call: Call): boolean {
  const { run } = call.cx
  const isDear = run.budget.taken > LONG_RUN && run.callersOf(closure.code).cost > DEAR_CALL
  if (!isDear || call.isNew || closure.born >= run.loadedAt) return false
  // A finding depends on what it gives back, and it may be an escape.
  const { followed } = run.surroundings
  const isDemanded = run.followsAll || (followed !== 'all' && followed.has(keyOf(closure)))
  if (isDemanded && call.args.some(value => value.some(isTainted))) return false
  const kind = kindOf(closure, call)
  return run.covered.size === run.covered.add(kind).size
}

/** Calls of one kind hand over the same sorts of text in the same arguments. */
function kindOf(closure: Closure, { cx, site, self, args }: Call): string {
  const kinds = [self, ...args].flatMap((value, index) =>
    holesIn(dataTexts(dataIn(cx, [value]))).flatMap(({ origin, chars }) => {
      const { trust, kind, input } = origin
      // Each call of a wrapper can have a finding of its own.
      const isOutside = trust === 'outside' || (input instanceof Callers && cx.run.isOpen(input))
      const place = isOutside ? placeKey(site) : ''
      return `${index} ${trust} ${kind} ${chars.length} ${place}`
    }),
  )
  return [keyOf(closure), ...new Set(kinds.sort())].join()
}

/** The call may do anything with its arguments. It is run later, for its sinks, once for each kind. */
function leaveUnfollowed(closure: Closure, call: Call): Value {
  const { run } = call.cx
  const callers = run.callersOf(closure.code)
  const given = madeOf(call.cx, call.args)
  const origins = originsIn(dataIn(call.cx, call.args))
  const isOutside = ({ trust, input }: Origin): boolean =>
    trust === 'outside' || (input instanceof Callers && run.isOpen(input))
  const kind = kindOf(closure, call)
  const later = (): void => {
    const isOwn = closure.cx.module.file === run.file
    if (isOwn || !run.budget.isSpent || origins.some(isOutside)) followClosure(closure, call, true)
    else run.hasSeenAll = false
  }
  if (!run.covered.has(kind)) run.postponed.push(later)
  else if (origins.some(({ input }) => input && input !== callers)) callers.hasUnseenCall = true
  run.covered.add(kind)
  run.unfollowed++
  const result = join(unknown(`the result of ${call.label}`, call.site), given)
  const { assignedMembers } = run.workspace.effectsOf(closure.code)
  for (const holder of ofKind(call.self, 'object'))
    markMembers(call.cx, holder, assignedMembers, result)
  mixTogether(call.cx, call.args)
  return returned(closure, result)
}

/** What `this` is in a function that is called on nothing that we can see. */
export function receiverOf({ owner, cx, code, isStatic }: Closure): Value {
  if (!owner) return NOTHING
  if (code.type === 'ArrowFunctionExpression') return NOTHING
  return owner.kind === 'object' || isStatic ? [owner] : cx.run.operations.instancesOf(owner)
}

function runFunction(closure: Closure, node: FunctionNode, call: Call): Value {
  const { store, run, scope } = closure.cx
  const isArrow = node.type === 'ArrowFunctionExpression'
  const yields = node.generator ? array(closure.cx, [], false) : undefined
  const wasAlive = store.alive
  const result = activate(
    closure.cx,
    { closure: (isArrow && scope.frame.closure) || closure, call, yields },
    cx =>
      run.operations.enterUncalled(cx, () => {
        if (!isArrow) {
          cx.declare('this', call.self.length > 0 ? call.self : unseenReceiver(cx, node))
          cx.declare('arguments', [list(call.args, true)])
        }
        bindParameters(cx, node, call.args)
        if (node.body.type !== 'BlockStatement') return cx.scope.frame.leave(cx.evaluate(node.body))
        hoistVars(cx, node.body)
        cx.execute(node.body)
      }),
  )
  // A method that only throws is there to be overridden, and a generator's body has not run yet.
  if (yields || (closure.owner?.kind === 'closure' && isAbstract(node))) store.alive = wasAlive
  for (const generator of ofKind(yields ?? NOTHING, 'object'))
    store.set(generator, RETURNED, result)
  return yields ?? returned(closure, result)
}

/** One value for the whole call, so that what is stored in it can be read back. */
function unseenReceiver(cx: Context, node: FunctionNode): Value {
  if (!cx.run.workspace.effectsOf(node).names.has('this')) return NOTHING
  const site = cx.site(node)
  return unknown(UNSEEN_RECEIVER, { ...site, end: site.start + 'function'.length })
}

function isAbstract({ body, params }: FunctionNode): boolean {
  const [only, other] = body.type === 'BlockStatement' ? body.body : []
  const thrown = only?.type === 'ThrowStatement' && !other ? only.argument : undefined
  const isFixed =
    thrown?.type === 'NewExpression' && thrown.arguments.every(each => each.type === 'Literal')
  return thrown !== undefined && (isFixed || params.length === 0)
}

function returned({ code, cx }: Closure, result: Value): Value {
  const declared = 'returnType' in code ? code.returnType : undefined
  return declared ? typed(result, annotation(cx, declared), cx.site(declared), 'assertion') : result
}

/** Runs a body that `return` can leave, in a scope of its own, and gives what it returns. */
export function activate(
  outer: Context,
  frame: Omit<Frame, 'leave'>,
  body: (cx: Context) => void,
): Value {
  const { store } = outer
  let result = NOTHING
  store.withTarget(end => {
    const leave = (value: Value): void => {
      if (!store.alive) return
      store.jump(end)
      result = join(result, atEndOf(end.paths.at(-1)!, value))
    }
    body(outer.nested({ ...frame, leave }))
    leave(UNDEFINED)
  })
  return result
}

export function hoistVars(cx: Context, body: Node): void {
  for (const name of cx.run.workspace.varsIn(body))
    if (!cx.scope.names.has(name)) cx.declare(name, undefined, true)
}

function bindParameters(cx: Context, node: FunctionNode, args: readonly Value[]): void {
  for (const { name, constraint } of node.typeParameters?.params ?? [])
    if (constraint) cx.declare(typeKey(name.name), [annotation(cx, constraint)])
  const rest = ({ typeAnnotation }: NodeOf<'RestElement'>, values: readonly Value[]): Value => {
    const type = typeAnnotation && memberType(annotation(cx, typeAnnotation), ELEMENT)
    return array(cx, type ? values.map(value => typed(value, type, cx.site(node))) : values)
  }
  parametersOf(node).forEach((parameter, index) => {
    const names = namesIn(parameter)
    for (const name of names) cx.declare(name)
    const value =
      parameter.type === 'RestElement'
        ? rest(parameter, args.slice(index))
        : (args[index] ?? UNDEFINED)
    assign(
      cx,
      parameter,
      REQUEST_PARAMETERS.test(nameOf(parameter) ?? '') ? asRequest(value) : value,
    )
    if (parameter.type === 'TSParameterProperty')
      storeMember(cx, cx.lookUp('this'), names[0], cx.lookUp(names[0]), cx.site(parameter))
  })
}

function construct(made: Closure, node: ClassNode, call: Call): Value {
  const body = constructorOf(node)
  if (!body) callParent(made, call)
  initializeFields(made, node, call.self, false)
  return body ? runFunction(made, body, call) : NOTHING
}

export function callParent(made: Closure, call: Call): void {
  for (const parent of ofKind(made.parent ?? NOTHING, 'closure'))
    callClosure(parent, { ...call, isNew: false })
}

export function initializeFields(
  owner: Closure,
  node: ClassNode,
  self: Value,
  areStatic: boolean,
): void {
  activate(owner.cx, { closure: owner }, cx => {
    cx.declare('this', self)
    for (const element of node.body.body) {
      if (element.type === 'StaticBlock' && areStatic) cx.execute(element)
      const isField = element.type === 'PropertyDefinition' || element.type === 'AccessorProperty'
      if (!isField || element.static !== areStatic || element.declare) continue
      const [key] = evaluateKey(cx, element.key, element.computed).keys
      const value = element.value ? cx.evaluate(element.value) : fieldWithoutValue(cx, element, key)
      for (const method of ofKind(value, 'closure')) method.isPrivate ??= isPrivate(element)
      storeMember(cx, self, key, value, cx.site(element))
    }
  })
}

/** A framework fills in a field that has a decorator. Any other is empty until the class sets it. */
function fieldWithoutValue(
  cx: Context,
  field: NodeOf<'PropertyDefinition' | 'AccessorProperty'>,
  key: string,
): Value {
  if (!field.decorators?.length) return UNDEFINED
  const value = unknown(`the property ${key}`, cx.site(field))
  return field.typeAnnotation
    ? typed(value, annotation(cx, field.typeAnnotation), cx.site(field))
    : value
}
