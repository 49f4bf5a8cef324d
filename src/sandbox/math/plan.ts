// A checked formula, and how it runs. It is a flat list of instructions over numbered cells rather than a tree, so a chain
// of any length needs no recursion, and a run allocates nothing but its numbers.
import { located } from '../../dotnet/failure.js'
import { add, divide, multiply, subtract } from '../../dotnet/numbers/arithmetic.js'
import { toBoolean, toDouble } from '../../dotnet/numbers/cast.js'
import { BIG_INTEGER_BITS, type Operand } from '../../dotnet/numbers/types.js'
import { double, Integer, type Value } from '../../dotnet/value.js'
import { Budget, type Limits } from '../budget.js'
import type { Casts } from './method.js'

/** The first four are Apply too, spelt out so that the engine can inline them. */
export const enum Op { Add, Subtract, Multiply, Divide, Apply, ApplyReal, Load, Call, Copy, Jump, JumpIf, JumpUnless }

export type Operation = (a: Operand, b: Operand) => Operand
export type RealOperation = (a: number, b: number) => number

export interface Callable {
  call(args: readonly Value[], casts?: Casts): Operand
  takes(count: number): boolean
  /** Such as `1 or 2 arguments`. */
  readonly arity: string
}

export interface CallSite {
  readonly name: string
  readonly callee: Callable
  /** Cells. */
  readonly args: readonly number[]
  readonly casts: Casts | undefined
}

/** Reads the cells `left` and `right` and writes the cell `target`. A jump tests `left`, and its `target` is an instruction. */
export class Instruction {
  constructor(
    readonly op: Op,
    public target: number,
    readonly left: number,
    readonly right: number,
    /** By `op`: the operation, the call, or the name to load. */
    readonly detail: Operation | RealOperation | CallSite | string | undefined,
    readonly start: number,
    readonly end: number,
  ) {}
}

/** A cell is undefined until its instruction has run. A rounding mode is the only value that is no Operand, and only calls read one. */
export type Cells = (Value | undefined)[]

export interface Plan {
  readonly source: string
  readonly code: readonly Instruction[]
  /** Holds the constants. A run overwrites the rest. */
  readonly cells: Cells
  readonly result: number
  readonly limits: Limits
}

export type ReadVariable<From> = (name: string, from: From) => Operand

const SMALL = 1n << 128n

export function run<From>(plan: Plan, cells: Cells, read: ReadVariable<From>, from: From): Operand {
  const { code } = plan
  const operands = cells as Operand[]
  let budget: Budget | undefined
  let next = 0
  try {
    while (next < code.length) {
      const { op, target, left, right, detail } = code[next++]
      let result: Operand
      switch (op) {
        case Op.Add: result = add(operands[left], operands[right]); break
        case Op.Subtract: result = subtract(operands[left], operands[right]); break
        case Op.Multiply: result = multiply(operands[left], operands[right]); break
        case Op.Divide: result = divide(operands[left], operands[right]); break
        case Op.Apply: result = (detail as Operation)(operands[left], operands[right]); break
        case Op.ApplyReal: result = double((detail as RealOperation)(toDouble(operands[left]), toDouble(operands[right]))); break
        case Op.Load: result = read(detail as string, from); break
        case Op.Call: result = call(detail as CallSite, cells); break
        case Op.Copy: result = operands[left]; break
        default:
          if (op === Op.Jump || toBoolean(operands[left]) === (op === Op.JumpIf)) next = target
          continue
      }
      // Only a BigInteger costs more than its instruction, and those were counted when the formula was parsed.
      if (typeof result === 'object' && result instanceof Integer && (result.value > SMALL || result.value < -SMALL)) {
        ;(budget ??= new Budget(plan.limits)).allocate(BIG_INTEGER_BITS / 8)
      }
      operands[target] = result
    }
  } catch (error) {
    throw located(error, plan.source, code[next - 1])
  }
  return operands[plan.result]
}

export function argumentsOf(site: CallSite, cells: Cells): Value[] {
  return site.args.map(cell => cells[cell] as Value)
}

function call(site: CallSite, cells: Cells): Operand {
  return site.callee.call(argumentsOf(site, cells), site.casts)
}
