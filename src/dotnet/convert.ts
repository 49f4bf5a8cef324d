// PowerShell's casts. Each fails with the code `evaluation` where PowerShell's does, which `-as` and `-eq` rely on.
import { dictionaryOf, DictionaryView, isTable, itemsOf } from './collections.js'
import { reserve, scan, type Context } from './context.js'
import { enumMember, ENUMS, findName, type EnumType } from './enums.js'
import { fail, Failure } from './failure.js'
import { hostOf } from './hosted.js'
import { castNumber } from './numbers/cast.js'
import { isZero } from './numbers/compare.js'
import { castText } from './strings/numbers.js'
import { toText } from './text.js'
import { dateFromTicks } from './time/date-time.js'
import { parseDateTime } from './time/parse-date.js'
import { parseTimeSpan, timeSpan } from './time/time-span.js'
import { parseVersion } from './time/version.js'
import {
  ArrayValue,
  Char,
  DateTime,
  Dictionary,
  EnumValue,
  Integer,
  isInt32,
  isNumeric,
  TimeSpan,
  typeName,
  Version,
  type NumberType,
  type Numeric,
  type Value,
} from './value.js'

export type Cast<Result extends Value = Value> = (value: Value, context: Context) => Result

const STEPS_PER_CAST = 8
const STEPS_PER_PARSE = 50
/** Every object has these members, and none may define them. */
export const INTRINSIC_MEMBERS = ['psobject', 'psbase', 'psadapted', 'psextended', 'pstypenames']

export function describe(value: Value): string {
  return hostOf(value)?.className ?? typeName(value) ?? '$null'
}

export function cannotConvert(value: Value, type: string): never {
  return fail(
    `${typeof value === 'string' ? 'this text' : describe(value)} cannot be converted to ${type}`,
  )
}

/** PowerShell would look for a constructor, or set properties, and might succeed. */
function notOffered(value: Value, type: string): never {
  return fail(`converting ${describe(value)} to ${type} is not allowed`, 'not-allowed')
}

/** Undefined where PowerShell's conversion fails. A refusal or a limit of ours still ends the evaluation. */
export function attempt<Result>(convert: () => Result, { budget }: Context): Result | undefined {
  try {
    return convert()
  } catch (error) {
    if (!(error instanceof Failure && error.code === 'evaluation')) throw error
    budget.step(STEPS_PER_PARSE)
    return undefined
  }
}

export function toBoolean(value: Value): boolean {
  if (typeof value === 'boolean') return value
  if (value === null || typeof value === 'string') return Boolean(value)
  if (isNumeric(value)) return !isZero(value)
  if (value instanceof Char) return value.text !== '\0'
  if (value instanceof EnumValue) return value.value !== 0
  if (
    !(value instanceof ArrayValue) ||
    hostOf(value)?.isList === false ||
    (value instanceof DictionaryView && value.owner.type === 'Hashtable')
  )
    return true
  if (value.count !== 1) return value.count > 1
  const [only] = value.items
  return only instanceof ArrayValue
    ? only.items.length > 0
    : only instanceof Char || toBoolean(only)
}

export function toNumber(value: Value, type: NumberType, context: Context): Numeric {
  if (typeof value === 'string') return castText(value, type, context.budget)
  if (value === null || typeof value === 'boolean' || isNumeric(value))
    return castNumber(value, type)
  if (value instanceof Char) return castNumber(value.text.charCodeAt(0), type)
  if (value instanceof EnumValue) return castNumber(value.value, type)
  const hasConstructor =
    value instanceof ArrayValue &&
    (type === 'BigInteger' || (type === 'Decimal' && value.elementType === 'Int32'))
  const takesProperties =
    value instanceof Dictionary && (type === 'BigInteger' || type === 'Decimal')
  return hasConstructor || takesProperties ? notOffered(value, type) : cannotConvert(value, type)
}

export function toInt(value: Value, context: Context): number {
  return isInt32(value) ? value : (toNumber(value, 'Int32', context) as number)
}

/** The value of a whole-number type of fixed size. */
export function wholeValue(value: Value): bigint | undefined {
  if (isInt32(value)) return BigInt(value)
  return value instanceof Integer && value.type !== 'BigInteger' ? value.value : undefined
}

export function toChar(value: Value): Char {
  if (value instanceof Char) return value
  if (typeof value === 'string') {
    return value.length === 1
      ? new Char(value)
      : fail('only text of one character can be converted to Char')
  }
  const code =
    value === null ? 0n : value instanceof EnumValue ? BigInt(value.value) : wholeValue(value)
  return code !== undefined && code >= 0n && code <= 0xffffn
    ? new Char(String.fromCharCode(Number(code)))
    : cannotConvert(value, 'Char')
}

export function toDateTime(value: Value, context: Context): DateTime {
  if (value instanceof DateTime) return value
  const ticks = ticksOf(value)
  if (ticks !== undefined) return dateFromTicks(ticks)
  return parsed(value, 'DateTime', text => parseDateTime(text, context), context)
}

export function toTimeSpan(value: Value, context: Context): TimeSpan {
  if (value instanceof TimeSpan) return value
  const ticks = ticksOf(value)
  return ticks === undefined ? parsed(value, 'TimeSpan', parseTimeSpan, context) : timeSpan(ticks)
}

export function toVersion(value: Value, context: Context): Version | null {
  // $PSVersionTable.PSVersion is one. Its label is dropped.
  const semantic = hostOf(value)?.className === 'SemanticVersion' && toText(value, context)
  if (semantic) return toVersion(semantic.split(/[-+]/)[0], context)
  return value === null || value instanceof Version
    ? value
    : parsed(value, 'Version', parseVersion, context)
}

function ticksOf(value: Value): bigint | undefined {
  if (value instanceof Char) return BigInt(value.text.charCodeAt(0))
  return value instanceof Integer && value.type === 'UInt64' ? undefined : wholeValue(value)
}

/** A number that is no count of ticks is read as its text, so `[version]1.2` works. */
function parsed<Result>(
  value: Value,
  type: string,
  parse: (text: string) => Result | undefined,
  context: Context,
): Result {
  if (value === null || typeof value === 'boolean' || value instanceof ArrayValue)
    return cannotConvert(value, type)
  if (typeof value !== 'string' && (!isNumeric(value) || value instanceof Integer))
    return notOffered(value, type)
  const text = toText(value, context)
  context.budget.step(STEPS_PER_PARSE + text.length)
  return parse(text) ?? cannotConvert(value, type)
}

export function toEnum(value: Value, type: EnumType, context: Context): EnumValue {
  if (value instanceof EnumValue && value.type === type) return value
  const names = ENUMS[type]
  const member = typeof value === 'string' ? memberNamed(value, type, context) : wholeValue(value)
  if (member === undefined && value !== null && typeof value !== 'string') {
    fail(`give a ${type} by its name or number`, 'not-allowed')
  }
  return member !== undefined && member >= 0 && member < names.length
    ? enumMember(type, Number(member))
    : cannotConvert(value, type)
}

function memberNamed(text: string, type: EnumType, { budget }: Context): number | undefined {
  scan(text.length * ENUMS[type].length, budget)
  const name = text.trim()
  if (/^[+-]?\d+$/.test(name)) return Number(name)
  const member = findName(name.replace(/,(?! )/, ', '), ENUMS[type])
  return member === undefined && name.includes(',')
    ? fail(`give one ${type}, not a list`, 'not-allowed')
    : member
}

export function toArray(value: Value, elementType: string, cast: Cast, context: Context): Value {
  if (value === null || (value instanceof ArrayValue && value.type === `${elementType}[]`))
    return value
  if (typeof value === 'string' && elementType === 'Char') return toCharArray(value, context)
  const items = itemsOf(value)
  reserve(items.length, context.budget)
  context.budget.step(items.length * STEPS_PER_CAST)
  return new ArrayValue(
    items.map(item => cast(item, context)),
    elementType,
  )
}

export function toCharArray(text: string, { budget }: Context): ArrayValue {
  reserve(text.length, budget)
  // Each Char is an object of its own.
  budget.allocateItems(text.length * 2)
  return new ArrayValue(
    text.split('').map(unit => new Char(unit)),
    'Char',
  )
}

export function toHashtable(value: Value, { budget }: Context): Value {
  if (value === null) return null
  if (!isTable(value))
    return typeof value === 'string'
      ? cannotConvert(value, 'Hashtable')
      : notOffered(value, 'Hashtable')
  return value.type === 'Hashtable' ? value : dictionaryOf('Hashtable', value.entries(), budget)
}

/** PowerShell would put any other value in a wrapper, which changes how some methods see it. */
export function toCustomObject(value: Value, context: Context): Value {
  if (!isTable(value))
    return value === null || value instanceof Dictionary
      ? value
      : notOffered(value, 'PSCustomObject')
  const properties = value
    .entries()
    .map(entry => ({ key: toText(entry.key, context), value: entry.value }))
  const object: Dictionary = dictionaryOf(
    'PSCustomObject',
    properties.filter(({ key }) => !/^pstypename$/i.test(key)),
    context.budget,
  )
  const reserved = ['', ...INTRINSIC_MEMBERS].find(name => object.get(name) !== undefined)
  return reserved === undefined ? object : fail(`a property cannot be called '${reserved}'`)
}
