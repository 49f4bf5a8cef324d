// Writing out a value as the sandbox holds it.
import { toText } from '../dotnet/text.js'
import { ArrayValue, Dictionary, typeName, type Value } from '../dotnet/value.js'
import { execute, expandedText } from '../sandbox/expression/program.js'
import type { Runtime } from '../sandbox/expression/runtime.js'
import { toJson } from '../sandbox/host-values.js'
import { resolveOptions, type Options } from '../sandbox/options.js'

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

/** JSON with keys in the order written. A JavaScript object would move keys such as "10" and "2" to the front. */
export function orderedJson(root: Value, runtime: Runtime, indent = ''): string {
  const textOf = (value: Value) => toText(value, runtime)
  function write(value: Value, margin: string): string {
    const inner = margin + indent
    const enclose = (open: string, parts: string[], close: string) =>
      parts.length === 0
        ? open + close
        : `${open}${inner}${parts.join(`,${inner}`)}${margin}${close}`
    if (value instanceof ArrayValue)
      return enclose(
        '[',
        value.items.map(item => write(item, inner)),
        ']',
      )
    if (!(value instanceof Dictionary))
      return JSON.stringify(toJson(value, textOf, runtime.budget, runtime.zone))
    const members = value
      .entries()
      .map(
        entry =>
          `${JSON.stringify(textOf(entry.key))}:${indent && ' '}${write(entry.value, inner)}`,
      )
    return enclose('{', members, '}')
  }
  return write(root, indent && '\n')
}

/** The members `type`, `text` and `value` of a reply in batch. */
export function typedMembers(value: Value, options: Options): string {
  return withinLimits(value, options, runtime => {
    const text = JSON.stringify(expandedText(value, runtime))
    return `"type":${JSON.stringify(typeName(value))},"text":${text},"value":${orderedJson(value, runtime)}`
  })
}
