// [datetime]::, [timespan]:: and [version]::.
import type { Context } from '../../../dotnet/context.js'
import { toDateTime, toTimeSpan, toVersion } from '../../../dotnet/convert.js'
import { fail } from '../../../dotnet/failure.js'
import {
  dateFromTicks,
  dateTime,
  daysInMonth,
  isLeapYear,
  TICKS,
} from '../../../dotnet/time/date-time.js'
import { timeSpan } from '../../../dotnet/time/time-span.js'
import { toLocal } from '../../../dotnet/time/zone.js'
import {
  DateTime,
  isInt32,
  isNumeric,
  typeName,
  Version,
  type DateTimeKind,
  type TimeSpan,
  type Value,
} from '../../../dotnet/value.js'
import {
  AS_DOUBLE,
  AS_INT,
  method,
  overload,
  permits,
  STRING,
  type Method,
  type Overload,
  type Parameter,
} from './overloads.js'
import { AS_TICKS, TICKS_AT_1601 } from './time.js'

const YEAR: Parameter<number> = (value, context) =>
  within(AS_INT(value, context)!, 1, 9999, 'a year')
const MONTH: Parameter<number> = (value, context) =>
  within(AS_INT(value, context)!, 1, 12, 'a month')
const DATE: Parameter<DateTime> = value => (value instanceof DateTime ? value : undefined)

export function within(value: number, least: number, most: number, what: string): number {
  return value >= least && value <= most ? value : fail(`${what} is from ${least} to ${most}`)
}

/** A constructor that takes this many Int32s. */
function fromParts(
  counts: readonly number[],
  make: (parts: readonly number[]) => Value,
): Overload<null> {
  return (_, args) => (counts.includes(args.length) && args.every(isInt32) ? make(args) : undefined)
}

function newDate([
  year,
  month,
  day,
  hour = 0,
  minute = 0,
  second = 0,
  millisecond = 0,
]: readonly number[]): DateTime {
  return dateTime(
    year,
    month,
    day,
    hour,
    minute,
    second,
    within(millisecond, 0, 999, 'a millisecond') * Number(TICKS.millisecond),
  )
}

function newSpan(parts: readonly number[]): TimeSpan {
  const units = [TICKS.day, TICKS.hour, TICKS.minute, TICKS.second, TICKS.millisecond].slice(
    parts.length === 3 ? 1 : 0,
  )
  return timeSpan(parts.reduce((ticks, part, i) => ticks + BigInt(part) * units[i], 0n))
}

function newVersion(parts: readonly number[]): Version {
  return parts.some(part => part < 0)
    ? fail('no part of a version is negative')
    : new Version(parts[0], parts[1], parts[2], parts[3])
}

/** Parse follows the culture, where a cast does not. */
function parsing(cast: (text: string, context: Context) => Value): Method<null> {
  return method(
    '`(text)`, in the invariant culture and en-US.',
    overload([STRING], (_, [text], context) =>
      /^(?:en-US)?$/i.test(context.culture.name)
        ? cast(text, context)
        : fail('only a cast reads this in any culture', 'not-allowed'),
    ),
  )
}

function fromFileTime(kind: DateTimeKind): Method<null> {
  return method(
    '`(ticks)` since 1601.',
    overload([AS_TICKS], (_, [ticks], context) => {
      if (ticks < 0n) fail('a file time cannot be negative')
      const date = dateFromTicks(ticks + TICKS_AT_1601, 'Utc')
      return kind === 'Local' ? toLocal(date, context) : date
    }),
  )
}

function fromUnits(unit: bigint): Method<null> {
  return method('`(amount)`, which may have a fraction.', (_, args, context) => {
    if (args.length !== 1 || (typeof args[0] !== 'string' && !isNumeric(args[0]))) return undefined
    if (typeName(args[0]) === 'BigInteger') return undefined
    if (isInt32(args[0])) return timeSpan(BigInt(args[0]) * unit)
    const ticks = AS_DOUBLE(args[0], context)! * Number(unit)
    return Number.isFinite(ticks)
      ? timeSpan(BigInt(Math.trunc(ticks)))
      : fail('this is too long for a time span')
  })
}

export const DATE_STATICS = permits<Method<null>>(
  'Methods of `[datetime]`',
  'a method of [datetime]',
  {
    Compare: method(
      '`(a, b)`: -1, 0 or 1.',
      overload([DATE, DATE], (_, [a, b]) => Math.sign(Number(a.ticks - b.ticks))),
    ),
    DaysInMonth: method(
      '`(year, month)`.',
      overload([YEAR, MONTH], (_, [year, month]) => daysInMonth(year, month)),
    ),
    FromFileTime: fromFileTime('Local'),
    FromFileTimeUtc: fromFileTime('Utc'),
    IsLeapYear: method(
      '`(year)`.',
      overload([YEAR], (_, [year]) => isLeapYear(year)),
    ),
    new: method(
      '`(year, month, day)`, then `hour, minute, second`, then `millisecond`.',
      fromParts([3, 6, 7], newDate),
    ),
    Parse: parsing(toDateTime),
  },
)

export const SPAN_STATICS = permits<Method<null>>(
  'Methods of `[timespan]`',
  'a method of [timespan]',
  {
    FromDays: fromUnits(TICKS.day),
    FromHours: fromUnits(TICKS.hour),
    FromMinutes: fromUnits(TICKS.minute),
    FromSeconds: fromUnits(TICKS.second),
    FromMilliseconds: fromUnits(TICKS.millisecond),
    FromTicks: method(
      '`(count)`.',
      overload([AS_TICKS], (_, [ticks]) => timeSpan(ticks)),
    ),
    new: method(
      '`(hours, minutes, seconds)` or `(days, hours, minutes, seconds, milliseconds?)`.',
      fromParts([3, 4, 5], newSpan),
    ),
    Parse: parsing(toTimeSpan),
  },
)

export const VERSION_STATICS = permits<Method<null>>(
  'Methods of `[version]`',
  'a method of [version]',
  {
    new: method(
      '`(major, minor, build?, revision?)` or `(text)`.',
      fromParts([2, 3, 4], newVersion),
      overload([STRING], (_, [text], context) => toVersion(text, context)),
    ),
    Parse: method(
      '`(text)`.',
      overload([STRING], (_, [text], context) => toVersion(text, context)),
    ),
  },
)
