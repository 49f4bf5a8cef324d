// Writing out a value as the sandbox holds it.
import { toText } from '../dotnet/text.js'
import { ArrayValue, Dictionary, typeName, type Value } from '../dotnet/value.js'
import { execute, expandedText } from '../sandbox/expression/program.js'
import type { Runtime } from '../sandbox/expression/runtime.js'
import { toJson } from '../sandbox/host-values.js'
import { resolveOptions, type Options } from '../sandbox/options.js'
import { Ordered } from './json-output.js'

/** A list can hold one long string a million times, so the whole is charged to a budget before any of it is written. */
export function withinLimits<Result>(
  value: Value,
  { limits, timeZone }: Options,
  write: (runtime: Runtime) => Result,
): Result {
  return execute('', resolveOptions({ limits, timeZone }), undefined, runtime => {
    toJson(value, item => toText(item, runtime), runtime.budget)
    return write(runtime)
  })
}

/** For `printAsJson`. */
export function orderedJson(value: Value, runtime: Runtime): unknown {
  const textOf = (item: Value) => toText(item, runtime)
  if (value instanceof ArrayValue) return value.items.map(item => orderedJson(item, runtime))
  if (!(value instanceof Dictionary)) return toJson(value, textOf, runtime.budget, runtime.zone)
  return new Ordered(
    value.entries().map(entry => [textOf(entry.key), orderedJson(entry.value, runtime)]),
  )
}

/** The members `type`, `text` and `value` of a reply in batch. */
export function typedMembers(value: Value, options: Options): Record<string, unknown> {
  return withinLimits(value, options, runtime => ({
    type: typeName(value),
    text: expandedText(value, runtime),
    value: orderedJson(value, runtime),
  }))
}
