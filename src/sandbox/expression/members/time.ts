import { toNumber, toTimeSpan } from '../../../dotnet/convert.js'
import { dateNotation } from '../../../dotnet/culture/dates.js'
import { enumMember, ENUMS } from '../../../dotnet/enums.js'
import { fail } from '../../../dotnet/failure.js'
import { formatDate } from '../../../dotnet/format/date.js'
import { toBigInt } from '../../../dotnet/numbers/cast.js'
import {
  addTimes,
  divideTimes,
  multiplyTimes,
  subtractTimes,
} from '../../../dotnet/operators/time.js'
import {
  addMonths,
  addTicks,
  addUnits,
  dateParts,
  TICKS,
  type DateParts,
} from '../../../dotnet/time/date-time.js'
import { timeSpan } from '../../../dotnet/time/time-span.js'
import { isDaylightTime, toLocal, toUniversal } from '../../../dotnet/time/zone.js'
import { double, integer, type DateTime, type TimeSpan, type Value } from '../../../dotnet/value.js'
import {
  ANY,
  AS_DOUBLE,
  AS_INT,
  method,
  overload,
  permits,
  property,
  type Method,
  type Parameter,
  type Property,
} from './overloads.js'

export const TICKS_AT_1601 = 504_911_232_000_000_000n
const LONGEST_IN_MILLISECONDS = 922_337_203_685_477

export const AS_TICKS: Parameter<bigint> = (value, context) =>
  toBigInt(toNumber(value, 'Int64', context))

export function startOfDay(date: DateTime): DateTime {
  return addTicks(date, -(date.ticks % TICKS.day))
}

function part(doc: string, name: keyof DateParts): Property<DateTime> {
  return property(doc, date => dateParts(date)[name])
}

/** How many whole units are left over from the next larger one. */
function leftOver(doc: string, unit: bigint, larger: bigint): Property<DateTime | TimeSpan> {
  return property(doc, ({ ticks }) => Number((ticks % larger) / unit))
}

function total(unit: bigint): Property<TimeSpan> {
  return property('The whole span in that unit, as a Double.', ({ ticks }) =>
    double(Number(ticks) / Number(unit)),
  )
}

function adding(unit: bigint): Method<DateTime> {
  return method(
    '`(amount)`, which may have a fraction.',
    overload([AS_DOUBLE], (date, [amount]) => addUnits(date, amount, unit)),
  )
}

function writing(format: string): Method<DateTime> {
  return method(
    `As the format \`${format}\`.`,
    overload([], (date, _, context) => formatDate(date, format, context)),
  )
}

function fileTime({ ticks }: DateTime): Value {
  return ticks < TICKS_AT_1601
    ? fail('a file time cannot be before 1601')
    : integer('Int64', ticks - TICKS_AT_1601)
}

export const DATE_PROPERTIES = permits<Property<DateTime>>(
  'Properties of dates',
  'a property of a date',
  {
    Year: part('1 to 9999.', 'year'),
    Month: part('1 to 12.', 'month'),
    Day: part('1 to 31.', 'day'),
    Hour: part('0 to 23.', 'hour'),
    Minute: part('0 to 59.', 'minute'),
    Second: part('0 to 59.', 'second'),
    Millisecond: leftOver('0 to 999.', TICKS.millisecond, TICKS.second),
    Microsecond: leftOver('0 to 999.', 10n, TICKS.millisecond),
    DayOfYear: part('1 to 366.', 'dayOfYear'),
    DayOfWeek: property('Sunday to Saturday.', date =>
      enumMember('DayOfWeek', dateParts(date).dayOfWeek),
    ),
    Date: property('The start of the day.', startOfDay),
    TimeOfDay: property('The time span since the start of the day.', ({ ticks }) =>
      timeSpan(ticks % TICKS.day),
    ),
    Ticks: property('Units of 100 ns since the year 1.', ({ ticks }) => integer('Int64', ticks)),
    Kind: property('Unspecified, Utc or Local.', ({ kind }) =>
      enumMember('DateTimeKind', ENUMS.DateTimeKind.indexOf(kind)),
    ),
    DateTime: property('The long date and the long time.', (date, context) => {
      const { longDate, longTime } = dateNotation(context.culture)
      return formatDate(date, `${longDate} ${longTime}`, context)
    }),
  },
)

export const DATE_METHODS = permits<Method<DateTime>>('Methods of dates', 'a method of a date', {
  Add: method(
    '`(span)`.',
    overload([ANY], (date, [span], context) => addTimes(date, span, context)),
  ),
  AddYears: method(
    '`(count)`.',
    overload([AS_INT], (date, [count]) => addMonths(date, count * 12)),
  ),
  AddMonths: method(
    '`(count)`. A day that the new month lacks becomes its last.',
    overload([AS_INT], (date, [count]) => addMonths(date, count)),
  ),
  AddDays: adding(TICKS.day),
  AddHours: adding(TICKS.hour),
  AddMinutes: adding(TICKS.minute),
  AddSeconds: adding(TICKS.second),
  AddMilliseconds: adding(TICKS.millisecond),
  AddMicroseconds: adding(10n),
  AddTicks: method(
    '`(count)`.',
    overload([AS_TICKS], (date, [ticks]) => addTicks(date, ticks)),
  ),
  Subtract: method(
    '`(date)` or `(span)`.',
    overload([ANY], (date, [other], context) => subtractTimes(date, other, context)),
  ),
  IsDaylightSavingTime: method(
    'In the `timeZone`.',
    overload([], (date, _, context) => isDaylightTime(date, context)),
  ),
  ToFileTime: method(
    'Ticks since 1601. A date of no kind is taken for local time.',
    overload([], (date, _, context) => fileTime(toUniversal(date, context))),
  ),
  ToFileTimeUtc: method(
    'Ticks since 1601. A date of no kind is taken for UTC.',
    overload([], (date, _, context) =>
      fileTime(date.kind === 'Local' ? toUniversal(date, context) : date),
    ),
  ),
  ToLocalTime: method(
    'To the `timeZone`. A date of no kind is taken for UTC.',
    overload([], (date, _, context) => toLocal(date, context)),
  ),
  ToUniversalTime: method(
    'From the `timeZone`. A date of no kind is taken for local time.',
    overload([], (date, _, context) => toUniversal(date, context)),
  ),
  ToLongDateString: writing('D'),
  ToLongTimeString: writing('T'),
  ToShortDateString: writing('d'),
  ToShortTimeString: writing('t'),
})

export const SPAN_PROPERTIES = permits<Property<TimeSpan>>(
  'Properties of time spans',
  'a property of a time span',
  {
    Days: property('The whole days.', ({ ticks }) => Number(ticks / TICKS.day)),
    Hours: leftOver('-23 to 23.', TICKS.hour, TICKS.day),
    Minutes: leftOver('-59 to 59.', TICKS.minute, TICKS.hour),
    Seconds: leftOver('-59 to 59.', TICKS.second, TICKS.minute),
    Milliseconds: leftOver('-999 to 999.', TICKS.millisecond, TICKS.second),
    Microseconds: leftOver('-999 to 999.', 10n, TICKS.millisecond),
    Ticks: property('The whole span in units of 100 ns.', ({ ticks }) => integer('Int64', ticks)),
    TotalDays: total(TICKS.day),
    TotalHours: total(TICKS.hour),
    TotalMinutes: total(TICKS.minute),
    TotalSeconds: total(TICKS.second),
    TotalMilliseconds: property('The whole span in that unit, as a Double.', ({ ticks }) =>
      double(
        Math.max(
          -LONGEST_IN_MILLISECONDS,
          Math.min(LONGEST_IN_MILLISECONDS, Number(ticks) / Number(TICKS.millisecond)),
        ),
      ),
    ),
  },
)

export const SPAN_METHODS = permits<Method<TimeSpan>>(
  'Methods of time spans',
  'a method of a time span',
  {
    Add: method(
      '`(span)`.',
      overload([ANY], (span, [other], context) => addTimes(span, other, context)),
    ),
    Subtract: method(
      '`(span)`.',
      overload([toTimeSpan], (span, [other]) => timeSpan(span.ticks - other.ticks)),
    ),
    Multiply: method(
      '`(factor)`.',
      overload([ANY], (span, [factor], context) => multiplyTimes(span, factor, context)),
    ),
    Divide: method(
      '`(number)` or `(span)`.',
      overload([ANY], (span, [divisor], context) => divideTimes(span, divisor, context)),
    ),
    Duration: method(
      'Without its sign.',
      overload([], ({ ticks }) => timeSpan(ticks < 0n ? -ticks : ticks)),
    ),
    Negate: method(
      'With the other sign.',
      overload([], ({ ticks }) => timeSpan(-ticks)),
    ),
  },
)
