// `[type]::Member`. Both names are resolved before anything runs.
import type { Context } from '../../../dotnet/context.js'
import { toNumber } from '../../../dotnet/convert.js'
import { enumMember, ENUMS, type EnumType } from '../../../dotnet/enums.js'
import { fail } from '../../../dotnet/failure.js'
import { numberTypeNamed, RANGES } from '../../../dotnet/numbers/types.js'
import { dateTime, LAST_TICK } from '../../../dotnet/time/date-time.js'
import { toUniversal } from '../../../dotnet/time/zone.js'
import { DateTime, TimeSpan, type Value } from '../../../dotnet/value.js'
import { MATH_METHODS, staticConstant } from '../../math/members.js'
import type { Casts } from '../../math/method.js'
import type { Permits } from '../../permits.js'
import { invoke, permits, property, type Method, type Property } from './overloads.js'
import { CONVERT_STATICS, NUMBER_STATICS } from './static-convert.js'
import { CHAR_STATICS, REGEX_STATICS, STRING_STATICS } from './static-string.js'
import { DATE_STATICS, SPAN_STATICS, VERSION_STATICS } from './static-time.js'
import { startOfDay } from './time.js'

type Call = (args: readonly Value[], context: Context) => Value

const STATIC_METHODS: ReadonlyMap<string, Permits<Method<null>>> = new Map([
  ['string', STRING_STATICS],
  ['char', CHAR_STATICS],
  ['convert', CONVERT_STATICS],
  ['regex', REGEX_STATICS],
  ['datetime', DATE_STATICS],
  ['timespan', SPAN_STATICS],
  ['version', VERSION_STATICS],
])

function members(type: EnumType, doc: string): [string, Property<null>][] {
  const single = ENUMS[type].filter(name => !name.includes(','))
  return single.map((name, value) => [
    `[${type}]::${name}`,
    property(doc, () => enumMember(type, value)),
  ])
}

export const STATIC_PROPERTIES = permits<Property<null>>(
  'Properties of types',
  'a property of a type',
  {
    '[string]::Empty': property('The empty string.', () => ''),
    '[datetime]::Now': property('The `now` option, in the `timeZone`.', (_, { now }) => now),
    '[datetime]::UtcNow': property('The `now` option, in UTC.', (_, context) =>
      toUniversal(context.now, context),
    ),
    '[datetime]::Today': property('The start of that day.', (_, { now }) => startOfDay(now)),
    '[datetime]::UnixEpoch': property('The start of 1970.', () =>
      dateTime(1970, 1, 1, 0, 0, 0, 0, 'Utc'),
    ),
    '[datetime]::MinValue': property('A bound of the type.', () => new DateTime(0n)),
    '[datetime]::MaxValue': property('A bound of the type.', () => new DateTime(LAST_TICK)),
    '[timespan]::Zero': property('No time.', () => new TimeSpan(0n)),
    '[timespan]::MinValue': property('A bound of the type.', () => new TimeSpan(RANGES.Int64.min)),
    '[timespan]::MaxValue': property('A bound of the type.', () => new TimeSpan(RANGES.Int64.max)),
    ...Object.fromEntries([
      ...members('DayOfWeek', 'A day.'),
      ...members('DateTimeKind', 'The `Kind` of a date.'),
      ...members('StringComparison', 'A comparison for the methods of strings.'),
      ...members('StringSplitOptions', 'An option for `Split`.'),
    ]),
  },
)

/** `[System.String]` is `[string]`. */
export function shortTypeName(name: string): string {
  return name
    .toLowerCase()
    .replace(/^system\./, '')
    .replace(/^text\.regularexpressions\.(?=regex$)/, '')
}

export function staticProperty(type: string, name: string): (context: Context) => Value {
  const constant = staticConstant(type, name)
  if (constant !== undefined) return () => constant
  const found = STATIC_PROPERTIES.require(`[${shortTypeName(type)}]::${name}`)
  return context => found.read(null, context)
}

export function staticMethod(type: string, name: string, casts: Casts | undefined): Call {
  if (shortTypeName(type) === 'math') {
    const found = MATH_METHODS.require(name)
    return (args, context) => {
      context.budget.step(STEPS_PER_MATH_CALL)
      return found.call(args, casts, (value, to) => toNumber(value, to, context))
    }
  }
  const numberType = numberTypeNamed(type)
  if (numberType !== undefined) return bind(NUMBER_STATICS, name, numberType)
  return bind(
    STATIC_METHODS.get(shortTypeName(type)) ??
      fail(`the methods of [${type}] are not allowed`, 'not-allowed'),
    name,
    null,
  )
}

const STEPS_PER_MATH_CALL = 10

function bind<Self>(table: Permits<Method<Self>>, name: string, self: Self): Call {
  const found = table.require(name)
  return (args, context) => invoke(name, found, self, args, context)
}
