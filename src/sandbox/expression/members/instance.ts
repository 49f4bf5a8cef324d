// `$value.Name` and `$value.Name( )`.
import {
  collected,
  DictionaryView,
  isCustomObject,
  isTable,
  itemsOf,
  lookUp,
  write,
} from '../../../dotnet/collections.js'
import { scan, type Context } from '../../../dotnet/context.js'
import { describe, INTRINSIC_MEMBERS } from '../../../dotnet/convert.js'
import { fail } from '../../../dotnet/failure.js'
import { hostOf } from '../../../dotnet/hosted.js'
import { isResult } from '../../../dotnet/results.js'
import { toText } from '../../../dotnet/text.js'
import {
  ArrayValue,
  DateTime,
  Dictionary,
  EnumValue,
  TimeSpan,
  Version,
  type Value,
} from '../../../dotnet/value.js'
import { suggestion, type Permits } from '../../permits.js'
import {
  ARRAY_METHODS,
  ARRAY_PROPERTIES,
  CONTAINER_METHODS,
  TABLE_METHODS,
  TABLE_PROPERTIES,
} from './collections.js'
import { isLeftOut } from './left-out.js'
import { invoke, type Method, type Property } from './overloads.js'
import { ENUM_PROPERTIES, SCALAR_METHODS, VERSION_PROPERTIES } from './scalar.js'
import { STRING_METHODS, STRING_PROPERTIES } from './string.js'
import { DATE_METHODS, DATE_PROPERTIES, SPAN_METHODS, SPAN_PROPERTIES } from './time.js'

interface Members {
  readonly properties?: Permits<Property<never>>
  readonly methods: readonly Permits<Method<never>>[]
}

const MEMBERS = {
  string: { properties: STRING_PROPERTIES, methods: [STRING_METHODS] },
  array: { properties: ARRAY_PROPERTIES, methods: [ARRAY_METHODS, CONTAINER_METHODS] },
  view: { methods: [CONTAINER_METHODS] },
  orderedView: { methods: [ARRAY_METHODS, CONTAINER_METHODS] },
  table: { properties: TABLE_PROPERTIES, methods: [TABLE_METHODS, CONTAINER_METHODS] },
  object: { methods: [CONTAINER_METHODS] },
  date: { properties: DATE_PROPERTIES, methods: [DATE_METHODS, SCALAR_METHODS] },
  span: { properties: SPAN_PROPERTIES, methods: [SPAN_METHODS, SCALAR_METHODS] },
  version: { properties: VERSION_PROPERTIES, methods: [SCALAR_METHODS] },
  enum: { properties: ENUM_PROPERTIES, methods: [SCALAR_METHODS] },
  scalar: { methods: [SCALAR_METHODS] },
} satisfies Record<string, Members>

const METHOD_TABLES = [
  ...new Set(Object.values<Members>(MEMBERS).flatMap(({ methods }) => methods)),
]
const STEPS_PER_MEMBER = 4
const STEPS_PER_CALL = 12

function membersOf(value: Value): Members {
  if (typeof value === 'string') return MEMBERS.string
  if (value instanceof DictionaryView)
    return value.owner.type === 'Hashtable' ? MEMBERS.view : MEMBERS.orderedView
  if (value instanceof ArrayValue) return MEMBERS.array
  if (value instanceof Dictionary) return isTable(value) ? MEMBERS.table : MEMBERS.object
  if (value instanceof DateTime) return MEMBERS.date
  if (value instanceof TimeSpan) return MEMBERS.span
  if (value instanceof Version) return MEMBERS.version
  return value instanceof EnumValue ? MEMBERS.enum : MEMBERS.scalar
}

export function methodOf(value: Value, name: string): Method<Value> | undefined {
  for (const table of membersOf(value).methods) {
    const found = table.find(name)
    if (found) return found as Method<Value>
  }
  return undefined
}

function refuse(value: Value, name: string): never {
  return fail(`${describe(value)}.${name} is not allowed`, 'not-allowed')
}

/** Before anything runs: no value has a method of any other name. */
export function checkMethodName(name: string): void {
  if (METHOD_TABLES.some(table => table.find(name))) return
  const known = METHOD_TABLES.flatMap(table => Object.keys(table.entries))
  fail(`the method '${name.slice(0, 60)}' is not allowed${suggestion(name, known)}`, 'not-allowed')
}

/** These reach the machinery behind a value, even where a hashtable has such a key. */
export function checkPropertyName(name: string): void {
  if (INTRINSIC_MEMBERS.includes(name.toLowerCase())) fail(`.${name} is not allowed`, 'not-allowed')
}

/** `key` is the name, or for a hashtable any key: `$table.1`. */
export function readProperty(target: Value, key: Value, context: Context, depth = 0): Value {
  if (key !== null && typeof key !== 'string' && isTable(target))
    return lookUp(target, key, context.budget) ?? null
  const name = toText(key ?? fail('the name of a property cannot be $null'), context)
  const own = target === null ? undefined : ownProperty(target, name, context)
  if (own !== undefined) return own
  const folded = name.toLowerCase()
  if (folded === 'count' && target instanceof ArrayValue) return target.items.length
  if (target instanceof ArrayValue)
    return collected(enumerateProperty(target, name, [], context, depth)) ?? null
  // Every single value acts as a list of one, and $null as an empty one.
  return folded === 'count' || folded === 'length' ? Number(target !== null) : null
}

/** Undefined when the value itself has no such property or key. */
export function ownProperty(target: Value, name: string, context: Context): Value | undefined {
  scan(name.length * 4, context.budget)
  const entry = target instanceof Dictionary ? target.get(name) : undefined
  if (entry !== undefined) return entry
  context.budget.step(STEPS_PER_MEMBER)
  const host = hostOf(target)
  if (host && !(isTable(target) && TABLE_PROPERTIES.find(name))) return host.property(name)
  const found = membersOf(target).properties?.find(name) as Property<Value> | undefined
  if (found) return found.read(target, context)
  if (methodOf(target, name)) fail(`${name} is a method; call it: ${name}()`, 'not-allowed')
  return isLeftOut(target, name)
    ? refuse(target, name)
    : context.session?.addedProperty(target, name)
}

/** The name of a property that the value has, as .NET or the text that made it spells it. */
export function propertyName(target: Value, name: string): string {
  const folded = name.toLowerCase()
  const isSame = (key: Value): key is string =>
    typeof key === 'string' && key.toLowerCase() === folded
  if (target instanceof Dictionary && target.get(name) !== undefined) {
    // What a session holds knows no spelling until it is listed, and a real object is never listed.
    return (
      target.spelling(name) ??
      (hostOf(target)
        ? undefined
        : target
            .entries()
            .map(({ key }) => key)
            .find(isSame)) ??
      name
    )
  }
  return Object.keys(membersOf(target).properties?.entries ?? {}).find(isSame) ?? name
}

/** An item without the property adds nothing, unless it is a [pscustomobject]. */
function enumerateProperty(
  list: ArrayValue,
  name: string,
  found: Value[],
  context: Context,
  depth: number,
): Value[] {
  context.budget.checkDepth(depth)
  context.budget.step(list.items.length)
  const isLength = /^length$/i.test(name)
  for (const item of list.items) {
    // Even $null has a length.
    const own = isLength
      ? readProperty(item, name, context, depth + 1)
      : item === null
        ? undefined
        : ownProperty(item, name, context)
    if (own !== undefined || (isCustomObject(item) && !hostOf(item)))
      write(own ?? null, found, context.budget)
    else if (item instanceof ArrayValue) enumerateProperty(item, name, found, context, depth + 1)
  }
  return found
}

export function callMethod(
  target: Value,
  name: string,
  args: readonly Value[],
  context: Context,
  depth = 0,
): Value {
  context.budget.checkDepth(depth)
  if (target === null) return fail(`$null has no method ${name}`)
  context.budget.step(STEPS_PER_CALL + args.length)
  const host = hostOf(target)
  if (host && /^tostring$/i.test(name) && args.length <= (isResult(target) ? 0 : 1))
    return host.text(toText(args[0] ?? '', context), context.culture.name)
  if (host && !host.isList && !isTable(target)) return refuse(target, name)
  const found = methodOf(target, name)
  if (found) return invoke(name, found, target, args, context)
  if (isLeftOut(target, name)) return refuse(target, name)
  if (!(target instanceof ArrayValue) || target.items.length === 0)
    return fail(`${describe(target)} has no method ${name}`)
  const results: Value[] = []
  for (const item of itemsOf(target))
    write(callMethod(item, name, args, context, depth + 1), results, context.budget)
  return collected(results) ?? null
}
