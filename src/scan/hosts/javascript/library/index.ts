// What the functions and methods of JavaScript, Node and well-known packages do.
import type { Atom, Value } from '../../../engine/value.js'
import type { Call } from '../interpreter/context.js'
import { ARRAY_METHODS } from './arrays.js'
import { BUILT_INS } from './built-ins.js'
import { handOver } from './callbacks.js'
import { COLLECTION_FUNCTIONS } from './collections.js'
import type { Model } from './models.js'
import { FUNCTION_METHODS, MAP_METHODS, OBJECT_METHODS, PROMISE_METHODS } from './objects.js'
import { REGEX_METHODS } from './regex.js'
import { callSchema, makeSchema } from './schemas.js'
import { callSink } from './sinks.js'
import { resultOfSource } from './sources.js'
import { STRING_METHODS } from './strings.js'
import { sanitized, TEXT_FUNCTIONS } from './text-functions.js'
import { callValidator, VALIDATOR_FUNCTIONS } from './validators.js'

export function callLibrary(name: string | undefined, call: Call): Value | undefined {
  if (name === undefined) return undefined
  const { models, operations } = call.cx.run
  const borrowed = /^(?:Array|String)\.prototype\.(\w+)$/.exec(name)
  if (borrowed) return operations.invokeMethod(borrowed[1], call)
  if (name.startsWith('zod.')) return makeSchema(name.slice(4), call)
  const [[sanitizer], [sink]] = [models.sanitizers(name), models.sinks(name)]
  if (sanitizer) return sanitized(sanitizer, call)
  if (sink) return callSink(sink, call)
  return (
    BUILT_INS.get(name) ??
    TEXT_FUNCTIONS.get(name) ??
    COLLECTION_FUNCTIONS.get(name) ??
    VALIDATOR_FUNCTIONS.get(name)
  )?.(call)
}

/** What noiex.json names, and the helpers that TypeScript's compiler writes into a file. */
export function callAsWritten(call: Call): Value | undefined {
  const { models } = call.cx.run
  if (call.label.startsWith('__')) return BUILT_INS.get(`tslib.${call.label}`)?.(call)
  if (!models.hasDeclared) return undefined
  const name = call.label.replaceAll('?.', '.')
  const isDeclared = (row: { isDeclared?: boolean }): boolean => row.isDeclared === true
  const sanitizer = models.sanitizers(name).find(isDeclared)
  if (sanitizer) return sanitized(sanitizer, call)
  const [sink, row] = [
    models.sinks(name).find(isDeclared),
    models.sources(`${name}()`).find(isDeclared),
  ]
  const returned = sink && callSink(sink, call)
  const result = row ? resultOfSource(row, call) : returned
  if (row) handOver(call, () => result!)
  return result
}

export function callMethod(call: Call, receiver: Atom, key: string): Value | undefined {
  const from = <Receiver>(
    table: ReadonlyMap<string, Model<Receiver>>,
    self: Receiver,
  ): Value | undefined => table.get(key)?.(call, self)
  const own = (): Value | undefined => {
    switch (receiver.kind) {
      case 'data':
        if (receiver.name && receiver.is === 'anything' && FUNCTION_METHODS.has(key))
          return from(FUNCTION_METHODS, receiver)
        return (
          from(STRING_METHODS, receiver) ??
          (receiver.is === 'anything' ? from(ARRAY_METHODS, receiver) : undefined)
        )
      case 'object':
        if (receiver.isArray) return from(ARRAY_METHODS, receiver)
        return from(receiver.name === 'map' ? MAP_METHODS : OBJECT_METHODS, receiver)
      case 'regexp':
        return from(REGEX_METHODS, receiver)
      case 'schema':
        return callSchema(receiver, key, call)
      case 'validator':
        return callValidator(receiver, key, call)
      default:
        return from(FUNCTION_METHODS, receiver)
    }
  }
  return own() ?? from(PROMISE_METHODS, receiver)
}
