// PowerShell turns a value into text in several ways, and which one depends on where the value stands.
import { DictionaryView, isCustomObject } from './collections.js'
import type { Context } from './context.js'
import { formatValue, isFormattable } from './format/value.js'
import { hostOf } from './hosted.js'
import type { Meter } from './meter.js'
import { numberText } from './numbers/text.js'
import { dateText } from './time/date-time.js'
import { spanText } from './time/time-span.js'
import { versionText } from './time/version.js'
import {
  ArrayValue,
  Char,
  DateTime,
  Dictionary,
  EnumValue,
  isNumeric,
  numberType,
  TimeSpan,
  typeName,
  Version,
  type Value,
} from './value.js'

/** Writing the digits of a number or a date takes about this many steps. */
const STEPS_PER_FORMAT = 10

/** `[string]$value`, the same in every culture. Only the outermost list or object shows its contents. */
export function toText(value: Value, context: Context): string {
  if (typeof value === 'string') return value
  const { budget } = context
  if (value instanceof ArrayValue)
    return joinTexts(value.items, item => itemText(item, budget), context.separator, budget)
  return isCustomObject(value) && !hostOf(value)
    ? objectText(value, item => itemText(item, budget), budget)
    : itemText(value, budget)
}

function objectText(object: Dictionary, textOf: (value: Value) => string, meter: Meter): string {
  const properties = joinTexts(
    object.entries(),
    entry => `${entry.key as string}=${textOf(entry.value)}`,
    '; ',
    meter,
  )
  return object.size === 0 ? '' : `@{${properties}}`
}

/** A value inside a list or an object. */
export function itemText(value: Value, meter: Meter): string {
  if (typeof value === 'string') return value
  if (value === null) return ''
  if (typeof value === 'boolean') return value ? 'True' : 'False'
  if (value instanceof Char) return value.text
  if (value instanceof EnumValue) return value.name
  if (value instanceof ArrayValue || value instanceof Dictionary)
    return hostOf(value)?.text() ?? (isCustomObject(value) ? '' : fullTypeName(value))
  meter.step(stepsToFormat(value))
  if (value instanceof DateTime) return dateText(value)
  if (value instanceof TimeSpan) return spanText(value)
  return value instanceof Version ? versionText(value) : numberText(value)
}

/** An item under `-join`, which follows the culture. */
export function joinedText(value: Value, context: Context): string {
  const { culture, budget } = context
  if (culture.name === '' || !(value instanceof DateTime || isNumeric(value)))
    return itemText(value, budget)
  const type = value instanceof DateTime ? value.type : numberType(value)
  budget.step(stepsToFormat(value))
  return formatValue(value, type === 'Double' ? 'G15' : type === 'Single' ? 'G7' : '', context)
}

/** What .NET code gets from ToString(): the culture's marks, every digit of a Double, and for a list the name of its type. */
export function dotnetText(value: Value, context: Context, format = ''): string {
  const host = hostOf(value)
  if (host) return host.text(format, context.culture.name)
  if (isCustomObject(value))
    return objectText(value, item => propertyText(item, format, context), context.budget)
  if (!(value instanceof DateTime || isNumeric(value))) return itemText(value, context.budget)
  context.budget.step(stepsToFormat(value))
  return formatValue(value, '', context)
}

/** An object hands its format on to each property. */
function propertyText(value: Value, format: string, context: Context): string {
  if (format === '' || !isFormattable(value)) return joinedText(value, context)
  context.budget.step(stepsToFormat(value))
  return formatValue(value, format, context)
}

/** Each piece is paid for as it is made, so a list that holds one long string many times fails early. */
export function joinTexts<Item>(
  items: readonly Item[],
  textOf: (item: Item) => string,
  separator: string,
  meter: Meter,
): string {
  meter.step(items.length)
  meter.allocate(separator.length * (items.length - 1))
  const pieces = items.map(item => {
    const text = textOf(item)
    meter.allocate(text.length)
    return text
  })
  return pieces.join(separator)
}

function stepsToFormat(value: Value): number {
  if (typeof value === 'number' && Number.isInteger(value)) return 2
  const huge = isNumeric(value) && typeof value === 'object' && value.type === 'BigInteger'
  return huge ? STEPS_PER_FORMAT + value.value.toString(16).length : STEPS_PER_FORMAT
}

function fullTypeName(value: ArrayValue | Dictionary): string {
  if (value instanceof DictionaryView) return `${fullTypeName(value.owner)}+${value.type}`
  if (typeName(value) === 'OrderedHashtable') return 'System.Management.Automation.OrderedHashtable'
  if (value instanceof Dictionary)
    return `System.Collections.${value.type === 'Hashtable' ? '' : 'Specialized.'}${value.type}`
  return `System.${value.elementType === 'BigInteger' ? 'Numerics.' : ''}${value.type}`
}
