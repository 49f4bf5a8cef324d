// A plan once more, for the common case: Int32s and Doubles that come by position. Their arithmetic gives the same number
// whichever of the two each is, apart from the sign of a zero and a division by one. So this needs no types at all. Wherever
// they could matter it gives up, and the plan itself is run instead.
import { toBoolean } from '../../dotnet/numbers/cast.js'
import { BINARY_OPERATORS, UNARY_OPERATORS } from './operators.js'
import { Op, type Detail, type Instruction, type Plan, type RealOperation } from './plan.js'

const enum Code {
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  Negate,
  Function,
  Copy,
  // These give 1 or 0.
  Truth,
  Not,
  Less,
  LessOrEqual,
  Greater,
  GreaterOrEqual,
  Equal,
  NotEqual,
  // These give nothing.
  Jump,
  JumpIf,
  JumpUnless,
  Value,
}

const BINARY = BINARY_OPERATORS.entries
const CODES = new Map<Detail, Code>([
  [BINARY['+'].run, Code.Add],
  [BINARY['-'].run, Code.Subtract],
  [BINARY['*'].run, Code.Multiply],
  [BINARY['/'].run, Code.Divide],
  [BINARY['%'].run, Code.Remainder],
  [BINARY['-lt'].run, Code.Less],
  [BINARY['-le'].run, Code.LessOrEqual],
  [BINARY['-gt'].run, Code.Greater],
  [BINARY['-ge'].run, Code.GreaterOrEqual],
  [BINARY['-eq'].run, Code.Equal],
  [BINARY['-ne'].run, Code.NotEqual],
  [UNARY_OPERATORS.entries['-'].run, Code.Negate],
  [UNARY_OPERATORS.entries['!'].run, Code.Not],
  [toBoolean, Code.Truth],
])
const OWN_CODES = new Map([
  [Op.ApplyReal, Code.Function],
  [Op.Copy, Code.Copy],
  [Op.Jump, Code.Jump],
  [Op.JumpIf, Code.JumpIf],
  [Op.JumpUnless, Code.JumpUnless],
  [Op.Load, Code.Value],
  [Op.Constant, Code.Value],
])
const INT32_END = 2 ** 31

/** An operation with its latest result; or a constant, or a parameter. */
class Cell {
  // Declared only: a field that began as undefined could not hold an unboxed number.
  declare value: number
  left: Cell = this
  right: Cell = this
  next: Cell | undefined
  /** Where a jump goes, or a copy is put. */
  target: Cell | undefined
  call: RealOperation | undefined
  /** Of a parameter. */
  place = 0
  /** Whether it holds a Boolean. Undefined while it holds nothing that is of use here. */
  isTruth: boolean | undefined

  constructor(
    readonly code: Code,
    value: number,
  ) {
    this.value = value
  }
}

export interface RealPlan {
  /** Each links to the next. */
  readonly parameters: Cell | undefined
  readonly first: Cell | undefined
  readonly result: Cell
}

/** Undefined for a plan that needs another type, a choice of overload, or a variable that has no place. */
export function toRealPlan(
  { code: steps, result }: Plan,
  placeOf: (name: string) => number | undefined,
): RealPlan | undefined {
  const cells = new Map<Instruction, Cell>()
  const codeOf = ({ op, detail }: Instruction) => OWN_CODES.get(op) ?? CODES.get(detail)

  function cellOf(step: Instruction): Cell {
    let cell = cells.get(step)
    if (!cell) {
      cells.set(step, (cell = new Cell(codeOf(step)!, step.real)))
      if (step.op === Op.Load || (step.op === Op.Constant && !step.isBoxed)) cell.isTruth = false
    }
    return cell
  }

  function translate(step: Instruction): boolean {
    const cell = cellOf(step)
    const { code } = cell
    if (code === Code.Value) return (cell.place = placeOf(step.detail as string) ?? -1) >= 0
    if (code === Code.Jump) return true
    const { isTruth } = (cell.left = cellOf(step.left))
    const truths = [isTruth, (cell.right = cellOf(step.right)).isTruth]
    if (truths.includes(undefined)) return false
    if (code === Code.Copy)
      return ((cell.target = cellOf(step.detail as Instruction)).isTruth ??= isTruth) === isTruth
    if (code === Code.Function) cell.call = step.detail as RealOperation
    cell.isTruth = code >= Code.Truth
    return code > Code.Jump || code === Code.Truth || code === Code.Not || !truths.includes(true)
  }

  if (!steps.every(step => codeOf(step) !== undefined) || !steps.every(translate)) return undefined
  /** By the index of each step, the first operation from there on. */
  const operations: (Cell | undefined)[] = []
  let parameters: Cell | undefined
  for (let at = steps.length - 1; at >= 0; at--) {
    const cell = cellOf(steps[at])
    const isParameter = cell.code === Code.Value
    cell.next = isParameter ? parameters : operations[at + 1]
    operations[at] = isParameter ? operations[at + 1] : cell
    if (isParameter) parameters = cell
    else if (cell.code >= Code.Jump) cell.target = operations[steps[at].detail as number]
  }
  return cellOf(result).isTruth === undefined
    ? undefined
    : { parameters, first: operations[0], result: cellOf(result) }
}

/** `exactly` answers wherever the real plan cannot. */
export function realFunction<Result>(
  { parameters, first, result }: RealPlan,
  exactly: (...values: unknown[]) => Result,
): (...values: unknown[]) => Result | number | boolean {
  // `values` is only indexed and spread, so V8 makes no array of it.
  return (...values) => {
    for (let cell = parameters; cell !== undefined; cell = cell.next) {
      const value = values[cell.place]
      // A larger whole number is an Int64.
      if (typeof value !== 'number' || !(Math.abs(value) < INT32_END)) return exactly(...values)
      cell.value = value
    }
    if (!run(first)) return exactly(...values)
    const { value } = result
    if (result.isTruth) return value !== 0
    return value > 0 || value < 0 ? value : exactly(...values)
  }
}

function run(first: Cell | undefined): boolean {
  for (let cell = first; cell !== undefined;) {
    const { code } = cell
    const a = cell.left.value
    const b = cell.right.value
    if (code === Code.Multiply) cell.value = a * b
    else if (code === Code.Add) cell.value = a + b
    else if (code === Code.Subtract) cell.value = a - b
    else if (code === Code.Divide && b !== 0) cell.value = a / b
    else if (code === Code.Copy) cell.target!.value = a
    else if (code === Code.Jump) {
      cell = cell.target
      continue
    } else if (Number.isNaN(a) || Number.isNaN(b)) return false
    else if (code > Code.Jump) {
      cell = (a !== 0) === (code === Code.JumpIf) ? cell.target : cell.next
      continue
    } else if (code >= Code.Truth) cell.value = holds(code, a, b) ? 1 : 0
    else if (code === Code.Negate) cell.value = -a
    else if (b === 0 || (code === Code.Function && a === 0)) return false
    else cell.value = code === Code.Function ? cell.call!(a, b) : a % b
    cell = cell.next
  }
  return true
}

function holds(code: Code, a: number, b: number): boolean {
  switch (code) {
    case Code.Truth:
      return a !== 0
    case Code.Not:
      return a === 0
    case Code.Less:
      return a < b
    case Code.LessOrEqual:
      return a <= b
    case Code.Greater:
      return a > b
    case Code.GreaterOrEqual:
      return a >= b
    default:
      return (a === b) === (code === Code.Equal)
  }
}
