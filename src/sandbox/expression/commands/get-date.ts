import type { Context } from '../../../dotnet/context.js'
import { toDateTime, toInt } from '../../../dotnet/convert.js'
import { fail } from '../../../dotnet/failure.js'
import { formatValue } from '../../../dotnet/format/value.js'
import { toText } from '../../../dotnet/text.js'
import { addMonths, addTicks, dateParts, dateTime, TICKS } from '../../../dotnet/time/date-time.js'
import { toLocal, toUniversal } from '../../../dotnet/time/zone.js'
import { ArrayValue, type DateTime, type Value } from '../../../dotnet/value.js'
import { within } from '../members/static-time.js'
import { AS_TICKS } from '../members/time.js'
import type { Cmdlet } from './cmdlet.js'
import { unixFormat } from './unix-format.js'

type Arguments = ReadonlyMap<string, Value>
type Setter = (date: DateTime, value: number) => DateTime

const FILE_FORMATS = new Map([
  ['filedate', 'yyyyMMdd'],
  ['filedateuniversal', "yyyyMMdd'Z'"],
  ['filedatetime', "yyyyMMdd'T'HHmmssffff"],
  ['filedatetimeuniversal', "yyyyMMdd'T'HHmmssffff'Z'"],
])

function moving(part: 'day' | 'hour' | 'minute' | 'second'): Setter {
  return (date, value) => addTicks(date, BigInt(value - dateParts(date)[part]) * TICKS[part])
}

/** Each moves the date by the difference, in this order, so day 31 of February lies in March. */
const PARTS: readonly (readonly [name: string, least: number, most: number, set: Setter])[] = [
  ['Year', 1, 9999, (date, year) => addMonths(date, (year - dateParts(date).year) * 12)],
  ['Month', 1, 12, (date, month) => addMonths(date, month - dateParts(date).month)],
  ['Day', 1, 31, moving('day')],
  ['Hour', 0, 23, moving('hour')],
  ['Minute', 0, 59, moving('minute')],
  ['Second', 0, 59, moving('second')],
  [
    'Millisecond',
    0,
    999,
    (date, millisecond) =>
      addTicks(date, BigInt(millisecond) * TICKS.millisecond - (date.ticks % TICKS.second)),
  ],
]

function startingDate(args: Arguments, context: Context): DateTime {
  const [date, seconds] = [args.get('Date'), args.get('UnixTimeSeconds')]
  if (date !== undefined && seconds !== undefined) fail('give either -Date or -UnixTimeSeconds')
  if (seconds !== undefined)
    return toLocal(
      addTicks(dateTime(1970, 1, 1), AS_TICKS(seconds, context)! * TICKS.second),
      context,
    )
  if (date === undefined) return context.now
  // A parameter, unlike a cast, is read in the culture.
  const ambiguous =
    typeof date === 'string' &&
    !/^(?:en-US)?$/i.test(context.culture.name) &&
    !/^\d{4}-\d\d-\d\d/.test(date)
  return ambiguous
    ? fail('in this culture, write the date as 2024-03-05', 'not-allowed')
    : toDateTime(date, context)
}

function formatArgument(value: Value, context: Context): string {
  return value instanceof ArrayValue
    ? fail('a format cannot be an array; put it in quotes')
    : toText(value, context)
}

function getDate(args: Arguments, context: Context): Value {
  let date = startingDate(args, context)
  for (const [name, least, most, set] of PARTS) {
    const given = args.get(name)
    if (given !== undefined)
      date = set(date, within(toInt(given, context), least, most, `-${name}`))
  }
  if (args.get('AsUTC')) date = toUniversal(date, context)
  const [format, unix] = [args.get('Format'), args.get('UFormat')]
  if (format !== undefined && unix !== undefined) fail('give either -Format or -UFormat')
  if (unix !== undefined) return unixFormat(date, formatArgument(unix, context), context)
  if (format === undefined || format === null) return date
  const pattern = formatArgument(format, context)
  const named = FILE_FORMATS.get(pattern.slice(0, 30).toLowerCase())
  return formatValue(
    named?.endsWith("'Z'") ? toUniversal(date, context) : date,
    named ?? pattern,
    context,
  )
}

export const GET_DATE: Cmdlet = {
  doc: 'The `now` option, or `-Date` or `-UnixTimeSeconds`; changed by `-Year` to `-Millisecond` and `-AsUTC`; written by `-Format` or `-UFormat`.',
  parameters: {
    Date: { kind: 'value', position: 'next' },
    UnixTimeSeconds: { kind: 'value' },
    ...Object.fromEntries(PARTS.map(([name]) => [name, { kind: 'value' as const }])),
    AsUTC: { kind: 'switch' },
    Format: { kind: 'text' },
    UFormat: { kind: 'text' },
  },
  leftOut: ['DisplayHint'],
  run: getDate,
}
