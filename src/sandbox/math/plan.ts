// A checked formula, and how it runs. It is a flat list of instructions rather than a tree, so a chain of any length needs
// no recursion. Each instruction keeps its own latest result, unboxed, so Int32 and Double arithmetic allocates nothing.
import { located } from '../../dotnet/failure.js'
import { toBoolean, toDouble } from '../../dotnet/numbers/cast.js'
import { BIG_INTEGER_BITS, type Operand } from '../../dotnet/numbers/types.js'
import { double, Integer, WholeDouble, type Value } from '../../dotnet/value.js'
import { Budget, type Limits } from '../budget.js'
import { ownValue } from '../plain-data.js'
import type { Casts } from './method.js'

/** The first four are Apply with a short cut for Int32s and Doubles. */
export const enum Op {
  Add,
  Subtract,
  Multiply,
  Divide,
  Apply,
  ApplyReal,
  Load,
  Call,
  Copy,
  Constant,
  Jump,
  JumpIf,
  JumpUnless,
}

/** As bits, so that `|` gives the kind in which two operands are computed. */
const enum Kind {
  Int32 = 0,
  Double = 1,
  Boxed = 2,
}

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
  readonly args: readonly Instruction[]
  readonly casts: Casts | undefined
}

/** By `op`: the operation, the call, the name to load, the instruction to copy to, or the index to jump to. */
export type Detail =
  Operation | RealOperation | CallSite | string | Instruction | number | undefined

export class Instruction {
  // Declared only: a field that began as undefined could not hold an unboxed number.
  declare readonly op: Op
  declare readonly left: Instruction
  declare readonly right: Instruction
  declare detail: Detail
  declare readonly start: number
  declare readonly end: number
  declare kind: Kind
  declare real: number
  declare boxed: Value | undefined

  constructor(
    op: Op,
    left: Instruction | undefined,
    right: Instruction | undefined,
    detail: Detail,
    start: number,
    end: number,
  ) {
    this.op = op
    this.left = left ?? this
    this.right = right ?? this
    this.detail = detail
    this.start = start
    this.end = end
    this.kind = Kind.Boxed
    this.real = NaN
    this.boxed = undefined
  }

  /** Otherwise the result is `real`. */
  get isBoxed(): boolean {
    return this.kind === Kind.Boxed
  }

  get hasRun(): boolean {
    return this.kind !== Kind.Boxed || this.boxed !== undefined
  }

  /** The result. A rounding mode is the only one that is no Operand, and only a call reads it. */
  get(): Operand {
    return this.kind === Kind.Boxed
      ? (this.boxed as Operand)
      : this.kind === Kind.Int32
        ? this.real | 0
        : double(this.real)
  }

  getReal(): number {
    return this.kind === Kind.Boxed ? toDouble(this.boxed as Operand) : this.real
  }

  set(value: Value): void {
    if (typeof value === 'number') this.setReal(value, Kind.Int32)
    else if (value instanceof WholeDouble) this.setReal(value.value, Kind.Double)
    else {
      this.kind = Kind.Boxed
      this.boxed = value
    }
  }

  /** The short cut of the first four operations. False where there is none. */
  calculate(op: Op, left: Instruction, right: Instruction): boolean {
    const kind = left.kind | right.kind
    if (kind >= Kind.Boxed || (op === Op.Divide && right.real === 0)) return false
    const a = left.real
    const b = right.real
    this.setReal(
      op === Op.Multiply ? a * b : op === Op.Add ? a + b : op === Op.Subtract ? a - b : a / b,
      kind,
    )
    return true
  }

  /** From Int32s, a result that overflows or leaves a fraction is a Double. */
  setReal(value: number, kind: Kind): void {
    const whole = kind === Kind.Int32 && (value | 0) === value
    this.kind = whole ? Kind.Int32 : Kind.Double
    this.real = whole ? value | 0 : value
  }
}

export interface Plan {
  readonly source: string
  readonly code: readonly Instruction[]
  readonly result: Instruction
  readonly limits: Limits
  /** A number is written in hex or binary. */
  readonly hasRadix: boolean
}

export interface Variables {
  read(name: string): Operand
}

/** `direct`, which is no proxy, is searched first for an Int32 or a fraction under the exact name. */
export function run(plan: Plan, variables: Variables, direct?: object): Instruction {
  const { code } = plan
  let budget: Budget | undefined
  let next = 0
  try {
    while (next < code.length) {
      const step = code[next++]
      const { op, left, right } = step
      if (op <= Op.Divide) {
        if (step.calculate(op, left, right)) continue
      } else if (op === Op.Load && direct !== undefined) {
        const given = ownValue(direct, step.detail as string)
        if (typeof given === 'number' && Math.abs(given) < 2 ** 31) {
          step.setReal(given, Kind.Int32)
          continue
        }
      } else if (op >= Op.Jump) {
        if (op === Op.Jump || toBoolean(left.get()) === (op === Op.JumpIf))
          next = step.detail as number
        continue
      }
      // Only a large BigInteger costs more than its instruction, and those were counted when the formula was parsed.
      if (isLarge(perform(step, variables)))
        (budget ??= new Budget(plan.limits)).allocate(BIG_INTEGER_BITS / 8)
    }
  } catch (error) {
    throw located(error, plan.source, code[next - 1])
  }
  return plan.result
}

function perform(step: Instruction, variables: Variables): Instruction {
  const { left, right, detail } = step
  switch (step.op) {
    case Op.ApplyReal:
      step.setReal((detail as RealOperation)(left.getReal(), right.getReal()), Kind.Double)
      break
    case Op.Load:
      step.set(variables.read(detail as string))
      break
    case Op.Call:
      step.set(
        (detail as CallSite).callee.call(
          argumentsOf(detail as CallSite),
          (detail as CallSite).casts,
        ),
      )
      break
    case Op.Copy:
      ;(detail as Instruction).set(left.get())
      break
    default:
      step.set((detail as Operation)(left.get(), right.get()))
  }
  return step
}

const SMALL = 1n << 128n

function isLarge({ kind, boxed }: Instruction): boolean {
  return (
    kind === Kind.Boxed && boxed instanceof Integer && (boxed.value > SMALL || boxed.value < -SMALL)
  )
}

export function argumentsOf(site: CallSite): Value[] {
  return site.args.map(argument => argument.get())
}
