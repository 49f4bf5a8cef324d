import type { Context } from '../context.js'
import { INVARIANT } from '../culture/culture.js'
import { dateNotation, type DateNotation, type Names } from '../culture/dates.js'
import { fail } from '../failure.js'
import { dateParts, TICKS, type DateParts } from '../time/date-time.js'
import { localOffset, offsetText, toUniversal } from '../time/zone.js'
import type { DateTime, DateTimeKind } from '../value.js'
import { fractionText, padded, patternParts, type Run } from './time-pattern.js'

const STEPS_PER_DATE = 24
const ROUND_TRIP = 'yyyy-MM-ddTHH:mm:ss.fffffffK'
const RFC_1123 = "ddd, dd MMM yyyy HH:mm:ss 'GMT'"

/** The standard formats that are the same in every culture. */
const FIXED: Readonly<Record<string, string>> = {
  o: ROUND_TRIP,
  O: ROUND_TRIP,
  r: RFC_1123,
  R: RFC_1123,
  s: 'yyyy-MM-ddTHH:mm:ss',
  u: 'yyyy-MM-dd HH:mm:ssZ',
}

const CULTURAL: Readonly<Record<string, readonly (keyof DateNotation)[]>> = {
  d: ['shortDate'],
  D: ['longDate'],
  f: ['longDate', 'shortTime'],
  F: ['longDate', 'longTime'],
  g: ['shortDate', 'shortTime'],
  G: ['shortDate', 'longTime'],
  m: ['monthDay'],
  M: ['monthDay'],
  t: ['shortTime'],
  T: ['longTime'],
  U: ['longDate', 'longTime'],
  y: ['yearMonth'],
  Y: ['yearMonth'],
}

interface Fields extends DateParts {
  readonly kind: DateTimeKind
  readonly notation: DateNotation
  besideDay(run: Run): boolean
  /** From UTC, in minutes. */
  offset(run: Run): number
}

const twoDigits = (value: number, { length }: Run) => padded(value, Math.min(length, 2))
const numberOrName = (value: number, names: Names, index: number, run: Run) =>
  run.length <= 2 ? twoDigits(value, run) : (run.length === 3 ? names.short : names.long)[index]

const FIELDS: Readonly<Record<string, (date: Fields, run: Run) => string>> = {
  y: ({ year }, { length }) => padded(length <= 2 ? year % 100 : year, length),
  M: ({ month, notation, besideDay }, run) =>
    numberOrName(month, besideDay(run) ? notation.genitiveMonths : notation.months, month - 1, run),
  d: ({ day, dayOfWeek, notation }, run) => numberOrName(day, notation.days, dayOfWeek, run),
  H: ({ hour }, run) => twoDigits(hour, run),
  h: ({ hour }, run) => twoDigits(hour % 12 || 12, run),
  m: ({ minute }, run) => twoDigits(minute, run),
  s: ({ second }, run) => twoDigits(second, run),
  f: ({ fraction }, run) => fractionText(fraction, run),
  F: ({ fraction }, run) => fractionText(fraction, run),
  t: ({ hour, notation }, { length }) =>
    (hour < 12 ? notation.am : notation.pm).slice(0, length === 1 ? 1 : undefined),
  g: ({ notation }) => notation.era,
  z: ({ offset }, run) => offsetText(offset(run), run.length),
  K: ({ kind, offset }, run) =>
    (kind === 'Local' ? offsetText(offset(run)) : kind === 'Utc' ? 'Z' : '').repeat(run.length),
  ':': ({ notation }, { length }) => notation.timeSeparator.repeat(length),
  '/': ({ notation }, { length }) => notation.dateSeparator.repeat(length),
}

export function formatDate(given: DateTime, format: string, context: Context): string {
  context.budget.step(STEPS_PER_DATE)
  const fixed = format.length === 1 ? (FIXED[format] as string | undefined) : undefined
  const notation = dateNotation(fixed ? INVARIANT : context.culture)
  const pattern = fixed ?? (format.length > 1 ? format : standardPattern(format || 'G', notation))
  const date = format === 'U' ? toUniversal(given, context) : given
  let showsDay = false
  function offset({ letter }: Run): number {
    // A time on the first day of all, with no day shown, is taken for one of today.
    if (letter === 'z' && !showsDay && date.ticks < TICKS.day)
      return localOffset(context.now, context)
    return date.kind === 'Utc' ? 0 : localOffset(date, context)
  }
  const fields = {
    ...dateParts(date),
    kind: date.kind,
    notation,
    besideDay: dayFinder(pattern),
    offset,
  }
  const pieces: string[] = []
  for (const part of patternParts(pattern, context.budget)) {
    if (typeof part !== 'string' && 'yMd'.includes(part.letter)) showsDay = true
    const piece =
      typeof part === 'string'
        ? part
        : (FIELDS[part.letter]?.(fields, part) ?? part.letter.repeat(part.length))
    if (piece) pieces.push(piece)
    // A fraction of zero takes its point with it.
    else if (typeof part !== 'string' && part.letter === 'F' && pieces.at(-1)?.endsWith('.')) {
      const shorter = pieces.pop()!.slice(0, -1)
      if (shorter) pieces.push(shorter)
    }
  }
  return pieces.join('')
}

export function standardPattern(letter: string, notation: DateNotation): string {
  const fields =
    CULTURAL[letter] ??
    fail(
      `'${letter}' is not a format for a date; for a custom format of one letter, write %${letter}`,
    )
  return fields.map(field => notation[field]).join(' ')
}

/** A month is genitive when the nearest run of d on either side, quoted or not, is a day's number. Asked from left to right. */
function dayFinder(pattern: string): (run: Run) => boolean {
  const runs = pattern.matchAll(/d+/g)
  let previous: RegExpExecArray | undefined
  let next = runs.next().value
  return ({ start }) => {
    for (; next && next.index < start; next = runs.next().value) previous = next
    return [previous, next].some(run => run !== undefined && run[0].length <= 2)
  }
}
