// DateTime.ParseExact.
import type { Context } from '../context.js'
import { INVARIANT, type Culture } from '../culture/culture.js'
import { dateNotation, type DateNotation } from '../culture/dates.js'
import { Cursor } from '../cursor.js'
import { fail } from '../failure.js'
import { standardPattern } from '../format/date.js'
import { patternParts, type PatternPart, type Run } from '../format/time-pattern.js'
import { DateTime } from '../value.js'
import { dateParts, dateTime, isDate, LAST_TICK, TICKS } from './date-time.js'
import { fullYear } from './parse-date.js'
import { localFromTicks, toUniversal } from './zone.js'

export const DATE_STYLES = [
  'None',
  'AssumeLocal',
  'AssumeUniversal',
  'AdjustToUniversal',
  'RoundtripKind',
] as const
export type DateStyle = (typeof DATE_STYLES)[number]

type Field =
  | 'year'
  | 'month'
  | 'day'
  | 'weekday'
  | 'hour'
  | 'minute'
  | 'second'
  | 'fraction'
  | 'half'
  | 'offset'

const ROUND_TRIP = "yyyy'-'MM'-'dd'T'HH':'mm':'ss'.'fffffffK"
const RFC_1123 = "ddd, dd MMM yyyy HH':'mm':'ss 'GMT'"
const FIXED: Readonly<Record<string, string>> = {
  o: ROUND_TRIP,
  O: ROUND_TRIP,
  r: RFC_1123,
  R: RFC_1123,
  s: "yyyy'-'MM'-'dd'T'HH':'mm':'ss",
  u: "yyyy'-'MM'-'dd HH':'mm':'ss'Z'",
}
const CLOCK_FIELDS: Readonly<Record<string, Field>> = {
  h: 'hour',
  H: 'hour',
  m: 'minute',
  s: 'second',
}
const STEPS_PER_DATE = 80
const STEPS_PER_NAME = 30

/** Undefined when the text does not fit the format. */
export function parseExact(
  text: string,
  format: string,
  culture: Culture,
  styles: ReadonlySet<DateStyle>,
  context: Context,
): DateTime | undefined {
  context.budget.step(STEPS_PER_DATE)
  if (format === '') fail('the format cannot be empty')
  if (format === 'U')
    fail("the format U is not allowed here; use F with 'AssumeUniversal'", 'not-allowed')
  const fixed = format.length === 1 ? (FIXED[format] as string | undefined) : undefined
  const notation = dateNotation(fixed ? INVARIANT : culture)
  const pattern = fixed ?? (format.length > 1 ? format : standardPattern(format, notation))
  const reader = new DateReader(text, notation, context)
  const parts = [...patternParts(pattern, context.budget)]
  const fits =
    text !== '' && parts.every((part, at) => reader.read(part, parts[at + 1])) && reader.isDone
  const date = fits ? reader.date() : undefined
  return date && placed(date, reader, styles, context)
}

function placed(
  date: DateTime,
  reader: DateReader,
  styles: ReadonlySet<DateStyle>,
  context: Context,
): DateTime | undefined {
  const offset = reader.fields.offset ?? (styles.has('AssumeUniversal') ? 0 : undefined)
  const toUtc = styles.has('AdjustToUniversal')
  if (offset === undefined) {
    if (!styles.has('AssumeLocal')) return date
    return toUtc ? toUniversal(date, context) : new DateTime(date.ticks, 'Local')
  }
  if (Math.abs(offset) > 14 * 60) return undefined
  const ticks = date.ticks - BigInt(offset) * TICKS.minute
  if (!toUtc && !(reader.isUtc && styles.has('RoundtripKind')))
    return localFromTicks(ticks, context)
  return ticks > LAST_TICK ? undefined : new DateTime(ticks < 0n ? ticks + TICKS.day : ticks, 'Utc')
}

class DateReader {
  readonly fields: Partial<Record<Field, number>> = {}
  isUtc = false
  private hasTwelveHours = false
  private hasShortYear = false
  /** The point of a fraction that may be left out was missing. */
  private skipsFraction = false
  private readonly cursor: Cursor

  constructor(
    text: string,
    private readonly notation: DateNotation,
    private readonly context: Context,
  ) {
    this.cursor = new Cursor(text)
  }

  get isDone(): boolean {
    return this.cursor.done
  }

  read(part: PatternPart, next: PatternPart | undefined): boolean {
    const { cursor, notation } = this
    if (typeof part === 'string') return this.literal(part)
    const { letter, length } = part
    switch (letter) {
      case 'y':
        if (length <= 2) this.hasShortYear = true
        return this.set('year', this.digits(length))
      case 'M':
        return this.set(
          'month',
          length > 2
            ? this.name(part, 1, notation.months, notation.genitiveMonths)
            : this.digits(length),
        )
      case 'd':
        return length > 2
          ? this.set('weekday', this.name(part, 0, notation.days))
          : this.set('day', this.digits(length))
      case 'h':
      case 'H':
      case 'm':
      case 's':
        if (letter === 'h') this.hasTwelveHours = true
        return this.set(CLOCK_FIELDS[letter], this.digits(Math.min(length, 2)))
      case 'f':
      case 'F':
        return this.fraction(part)
      case 't':
        return this.set(
          'half',
          length > 1
            ? this.longest([notation.am, notation.pm])
            : this.initial([notation.am, notation.pm]),
        )
      case 'z':
        return this.set('offset', this.offset(length))
      case 'Z':
        return length === 1 && this.utc(/z|gmt/iy)
      case 'K':
        return this.utc(/Z/y) || !/[+-]/.test(cursor.peek()) || this.set('offset', this.offset(3))
      case 'g':
      case 'G':
        return fail(
          `${letter} is not allowed in a format to read; put plain text in quotes`,
          'not-allowed',
        )
      case ':':
      case '/': {
        const own = letter === ':' ? notation.timeSeparator : notation.dateSeparator
        return Array.from({ length }).every(() => cursor.eat(own) || cursor.eat(letter))
      }
      case '.':
        if (cursor.eat('.'.repeat(length))) return true
        return (this.skipsFraction =
          length === 1 && typeof next === 'object' && next.letter === 'F')
      default:
        return Array.from({ length }).every(() => this.literal(letter))
    }
  }

  date(): DateTime | undefined {
    const { fields } = this
    const { minute = 0, second = 0, fraction = 0, half, weekday } = fields
    const isToday = (fields.year ?? fields.month ?? fields.day) === undefined
    if (this.hasShortYear) {
      if (fields.year! > 99) return undefined
      fields.year = fullYear(String(fields.year))
    }
    const today = () => dateParts(this.context.now)
    const { year = today().year, month = 1, day = 1 } = isToday ? today() : fields
    let { hour = 0 } = fields
    if (this.hasTwelveHours) {
      if (hour > 12) return undefined
      hour = (hour % 12) + (half ?? 0) * 12
    } else if (half !== undefined && half !== Number(hour >= 12)) return undefined
    if (!isDate(year, month, day) || hour > 23 || minute > 59 || second > 59) return undefined
    const date = dateTime(year, month, day, hour, minute, second, fraction)
    return weekday === undefined || weekday === dateParts(date).dayOfWeek ? date : undefined
  }

  /** A field that is read twice must be the same both times. */
  private set(field: Field, read: number | string | undefined): boolean {
    return read !== undefined && (this.fields[field] ??= Number(read)) === Number(read)
  }

  /** A plain space also stands for the narrow one that some cultures write before AM. */
  private literal(char: string): boolean {
    return this.cursor.eat(char) || (/[\xa0\u202f]/.test(char) && this.cursor.eat(' '))
  }

  /** One letter takes one digit or two. */
  private digits(count: number): string | undefined {
    const { cursor } = this
    const start = cursor.at
    while (cursor.at - start < Math.max(count, 2) && /\d/.test(cursor.peek())) cursor.at++
    return cursor.at - start >= count ? cursor.text.slice(start, cursor.at) : undefined
  }

  private fraction({ letter, length }: Run): boolean {
    const { cursor } = this
    if (length > 7) return false
    if (this.skipsFraction) return !(this.skipsFraction = false)
    let digits = ''
    while (digits.length < length && /\d/.test(cursor.peek())) digits += cursor.next()
    return (
      (letter === 'F' || digits.length === length) && this.set('fraction', digits.padEnd(7, '0'))
    )
  }

  private name(
    { length }: Run,
    first: number,
    ...tables: DateNotation['days'][]
  ): number | undefined {
    this.context.budget.step(STEPS_PER_NAME)
    const found = this.longest(tables.flatMap(({ short, long }) => (length === 3 ? short : long)))
    return found === undefined ? undefined : first + (found % tables[0].long.length)
  }

  /** Passes the longest of the words that stands here, in any case, and gives its place among them. */
  private longest(words: readonly string[]): number | undefined {
    const { cursor } = this
    let best: number | undefined
    words.forEach((word, at) => {
      const stands =
        cursor.text.slice(cursor.at, cursor.at + word.length).toLowerCase() === word.toLowerCase()
      if (stands && word.length > (best === undefined ? 0 : words[best].length)) best = at
    })
    if (best !== undefined) cursor.at += words[best].length
    return best
  }

  /** By its first letter alone, in which case counts. */
  private initial(words: readonly string[]): number | undefined {
    const at = words.findIndex(word => word !== '' && this.cursor.eat(word[0]))
    return at < 0 ? undefined : at
  }

  private utc(mark: RegExp): boolean {
    return this.cursor.take(mark) !== null && (this.isUtc = this.set('offset', 0))
  }

  /** In minutes. */
  private offset(letters: number): number | undefined {
    const sign = this.cursor.take(/[+-]/y)?.[0]
    const hours = sign && this.digits(letters === 2 ? 2 : 1)
    if (letters > 2) this.cursor.eat(':')
    const minutes = letters > 2 ? this.digits(2) : '0'
    if (!hours || !minutes || Number(minutes) > 59) return undefined
    return (Number(hours) * 60 + Number(minutes)) * (sign === '-' ? -1 : 1) || 0
  }
}
