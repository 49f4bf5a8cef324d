// `$value[$index]`.
import {
  arrayOf,
  DictionaryView,
  isCustomObject,
  isTable,
  lookUp,
  type Output,
} from '../collections.js'
import { reserve, type Context } from '../context.js'
import { attempt, describe, toInt } from '../convert.js'
import { fail } from '../failure.js'
import { hostOf } from '../hosted.js'
import { ArrayValue, Char, Dictionary, isInt32, isNumeric, type Value } from '../value.js'

/** `listed` says that the index is written with commas. Only then does a missing place in a string leave a gap. */
export function index(target: Value, key: Value, listed: boolean, context: Context): Output {
  if (target === null) return fail('$null cannot be indexed')
  if (key === null) return fail('an index cannot be $null')
  if (!(key instanceof ArrayValue)) {
    return hasElements(target) && !isCustomObject(target)
      ? (element(target, key, context) ?? null)
      : element(target, key, context)
  }
  if (!hasElements(target) && hostOf(target))
    return fail(`${describe(target)} takes only a single index here`, 'not-allowed')
  if (
    !hasElements(target) ||
    (isCustomObject(target) && key.items.some(each => typeof each !== 'string'))
  )
    return undefined
  reserve(key.items.length, context.budget)
  const found = key.items.map(each => element(target, each, context))
  const isArray = target instanceof ArrayValue && !(target instanceof DictionaryView)
  return arrayOf(listed && !isArray ? found : found.filter(item => item !== undefined))
}

function hasElements(target: Value): boolean {
  if (target instanceof ArrayValue && hostOf(target)?.isList === false) return false
  if (target instanceof DictionaryView) return target.owner.type === 'OrderedDictionary'
  return (
    typeof target === 'string' ||
    target instanceof ArrayValue ||
    (target instanceof Dictionary && target.indexable)
  )
}

/** Undefined for a place that is not there, but $null for a key that is not. */
function element(target: Value, key: Value, context: Context): Output {
  const own = hostOf(target)?.element(key)
  if (own !== undefined) return own
  if (
    target instanceof Dictionary &&
    target.indexable &&
    (isTable(target) || typeof key === 'string')
  ) {
    return entry(target, key, context)
  }
  const place = position(key, context)
  if (place === undefined) return undefined
  // A single value acts as a list of one.
  if (!hasElements(target) || target instanceof Dictionary) {
    return isPlace(key) && (place === 0 || place === -1) ? target : undefined
  }
  if (target instanceof DictionaryView) return target.items[place]
  if (target instanceof ArrayValue) return target.at(place)
  const unit = (target as string).at(place)
  return unit === undefined ? undefined : new Char(unit)
}

function entry(target: Dictionary, key: Value, { budget }: Context): Output {
  if (target.type !== 'OrderedDictionary' || !isInt32(key))
    return lookUp(target, key, budget) ?? null
  reserve(target.size, budget)
  return target.entries().at(key)?.value
}

function position(key: Value, context: Context): number | undefined {
  if (typeof key === 'string' || isNumeric(key)) return attempt(() => toInt(key, context), context)
  return key instanceof ArrayValue || key instanceof Dictionary
    ? fail(`${describe(key)} is not an index`)
    : toInt(key, context)
}

function isPlace(key: Value): boolean {
  return (
    isInt32(key) ||
    typeof key === 'string' ||
    fail(`a single value is not indexed by ${describe(key)}`, 'not-allowed')
  )
}
