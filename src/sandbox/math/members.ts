// The permits of the math profile: every member of [math], and the constants of the number types.
import { fail } from '../../dotnet/failure.js'
import { toBigInt, toDouble } from '../../dotnet/numbers/cast.js'
import { compareNumbers } from '../../dotnet/numbers/compare.js'
import { magnitude, MAX_UNITS, roundDecimal, type Rounding } from '../../dotnet/numbers/decimal.js'
import * as elementary from '../../dotnet/numbers/elementary.js'
import * as real from '../../dotnet/numbers/real.js'
import { fits, numberTypeNamed, RANGES, type FixedType } from '../../dotnet/numbers/types.js'
import {
  Decimal,
  double,
  EnumValue,
  Integer,
  integer,
  Single,
  type NumberType,
  type Numeric,
  type Value,
} from '../../dotnet/value.js'
import { Permits, type Permit, type PermitScope } from '../permits.js'
import { Method, ROUNDINGS, type Overload, type ParameterType } from './method.js'

// In the order in which .NET declares the overloads.
const PRIMITIVE: readonly NumberType[] = [
  'Byte',
  'Decimal',
  'Double',
  'Int16',
  'Int32',
  'Int64',
  'SByte',
  'Single',
  'UInt16',
  'UInt32',
  'UInt64',
]
const SIGNED = PRIMITIVE.filter(type => !/^(?:Byte|U)/.test(type))

function onDoubles(count: number, run: (...args: number[]) => number): Overload {
  return {
    parameters: Array(count).fill('Double'),
    run: args => double(run(...args.map(toDouble))),
  }
}

function ofOne(doc: string, run: (x: number) => number): Method {
  return new Method(doc, [onDoubles(1, run)], run)
}

function ofTwo(doc: string, run: (a: number, b: number) => number): Method {
  return new Method(doc, [onDoubles(2, run)], run)
}

/** One overload for each type, with all its parameters of that type. */
function forTypes(
  doc: string,
  types: readonly NumberType[],
  count: number,
  run: Overload['run'],
): Method {
  return new Method(
    doc,
    types.map(type => ({ parameters: Array(count).fill(type), run })),
  )
}

export function round(value: Numeric, digits: number, rounding: Rounding): Numeric {
  if (!(value instanceof Decimal))
    return double(real.roundDouble(toDouble(value), digits, rounding))
  return digits >= 0 && digits <= 28
    ? roundDecimal(value, digits, rounding)
    : fail('a Decimal is rounded to between 0 and 28 digits')
}

function toWholeNumber(doc: string, rounding: Rounding): Method {
  return forTypes(
    `${doc} A whole-number argument gives a Decimal.`,
    ['Double', 'Decimal'],
    1,
    args => round(args[0], 0, rounding),
  )
}

const ROUND: readonly Overload[] = (['Double', 'Decimal'] as const).flatMap((type): Overload[] => [
  { parameters: [type], run: args => round(args[0], 0, 'ToEven') },
  { parameters: [type, 'Int32'], run: args => round(args[0], args[1] as number, 'ToEven') },
  {
    parameters: [type, 'MidpointRounding'],
    run: args => round(args[0], 0, ROUNDINGS[args[1] as number]),
  },
  {
    parameters: [type, 'Int32', 'MidpointRounding'],
    run: args => round(args[0], args[1] as number, ROUNDINGS[args[2] as number]),
  },
])

function abs([value]: readonly Numeric[]): Numeric {
  if (value instanceof Decimal) return new Decimal(magnitude(value.units), value.scale)
  if (value instanceof Single) return new Single(Math.abs(value.value))
  if (typeof value === 'number' && value !== -(2 ** 31))
    return (value | 0) === value ? Math.abs(value) : double(Math.abs(value))
  if (typeof value === 'object' && !(value instanceof Integer)) return double(Math.abs(value.value))
  const type = (value instanceof Integer ? value.type : 'Int32') as FixedType
  const size = magnitude(toBigInt(value))
  return fits(size, type) ? integer(type, size) : fail(`${size} does not fit in ${type}`)
}

function sign([value]: readonly Numeric[]): number {
  const order = compareNumbers(value, 0)
  return Number.isNaN(order) ? fail('NaN has no sign') : order
}

/** Of equal Decimals, Max gives the first and Min the second. NaN beats every number, and 0 is above -0. */
function extreme(a: Numeric, b: Numeric, larger: boolean): Numeric {
  const order = compareNumbers(a, b)
  if (Number.isNaN(order)) return Number.isNaN(toDouble(a)) ? a : b
  const first = order === 0 ? a instanceof Decimal || !Object.is(toDouble(a), -0) : order > 0
  return first === larger ? a : b
}

export function clamp(
  [value, least, most]: readonly Numeric[],
  compare: typeof compareNumbers = compareNumbers,
): Numeric {
  if (compare(least, most) > 0) fail('the lower bound is above the upper bound')
  return compare(value, least) < 0 ? least : compare(value, most) > 0 ? most : value
}

function bigMul(from: ParameterType, to?: FixedType): Overload {
  const run = ([a, b]: readonly Numeric[]) =>
    to
      ? integer(to, toBigInt(a) * toBigInt(b))
      : fail('this would be a 128-bit integer; multiply [bigint]s instead', 'not-allowed')
  return { parameters: [from, from], run }
}

function scope(title: string, noun: string): PermitScope {
  return { title, noun, lang: 'powershell', profiles: ['math', 'expression', 'extended'] }
}

// Left out: DivRem and SinCos return tuples, and the two Reciprocal...Estimate methods differ from processor to processor.
export const MATH_METHODS = new Permits<Method>(
  scope('Methods of `[math]`', 'a method of [math]'),
  {
    Abs: forTypes('The size of a number.', SIGNED, 1, abs),
    Acos: ofOne('The arc cosine, in radians.', elementary.acos),
    Acosh: ofOne('The inverse hyperbolic cosine.', elementary.acosh),
    Asin: ofOne('The arc sine, in radians.', elementary.asin),
    Asinh: ofOne('The inverse hyperbolic sine.', elementary.asinh),
    Atan: ofOne('The arc tangent, in radians.', elementary.atan),
    Atan2: ofTwo('`(y, x)`: the angle of a point, in radians.', elementary.atan2),
    Atanh: ofOne('The inverse hyperbolic tangent.', Math.atanh),
    BigMul: new Method('The 64-bit product of two 32-bit integers.', [
      bigMul('UInt32', 'UInt64'),
      bigMul('Int32', 'Int64'),
      bigMul('UInt64'),
      bigMul('Int64'),
    ]),
    BitDecrement: ofOne('The next Double below.', x => -real.nextUp(-x)),
    BitIncrement: ofOne('The next Double above.', real.nextUp),
    Cbrt: ofOne('The cube root.', elementary.cbrt),
    Ceiling: toWholeNumber('Rounds up.', 'ToPositiveInfinity'),
    Clamp: forTypes(
      '`(value, least, most)`, converted to the type of the first.',
      PRIMITIVE,
      3,
      clamp,
    ),
    CopySign: ofTwo('The size of the first with the sign of the second.', real.copySign),
    Cos: ofOne('The cosine of an angle in radians.', elementary.cos),
    Cosh: ofOne('The hyperbolic cosine.', elementary.cosh),
    Exp: ofOne('e to a power.', elementary.exp),
    Floor: toWholeNumber('Rounds down.', 'ToNegativeInfinity'),
    FusedMultiplyAdd: new Method('`(a, b, c)`: `a * b + c`, rounded once.', [
      onDoubles(3, real.fusedMultiplyAdd),
    ]),
    IEEERemainder: ofTwo('The remainder from the nearest multiple.', real.ieeeRemainder),
    ILogB: forTypes('The whole part of the base-2 logarithm.', ['Double'], 1, ([x]) =>
      real.exponentOf(toDouble(x)),
    ),
    Log: new Method('The natural logarithm, or `(value, base)`.', [
      onDoubles(1, elementary.log),
      onDoubles(2, real.logInBase),
    ]),
    Log10: ofOne('The base-10 logarithm.', elementary.log10),
    Log2: ofOne('The base-2 logarithm.', elementary.log2),
    Max: forTypes('The larger of two, converted to the type of the first.', PRIMITIVE, 2, args =>
      extreme(args[0], args[1], true),
    ),
    MaxMagnitude: ofTwo('The one that is larger in size.', real.largerInSize),
    Min: forTypes('The smaller of two, converted to the type of the first.', PRIMITIVE, 2, args =>
      extreme(args[0], args[1], false),
    ),
    MinMagnitude: ofTwo('The one that is smaller in size.', real.smallerInSize),
    Pow: ofTwo('`(base, exponent)`.', elementary.pow),
    Round: new Method(
      '`(value, digits, mode)`; either of the last two may be left out. A half goes to the even neighbour.',
      ROUND,
    ),
    ScaleB: new Method('`(value, n)`: the value times 2 to the n.', [
      {
        parameters: ['Double', 'Int32'],
        run: ([value, power]) => double(real.scaleByTwo(toDouble(value), power as number)),
      },
    ]),
    Sign: forTypes('-1, 0 or 1.', SIGNED, 1, sign),
    Sin: ofOne('The sine of an angle in radians.', elementary.sin),
    Sinh: ofOne('The hyperbolic sine.', elementary.sinh),
    Sqrt: ofOne('The square root.', Math.sqrt),
    Tan: ofOne('The tangent of an angle in radians.', elementary.tan),
    Tanh: ofOne('The hyperbolic tangent.', Math.tanh),
    Truncate: toWholeNumber('Drops the fraction.', 'ToZero'),
  },
)

export interface Constant extends Permit {
  readonly value: Value
}

function constants(type: string, doc: string, values: Record<string, Value>): [string, Constant][] {
  return Object.entries(values).map(([member, value]) => [`[${type}]::${member}`, { doc, value }])
}

function realConstants(
  make: (value: number) => Numeric,
  MaxValue: number,
  Epsilon: number,
): Record<string, Value> {
  const values = {
    MaxValue,
    MinValue: -MaxValue,
    Epsilon,
    PositiveInfinity: Infinity,
    NegativeInfinity: -Infinity,
    NaN,
    NegativeZero: -0,
    E: Math.E,
    Pi: Math.PI,
    Tau: 2 * Math.PI,
  }
  return Object.fromEntries(Object.entries(values).map(([member, value]) => [member, make(value)]))
}

function units(make: (value: bigint) => Numeric): Record<string, Value> {
  return { Zero: make(0n), One: make(1n), MinusOne: make(-1n) }
}

export const CONSTANTS = new Permits<Constant>(
  scope('Constants', 'a constant'),
  Object.fromEntries([
    ...constants('Math', 'A Double.', { E: Math.E, PI: Math.PI, Tau: 2 * Math.PI }),
    ...(Object.keys(RANGES) as FixedType[]).flatMap(type =>
      constants(type, 'A bound of the type.', {
        MinValue: integer(type, RANGES[type].min),
        MaxValue: integer(type, RANGES[type].max),
      }),
    ),
    ...constants('Double', 'A Double.', realConstants(double, Number.MAX_VALUE, Number.MIN_VALUE)),
    ...constants(
      'Single',
      'A Single.',
      realConstants(value => new Single(Math.fround(value)), 2 ** 128 - 2 ** 104, 2 ** -149),
    ),
    ...constants('Decimal', 'A Decimal.', {
      ...units(value => new Decimal(value, 0)),
      MinValue: new Decimal(-MAX_UNITS, 0),
      MaxValue: new Decimal(MAX_UNITS, 0),
    }),
    ...constants(
      'BigInteger',
      'A BigInteger.',
      units(value => new Integer('BigInteger', value)),
    ),
    ...constants(
      'MidpointRounding',
      'A mode for `[math]::Round`.',
      Object.fromEntries(
        ROUNDINGS.map((name, value) => [name, new EnumValue('MidpointRounding', name, value)]),
      ),
    ),
  ]),
)

/** The name under which CONSTANTS lists `[type]::member`, however the type is spelt. */
function constantName(type: string, member: string): string | undefined {
  const listed = numberTypeNamed(type) ?? /^(?:system\.)?(math|midpointrounding)$/i.exec(type)?.[1]
  return listed && `[${listed}]::${member}`
}

export function staticConstant(type: string, member: string): Value | undefined {
  return CONSTANTS.find(constantName(type, member) ?? '')?.value
}

/** As `staticConstant`, for a formula, which has no use for an enum except as a rounding mode. */
export function numberConstant(type: string, member: string): Value {
  const name =
    constantName(type, member) ??
    fail(`[${type.slice(0, 60)}] is not allowed in a formula`, 'not-allowed')
  const { value } = CONSTANTS.require(name)
  return value instanceof EnumValue
    ? fail('a rounding mode can only be an argument of [math]::Round', 'not-allowed')
    : value
}
