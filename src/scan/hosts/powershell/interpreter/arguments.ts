// A command's arguments, as they are written.
import type { Command } from '../../../../powershell/ast.js'
import { getMember, isArray, keysOf, present, REST } from '../../../engine/heap.js'
import { eachOf, join } from '../../../engine/join.js'
import { knownText, NOTHING, NULL, ofKind, TRUE, type Value } from '../../../engine/value.js'
import { concat, constant, type Texts } from '../../../flow/text.js'
import type { Arguments, Context } from './context.js'
import { hasName, objectsOf, partsOf, textsOf } from './values.js'

/** `-Name`, a value, or both when they cannot be apart: `-Name:value`, or an entry of a splatted table. */
export interface Argument {
  readonly name?: string
  readonly value?: Value
}

const ANY_NAME = '*'

export function argumentsOf(cx: Context, { commandElements }: Command): Argument[] {
  const given: Argument[] = []
  for (let index = 1; index < commandElements.length; index++) {
    const element = commandElements[index]
    if (element.kind === 'CommandParameter') {
      given.push({
        name: element.parameterName,
        value: element.argument ? cx.evaluate(element.argument) : undefined,
      })
    } else if (element.kind === 'VariableExpression' && element.splatted)
      given.push(...splatted(cx, cx.evaluate(element)))
    else given.push({ value: cx.evaluate(element) })
  }
  return given
}

function splatted(cx: Context, value: Value): Argument[] {
  const { store } = cx
  const tables = objectsOf(value)
  const names = new Set(tables.flatMap(each => keysOf(store, each)))
  const named = Array.from(names, name => ({
    name,
    value: eachOf(tables, each => getMember(store, each, name)),
  }))
  const opaques = ofKind(value, 'data').filter(({ is }) => is === 'anything')
  const rest = join(
    opaques,
    eachOf(tables, each => present(store.get(each, REST))),
  )
  const items = partsOf(
    cx,
    value.filter(atom => isArray(atom) || (atom.kind === 'data' && atom.is !== 'anything')),
  )
  // An array that a function got as `$args` has the names of parameters among its items.
  const listed = items.map(item =>
    item.every(atom => hasName(atom, 'parameter'))
      ? { name: knownText(item)?.slice(1) }
      : { value: item },
  )
  return [...listed, ...named, ...(rest.length > 0 ? [{ name: ANY_NAME, value: rest }] : [])]
}

export function bind(
  given: readonly Argument[],
  isSwitch: (name: string) => boolean,
  input?: Value,
): Arguments {
  const named = new Map<string, Value>()
  const positional: Value[] = []
  for (let index = 0; index < given.length; index++) {
    const name = given[index].name?.toLowerCase()
    const next = given[index + 1]
    const takesNext =
      name !== undefined &&
      !given[index].value &&
      next &&
      next.name === undefined &&
      !isSwitch(name)
    const { value = TRUE } = given[takesNext ? ++index : index]
    if (name === undefined) positional.push(value)
    else if (name !== '-') named.set(name, join(named.get(name) ?? NOTHING, value))
  }
  const anything = named.get(ANY_NAME)
  named.delete(ANY_NAME)
  return { named, positional, input, anything }
}

/** The value for a cmdlet's parameter, under any of its names or at its position. */
export function argument(
  { named, positional }: Arguments,
  names: readonly string[],
  position?: number,
): Value | undefined {
  for (const name of names) if (named?.has(name)) return named.get(name)
  for (const [written, value] of named ?? [])
    if (names.some(name => name.startsWith(written))) return value
  return position === undefined ? undefined : positional[position]
}

export function allValues({ named, positional, input, anything }: Arguments): Value[] {
  return [...positional, ...(named?.values() ?? []), input, anything].filter(
    value => value !== undefined,
  )
}

/** The arguments as a program gets them: each element of an array is one. */
export function nativeArguments(cx: Context, given: readonly Argument[]): Texts[] {
  return given.flatMap(({ name, value }) => {
    if (name === undefined || name === ANY_NAME)
      return partsOf(cx, value ?? NULL).map(part => textsOf(cx, part))
    return [value ? concat(constant(`-${name}:`), textsOf(cx, value)) : constant(`-${name}`)]
  })
}
