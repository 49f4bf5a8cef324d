import type { Context } from '../context.js'
import { fail } from '../failure.js'
import { versionText } from '../time/version.js'
import {
  DateTime,
  EnumValue,
  isNumeric,
  TimeSpan,
  Version,
  type Numeric,
  type Value,
} from '../value.js'
import { formatDate } from './date.js'
import { formatNumber } from './number.js'
import { formatSpan } from './span.js'

/** The values that take a format. */
export type Formattable = Numeric | DateTime | TimeSpan | Version | EnumValue

export function isFormattable(value: Value): value is Formattable {
  return (
    isNumeric(value) ||
    value instanceof DateTime ||
    value instanceof TimeSpan ||
    value instanceof Version ||
    value instanceof EnumValue
  )
}

/** `value.ToString(format)`. An empty format gives `value.ToString()`. */
export function formatValue(value: Formattable, format: string, context: Context): string {
  if (value instanceof DateTime) return formatDate(value, format, context)
  const { culture, budget: meter } = context
  if (value instanceof TimeSpan) return formatSpan(value, format, culture, meter)
  if (value instanceof Version) return versionText(value)
  return value instanceof EnumValue
    ? formatEnum(value, format)
    : formatNumber(value, format, culture, meter)
}

function formatEnum({ name, value, enumeration }: EnumValue, format: string): string {
  // These depend on the enum's size and on its other members.
  if (enumeration && /^[fx]$/i.test(format))
    fail(`only G and D are allowed as the format of this enum`, 'not-allowed')
  if (/^[gf]?$/i.test(format)) return name
  if (/^d$/i.test(format)) return `${value}`
  if (/^x$/i.test(format)) return (value >>> 0).toString(16).toUpperCase().padStart(8, '0')
  return fail('the format of an enum must be G, F, D or X')
}
