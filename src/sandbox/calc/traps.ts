// PowerShell's answers that few people expect. calc keeps them, and says so. A finished run leaves every intermediate value
// in its cell, so looking for them afterwards costs the run nothing.
import { divide } from '../../dotnet/numbers/arithmetic.js'
import { castNumber, toBigInt, toDouble } from '../../dotnet/numbers/cast.js'
import { isBigInteger, type Operand } from '../../dotnet/numbers/types.js'
import { isNumeric, numberType, type Numeric } from '../../dotnet/value.js'
import type { Span } from '../../text/position.js'
import { operandText } from '../math/host.js'
import { MATH_METHODS } from '../math/members.js'
import { Method } from '../math/method.js'
import { BINARY_OPERATORS } from '../math/operators.js'
import { argumentsOf, Op, type CallSite, type Instruction, type Plan } from '../math/plan.js'
import { SHORT_CALLS } from './short-calls.js'

export interface Trap extends Span {
  readonly message: string
}

/** For a plan that has just run on its own cells. */
export function findTraps(plan: Plan): Trap[] {
  const traps: Trap[] = []
  for (const instruction of plan.code) {
    const message = instruction.op < Op.Jump && plan.cells[instruction.target] !== undefined && trapIn(instruction, plan)
    if (message) traps.push({ message, start: instruction.start, end: instruction.end })
  }
  return traps
}

function trapIn(instruction: Instruction, plan: Plan): string | false {
  const { op, detail, target, left, right, start, end } = instruction
  const cells = plan.cells as Operand[]
  if (op === Op.Call) return trapInCall(detail as CallSite, plan, cells[target])
  if (op === Op.Copy) return detail === 'radix' && toDouble(cells[left]) < 0 && negativeLiteral(plan.source.slice(start, end), cells[left])
  if (!isBigInteger(cells[target]) || (op > Op.Divide && detail !== BINARY_OPERATORS.entries['%'].run)) return false
  const fraction = [cells[left], cells[right]].find(value => !isBigInteger(value) && !Number.isInteger(toDouble(value)))
  if (fraction !== undefined) return `beside a BigInteger, PowerShell drops the fraction of ${operandText(fraction)}`
  const inexact = detail === divide && toBigInt(cells[left]) % toBigInt(cells[right]) !== 0n
  return inexact && 'dividing BigIntegers drops the remainder; cast to [double] or [decimal] to keep it'
}

function negativeLiteral(text: string, value: Operand): string {
  const positive = text.replace(/^(0[xb])([\da-f]+)[ys]?/i, (_, radix, digits) => `${radix}0${digits}`)
  return `${text} is ${operandText(value)}: PowerShell takes its top bit for a sign; write ${positive} for the positive number`
}

function trapInCall(site: CallSite, plan: Plan, result: Operand): string | false {
  if (!(site.callee instanceof Method)) return false
  const args = argumentsOf(site, plan.cells)
  const { parameters } = site.callee.choose(args, site.casts)
  const short = site.name.toLowerCase()
  const instead = SHORT_CALLS.find(short) && short !== 'round' ? `; ${short}(...) does not` : ''
  for (const [index, value] of args.entries()) {
    const type = parameters[index]
    if (!isNumeric(value) || type === 'MidpointRounding' || type === 'Double' || type === 'Decimal' || type === numberType(value)) continue
    const converted = castNumber(value, type)
    if (toDouble(converted) !== toDouble(value) && !Number.isNaN(value)) {
      return `PowerShell converts ${operandText(value)} to the ${type} ${operandText(converted)} to call [math]::${site.name}${instead}`
    }
  }
  return site.callee === MATH_METHODS.entries.Round && !parameters.includes('MidpointRounding') && roundedToEven(args as Numeric[], result)
}

function roundedToEven([value, digits = 0]: Numeric[], result: Operand): string | false {
  const usual = MATH_METHODS.entries.Round.call([value, digits, 'AwayFromZero'])
  return Math.abs(toDouble(usual)) > Math.abs(toDouble(result)) &&
    `[math]::Round takes a half to the even neighbour, ${operandText(result)}; round(...) gives ${operandText(usual)}`
}
