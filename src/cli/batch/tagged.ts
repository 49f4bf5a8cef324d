// JSON that keeps .NET types at every depth. A single value is "Type:text", and a list or a
// dictionary is an array that begins with its type. Strings are tagged too, or ConvertFrom-Json would turn some into dates.
import { Failure } from '../../dotnet/failure.js'
import type { Meter } from '../../dotnet/meter.js'
import {
  ArrayValue,
  Dictionary,
  typeName,
  type DictionaryType,
  type Value,
} from '../../dotnet/value.js'
import { DEFAULT_LIMITS } from '../../sandbox/budget.js'
import type { Options } from '../../sandbox/options.js'
import { asVariable } from '../options/argument.js'
import { withinLimits } from '../result.js'
import { malformed } from './request.js'
import { isScalarType, tagScalar, untagScalar } from './tagged-scalars.js'

export type Tagged = null | string | Tagged[]

export function tagResult(value: Value, options: Options): Tagged {
  return withinLimits(value, options, ({ budget }) => tag(value, budget))
}

function tag(value: Value, meter: Meter): Tagged {
  if (value === null) return null
  if (value instanceof ArrayValue)
    return [`${value.elementType}[]`, ...value.items.map(item => tag(item, meter))]
  if (value instanceof Dictionary)
    return [
      value.type,
      ...value.entries().flatMap(entry => [tag(entry.key, meter), tag(entry.value, meter)]),
    ]
  return tagScalar(value, meter)
}

const DICTIONARY_TYPES: readonly string[] = [
  'Hashtable',
  'OrderedDictionary',
  'PSCustomObject',
] satisfies DictionaryType[]

export function untagVars(vars: object): Record<string, Value> {
  return Object.fromEntries(
    Object.entries(vars).map(([name, tagged]) => {
      try {
        return [name, asVariable(untag(tagged, 0))]
      } catch (error) {
        if (!(error instanceof Failure)) throw error
        return malformed(`the variable '${name}' cannot be read: ${error.message}`)
      }
    }),
  )
}

function untag(tagged: unknown, depth: number): Value {
  if (tagged === null) return null
  if (typeof tagged === 'string') return untagScalar(tagged) ?? notTagged()
  if (!Array.isArray(tagged) || typeof tagged[0] !== 'string') return notTagged()
  if (depth > DEFAULT_LIMITS.depth)
    throw new Failure(`it is nested more than ${DEFAULT_LIMITS.depth} levels deep`)
  const type = tagged[0]
  const items = tagged.slice(1).map(item => untag(item, depth + 1))
  if (type.endsWith('[]')) {
    const elementType = type.slice(0, -2)
    return new ArrayValue(
      items,
      isScalarType(elementType) && items.every(item => typeName(item) === elementType)
        ? elementType
        : 'Object',
    )
  }
  if (!DICTIONARY_TYPES.includes(type) || items.length % 2 !== 0) return notTagged()
  const dictionary = new Dictionary(type as DictionaryType)
  for (let at = 0; at < items.length; at += 2) {
    if (!dictionary.add(items[at], items[at + 1]))
      throw new Failure('it has two keys that differ only in case')
  }
  return dictionary
}

function notTagged(): never {
  throw new Failure('it is not a tagged value, such as "Int32:5" or ["Object[]", "String:a"]')
}
