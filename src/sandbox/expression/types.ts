// The types that may stand in a cast, or after -is and -as.
import { DictionaryView, isCustomObject, isTable } from '../../dotnet/collections.js'
import {
  toArray,
  toBoolean,
  toChar,
  toCustomObject,
  toDateTime,
  toEnum,
  toHashtable,
  toNumber,
  toTimeSpan,
  toVersion,
  type Cast,
} from '../../dotnet/convert.js'
import { fail } from '../../dotnet/failure.js'
import { hostOf } from '../../dotnet/hosted.js'
import { ACCELERATORS, numberTypeNamed } from '../../dotnet/numbers/types.js'
import { toText } from '../../dotnet/text.js'
import { ArrayValue, typeName, type NumberType, type Value } from '../../dotnet/value.js'
import { EXPRESSIONS } from '../options.js'
import { Permits, type Permit } from '../permits.js'
import { shortTypeName } from './members/static.js'

export interface Type {
  /** .NET's short name. */
  readonly name: string
  readonly cast: Cast
  has(value: Value): boolean
}

interface TypePermit extends Type, Permit {
  /** It may be followed by `[]`. */
  readonly listable?: boolean
  /** A data file may cast to it. */
  readonly inData?: boolean
}

function exactly(name: string, doc: string, cast: Cast, traits?: Partial<TypePermit>): TypePermit {
  return { name, doc, cast, has: value => typeName(value) === name, listable: true, ...traits }
}

function numberType(type: NumberType): [string, TypePermit] {
  const inData = type !== 'Decimal' && type !== 'BigInteger'
  const doc = `A number${ACCELERATORS[type].map(name => `; also \`[${name}]\``).join('')}.${inData ? '' : ' Not in `data`.'}`
  return [
    `[${type}]`,
    exactly(type, doc, (value, context) => toNumber(value, type, context), { inData }),
  ]
}

function isArray(value: Value): value is ArrayValue {
  return value instanceof ArrayValue && !(value instanceof DictionaryView) && !hostOf(value)
}

/** An array of strings or versions is already an array of objects. */
const toObjects: Cast = (value, context) =>
  isArray(value) && ['String', 'Version'].includes(value.elementType)
    ? value
    : toArray(value, 'Object', item => item, context)

export const TYPES = new Permits<TypePermit>(
  { title: 'Types', noun: 'a type', lang: 'powershell', profiles: ['data', ...EXPRESSIONS] },
  {
    ...Object.fromEntries((Object.keys(ACCELERATORS) as NumberType[]).map(numberType)),
    '[String]': exactly('String', 'Text. Not in `data`.', toText),
    '[Char]': exactly('Char', 'One UTF-16 unit.', toChar, { inData: true }),
    '[Boolean]': exactly('Boolean', 'True or false; also `[bool]`.', toBoolean, { inData: true }),
    '[DateTime]': exactly(
      'DateTime',
      'Text is read in the invariant culture. Not in `data`.',
      toDateTime,
    ),
    '[TimeSpan]': exactly('TimeSpan', 'A length of time. Not in `data`.', toTimeSpan),
    '[Version]': exactly('Version', 'Two to four numbers. Not in `data`.', toVersion),
    '[DayOfWeek]': exactly(
      'DayOfWeek',
      'Sunday to Saturday. Not in `data`.',
      (value, context) => toEnum(value, 'DayOfWeek', context),
      { listable: false },
    ),
    '[Object]': exactly('Object', 'Any value. Not in `data`.', value => value, {
      has: value => value !== null,
    }),
    '[Array]': exactly(
      'Array',
      'An array of any type. Not in `data`.',
      (value, context) => (isArray(value) ? value : toObjects(value, context)),
      {
        has: isArray,
        listable: false,
      },
    ),
    '[Hashtable]': exactly('Hashtable', 'Not in `data`.', toHashtable, {
      has: value => isTable(value) && value.type === 'Hashtable',
      listable: false,
    }),
    '[ordered]': exactly(
      'OrderedDictionary',
      'Before `@{ }`.',
      value => (typeName(value) === 'OrderedDictionary' ? value : onlyBeforeHashtable()),
      {
        listable: false,
        inData: true,
      },
    ),
    '[PSCustomObject]': exactly(
      'PSCustomObject',
      'Makes an object of a hashtable. Not in `data`.',
      toCustomObject,
      {
        has: isCustomObject,
        listable: false,
      },
    ),
  },
)

const SPELLINGS = new Map([
  ['bool', 'Boolean'],
  ['collections.hashtable', 'Hashtable'],
])

export function onlyBeforeHashtable(): never {
  return fail('[ordered] stands only before @{ }', 'not-allowed')
}

/** `written` is what stands between the brackets: `int`, `System.String[]`. */
export function typeNamed(written: string, inData: boolean): Type {
  const listed = written.endsWith('[]')
  const bare = listed ? written.slice(0, -2) : written
  const type = TYPES.require(
    `[${numberTypeNamed(bare) ?? SPELLINGS.get(shortTypeName(bare)) ?? withoutSystem(bare)}]`,
  )
  if (listed && !type.listable) fail(`[${written}] is not allowed as a type`, 'not-allowed')
  if (inData && (listed || !type.inData)) fail(`[${written}] is not allowed in data`, 'not-allowed')
  if (!listed) return type
  const cast: Cast =
    type.name === 'Object'
      ? toObjects
      : (value, context) => toArray(value, type.name, type.cast, context)
  return { name: `${type.name}[]`, cast, has: value => typeName(value) === `${type.name}[]` }
}

/** `ordered` and `pscustomobject` are PowerShell's own names, and not in that namespace. */
function withoutSystem(name: string): string {
  return name.replace(/^system\.(?!ordered$|pscustomobject$)/i, '').slice(0, 80)
}
