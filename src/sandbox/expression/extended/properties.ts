// A property as a command sees it. Unlike `$item.Name`, it is never gathered from a list's items, and a single value has no Count.
import { collected, isTable, type Output } from '../../../dotnet/collections.js'
import { reserve, scan } from '../../../dotnet/context.js'
import { describe } from '../../../dotnet/convert.js'
import { fail } from '../../../dotnet/failure.js'
import { hostOf } from '../../../dotnet/hosted.js'
import { matchesWildcard } from '../../../dotnet/regex/wildcard.js'
import { ResultList, ResultObject } from '../../../dotnet/results.js'
import { Dictionary, type Value } from '../../../dotnet/value.js'
import { TABLE_PROPERTIES } from '../members/collections.js'
import { callMethod, checkPropertyName, methodOf, ownProperty } from '../members/instance.js'
import type { Runtime } from '../runtime.js'
import type { Block } from './block.js'

/** One entry of `-Property`: a name, a block, or `@{ Name = ...; Expression = ... }`. */
export interface Selector {
  readonly source: string | Block
  readonly label?: string
  readonly descending?: boolean
}

export function hasWildcard(name: string, { budget }: Runtime): boolean {
  scan(name.length, budget)
  return /[*?[`]/.test(name)
}

/** Undefined when the item has none. */
export function propertyOf(item: Value, name: string, runtime: Runtime): Output {
  checkPropertyName(name.slice(0, 20))
  if (item === null) return undefined
  if (item instanceof ResultList && /^count$/i.test(name)) return item.items.length
  return ownProperty(item, name, runtime)
}

export function selected(item: Value, { source }: Selector, runtime: Runtime): Output {
  if (typeof source !== 'string') return collected(source.inNewScope(item, runtime)) ?? null
  const name = plainName(source, runtime)
  if (isTable(item) && !hidesKeys(item) && item.spelling('') !== undefined)
    fail('a hashtable with an empty key cannot be read as an object')
  return hidesKeys(item) && !TABLE_PROPERTIES.find(name)
    ? undefined
    : propertyOf(item, name, runtime)
}

/** To `-Property`, the keys of a Hashtable are properties, and those of any other dictionary are not. */
export function hidesKeys(item: Value): boolean {
  return isTable(item) && (item.type !== 'Hashtable' || hostOf(item) !== undefined)
}

export function plainName(name: string, runtime: Runtime): string {
  if (name === '') fail('the name of a property cannot be empty')
  return hasWildcard(name, runtime)
    ? fail('a wildcard is not allowed in this name', 'not-allowed')
    : name
}

/** The names of the item's properties that fit a wildcard. */
export function namesLike(item: Value, pattern: string, runtime: Runtime): string[] {
  if (
    !(item instanceof Dictionary) ||
    hidesKeys(item) ||
    (hostOf(item) && !(item instanceof ResultObject))
  )
    return fail(
      `name the properties of a ${describe(item)}; a wildcard is not allowed`,
      'not-allowed',
    )
  reserve(item.size, runtime.budget)
  return item.entries().flatMap(({ key }) => {
    if (typeof key !== 'string')
      return fail('a wildcard finds only keys that are text', 'not-allowed')
    return pattern === '*' || matchesWildcard(key, pattern, true, runtime.budget) ? [key] : []
  })
}

/** A property, or what a method gives. `args` is undefined where the name is computed, which calls nothing. */
export function memberOf(
  item: Value,
  name: string,
  args: readonly Value[] | undefined,
  runtime: Runtime,
): Value {
  const isKey =
    item instanceof Dictionary &&
    (isTable(item) ? item.get(name) : item.spelling(name)) !== undefined
  if (args && item !== null && !isKey && methodOf(item, name))
    return callMethod(item, name, args, runtime)
  if (args?.length) fail(`${describe(item)} has no method ${name.slice(0, 60)}`)
  return propertyOf(item, name, runtime) ?? null
}
