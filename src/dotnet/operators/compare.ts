// `-eq` and `-lt` on two single values. The left one decides what the right one is converted to.
import { scan, type Context } from '../context.js'
import {
  attempt,
  cannotConvert,
  describe,
  toBoolean,
  toChar,
  toDateTime,
  toEnum,
  toNumber,
  toTimeSpan,
  toVersion,
} from '../convert.js'
import type { EnumType } from '../enums.js'
import { fail } from '../failure.js'
import { hostOf } from '../hosted.js'
import { compareNumbers, compareOperands } from '../numbers/compare.js'
import { toUpper } from '../strings/casing.js'
import { compareText, equalText } from '../strings/collation.js'
import { readNumber } from '../strings/numbers.js'
import { toText } from '../text.js'
import { compareVersions } from '../time/version.js'
import {
  ArrayValue,
  Char,
  DateTime,
  Dictionary,
  EnumValue,
  isNumeric,
  numberType,
  TimeSpan,
  typeName,
  type Numeric,
  type Value,
} from '../value.js'

export function areEqual(
  left: Value,
  right: Value,
  ignoreCase: boolean,
  context: Context,
): boolean {
  if (left === null || right === null) return left === right
  if (typeof left === 'string')
    return equalText(left, toText(right, context), { ignoreCase }, context.budget)
  if (typeof left === 'number' && typeof right === 'number') return left === right
  if (left instanceof ArrayValue || left instanceof Dictionary)
    return hostOf(left)?.equals(right) ?? left === right
  if (left instanceof Char && ignoreCase && (right instanceof Char || typeof right === 'string')) {
    const text = toText(right, context)
    return text.length === 1 && toUpper(left.text, context.budget) === toUpper(text, context.budget)
  }
  return attempt(() => compare(left, right, ignoreCase, context), context) === 0
}

/** Below, at or above zero; NaN when a number is. */
export function compare(left: Value, right: Value, ignoreCase: boolean, context: Context): number {
  if (left === null) return right === null ? 0 : -againstNull(right)
  if (right === null && !(left instanceof ArrayValue)) return againstNull(left)
  if (typeof left === 'string')
    return compareText(left, toText(right, context), { ignoreCase }, context.budget)
  if (typeof left === 'boolean') return Number(left) - Number(toBoolean(right))
  if (isNumeric(left)) return compareNumbers(left, numberBeside(left, right, context))
  if (left instanceof Char) return left.text.charCodeAt(0) - toChar(right).text.charCodeAt(0)
  if (left instanceof EnumValue) return left.value - numberBesideEnum(left, right, context)
  if (left instanceof DateTime) return Number(left.ticks - toDateTime(right, context).ticks)
  if (left instanceof TimeSpan) return Number(left.ticks - toTimeSpan(right, context).ticks)
  if (left instanceof ArrayValue || left instanceof Dictionary) {
    return (
      hostOf(left)?.compare(right) ??
      fail(`${describe(left)} has no order, so it cannot be compared`)
    )
  }
  return compareVersions(left, toVersion(right, context)!)
}

/** $null lies below everything but the negative numbers. */
function againstNull(value: Value): number {
  if (value instanceof EnumValue) fail(`${value.type} cannot be ordered against $null`)
  return isNumeric(value) ? Math.sign(compareOperands(value, null)) : 1
}

function numberBeside(left: Numeric, right: Value, context: Context): Numeric {
  if (isNumeric(right)) return right
  if (typeof right === 'string') return readNumber(right, left, context.budget)
  return toNumber(
    right,
    right instanceof Char || right instanceof EnumValue ? 'Int32' : numberType(left),
    context,
  )
}

export function numberBesideEnum(left: EnumValue, right: Value, context: Context): number {
  if (isNumeric(right)) return enumNumber(right)
  if (!left.enumeration) return toEnum(right, left.type as EnumType, context).value
  if (right instanceof EnumValue && right.type === left.type) return right.value
  if (typeof right !== 'string') fail(`give a ${left.type} by its name or number`, 'not-allowed')
  scan(right.length, context.budget)
  if (/^\s*[+-]?\d{1,15}\s*$/.test(right)) return Number(right)
  return left.enumeration.parse(right) ?? cannotConvert(right, left.type)
}

function enumNumber(value: Numeric): number {
  return typeof value === 'number'
    ? value
    : fail(`compare this with a name or an Int32, not ${describe(value)}`, 'not-allowed')
}

/** .NET's Equals, which converts nothing: 1 is neither 1.0 nor '1'. */
export function areSame(left: Value, right: Value, context: Context): boolean {
  if (typeName(left) !== typeName(right)) return false
  if (typeof left === 'string')
    return equalText(left, right as string, { ignoreCase: false, ordinal: true }, context.budget)
  if (left instanceof ArrayValue || left instanceof Dictionary)
    return hostOf(left)?.equals(right) ?? left === right
  return compareSame(left, right, context) === 0
}

/** .NET's CompareTo, for two values of one type. NaN comes first and equals itself. */
export function compareSame(left: Value, right: Value, context: Context): number {
  const order = compare(left, right, false, context)
  if (!Number.isNaN(order)) return order
  const isNumber = (value: Value) => Number(compare(value, value, false, context) === 0)
  return isNumber(left) - isNumber(right)
}
