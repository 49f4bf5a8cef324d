// PowerShell's answers that few people expect. calc keeps them, and says so. A finished run leaves every intermediate value
// in its instruction, so looking for them afterwards costs the run nothing.
import { divide, remainder } from '../../dotnet/numbers/arithmetic.js'
import { castNumber, toBigInt, toDouble } from '../../dotnet/numbers/cast.js'
import { isBigInteger, type Operand } from '../../dotnet/numbers/types.js'
import { isNumeric, numberType, type Numeric } from '../../dotnet/value.js'
import type { Span } from '../../text/position.js'
import { operandText } from '../math/host.js'
import { MATH_METHODS } from '../math/members.js'
import { Method } from '../math/method.js'
import { argumentsOf, Op, type CallSite, type Instruction, type Plan } from '../math/plan.js'
import { SHORT_CALLS } from './short-calls.js'

export interface Trap extends Span {
  readonly message: string
}

const MOST_FOR_A_LINE = 10

/** For a plan that has run once. */
export function findTraps({ source, code, result, hasRadix }: Plan): Trap[] {
  const traps: Trap[] = []
  const steps = hasRadix
    ? new Set([...code.flatMap(step => [...operandsOf(step), step]), result])
    : code
  for (const step of steps) {
    const message = step.hasRun && trapIn(step, source)
    if (message) traps.push({ message, start: step.start, end: step.end })
    if (traps.length === MOST_FOR_A_LINE) break
  }
  return traps
}

function operandsOf({ op, left, right, detail }: Instruction): readonly Instruction[] {
  return op === Op.Call ? (detail as CallSite).args : [left, right]
}

function trapIn(step: Instruction, source: string): string | false {
  const { op, detail, left, right } = step
  if (op === Op.Call) return trapInCall(detail as CallSite, step.get())
  if (op === Op.Constant) return negativeLiteral(source.slice(step.start, step.end), step.get())
  if (!step.isBoxed || !isBigInteger(step.get()) || (op > Op.Divide && detail !== remainder))
    return false
  const fraction = [left.get(), right.get()].find(
    value => !isBigInteger(value) && !Number.isInteger(toDouble(value)),
  )
  if (fraction !== undefined)
    return `beside a BigInteger, PowerShell drops the fraction of ${operandText(fraction)}`
  const inexact = detail === divide && toBigInt(left.get()) % toBigInt(right.get()) !== 0n
  return (
    inexact && 'dividing BigIntegers drops the remainder; cast to [double] or [decimal] to keep it'
  )
}

function negativeLiteral(text: string, value: Operand): string | false {
  if (!/^0[xb]/i.test(text) || toDouble(value) >= 0) return false
  const positive = text.replace(
    /^(0[xb])([\da-f]+)[ys]?/i,
    (_, radix, digits) => `${radix}0${digits}`,
  )
  return `${text} is ${operandText(value)}: PowerShell takes its top bit for a sign; write ${positive} for the positive number`
}

function trapInCall(site: CallSite, result: Operand): string | false {
  if (!(site.callee instanceof Method)) return false
  const args = argumentsOf(site)
  const { parameters } = site.callee.choose(args, site.casts)
  const short = site.name.toLowerCase()
  const instead = SHORT_CALLS.find(short) && short !== 'round' ? `; ${short}(...) does not` : ''
  for (const [index, value] of args.entries()) {
    const type = parameters[index]
    if (
      !isNumeric(value) ||
      type === 'MidpointRounding' ||
      type === 'Double' ||
      type === 'Decimal' ||
      type === numberType(value)
    )
      continue
    const converted = castNumber(value, type)
    if (toDouble(converted) !== toDouble(value) && !Number.isNaN(value)) {
      return `PowerShell converts ${operandText(value)} to the ${type} ${operandText(converted)} to call [math]::${site.name}${instead}`
    }
  }
  return (
    site.callee === MATH_METHODS.entries.Round &&
    !parameters.includes('MidpointRounding') &&
    roundedToEven(args as Numeric[], result)
  )
}

function roundedToEven([value, digits = 0]: Numeric[], result: Operand): string | false {
  const usual = MATH_METHODS.entries.Round.call([value, digits, 'AwayFromZero'])
  return (
    Math.abs(toDouble(usual)) > Math.abs(toDouble(result)) &&
    `[math]::Round takes a half to the even neighbour, ${operandText(result)}; round(...) gives ${operandText(usual)}`
  )
}
