// A single value as "Type:text", exactly.
import { ENUMS } from '../../dotnet/enums.js'
import { fail } from '../../dotnet/failure.js'
import type { Meter } from '../../dotnet/meter.js'
import { parseDecimal } from '../../dotnet/numbers/decimal.js'
import { bigInteger, narrowest, RANGES, type FixedType } from '../../dotnet/numbers/types.js'
import { itemText } from '../../dotnet/text.js'
import { dateFromTicks } from '../../dotnet/time/date-time.js'
import { timeSpan } from '../../dotnet/time/time-span.js'
import { parseVersion } from '../../dotnet/time/version.js'
import {
  Char,
  DateTime,
  double,
  EnumValue,
  Single,
  TimeSpan,
  typeName,
  WholeDouble,
  type DateTimeKind,
  type Value,
} from '../../dotnet/value.js'

export function tagScalar(value: Value, meter: Meter): string {
  return value instanceof EnumValue
    ? `Enum:${value.type} ${value.value} ${value.name}`
    : `${typeName(value)}:${exactText(value, meter)}`
}

/** Undefined when it is not a tagged single value. */
export function untagScalar(tagged: string): Value | undefined {
  const colon = tagged.indexOf(':')
  return READERS.get(tagged.slice(0, Math.max(colon, 0)))?.(tagged.slice(colon + 1))
}

export function isScalarType(type: string): boolean {
  return READERS.has(type)
}

function exactText(value: Value, meter: Meter): string {
  if (typeof value === 'number') return String(value)
  if (value instanceof WholeDouble || value instanceof Single)
    return Object.is(value.value, -0) ? '-0' : String(value.value)
  if (value instanceof DateTime) return `${value.ticks} ${value.kind}`
  return value instanceof TimeSpan ? String(value.ticks) : itemText(value, meter)
}

type Reader = (text: string) => Value | undefined

function reading(shape: RegExp, read: (...parts: string[]) => Value | undefined): Reader {
  return text => {
    const match = shape.exec(text)
    return match ? read(...match.slice(1)) : undefined
  }
}

const WHOLE = /^(-?\d{1,4000})$/
const FLOAT = /^(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?|-?Infinity|NaN)$/i
const FIXED_TYPES = Object.keys(RANGES) as FixedType[]

const READERS = new Map<string, Reader>([
  ['String', text => text],
  ['Boolean', reading(/^(True|False)$/, text => text === 'True')],
  ['Char', reading(/^([^])$/, text => new Char(text))],
  ['Double', reading(FLOAT, text => double(Number(text)))],
  ['Single', reading(FLOAT, text => new Single(Math.fround(Number(text))))],
  ['Decimal', reading(/^(-?\d{1,29}(?:\.\d{1,28})?)$/, text => parseDecimal(text))],
  [
    'DateTime',
    reading(/^(\d{1,19}) (Unspecified|Utc|Local)$/, (ticks, kind) =>
      dateFromTicks(BigInt(ticks), kind as DateTimeKind),
    ),
  ],
  ['TimeSpan', reading(WHOLE, ticks => timeSpan(BigInt(ticks)))],
  ['Version', text => parseVersion(text)],
  [
    'Enum',
    reading(/^(\w+) (-?\d{1,15}) (.+)$/, (type, value, name) => enumOf(type, name, Number(value))),
  ],
  ['BigInteger', reading(WHOLE, text => bigInteger(BigInt(text)))],
  ...FIXED_TYPES.map(
    type => [type, reading(WHOLE, text => narrowest(BigInt(text), [type]))] as const,
  ),
])

/** Of an enum that is not the sandbox's own, only this member is known. */
function enumOf(type: string, name: string, value: number): EnumValue {
  if (Object.hasOwn(ENUMS, type)) return new EnumValue(type, name, value)
  return new EnumValue(type, name, value, {
    parse: text => (text.trim().toLowerCase() === name.toLowerCase() ? value : undefined),
    member: () => fail('cast the enum member to [int] first', 'not-allowed'),
  })
}
