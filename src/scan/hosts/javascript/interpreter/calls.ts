// Finding out what a call calls: the project's own function, one that the library models, or one that is not known.
import { anyPath } from '../../../engine/conditions.js'
import { concatLists } from '../../../engine/heap.js'
import { list } from '../../../engine/join.js'
import { literal, NOTHING, ofKind, type Atom, type Value } from '../../../engine/value.js'
import type { Node, NodeOf } from '../ast.js'
import { callAsWritten, callLibrary, callMethod } from '../library/index.js'
import { checkOfAll } from '../library/strings.js'
import { callUnknown } from '../library/unknown.js'
import { classOf } from './classes.js'
import type { Call, Context } from './context.js'
import { callClosure, callParent } from './functions.js'
import { member, sequencesOf } from './members.js'
import { evaluateKey } from './patterns.js'
import { array, isVoid, UNDEFINED } from './values.js'

const RUNS_LINE = /^(?:(?:child_?process|cp)\.)?exec(?:Sync|Async|Promise)?$/i

export function evaluateCall(cx: Context, node: NodeOf<'CallExpression' | 'NewExpression'>): Value {
  return callWith(cx, node, node.callee, call =>
    ofKind(evaluateArguments(cx, node.arguments, call.label), 'list').map(({ items, exact }) => ({
      ...call,
      // An item that stands for many is also what the parameters after it get.
      args: exact || items.length === 0 ? items : [...items, items[items.length - 1]],
      isNew: node.type === 'NewExpression',
      written: node.arguments,
    })),
  )
}

/** A call that is written into a command line will be wanted anyway, and a later run may not get to it. */
function evaluateArguments(cx: Context, nodes: readonly Node[], callee: string): Value {
  const { run } = cx
  const { followsAll } = run
  const takesLine = RUNS_LINE.test(callee) && cx.module.file === run.file
  run.followsAll ||= takesLine
  const lists = evaluateItems(cx, nodes)
  run.followsAll = followsAll
  return lists
}

export function evaluateTagged(cx: Context, node: NodeOf<'TaggedTemplateExpression'>): Value {
  const { quasis, expressions } = node.quasi
  const template = {
    cooked: quasis.map(({ value }) => value.cooked ?? value.raw),
    raw: quasis.map(({ value }) => value.raw),
  }
  return callWith(cx, node, node.tag, call => [
    {
      ...call,
      template,
      args: [
        array(cx, template.cooked.map(literal)),
        ...expressions.map(each => cx.evaluate(each)),
      ],
    },
  ])
}

/** The lists that elements or arguments can make, with those that are spread. */
export function evaluateItems(cx: Context, nodes: readonly (Node | null)[]): Value {
  let lists: Value | undefined
  let plain: Value[] = []
  const soFar = (): Value =>
    lists ? concatLists(ofKind(lists, 'list'), [list(plain, true)]) : [list(plain, true)]
  for (const node of nodes) {
    if (node?.type !== 'SpreadElement') plain.push(node ? cx.evaluate(node) : UNDEFINED)
    else {
      const spread = sequencesOf(cx, cx.evaluate(node.argument), cx.site(node))
      if (spread.length > 0) [lists, plain] = [concatLists(ofKind(soFar(), 'list'), spread), []]
    }
  }
  return soFar()
}

/** `complete` evaluates the arguments, which come after the callee, and gives the calls that they can make. */
function callWith(cx: Context, node: Node, callee: Node, complete: (call: Call) => Call[]): Value {
  while (
    callee.type === 'ChainExpression' ||
    callee.type === 'TSNonNullExpression' ||
    callee.type === 'TSAsExpression'
  )
    callee = callee.expression
  const start: Call = { cx, site: cx.site(node), label: cx.label(callee), self: NOTHING, args: [] }
  const run = (call: Call, callIt: (call: Call) => Value): Value =>
    anyPath(
      cx.store,
      complete(call).map(each => () => callAsWritten(each) ?? callIt(each)),
    )

  if (callee.type === 'Super') {
    const [made, self] = [classOf(cx), cx.lookUp('this')]
    for (const call of complete({ ...start, self })) if (made) callParent(made, call)
    return self
  }
  if (callee.type !== 'MemberExpression') {
    const target = cx.evaluate(callee)
    return run(start, call => invoke(target, call))
  }
  const holder = cx.evaluate(callee.object)
  const { keys } = evaluateKey(cx, callee.property, callee.computed)
  if (callee.object.type === 'Super')
    return run({ ...start, self: cx.lookUp('this') }, call =>
      invoke(member(cx, holder, keys[0], call.site), call),
    )
  // In a chain that spans lines, the call stands at its method's name.
  const isChained = cx.module.file.text
    .slice(callee.object.range[1], callee.property.range[0])
    .includes('\n')
  const site = isChained ? { ...start.site, start: callee.property.range[0] } : start.site
  return run({ ...start, site, self: holder }, call =>
    anyPath(
      cx.store,
      keys.map(key => () => invokeMethod(key, call)),
    ),
  )
}

export function invokeMethod(key: string, call: Call): Value {
  const { cx, site } = call
  const receivers = cx.store.latest(call.self).filter(atom => !isVoid(atom))
  if (receivers.length === 0)
    return ofKind(call.self, 'unsure').length > 0 ? callUnknown(undefined, call, key) : NOTHING
  const callOn = (atom: Atom): Value => {
    const own = { ...call, self: [atom] }
    const hasMembers =
      atom.kind === 'data'
        ? atom.is === 'anything'
        : atom.kind === 'object'
          ? !atom.isArray && atom.name !== 'map'
          : atom.kind !== 'regexp'
    const target = hasMembers ? member(cx, [atom], key, site) : NOTHING
    const named = ofKind(target, 'data').find(each => each.name)
    const isOwn =
      target.some(({ kind }) => kind === 'closure' || kind === 'native') ||
      (named && atom.kind !== 'data')
    if (isOwn) return invoke(target, own, key)
    // A package's own functions come before the methods of strings and arrays: `path.join`.
    const modelled = callLibrary(named?.name, own) ?? callMethod(own, atom, key)
    if (modelled) return modelled
    const callees = ofKind(target, 'data')
    if (callees.length > 1) return invoke(callees, own, key)
    return callUnknown(callees[0], own, key)
  }
  return (
    checkOfAll(call, receivers, key) ??
    anyPath(
      cx.store,
      receivers.map(atom => () => callOn(atom)),
    )
  )
}

export function invoke(callee: Value, call: Call, key?: string): Value {
  const ways = callee.flatMap((atom): (() => Value)[] => {
    if (atom.kind === 'closure') return [() => callClosure(atom, call)]
    if (atom.kind === 'native') return atom.call ? [() => atom.call!(call)] : []
    return atom.kind === 'data'
      ? [() => callLibrary(atom.name, call) ?? callUnknown(atom, call, key)]
      : []
  })
  return ways.length === 0 ? callUnknown(undefined, call, key) : anyPath(call.cx.store, ways)
}
