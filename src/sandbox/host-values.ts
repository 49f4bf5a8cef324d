// Between the host's plain data and PowerShell's values, in both directions.
import { fail } from '../dotnet/failure.js'
import { fromHostNumber, toHostNumber } from '../dotnet/numbers/host.js'
import { dateFromJs, dateToJs, TICKS } from '../dotnet/time/date-time.js'
import { localOffset, offsetText, toUniversal, UTC, type Place } from '../dotnet/time/zone.js'
import {
  ArrayValue,
  Char,
  DateTime,
  Decimal,
  Dictionary,
  EnumValue,
  Integer,
  isNumeric,
  Single,
  TimeSpan,
  typeName,
  Version,
  WholeDouble,
  type Value,
} from '../dotnet/value.js'
import type { Budget } from './budget.js'
import { isProxy, readData, type DataBuilder } from './plain-data.js'

/** A result, as JavaScript holds it. */
export type Data =
  null | boolean | number | bigint | string | Date | Data[] | { [key: string]: Data }
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json }

export interface TypedResult {
  /** The .NET type's short name, or null for $null. */
  readonly type: string | null
  /** What `"$( ... )"` gives. */
  readonly text: string
  /** A number that JSON cannot hold exactly is a string. */
  readonly value: Json
}

/** PowerShell's conversion to a string. It is passed in so that the math profile need not load it. */
export type ToText = (value: Value) => string

/** The command line reads variables from data files straight into these. The library does not export them. */
const OWN_PROTOTYPES: readonly object[] = [
  WholeDouble,
  Single,
  Integer,
  Decimal,
  Char,
  EnumValue,
  ArrayValue,
  Dictionary,
  DateTime,
  TimeSpan,
  Version,
].map(kind => kind.prototype)

/** The PowerShell module's lists and dictionaries are direct subclasses. */
function isOwn(prototype: object): boolean {
  return (
    OWN_PROTOTYPES.includes(prototype) ||
    (!isProxy(prototype) && OWN_PROTOTYPES.includes(Object.getPrototypeOf(prototype) as object))
  )
}

function builder(decimal: boolean): DataBuilder<Value> {
  return {
    scalar: value =>
      typeof value === 'number' || typeof value === 'bigint'
        ? fromHostNumber(value, decimal)
        : value,
    date: milliseconds => dateFromJs(new Date(milliseconds)),
    list: items => new ArrayValue(items),
    record(entries) {
      const object = new Dictionary('PSCustomObject', true)
      for (const [key, value] of entries) {
        if (!object.add(key, value))
          fail(`an object has two keys that differ only in case: '${key}'`)
      }
      return object
    },
    instance: (value, prototype) => (isOwn(prototype) ? (value as Value) : undefined),
  }
}

const BINARY = builder(false)
const DECIMAL = builder(true)

export function fromHost(value: unknown, budget: Budget, decimal: boolean = false): Value {
  return readData(value, decimal ? DECIMAL : BINARY, budget)
}

export function toHost(value: Value, toText: ToText, budget: Budget, zone = UTC): Data {
  return convert(value, toText, budget, leaf => {
    if (isNumeric(leaf)) return toHostNumber(leaf)
    return leaf instanceof DateTime ? dateToJs(toUniversal(leaf, { zone, budget })) : toText(leaf)
  })
}

export function toJson(value: Value, toText: ToText, budget: Budget, zone = UTC): Json {
  return convert(value, toText, budget, leaf => {
    if (leaf instanceof DateTime) return isoText(leaf, { zone, budget })
    if (!isNumeric(leaf)) return toText(leaf)
    const number = toHostNumber(leaf)
    return typeof number === 'number' && Number.isFinite(number) ? number : String(number)
  }) as Json
}

export function toTyped(value: Value, toText: ToText, budget: Budget): TypedResult {
  return { type: typeName(value), text: toText(value), value: toJson(value, toText, budget) }
}

/** A list can hold one large value many times over, so the copy is paid for: whoever prints it pays as much. */
function convert(
  root: Value,
  toText: ToText,
  budget: Budget,
  convertLeaf: (leaf: Value) => Data,
): Data {
  function visit(value: Value, depth: number): Data {
    if (typeof value === 'string' && depth > 0) budget.allocate(value.length)
    if (value === null || typeof value === 'boolean' || typeof value === 'string') return value
    if (!(value instanceof ArrayValue || value instanceof Dictionary)) return convertLeaf(value)
    budget.checkDepth(depth)
    budget.allocateItems(value instanceof ArrayValue ? value.items.length : value.size)
    if (value instanceof ArrayValue) return value.items.map(item => visit(item, depth + 1))
    // fromEntries defines properties, so a key called __proto__ is only a key.
    return Object.fromEntries(
      value.entries().map(entry => [toText(entry.key), visit(entry.value, depth + 1)]),
    )
  }
  return visit(root, 0)
}

function isoText(value: DateTime, place: Place): string {
  const fraction = `.${(value.ticks % TICKS.second).toString().padStart(7, '0')}`.replace(
    /\.?0*$/,
    '',
  )
  const isOffset = value.kind === 'Local' && place.zone !== UTC
  const mark = isOffset ? offsetText(localOffset(value, place)) : value.kind === 'Utc' ? 'Z' : ''
  return dateToJs(value).toISOString().slice(0, 19) + fraction + mark
}
