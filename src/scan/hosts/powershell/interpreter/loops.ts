// Loops and `switch`, and where `break` and `continue` lead.
import type {
  DoUntilStatement,
  DoWhileStatement,
  Expression,
  ForEachStatement,
  ForStatement,
  SwitchFlag,
  SwitchStatement,
  WhileStatement,
} from '../../../../powershell/ast.js'
import { assume, branch } from '../../../engine/conditions.js'
import { isArray, newObject } from '../../../engine/heap.js'
import { list } from '../../../engine/join.js'
import { forEachElement, loop } from '../../../engine/loops.js'
import type { Target } from '../../../engine/store.js'
import { BOOLEAN, FALSE, NULL, TRUE, type Value } from '../../../engine/value.js'
import { fileContents } from '../library/sources.js'
import { isShort, runStatements } from './blocks.js'
import { compare, test, truth, widened } from './conditions.js'
import type { Context } from './context.js'
import { writeVariable } from './types.js'
import { arrayOf, blocksOf, elementOf, SAFE, unrolled } from './values.js'
import { define, withItem } from './variables.js'

export function leave({ store }: Context, target: Target | undefined): void {
  if (target) store.jump(target)
  store.alive = false
}

/** Outside any loop of this function, it may be a caller's loop that goes on. */
export function leaveLoop(cx: Context, label: Expression | null, isBreak: boolean): void {
  const name = label?.kind === 'StringConstantExpression' ? label.value.toLowerCase() : undefined
  let { exit } = cx
  while (name !== undefined && exit && exit.label !== name) exit = exit.outer
  leave(cx, isBreak ? exit?.onBreak : exit?.onContinue)
}

function runRound(
  cx: Context,
  label: string | null,
  onBreak: Target,
  run: (inner: Context) => void,
): void {
  cx.store.withTarget(onContinue =>
    run(cx.with({ exit: { label: label?.toLowerCase(), onBreak, onContinue, outer: cx.exit } })),
  )
}

/** Runs `body` for each of the items, with `break` and `continue` leading where they do in a loop. */
function runOnEach(
  cx: Context,
  node: ForEachStatement | SwitchStatement,
  items: Value,
  body: (inner: Context, item: Value) => void,
): void {
  const { store, engine } = cx
  const lists = unrolled(cx, items)
  const round = (item: Value, exit: Target): void =>
    runRound(cx, node.label, exit, inner => body(inner, item))
  if (lists.length === 1 && isShort(engine, lists[0], node)) {
    return store.withTarget(exit =>
      lists[0].items.forEach(item => store.alive && round(store.latest(item), exit)),
    )
  }
  const elements = elementOf(cx, items)
  const mayBeEmpty = lists.some(each => !each.exact || each.items.length === 0)
  forEachElement(
    engine,
    () => cx.site(node),
    elements.length > 0 ? elements : NULL,
    { mayBeEmpty },
    (item, exit) => {
      round(item, exit)
    },
  )
}

export function runForEach(cx: Context, node: ForEachStatement): void {
  const items = cx.slice?.ignoresHead(node) ? arrayOf(cx, SAFE) : cx.resultOf(node.condition)
  runOnEach(cx, node, items, (inner, item) => {
    writeVariable(inner, node.variable, item)
    runStatements(inner, node.body)
  })
}

export function runWhile(
  cx: Context,
  node: ForStatement | WhileStatement | DoWhileStatement | DoUntilStatement,
): void {
  const { store } = cx
  const goesOnWhen = node.kind !== 'DoUntilStatement'
  const decide = (exit: Target): void => {
    if (!node.condition || !store.alive) return
    const answer = cx.slice?.ignoresHead(node) ? BOOLEAN : test(cx, node.condition)
    store.attempt(() => {
      assume(store, answer, !goesOnWhen)
      store.jump(exit)
    })
    assume(store, answer, goesOnWhen)
  }
  const testsFirst = node.kind === 'ForStatement' || node.kind === 'WhileStatement'
  if (node.kind === 'ForStatement' && node.initializer) cx.resultOf(node.initializer)
  loop(
    cx.engine,
    () => cx.site(node),
    exit => {
      if (testsFirst) decide(exit)
      runRound(cx, node.label, exit, inner => runStatements(inner, node.body))
      if (node.kind === 'ForStatement' && node.iterator && store.alive) cx.resultOf(node.iterator)
      if (!testsFirst) decide(exit)
    },
  )
}

/** Every clause that fits is run, one after another, and `default` only if none has. */
export function runSwitch(cx: Context, node: SwitchStatement): void {
  const { store } = cx
  const given = cx.slice?.ignoresHead(node)
    ? cx.unknown(node.condition, 'a value')
    : cx.resultOf(node.condition)
  const items = node.flags.includes('file')
    ? arrayOf(cx, fileContents(cx, node.condition, given))
    : given
  const isExclusive =
    node.flags.every(flag => flag === 'exact' || flag === 'casesensitive') &&
    node.clauses.every(([label]) => label.kind.endsWith('ConstantExpression'))
  const runClauses = (inner: Context, item: Value): void => {
    define(inner, '_', item)
    const answerTo = (label: Expression): Value =>
      testClause(inner, node.flags, label, store.latest(item))
    const state = newObject(store, 'switch', [['matched', FALSE]])
    store.withTarget(end => {
      for (const [label, body] of node.clauses) {
        const runClause = (): Value => {
          store.set(state, 'matched', TRUE)
          runStatements(inner, body)
          if (isExclusive) store.jump(end)
          return NULL
        }
        if (store.alive) branch(store, answerTo(label), runClause, () => NULL)
      }
      const runDefault = (): Value => {
        if (node.default) runStatements(inner, node.default)
        return NULL
      }
      if (store.alive) branch(store, store.get(state, 'matched'), () => NULL, runDefault)
    })
  }
  withItem(cx, NULL, () =>
    runOnEach(cx, node, items.some(isArray) ? items : [list([items], true)], runClauses),
  )
}

function testClause(
  cx: Context,
  flags: readonly SwitchFlag[],
  label: Expression,
  item: Value,
): Value {
  const given = cx.evaluate(label)
  const operator = flags.includes('regex') ? '-match' : flags.includes('wildcard') ? '-like' : '-eq'
  const isBlock = blocksOf(given).length > 0
  const answer = truth(
    cx,
    isBlock
      ? cx.callBlocks(label, given, { positional: [], item })
      : compare(cx, label, operator, item, given),
  )
  return widened(answer)
}
