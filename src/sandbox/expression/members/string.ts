import { scan, type Context } from '../../../dotnet/context.js'
import { toChar, toCharArray } from '../../../dotnet/convert.js'
import { fail } from '../../../dotnet/failure.js'
import { foldOrdinal, toLower, toUpper } from '../../../dotnet/strings/casing.js'
import { compareText, equalText, type Comparison } from '../../../dotnet/strings/collation.js'
import { agreesWithOrdinal, cannotSearch, find, holds, payForSearch, type Place } from '../../../dotnet/strings/search.js'
import { trim, WHITE_SPACE, type Side } from '../../../dotnet/strings/white-space.js'
import { joinTexts } from '../../../dotnet/text.js'
import { ArrayValue, Char, type Value } from '../../../dotnet/value.js'
import {
  ANY, AS_CHAR, AS_INT, AS_TEXT, asMember, CHAR, member, method, overload, permits, property, STRING,
  type Method, type Overload, type Parameter, type Property,
} from './overloads.js'
import { SPLIT } from './string-split.js'

export const ORDINAL: Comparison = { ignoreCase: false, ordinal: true }

function comparison(read: Parameter<number>): Parameter<Comparison> {
  return (value, context) => {
    const kind = read(value, context)
    return kind === undefined ? undefined : { ignoreCase: kind % 2 === 1, ordinal: kind >= 4, culture: kind < 2 ? context.culture.name : '' }
  }
}

const COMPARISON = comparison(member('StringComparison'))
export const AS_COMPARISON = comparison(asMember('StringComparison'))

export function inCulture({ culture }: Context, ignoreCase = false): Comparison {
  return { ignoreCase, culture: culture.name }
}

/** A Boolean fits a place as badly as it fits a comparison, so PowerShell cannot choose. */
const START: Parameter<number> = (value, context) => (typeof value === 'boolean' ? undefined : AS_INT(value, context))
const ONE_CHAR: Parameter<string> = value => (value instanceof Char ? value.text : undefined)
const STRING_OR_CHAR: Parameter<string> = (value, context) => STRING(value, context) ?? ONE_CHAR(value, context)

/** A `char[]`, as one string. */
export const CHARACTERS: Parameter<string> = (value, { budget }) => {
  if (typeof value === 'string' || value === null) return value ?? undefined
  return value instanceof ArrayValue ? joinTexts(value.items, item => toChar(item).text, '', budget) : toChar(value).text
}

export function slice(text: string, start: number, length = text.length - start): string {
  if (start < 0 || length < 0 || start + length > text.length) fail(`this reaches outside the text, which has ${text.length} characters`)
  return text.slice(start, start + length)
}

function made(context: Context, ...pieces: string[]): string {
  for (const piece of pieces) context.budget.allocate(piece.length)
  return pieces.join('')
}

function test(doc: string, place: Place, usual: (context: Context) => Comparison): Method<string> {
  const found = (text: string, needle: string, how: Comparison, { budget }: Context) => holds(text, needle, place, how, budget)
  return method(
    doc,
    overload([STRING], (text, [needle], context) => found(text, needle, usual(context), context)),
    overload([CHAR], (text, [needle], context) => found(text, needle, ORDINAL, context)),
    overload([STRING_OR_CHAR, AS_COMPARISON], (text, [needle, how], context) => found(text, needle, how, context)),
  )
}

interface Search {
  readonly how: Comparison
  readonly start?: number
  readonly count?: number
}

function indexOf(text: string, needle: string, { how, start = 0, count }: Search, { budget }: Context): number {
  const at = find(slice(text, start, count), needle, 'first', how, budget)
  return at < 0 ? at : start + at
}

/** The search runs back from `start`, which for a string, but not a character, may be one past the end. */
function lastIndexOf(text: string, needle: string, { how, start = text.length - 1, count = start + 1 }: Search, context: Context): number {
  if (text === '' && (start === -1 || start === 0)) return needle === '' ? 0 : -1
  if (start === text.length && how !== ORDINAL) return lastIndexOf(text, needle, { how, count: count > 0 ? count - 1 : count }, context)
  if (start < 0) fail('the start cannot be negative')
  const from = start + 1 - count
  const at = find(slice(text, from, count), needle, 'last', how, context.budget)
  return at < 0 ? at : from + at
}

function castToString(): never {
  return fail('with a comparison, cast the character to [string]', 'not-allowed')
}

function locate(doc: string, search: typeof indexOf): Method<string> {
  const forms = (needle: Parameter<string>, usual: (context: Context) => Comparison): Overload<string>[] => [
    overload([needle], (text, [what], context) => search(text, what, { how: usual(context) }, context)),
    overload([needle, COMPARISON], (text, [what, how], context) =>
      needle === STRING || search === indexOf ? search(text, what, { how }, context) : castToString(),
    ),
    overload([needle, START], (text, [what, start], context) => search(text, what, { how: usual(context), start }, context)),
    overload([needle, AS_INT, COMPARISON], (text, [what, start, how], context) =>
      needle === STRING ? search(text, what, { how, start }, context) : castToString(),
    ),
    overload([needle, START, START], (text, [what, start, count], context) => search(text, what, { how: usual(context), start, count }, context)),
  ]
  return method(
    doc,
    ...forms(STRING, inCulture),
    ...forms(CHAR, () => ORDINAL),
    overload([STRING, AS_INT, AS_INT, AS_COMPARISON], (text, [what, start, count, how], context) => search(text, what, { how, start, count }, context)),
  )
}

function indexOfAny(text: string, characters: string, last: boolean, { budget }: Context): number {
  budget.step(characters.length + (text.length >> 2))
  const wanted = new Set(characters.split(''))
  for (let i = 0; i < text.length; i++) {
    const at = last ? text.length - 1 - i : i
    if (wanted.has(text[at])) return at
  }
  return -1
}

function replace(text: string, old: string, replacement: string, how: Comparison, context: Context): string {
  const { budget } = context
  if (old === '') fail('the text to replace cannot be empty')
  if (!how.ordinal && !agreesWithOrdinal(text, old, how, budget)) cannotSearch()
  const [read, sought] = how.ignoreCase ? [foldOrdinal(text, budget), foldOrdinal(old, budget)] : [text, old]
  payForSearch(read, sought, budget)
  const kept: string[] = []
  let start = 0
  for (let at = read.indexOf(sought); at >= 0; at = read.indexOf(sought, start)) {
    budget.step()
    kept.push(text.slice(start, at))
    start = at + sought.length
  }
  kept.push(text.slice(start))
  return joinTexts(kept, piece => piece, replacement, budget)
}

function replaceLineEndings(text: string, ending: string, context: Context): string {
  const unified = ['\r\n', '\r', '\f', '\x85', '\u2028', '\u2029'].reduce((sofar, old) => replace(sofar, old, '\n', ORDINAL, context), text)
  return replace(unified, '\n', ending, ORDINAL, context)
}

function pad(doc: string, side: 'padStart' | 'padEnd'): Method<string> {
  const run = (text: string, width: number, filler: string, { budget }: Context) => {
    if (width < 0) fail('the width cannot be negative')
    budget.allocate(width)
    return text[side](width, filler)
  }
  return method(
    doc,
    overload([AS_INT], (text, [width], context) => run(text, width, ' ', context)),
    overload([AS_INT, AS_CHAR], (text, [width, filler], context) => run(text, width, filler, context)),
  )
}

function trimming(doc: string, side: Side): Method<string> {
  return method(doc, (text, args, context) => {
    const [only] = args
    const characters = args.length !== 1 ? CHARACTERS(new ArrayValue(args), context) : only === null ? '' : CHARACTERS(only, context)
    const trimmed = trim(text, side, characters || WHITE_SPACE)
    context.budget.step(1 + ((characters ?? '').length + text.length - trimmed.length) / 4)
    return trimmed
  })
}

/** Turkish and Azerbaijani pair i with İ and ı with I. */
function casing(doc: string, map: typeof toUpper, [dotted, dotless]: readonly [string, string]): Method<string> {
  return method(doc, overload([], (text, _, context) => {
    if (!/^(?:tr|az)(?:-|$)/i.test(context.culture.name)) return map(text, context.budget)
    const swap = (sofar: string, [from, to]: string) => replace(sofar, from, to, ORDINAL, context)
    return map(swap(swap(text, dotted), dotless), context.budget)
  }))
}

function normalize(text: string, form: string, { budget }: Context): string {
  // Reordering a run of marks takes quadratic time, and one character can become eighteen.
  scan(text.length * 8, budget)
  if (/\p{M}{32}|[\p{Cs}\ufffe]/u.test(text)) fail('this text cannot be normalized', 'not-allowed')
  budget.allocate(text.length * 18)
  return text.normalize(form)
}

const FORM: Parameter<string> = value => (typeof value === 'string' ? /^Form(K?[CD])$/i.exec(value)?.[1].toUpperCase() : undefined)

export const STRING_PROPERTIES = permits<Property<string>>('Properties of strings', 'a property of a string', {
  Length: property('The number of UTF-16 units.', text => text.length),
})

export const STRING_METHODS = permits<Method<string>>('Methods of strings', 'a method of a string', {
  Chars: method('`(index)`: one character.', overload([AS_INT], (text, [at]) => new Char(slice(text, at, 1)))),
  CompareTo: method('`(text)`: -1, 0 or 1, by the rules of the culture.', overload([STRING], (text, [other], context) =>
    compareText(text, other, inCulture(context), context.budget),
  )),
  Contains: test('`(text, comparison?)`. Case counts unless the comparison says otherwise.', 'first', () => ORDINAL),
  EndsWith: test('`(text, comparison?)`.', 'end', inCulture),
  Equals: method(
    '`(value, comparison?)`.',
    overload([ANY], (text, [other]: readonly [Value], { budget }) => typeof other === 'string' && equalText(text, other, ORDINAL, budget)),
    overload([AS_TEXT, AS_COMPARISON], (text, [other, how], { budget }) => equalText(text, other, how, budget)),
  ),
  IndexOf: locate('`(text, start?, count?, comparison?)`: the first place, or -1.', indexOf),
  IndexOfAny: method('`(characters)`.', overload([CHARACTERS], (text, [any], context) => indexOfAny(text, any, false, context))),
  Insert: method('`(index, text)`.', overload([AS_INT, AS_TEXT], (text, [at, more], context) => made(context, slice(text, 0, at), more, text.slice(at)))),
  LastIndexOf: locate('`(text, start?, count?, comparison?)`: the last place, or -1.', lastIndexOf),
  LastIndexOfAny: method('`(characters)`.', overload([CHARACTERS], (text, [any], context) => indexOfAny(text, any, true, context))),
  Normalize: method(
    "`(form?)`: `'FormC'`, `'FormD'`, `'FormKC'` or `'FormKD'`.",
    overload([], (text, _, context) => normalize(text, 'NFC', context)),
    overload([FORM], (text, [form], context) => normalize(text, `NF${form}`, context)),
  ),
  PadLeft: pad('`(width, character?)`.', 'padStart'),
  PadRight: pad('`(width, character?)`.', 'padEnd'),
  Remove: method(
    '`(start, count?)`.',
    overload([AS_INT], (text, [start]) => slice(text, 0, start)),
    overload([AS_INT, AS_INT], (text, [start, count], context) =>
      made(context, text.slice(0, start), text.slice(start + slice(text, start, count).length)),
    ),
  ),
  Replace: method(
    '`(old, new, comparison?)`: plain text, not a regex.',
    overload([STRING, ONE_CHAR], (text, [old, replacement], context) => replace(text, toChar(old).text, replacement, ORDINAL, context)),
    overload([STRING, AS_TEXT], (text, [old, replacement], context) => replace(text, old, replacement, ORDINAL, context)),
    overload([CHAR, AS_CHAR], (text, [old, replacement], context) => replace(text, old, replacement, ORDINAL, context)),
    overload([AS_TEXT, AS_TEXT, AS_COMPARISON], (text, [old, replacement, how], context) => replace(text, old, replacement, how, context)),
  ),
  ReplaceLineEndings: method(
    '`(ending?)`: by default, a line feed.',
    overload([], (text, _, context) => replaceLineEndings(text, '\n', context)),
    overload([AS_TEXT], (text, [ending], context) => replaceLineEndings(text, ending, context)),
  ),
  Split: SPLIT,
  StartsWith: test('`(text, comparison?)`.', 'start', inCulture),
  Substring: method(
    '`(start, length?)`.',
    overload([AS_INT], (text, [start]) => slice(text, start)),
    overload([AS_INT, AS_INT], (text, [start, length]) => slice(text, start, length)),
  ),
  ToCharArray: method(
    '`()` or `(start, length)`.',
    overload([], (text, _, context) => toCharArray(text, context)),
    overload([AS_INT, AS_INT], (text, [start, length], context) => toCharArray(slice(text, start, length), context)),
  ),
  ToLower: casing('In the culture.', toLower, ['İi', 'Iı']),
  ToLowerInvariant: method('In no culture.', overload([], (text, _, { budget }) => toLower(text, budget))),
  ToString: method('The string itself.', overload([], text => text)),
  ToUpper: casing('In the culture.', toUpper, ['iİ', 'ıI']),
  ToUpperInvariant: method('In no culture.', overload([], (text, _, { budget }) => toUpper(text, budget))),
  Trim: trimming('`(characters...)`: by default, white space.', 'both'),
  TrimEnd: trimming('As `Trim`, at the end.', 'end'),
  TrimStart: trimming('As `Trim`, at the start.', 'start'),
})
