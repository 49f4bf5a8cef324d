// JSON as ConvertFrom-Json reads it: with comments, trailing commas, single quotes and bare keys, and with dates in strings.
import { addEntry } from '../collections.js'
import { scan, type Context } from '../context.js'
import { INTRINSIC_MEMBERS } from '../convert.js'
import { Cursor } from '../cursor.js'
import { fail } from '../failure.js'
import { bigInteger, narrowest } from '../numbers/types.js'
import { CaseSensitiveTable } from '../results.js'
import { payForDigits } from '../strings/numbers.js'
import { addTicks, dateTime, isDate, TICKS } from '../time/date-time.js'
import { toLocal, toUniversal } from '../time/zone.js'
import { ArrayValue, DateTime, Dictionary, double, type Value } from '../value.js'

export const DATE_KINDS = ['Default', 'Local', 'Utc', 'String'] as const

export interface JsonReading {
  readonly asHashtable: boolean
  readonly depth: number
  readonly dates: (typeof DATE_KINDS)[number]
}

const NUMBER = /-?(?:0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?(?![\w.])/y
const WORD = /[\w$]+/y
const WORDS = new Map<string, Value>([
  ['true', true],
  ['false', false],
  ['null', null],
])
const PLAIN: Readonly<Record<string, RegExp>> = { '"': /[^"\\]*/y, "'": /[^'\\]*/y }
const ESCAPES: Readonly<Record<string, string>> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  '"': '"',
  "'": "'",
  '\\': '\\',
  '/': '/',
}
const ISO_DATE =
  /^(\d{4})-(\d\d)-(\d\d)T(\d\d):([0-5]\d):([0-5]\d)(?:\.(\d{1,7}))?(?:([zZ])|([+-])(\d\d)(?::?(\d\d))?)?$/
const MILLISECONDS = /^\/Date\((-?\d{1,14})([+-]\d{4})?\)\/$/
const STEPS_PER_VALUE = 6
const STEPS_PER_DATE = 50
/** An empty object takes about as much room as this many items of a list. */
const ITEMS_PER_OBJECT = 24

/** Text with nothing in it but comments is $null. */
export function readJson(text: string, reading: JsonReading, context: Context): Value {
  scan(text.length * 4, context.budget)
  context.budget.allocate(text.length)
  const reader = new JsonReader(text, reading, context)
  if (reader.next() === '') return null
  const value = reader.value(1)
  return reader.next() === '' ? value : reader.unexpected('the end')
}

class JsonReader {
  private readonly cursor: Cursor

  constructor(
    text: string,
    private readonly reading: JsonReading,
    private readonly context: Context,
  ) {
    this.cursor = new Cursor(text)
  }

  /** Looks at the next character that is no space and in no comment. */
  next(): string {
    const { cursor } = this
    while (cursor.take(/[ \t\r\n]+|\/\/[^\r\n]*|\/\*[^]*?\*\//y)) this.context.budget.step()
    return cursor.peek()
  }

  unexpected(wanted: string): never {
    return fail(`this is not JSON: expected ${wanted} at character ${this.cursor.at + 1}`)
  }

  value(depth: number): Value {
    const { cursor, context } = this
    context.budget.step(STEPS_PER_VALUE)
    context.budget.allocateItems(4)
    const first = this.next()
    if (first === '[' || first === '{') {
      context.budget.checkDepth(depth)
      if (depth > this.reading.depth) fail('this JSON is nested deeper than -Depth')
      cursor.at++
      return first === '[' ? this.list(depth) : this.object(depth)
    }
    if (first in PLAIN) return this.dateOrText(this.string())
    const number = cursor.take(NUMBER)
    if (!number) {
      const word = WORDS.get(cursor.take(/(?:true|false|null)\b/y)?.[0] ?? '')
      return word === undefined ? this.unexpected('a value') : word
    }
    payForDigits(number[0], context.budget)
    if (number[1] ?? number[2]) return double(Number(number[0]))
    const whole = BigInt(number[0])
    return narrowest(whole, ['Int64']) ?? bigInteger(whole)
  }

  private each(close: string, readOne: () => void): void {
    while (this.next() !== close) {
      readOne()
      if (this.next() !== close && !this.cursor.eat(',')) this.unexpected(`',' or '${close}'`)
    }
    this.cursor.at++
  }

  private list(depth: number): Value {
    const items: Value[] = []
    this.each(']', () => items.push(this.value(depth + 1)))
    return new ArrayValue(items)
  }

  private object(depth: number): Value {
    const { budget } = this.context
    const { asHashtable } = this.reading
    budget.allocateItems(ITEMS_PER_OBJECT)
    const object = asHashtable
      ? new CaseSensitiveTable('OrderedHashtable')
      : new Dictionary('PSCustomObject')
    object.maker = budget
    this.each('}', () => {
      const key =
        this.next() in PLAIN
          ? this.string()
          : (this.cursor.take(WORD)?.[0] ?? this.unexpected('a key'))
      if (this.next() !== ':') this.unexpected("':'")
      this.cursor.at++
      const value = this.value(depth + 1)
      const known = object.spelling(key)
      if (
        !asHashtable &&
        (key === '' || INTRINSIC_MEMBERS.includes(key.toLowerCase()) || (known ?? key) !== key)
      )
        fail(`an object cannot have the key '${key.slice(0, 80)}' here; use -AsHashtable`)
      if (known === undefined) addEntry(object, key, value, budget)
      else object.set(key, value)
    })
    return object
  }

  private string(): string {
    const { cursor } = this
    const quote = cursor.next()
    for (let text = ''; ;) {
      text += cursor.take(PLAIN[quote])![0]
      if (cursor.eat(quote)) return text
      if (!cursor.eat('\\')) this.unexpected(`a closing ${quote}`)
      this.context.budget.step(4)
      text += this.escape()
    }
  }

  private escape(): string {
    const { cursor } = this
    const pair = cursor.take(/u([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})/y)
    if (pair) return String.fromCharCode(parseInt(pair[1], 16), parseInt(pair[2], 16))
    const unit = cursor.take(/u([\da-fA-F]{4})/y)?.[1]
    if (unit === undefined) return ESCAPES[cursor.next()] ?? this.unexpected('an escape')
    return /^d[89a-f]/i.test(unit) ? '\ufffd' : String.fromCharCode(parseInt(unit, 16))
  }

  private dateOrText(text: string): Value {
    const { context, reading } = this
    const date = reading.dates === 'String' || text.length > 40 ? undefined : dateIn(text, context)
    if (!date) return text
    if (reading.dates === 'Default') return date
    if (date.kind === 'Unspecified')
      return new DateTime(date.ticks, reading.dates as 'Local' | 'Utc')
    return (reading.dates === 'Utc' ? toUniversal : toLocal)(date, context)
  }
}

function dateIn(text: string, context: Context): DateTime | undefined {
  const [, count, zone] = MILLISECONDS.exec(text) ?? []
  const found = ISO_DATE.exec(text)
  if (count || found) context.budget.step(STEPS_PER_DATE)
  if (count) {
    const date = addTicks(
      dateTime(1970, 1, 1, 0, 0, 0, 0, 'Utc'),
      BigInt(count) * TICKS.millisecond,
    )
    return zone ? toLocal(date, context) : date
  }
  if (!found) return undefined
  const [year, month, day, hour, minute, second] = found.slice(1).map(Number)
  const [fraction = '', utc, sign, hours, minutes = '0'] = found.slice(7)
  const time =
    BigInt((hour * 60 + minute) * 60 + second) * TICKS.second + BigInt(fraction.padEnd(7, '0'))
  if (!isDate(year, month, day) || time > TICKS.day) return undefined
  const date = addTicks(dateTime(year, month, day, 0, 0, 0, 0, utc ? 'Utc' : 'Unspecified'), time)
  if (!sign) return date
  const offset = BigInt(Number(hours) * 60 + Number(minutes)) * TICKS.minute
  return toLocal(addTicks(date, sign === '-' ? offset : -offset), context)
}
