// `[powershell]`: the command or the script that was added last gets the arguments that follow.
import { holdsTaint, keysOf, present, setMember } from '../../../engine/heap.js'
import { eachOf } from '../../../engine/join.js'
import {
  dataTexts,
  NOTHING,
  NULL,
  ofKind,
  string,
  TRUE,
  type Entity,
  type Value,
} from '../../../engine/value.js'
import { constantsOf } from '../../../flow/text.js'
import { allValues } from '../interpreter/arguments.js'
import { runUnseen } from '../interpreter/blocks.js'
import type { Arguments, Context } from '../interpreter/context.js'
import {
  array,
  blocksOf,
  constantIn,
  objectsOf,
  partsOf,
  reshaped,
  sequence,
  surviving,
  table,
  textsOf,
} from '../interpreter/values.js'
import { commandName, variableName } from '../names.js'
import type { MethodCall } from './call.js'
import { noteChosenName } from './generated.js'
import { reportSinks } from './sinks.js'

/** The cells of the object: what was added last, and the arguments that it has so far. */
const ADDED = '\0added'
const NAMED = '\0named'
const POSITIONAL = '\0positional'

const held = ({ store }: Context, shell: Entity, key: string): Value =>
  present(store.get(shell, key))

/** Gives the table for its named arguments, which also stands for this use of it. */
function start(cx: Context, shells: readonly Entity[], added: Value): Entity {
  setMember(cx.store, shells, ADDED, added)
  setMember(cx.store, shells, POSITIONAL, array(cx, []))
  const named = cx.store.object('hashtable')
  setMember(cx.store, shells, NAMED, [named])
  return named
}

/** Where the arguments are not seen to be added, they are of unknown origin. */
export function addScript({ cx, self }: MethodCall, script: Value): Value {
  const blocks = blocksOf(script).filter(({ parameters }) => parameters.length > 0)
  const named = start(cx, objectsOf(self), blocks)
  for (const block of blocks)
    cx.run.postponed.push(() => cx.run.called.has(named) || runUnseen(cx, block))
  return self
}

export function addToCommand(call: MethodCall, name: string): Value {
  const { cx, node, self, args } = call
  const shells = objectsOf(objectsOf(self).length > 0 ? self : table(cx, [], 'powershell'))
  if (name === 'addcommand') {
    const names = textsOf(cx, ofKind(args[0] ?? NULL, 'data'))
    noteChosenName(cx, 'AddCommand', node, undefined, names)
    start(cx, shells, string(names))
    return shells
  }
  const given = argumentsOf(call, name)
  const added = eachOf(shells, shell => held(cx, shell, ADDED))
  for (const command of constantsOf(dataTexts(added)) ?? [])
    reportSinks(cx, node, commandName(command), given)
  for (const shell of blocksOf(added).length > 0 ? shells : []) passToScript(call, shell, given)
  return shells
}

function argumentsOf({ cx, args }: MethodCall, name: string): Arguments {
  if (name === 'addargument') return { positional: args }
  if (name === 'addparameter') {
    const key = constantIn(cx, args[0])?.toLowerCase() ?? ''
    return { positional: [], named: new Map([[key, args[1] ?? TRUE]]) }
  }
  const given = args[0] ?? NOTHING
  const others = given.filter(atom => atom.kind !== 'object' || atom.isArray)
  return {
    positional: [],
    named: entriesIn(cx, objectsOf(given)),
    anything: holdsTaint(cx.store, others) ? reshaped(cx, others) : undefined,
  }
}

function entriesIn({ store }: Context, tables: readonly Entity[]): Map<string, Value> {
  const keys = tables.flatMap(each => keysOf(store, each))
  return new Map(keys.map(key => [key, eachOf(tables, each => present(store.get(each, key)))]))
}

/** The script is run once it has all its arguments. Text that it is not run with by the end gets a run of its own. */
function passToScript({ cx, node }: MethodCall, shell: Entity, given: Arguments): void {
  const { store } = cx
  const tables = objectsOf(held(cx, shell, NAMED))
  for (const [key, value] of given.named ?? []) setMember(store, tables, key, value)
  const lists = sequence(cx, [held(cx, shell, POSITIONAL), array(cx, given.positional)])
  store.set(shell, POSITIONAL, lists)
  const [named, positional] = [entriesIn(cx, tables), partsOf(cx, lists)]
  const blocks = blocksOf(held(cx, shell, ADDED))
  const isWhole = blocks.every(
    ({ parameters }) =>
      parameters.filter(({ name }) => !named.has(variableName(name))).length <= positional.length,
  )
  const tainted = allValues(given).filter(value => holdsTaint(store, value))
  if (!isWhole && tainted.length === 0) return
  // A loop may go on to give the same to each later parameter.
  const most = Math.max(...blocks.map(({ parameters }) => parameters.length))
  while (!isWhole && cx.engine.loops > 0 && given.positional[0] && positional.length < most)
    positional.push(given.positional[0])
  const { called, postponed } = cx.run
  // The other thread can fail without stopping this one.
  const run = (): void => {
    for (const atom of [...named.values(), ...positional].flat()) called.add(atom)
    surviving(cx, () => cx.callBlocks(node, blocks, { ...given, named, positional }))
  }
  for (const each of tables) called.add(each)
  if (isWhole) run()
  else postponed.push(() => tainted.flat().every(atom => called.has(atom)) || run())
}
