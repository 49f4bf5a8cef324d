// Following a call: by its summary where one fits, and to a fixed point where it is recursive.
import type { Site } from '../flow/site.js'
import type { Activation, Engine } from './engine.js'
import { present } from './heap.js'
import { join, joinAll } from './join.js'
import { loop } from './loops.js'
import type { Write } from './store.js'
import { replay, summarize } from './summary.js'
import { NOTHING, type Cell, type Value } from './value.js'

export interface Call {
  /** The code that is run. Calls of the same callee must do the same with the same state. */
  readonly callee: object
  /** Its syntax, where several callees stand for parts of the same. */
  readonly code?: object
  /** How long that code is, in characters. */
  readonly size: number
  readonly site: () => Site
  /** As many for each call of the callee. */
  readonly inputs: readonly Value[]
  /** The objects that it can reach without being handed them, such as its caller's scope. */
  readonly context: Value
  /** It is followed even when the budget is spent, as no stand-in for it would be safe. */
  readonly isForced?: boolean
  run(inputs: readonly Value[]): Value
}

const MAX_SUMMARIES = 6
/** A call takes as much of Node's stack as this many nested nodes, the more so before it is compiled. */
const CALL_LEVELS = 2

/** Undefined when the budget does not allow it. The host must then fail safe. */
export function follow(engine: Engine, call: Call): Value | undefined {
  const { activations, budget, summaries } = engine
  const active = activations.findLast(({ callee }) => callee === call.callee)
  if (active?.again) return active.again(call.inputs)
  const known = summaries.get(call.callee)
  const inputs = [call.context, ...call.inputs]
  for (const summary of known ?? []) {
    const result = replay(engine, summary, inputs)
    if (result) return result
  }
  budget.grant(call.code ?? call.callee, call.size)
  if (budget.isDeep || (budget.isSpent && !call.isForced)) return undefined

  const activation: Activation = { callee: call.callee }
  const run = (): Value => (active ? recursively(engine, call, activation) : call.run(call.inputs))
  activations.push(activation)
  budget.descend(CALL_LEVELS)
  let result: Value
  if (known) {
    const outcome = summarize(engine, inputs, run)
    if (outcome.summary && known.unshift(outcome.summary) > MAX_SUMMARIES) known.pop()
    result = outcome.result
  } else {
    if (engine.shortcuts) summaries.set(call.callee, [])
    result = run()
  }
  budget.ascend(CALL_LEVELS)
  activations.pop()
  return result
}

/** Recursion is a loop: each inner call adds to the inputs, and gets what any has given so far. */
function recursively(engine: Engine, call: Call, activation: Activation): Value {
  const { store } = engine
  const state = store.object('recursion')
  const cells = call.inputs.map((_, index) => store.cell(state, String(index)))
  const [results, effects] = [store.cell(state, 'result'), store.cell(state, 'effects')]
  cells.forEach((cell, index) => store.write(cell, call.inputs[index]))
  let writes: readonly Write[] = []
  let result = NOTHING
  loop(engine, call.site, exit => {
    store.withTarget(head => {
      activation.again = inputs => {
        cells.forEach((cell, index) => store.add(cell, inputs[index]))
        store.fork(head)
        store.read(effects)
        for (const [cell, value] of writes) store.add(cell, value)
        return present(store.read(results))
      }
      const inputs = cells.map(cell => store.latest(store.read(cell)))
      const made = store.writesOf(() => (result = join(result, call.run(inputs))))
      writes = oneForEachCell(made.filter(([{ owner }]) => owner !== state))
      store.add(results, result)
      store.add(effects, joinAll(writes.map(([, value]) => value)))
      store.fork(exit)
    })
  })
  return result
}

/** Each inner call makes the writes again, so their number would double in each round. */
function oneForEachCell(writes: readonly Write[]): Write[] {
  const values = new Map<Cell, Set<Value>>()
  for (const [cell, value] of writes) values.set(cell, (values.get(cell) ?? new Set()).add(value))
  return Array.from(values, ([cell, all]) => [cell, joinAll(all)])
}
