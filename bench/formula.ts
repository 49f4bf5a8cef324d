// Formulas beside the other evaluators. Each engine gets the same mix in its own syntax, and must give the same answers.
import { parse as parseCel } from '@marcbachmann/cel-js'
import { Parser } from 'expr-eval-fork'
import { compileExpression } from 'filtrex'
import * as mathjs from 'mathjs'
import subscript from 'subscript'
import 'subscript/eval/op/ternary.js'
import 'subscript/feature/op/ternary.js'
import type * as Noiex from '../src/index.js'

type Vars = Record<string, number>
type Run = (vars: Vars) => unknown

interface Engine {
  /** From the notation of FORMULAS to the engine's own. */
  translate(formula: string): string
  compile(source: string): Run
  once?(source: string, vars: Vars): unknown
}

export interface Timing {
  readonly name: string
  /** For one formula: the best of several rounds. */
  readonly nanoseconds: number
}

// cel-js knows no function of numbers, so the mix has none. `#` is replaced by a new number in each formula that is parsed.
const FORMULAS = [
  '2 + 3 * #',
  '(# + 4.5) * 12 / 7 - 0.25',
  'net * 1.19 + #',
  'price * count - discount + #',
  '(price * count - discount) * (1 + rate / 100) + #',
  'x * x * 3 + x * 2 - #',
  '(x + y) / 2 * (x - y) / # + x * y',
  '(count > #) ? price * 0.9 : price',
]

const VARS: Vars[] = Array.from({ length: 64 }, (_, i) => ({
  net: 100 + i * 0.37,
  price: 19.99 + i,
  count: 1 + i,
  discount: i / 4,
  rate: 7 + (i % 3) * 6,
  x: i - 20.5,
  y: 3 * i,
}))

const PARAMETERS = ['net', 'price', 'count', 'discount', 'rate', 'x', 'y']

async function engines(byPosition: boolean): Promise<Record<string, Engine>> {
  // The build, as users run it.
  const noiex = (await import(new URL('../dist/index.js', import.meta.url).href)) as typeof Noiex
  const exprEval = new Parser()
  const same = (formula: string) => formula
  return {
    noiex: {
      translate: formula => formula.replace(/[a-z]+/g, '$$$&').replace('>', '-gt'),
      compile(source) {
        if (!byPosition) return noiex.compile(source, { profile: 'math' })
        const formula = noiex.compile(source, { profile: 'math', parameters: PARAMETERS })
        // Taking all seven out of the object that the peers are given counts as noiex's time.
        return ({ net, price, count, discount, rate, x, y }) =>
          formula(net, price, count, discount, rate, x, y)
      },
      once: (source, vars) => noiex.evaluate(source, { profile: 'math', vars }),
    },
    'expr-eval-fork': {
      translate: same,
      compile: source =>
        (
          parsed => vars =>
            parsed.evaluate(vars)
        )(exprEval.parse(source)),
    },
    'cel-js': {
      translate: formula => formula.replace(/(?<![\d.])\d+(?![\d.])/g, '$&.0'),
      compile: parseCel,
    },
    subscript: { translate: same, compile: subscript as unknown as Engine['compile'] },
    filtrex: {
      translate: formula => formula.replace(/^(.*) \? (.*) : /, 'if $1 then $2 else '),
      compile: compileExpression,
    },
    mathjs: {
      translate: same,
      compile: source =>
        (
          compiled => vars =>
            compiled.evaluate(vars)
        )(mathjs.compile(source)),
    },
  }
}

const ROUNDS = 15
const ROUND_MILLISECONDS = 40

/** The engines take turns, so that a busy machine slows them alike. Each batch returns how many formulas it ran. */
function race(batches: Record<string, () => number>): Timing[] {
  const best = new Map<string, number>()
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, batch] of Object.entries(batches)) {
      const cpuBefore = process.cpuUsage()
      const end = performance.now() + ROUND_MILLISECONDS
      let count = 0
      while (performance.now() < end) count += batch()
      const { user, system } = process.cpuUsage(cpuBefore)
      best.set(name, Math.min(best.get(name) ?? Infinity, ((user + system) * 1000) / count))
    }
  }
  return [...best].map(([name, nanoseconds]) => ({ name, nanoseconds }))
}

async function measure(
  variants: number,
  prepare: (engine: Engine, source: string) => Run,
  calls: number,
  byPosition = false,
): Promise<Timing[]> {
  const formulas = Array.from({ length: variants }, (_, i) =>
    FORMULAS.map(formula => formula.replace('#', String(i + 5))),
  ).flat()
  let expected: number[] | undefined
  const batches = Object.entries(await engines(byPosition)).map(([name, engine]) => {
    const runs = formulas.map(formula => prepare(engine, engine.translate(formula)))
    const answers = runs.slice(0, 64).map((run, i) => Number(run(VARS[i])))
    expected ??= answers
    if (answers.some((answer, i) => answer !== expected?.[i]))
      throw new Error(`${name} gives other answers`)
    let next = 0
    const batch = () => {
      for (let i = 0; i < calls; i++, next++)
        if (runs[next % runs.length](VARS[(next >> 3) % VARS.length]) === undefined)
          throw new Error(name)
      return calls
    }
    return [name, batch] as const
  })
  return race(Object.fromEntries(batches))
}

/** noiex comes first. There are 8,000 different texts, and no engine is asked to keep any. */
export function parseAndEvaluateOnce(): Promise<Timing[]> {
  return measure(
    1000,
    (engine, source) => vars =>
      engine.once ? engine.once(source, vars) : engine.compile(source)(vars),
    64,
  )
}

/** noiex comes first. */
export function callCompiled(byPosition: boolean): Promise<Timing[]> {
  return measure(1, (engine, source) => engine.compile(source), 4096, byPosition)
}
