// JSON as ConvertTo-Json writes it.
import { isTable } from '../collections.js'
import { scan, type Context } from '../context.js'
import { describe } from '../convert.js'
import { INVARIANT } from '../culture/culture.js'
import { fail } from '../failure.js'
import { formatDate } from '../format/date.js'
import { formatNumber } from '../format/number.js'
import { hostOf } from '../hosted.js'
import { ResultObject } from '../results.js'
import { toText } from '../text.js'
import {
  ArrayValue,
  Char,
  DateTime,
  Dictionary,
  EnumValue,
  isNumeric,
  numberType,
  TimeSpan,
  Version,
  type Entry,
  type Numeric,
  type Value,
} from '../value.js'

export const ESCAPINGS = ['Default', 'EscapeNonAscii', 'EscapeHtml'] as const

export interface JsonStyle {
  /** A list or an object that lies deeper is written as its text. */
  readonly depth: number
  readonly isCompact: boolean
  readonly namesEnums: boolean
  readonly escaping: (typeof ESCAPINGS)[number]
}

const SPECIAL: Readonly<Record<JsonStyle['escaping'], RegExp>> = {
  Default: /["\\\0-\x1f\x85\u2028\u2029]/g,
  EscapeNonAscii: /["\\\0-\x1f\x80-\uffff]/g,
  EscapeHtml: /["\\\0-\x1f\x85\u2028\u2029<>&']/g,
}
const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  '"': '"',
  '\\': '\\',
  '\b': 'b',
  '\f': 'f',
  '\n': 'n',
  '\r': 'r',
  '\t': 't',
}
const STEPS_PER_VALUE = 6

export function writeJson(root: Value, style: JsonStyle, context: Context): string {
  const { budget } = context
  const pieces: string[] = []

  function put(text: string): void {
    budget.allocate(text.length + 8)
    pieces.push(text)
  }

  function putString(text: string, escaping = style.escaping): void {
    const special = SPECIAL[escaping]
    scan(text.length * 2, budget)
    // Counted first, since a replace finds every match before it replaces one.
    for (special.lastIndex = 0; special.test(text);) budget.step(2)
    put(`"${text.replace(special, char => escaped(char, escaping))}"`)
  }

  function putAll<Item>(
    marks: string,
    items: readonly Item[],
    depth: number,
    putItem: (item: Item) => void,
  ): void {
    const margin = style.isCompact ? '' : `\n${'  '.repeat(depth)}`
    put(marks[0])
    items.forEach((item, at) => {
      put(`${at > 0 ? ',' : ''}${margin && `${margin}  `}`)
      putItem(item)
    })
    put(`${items.length > 0 ? margin : ''}${marks[1]}`)
  }

  function putValue(value: Value, depth: number): void {
    budget.step(STEPS_PER_VALUE)
    budget.checkDepth(depth)
    if (value === null || typeof value === 'boolean') return put(String(value))
    if (typeof value === 'string') return putString(value)
    if (value instanceof Char) return putString(value.text, 'Default')
    if (isNumeric(value)) return put(numberJson(value, context))
    if (value instanceof DateTime)
      return putString(formatDate(value, "yyyy-MM-dd'T'HH':'mm':'ss.FFFFFFFK", context))
    if (value instanceof EnumValue)
      return style.namesEnums && /^\D/.test(value.name)
        ? putString(value.name)
        : put(String(value.value))
    if (depth > style.depth) return putString(toText(value, context))
    if (value instanceof ArrayValue)
      return putAll('[]', value.items, depth, item => putValue(item, depth + 1))
    putAll('{}', propertiesOf(value), depth, ({ key, value: inner }) => {
      putString(
        typeof key === 'string'
          ? key
          : fail('the keys of a hashtable must be text to be written as JSON'),
      )
      put(style.isCompact ? ':' : ': ')
      putValue(inner, depth + 1)
    })
  }

  putValue(root, 0)
  return pieces.join('')
}

function escaped(char: string, escaping: JsonStyle['escaping']): string {
  const short = char === '"' && escaping === 'EscapeHtml' ? undefined : SHORT_ESCAPES[char]
  return `\\${short ?? `u${char.charCodeAt(0).toString(16).padStart(4, '0')}`}`
}

function numberJson(value: Numeric, { budget }: Context): string {
  const text = formatNumber(value, '', INVARIANT, budget)
  budget.step(text.length)
  if (!/^(?:Double|Single|Decimal)$/.test(numberType(value))) return text
  return /[NI]/.test(text) ? `"${text}"` : /[.E]/.test(text) ? text : `${text}.0`
}

function propertiesOf(value: Dictionary | Version | TimeSpan): Entry[] {
  if (value instanceof Version) {
    const { major, minor, build, revision } = value
    const parts = {
      Major: major,
      Minor: minor,
      Build: build,
      Revision: revision,
      MajorRevision: revision >> 16,
      MinorRevision: (revision << 16) >> 16,
    }
    return Object.entries(parts).map(([key, part]) => ({ key, value: part }))
  }
  if (
    value instanceof TimeSpan ||
    (hostOf(value) && !isTable(value) && !(value instanceof ResultObject))
  )
    fail(
      `a ${describe(value)} is not allowed in JSON; select its properties, or cast it to [string]`,
      'not-allowed',
    )
  const entries = value.entries()
  // Its Name is only an alias, and those come last.
  return value.className === 'DictionaryEntry' ? [...entries.slice(1), entries[0]] : entries
}
