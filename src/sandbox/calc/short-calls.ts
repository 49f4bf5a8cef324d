// calc's own functions and its ^. Unlike [math]'s methods, they give the mathematical answer whatever the types are.
import { fail } from '../../dotnet/failure.js'
import { add, divide, multiply, negate } from '../../dotnet/numbers/arithmetic.js'
import { castNumber, toBigInt, toDouble, toInt32, tryDecimal } from '../../dotnet/numbers/cast.js'
import { compareNumbers } from '../../dotnet/numbers/compare.js'
import { divideRounding, magnitude, parseDecimal, powerOfTen, roundDecimal, type Rounding } from '../../dotnet/numbers/decimal.js'
import { log, pow } from '../../dotnet/numbers/elementary.js'
import { BIG_INTEGER_BITS, bigInteger, bigIntegerOverflow, isBigInteger, narrowest, type Operand } from '../../dotnet/numbers/types.js'
import { Decimal, double, Integer, isInt32, type Numeric } from '../../dotnet/value.js'
import { clamp, MATH_METHODS, round } from '../math/members.js'
import type { Callable } from '../math/plan.js'
import { Permits, type Permit } from '../permits.js'

const asNumber = (value: Operand): Numeric => (typeof value === 'boolean' || value === null ? Number(value) : value)
const isWholeType = (value: Numeric) => isInt32(value) || value instanceof Integer

/** A Double, but exact for a Decimal or a BigInteger with a whole exponent. */
export function power(base: Operand, exponent: Operand): Operand {
  const count = toDouble(exponent)
  if (base instanceof Decimal && Number.isInteger(count) && Math.abs(count) < 2 ** 31) return decimalPower(base, count)
  if (!isBigInteger(base) || !Number.isInteger(count) || count < 0) return double(pow(toDouble(base), count))
  const whole = toBigInt(base)
  if ((magnitude(whole).toString(2).length - 1) * count > BIG_INTEGER_BITS) bigIntegerOverflow()
  return bigInteger(whole ** (magnitude(whole) > 1n || count === 0 ? BigInt(count) : 2n - (toBigInt(exponent) & 1n)))
}

function decimalPower(base: Decimal, count: number): Operand {
  const one = new Decimal(1n, 0)
  // Small powers lose their digits, so a fraction is inverted first, and anything else last.
  if (count < 0) return Math.abs(toDouble(base)) < 1 ? decimalPower(divide(one, base) as Decimal, -count) : divide(one, decimalPower(base, -count))
  if (count <= 1) return count === 0 ? one : base
  const half = decimalPower(base, count >> 1)
  return count & 1 ? multiply(multiply(half, half), base) : multiply(half, half)
}

/** Rounds the number as it is written, so round(1.005, 2) is 1.01 although the nearest Double is a little below 1.005. */
function roundHalfUp([value, places = 0]: readonly Numeric[]): Numeric {
  const digits = toInt32(places)
  if (compareNumbers(digits, places) !== 0 || Math.abs(digits) > 28) fail('the number of digits is a whole number from -28 to 28')
  const toTens = (units: bigint, scale: number) => divideRounding(units, powerOfTen(scale - digits), 'AwayFromZero') * powerOfTen(-digits)
  if (isWholeType(value)) {
    if (digits >= 0) return value
    const rounded = toTens(toBigInt(value), 0)
    return (!isBigInteger(value) && narrowest(rounded, ['Int32', 'Int64'])) || (rounded === 0n ? 0 : bigInteger(rounded))
  }
  // A Double is written with 15 digits. To round at the last of those or beyond, the ones behind them are needed.
  const real = toDouble(value)
  const written = value instanceof Decimal || Math.abs(real) * 10 ** digits < 1e14 ? tryDecimal(value) : parseDecimal(String(real))
  if (written === undefined) return value
  const rounded = digits >= 0 ? roundDecimal(written, digits, 'AwayFromZero') : castNumber(bigInteger(toTens(written.units, written.scale)), 'Decimal') as Decimal
  return value instanceof Decimal ? rounded : double(Number(`${rounded.units}e-${rounded.scale}`))
}

export interface ShortCall extends Callable, Permit {}

function shortCall(doc: string, least: number, most: number, run: (args: Numeric[]) => Operand): ShortCall {
  const count = most === least ? `${least}` : `${least} or ${most === Infinity ? 'more' : most}`
  return {
    doc,
    arity: `${count} argument${most === 1 ? '' : 's'}`,
    takes: given => given >= least && given <= most,
    call: args => run((args as Operand[]).map(asNumber)),
  }
}

function toWholeNumber(doc: string, rounding: Rounding): ShortCall {
  // Adding zero turns -0 into 0.
  return shortCall(doc, 1, 1, ([value]) => (isWholeType(value) ? value : add(round(value, 0, rounding), 0)))
}

/** Unlike PowerShell, never converts one operand to the type of the other. */
function compare(a: Numeric, b: Numeric): number {
  if (!isBigInteger(a) && !isBigInteger(b)) return compareNumbers(a, b)
  return isWholeType(a) && isWholeType(b) ? compareNumbers(bigInteger(toBigInt(a)), b) : compareNumbers(double(toDouble(a)), double(toDouble(b)))
}

function extreme(doc: string, direction: 1 | -1): ShortCall {
  const better = (best: Numeric, next: Numeric) => (compare(next, best) === direction || Number.isNaN(next) ? next : best)
  return shortCall(doc, 2, Infinity, args => args.reduce(better))
}

const total = (args: Operand[]) => args.reduce(add)
const CEILING = toWholeNumber('Rounds up.', 'ToPositiveInfinity')
const TRUNCATE = toWholeNumber('Drops the fraction.', 'ToZero')

/** Those that take only Doubles hold no trap. */
const FROM_MATH = Object.entries(MATH_METHODS.entries).filter(([name, method]) => method.real !== undefined || name === 'Log')

export const SHORT_CALLS = new Permits<ShortCall>({ title: 'Short calls of calc', noun: 'a function', lang: 'powershell', profiles: ['math'] }, {
  ...Object.fromEntries(FROM_MATH.map(([name, method]) => [name.toLowerCase(), method])),
  abs: shortCall('The size of a number.', 1, 1, ([value]) => (compare(value, 0) < 0 ? negate(value) : add(value, 0))),
  avg: shortCall('The mean of two or more.', 2, Infinity, args => divide(total(args), args.length)),
  ceil: CEILING,
  ceiling: CEILING,
  clamp: shortCall('`(value, least, most)`.', 3, 3, args => clamp(args, compare)),
  floor: toWholeNumber('Rounds down.', 'ToNegativeInfinity'),
  ln: shortCall('The natural logarithm.', 1, 1, ([value]) => double(log(toDouble(value)))),
  max: extreme('The largest of two or more.', 1),
  min: extreme('The smallest of two or more.', -1),
  pow: shortCall('`(base, exponent)`, as `^`.', 2, 2, ([base, exponent]) => power(base, exponent)),
  round: shortCall('`(value, digits)`. A half goes away from zero; digits may be negative, and default to 0.', 1, 2, roundHalfUp),
  sign: shortCall('-1, 0 or 1.', 1, 1, ([value]) => compare(value, 0)),
  sum: shortCall('The sum of two or more.', 2, Infinity, total),
  trunc: TRUNCATE,
  truncate: TRUNCATE,
})

/** A result or variable of the same name hides these. The last four let calc read its own output. */
export const NAMED_CONSTANTS: ReadonlyMap<string, Operand> = new Map<string, Operand>([
  ['pi', Math.PI], ['π', Math.PI], ['e', Math.E], ['tau', 2 * Math.PI],
  ['true', true], ['false', false], ['infinity', Infinity], ['nan', NaN],
])
