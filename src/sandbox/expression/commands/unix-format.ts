// Get-Date -UFormat.
import type { Context } from '../../../dotnet/context.js'
import { fail } from '../../../dotnet/failure.js'
import { formatValue } from '../../../dotnet/format/value.js'
import {
  addTicks,
  dateParts,
  dateToJs,
  TICKS,
  type DateParts,
} from '../../../dotnet/time/date-time.js'
import { toUniversal } from '../../../dotnet/time/zone.js'
import type { DateTime } from '../../../dotnet/value.js'

const STEPS_PER_SPECIFIER = 10

/** The .NET format that each stands for. */
const FORMATS: Readonly<Record<string, string>> = {
  A: 'dddd',
  a: 'ddd',
  B: 'MMMM',
  b: 'MMM',
  h: 'MMM',
  c: 'ddd dd MMM yyyy HH:mm:ss',
  D: 'MM/dd/yy',
  d: 'dd',
  F: 'yyyy-MM-dd',
  H: 'HH',
  I: 'hh',
  M: 'mm',
  m: 'MM',
  p: 'tt',
  R: 'HH:mm',
  r: 'hh:mm:ss tt',
  S: 'ss',
  T: 'HH:mm:ss',
  X: 'HH:mm:ss',
  x: 'MM/dd/yy',
  Y: 'yyyy',
  y: 'yy',
  Z: 'zz',
}

const pad = (value: number, width: number, filler = '0') => String(value).padStart(width, filler)

const WORKED_OUT: Readonly<
  Record<string, (parts: DateParts, date: DateTime, context: Context) => string | number>
> = {
  C: ({ year }) => Math.floor(year / 100),
  e: ({ day }) => pad(day, 2, ' '),
  G: (_, date) => pad(isoThursday(date).year, 4),
  g: (_, date) => pad(isoThursday(date).year % 100, 2),
  j: ({ dayOfYear }) => pad(dayOfYear, 3),
  k: ({ hour }) => pad(hour, 2, ' '),
  l: ({ hour }) => pad(hour % 12 || 12, 2, ' '),
  n: () => '\n',
  s: (_, date, context) => Math.round(dateToJs(toUniversal(date, context)).getTime() / 1000),
  t: () => '\t',
  U: ({ dayOfYear }) => Math.floor(dayOfYear / 7),
  u: ({ dayOfWeek }) => dayOfWeek || 7,
  V: (_, date) => pad(Math.ceil(isoThursday(date).dayOfYear / 7), 2),
  W: ({ dayOfYear }) => Math.floor(dayOfYear / 7),
  w: ({ dayOfWeek }) => dayOfWeek,
}

/** An ISO week belongs to the year of its Thursday. */
function isoThursday(date: DateTime): DateParts {
  return dateParts(addTicks(date, BigInt(4 - (dateParts(date).dayOfWeek || 7)) * TICKS.day))
}

export function unixFormat(date: DateTime, format: string, context: Context): string {
  const { budget } = context
  budget.step(format.length)
  budget.allocate(format.length)
  if (format === '' || /[{}]/.test(format))
    fail('a -UFormat cannot be empty or hold braces', 'not-allowed')
  return format.replace(/^\+/, '').replace(/%(.?)/gs, (_, letter: string) => {
    budget.step(STEPS_PER_SPECIFIER)
    if (letter === '') fail('a -UFormat cannot end in %')
    if (Object.hasOwn(FORMATS, letter)) return formatValue(date, FORMATS[letter], context)
    return Object.hasOwn(WORKED_OUT, letter)
      ? String(WORKED_OUT[letter](dateParts(date), date, context))
      : letter
  })
}
