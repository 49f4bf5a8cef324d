import { toText } from '../dotnet/text.js'
import { ArrayValue, Dictionary, typeName, type Value } from '../dotnet/value.js'
import { Budget, DEFAULT_LIMITS } from '../sandbox/budget.js'
import { toJson } from '../sandbox/host-values.js'

/** JSON with keys in the order written. A JavaScript object would move keys such as "10" and "2" to the front. */
export function orderedJson(root: Value, indent = ''): string {
  const budget = new Budget(DEFAULT_LIMITS)
  function write(value: Value, margin: string): string {
    const inner = margin + indent
    const enclose = (open: string, parts: string[], close: string) =>
      parts.length === 0 ? open + close : `${open}${inner}${parts.join(`,${inner}`)}${margin}${close}`
    if (value instanceof ArrayValue) return enclose('[', value.items.map(item => write(item, inner)), ']')
    if (!(value instanceof Dictionary)) return JSON.stringify(toJson(value, toText, budget))
    const members = value.entries().map(entry => `${JSON.stringify(toText(entry.key))}:${indent && ' '}${write(entry.value, inner)}`)
    return enclose('{', members, '}')
  }
  return write(root, indent && '\n')
}

/** The members `type`, `text` and `value` of a reply in batch. */
export function typedMembers(value: Value): string {
  return `"type":${JSON.stringify(typeName(value))},"text":${JSON.stringify(toText(value))},"value":${orderedJson(value)}`
}
