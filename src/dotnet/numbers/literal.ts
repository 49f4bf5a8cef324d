import { fillsBinaryType } from '../../powershell/grammar/numbers.js'
import { fail } from '../failure.js'
import { Decimal, double, type NumberType, type Numeric } from '../value.js'
import { toWhole, truncateToDouble } from './cast.js'
import { magnitude, MAX_UNITS, parseDecimal } from './decimal.js'
import { multiply } from './arithmetic.js'
import {
  BIG_INTEGER_BITS,
  bigInteger,
  bigIntegerOverflow,
  narrowest,
  type FixedType,
} from './types.js'

const LITERAL =
  /^([+-]?)(?:0x([\da-f]+)|0b([01]+)|(\d+)|((?:\d+\.\d*|\.\d+|\d+)(?:e[+-]?\d+)?))(u[lsy]?|[lsynd])?([kmgtp]b)?$/

/** The types that a whole number with each suffix may take, in order. */
const SUFFIXES: Readonly<Record<string, readonly FixedType[]>> = {
  '': ['Int32', 'Int64'],
  y: ['SByte'],
  uy: ['Byte'],
  s: ['Int16'],
  us: ['UInt16'],
  u: ['UInt32', 'UInt64'],
  l: ['Int64'],
  ul: ['UInt64'],
}

/**
 * Reads a number token: `-12`, `1.5e3`, `0xFFu`, `0b101`, `2dkb`. Undefined when the text has another shape; a Failure when
 * it is out of range. With `decimal`, a fraction that would be a Double is a Decimal, if one holds it.
 */
export function parseLiteral(text: string, decimal: boolean = false): Numeric | undefined {
  const match = LITERAL.exec(text.toLowerCase().replace(/[–—―]/g, '-'))
  if (match === null) return undefined
  const [, sign, hex, binary, whole, real, suffix = '', unit] = match
  const multiplier = unit === undefined ? 1 : 1024 ** ('kmgtp'.indexOf(unit[0]) + 1)
  if (suffix === 'd' && binary === undefined)
    return decimalLiteral(sign + (whole ?? real), multiplier) ?? outOfRange('Decimal')
  if (real !== undefined && suffix === '') return realLiteral(sign + real, multiplier, decimal)
  if (real !== undefined)
    return wholeLiteral(
      toWhole(double(Number(sign + real) * multiplier), 'ToEven') ?? outOfRange(),
      suffix,
    )
  if ((hex ?? binary ?? whole).length > BIG_INTEGER_BITS) bigIntegerOverflow()
  const digits =
    whole !== undefined
      ? BigInt(whole)
      : hex !== undefined
        ? hexValue(hex, suffix)
        : binaryValue(binary, suffix)
  const value = (sign === '-' ? -digits : digits) * BigInt(multiplier)
  // A literal with as many digits as an Int64 holds is one, however small its value.
  if (suffix === '' && (hex?.length === 16 || binary?.length === 64))
    return wholeLiteral(value, 'l')
  if (whole === undefined || suffix !== '') return wholeLiteral(value, suffix)
  return (
    narrowest(value, SUFFIXES['']) ??
    (magnitude(value) <= MAX_UNITS ? new Decimal(value, 0) : hugeLiteral(value))
  )
}

function hugeLiteral(value: bigint): number {
  const size = truncateToDouble(value)
  return Number.isFinite(size) ? size : outOfRange('Double')
}

function realLiteral(text: string, multiplier: number, decimal: boolean): Numeric {
  const value = Number(text) * multiplier
  // Below this a Decimal would keep fewer digits than the Double does.
  const held = decimal && (value === 0 || Math.abs(value) >= 1e-13 || !/e/.test(text))
  return (held && Math.abs(value) < 2 ** 95 && decimalLiteral(text, multiplier)) || double(value)
}

function decimalLiteral(text: string, multiplier: number): Numeric | undefined {
  const value = parseDecimal(text)
  return value === undefined || multiplier === 1
    ? value
    : (multiply(value, new Decimal(BigInt(multiplier), 0)) as Decimal)
}

function wholeLiteral(value: bigint, suffix: string): Numeric {
  if (suffix === 'n') return bigInteger(value)
  if (suffix === 'd')
    return magnitude(value) <= MAX_UNITS ? new Decimal(value, 0) : outOfRange('Decimal')
  return narrowest(value, SUFFIXES[suffix]) ?? outOfRange(SUFFIXES[suffix].at(-1))
}

/** How many hex digits fill each signed type. A literal that fills its type has a sign bit: 0xFFFFFFFF is -1. */
const FULL_HEX: Readonly<Record<string, readonly number[]>> = {
  '': [8, 16],
  n: [8, 16],
  y: [2],
  s: [4],
  l: [16],
}

function hexValue(digits: string, suffix: string): bigint {
  const value = BigInt(`0x${digits}`)
  return FULL_HEX[suffix]?.includes(digits.length) ? BigInt.asIntN(digits.length * 4, value) : value
}

function binaryValue(digits: string, suffix: string): bigint {
  const value = BigInt(`0b${digits}`)
  const { length } = digits
  return fillsBinaryType(length) && !suffix.startsWith('u') ? BigInt.asIntN(length, value) : value
}

function outOfRange(type?: NumberType): never {
  return fail(`this number is out of range${type === undefined ? '' : ` for ${type}`}`, 'syntax')
}
