// Working out what a command calls: a script block, a function, a sink, a cmdlet, a program or a script.
import type { Command, Expression } from '../../../../powershell/ast.js'
import { programName } from '../../../command-line/program.js'
import { anyPath } from '../../../engine/conditions.js'
import { derivedFrom, mixArguments } from '../../../engine/havoc.js'
import { holdsTaint, keysOf, present } from '../../../engine/heap.js'
import { join } from '../../../engine/join.js'
import { ABSENT, isTainted, NOTHING, NULL, type Value } from '../../../engine/value.js'
import { wildcardPattern } from '../../../flow/pattern.js'
import { holesOf, isHole, shapeOf, stringOf, type Text, type Texts } from '../../../flow/text.js'
import { ENDS_PATH, STOPS_FUNCTION } from '../../../models/powershell/commands.js'
import type { CmdletCall, Invocation, Use } from '../library/call.js'
import { runCmdlet } from '../library/cmdlets.js'
import { noteChosenName } from '../library/generated.js'
import { launchProgram, launchUnknown } from '../library/launching.js'
import { reportSinks } from '../library/sinks.js'
import { modelledOutput, seemsSilent, unknownOutput } from '../library/sources.js'
import { noteWritingCommand } from '../library/writes.js'
import { commandName, isCmdletSwitch, OUTPUT_VARIABLE } from '../names.js'
import type { Routine } from '../program/outline.js'
import { allValues, argument, argumentsOf, bind, type Argument } from './arguments.js'
import { runUnseen } from './blocks.js'
import { callRoutine, scriptNamed } from './calls.js'
import type { Context } from './context.js'
import { leave } from './loops.js'
import { switchesOf } from './parameters.js'
import { writeVariable } from './types.js'
import {
  blocksOf,
  constantIn,
  elementOf,
  hasName,
  objectsOf,
  partsOf,
  sequence,
  textsOf,
} from './values.js'
import { keyOf, lookUp, mayFail, mixIntoReferences, scopeNamed } from './variables.js'

export function runCommand(
  cx: Context,
  command: Command,
  input: Value | undefined,
  use: Use,
): Value {
  const [first] = command.commandElements
  if (!first || first.kind === 'CommandParameter') return NULL
  const isPlain = first.kind === 'StringConstantExpression' && cx.script.layer === 0
  const callee = isPlain ? NOTHING : elementOf(cx, cx.evaluate(first))
  const call: Invocation = { cx, command, given: argumentsOf(cx, command), input, use }
  if (!cx.store.alive) return NULL
  if (isPlain) return withMergedStreams(call, runNamed(call, first.value))

  const blocks = blocksOf(callee)
  const runBlocks = (): Value =>
    cx.callBlocks(
      command,
      blocks,
      bind(call.given, switchesOf(blocks[0].parameters), input),
      command.invocationOperator === '.',
    )
  const others = callee.filter(
    atom => atom.kind !== 'block' && !(blocks.length > 0 && hasName(atom, 'scriptblock')),
  )
  const names = others.length > 0 || blocks.length === 0 ? textsOf(cx, others) : []
  const known = names.flatMap(text => namesFor(cx, text))
  const unknown = names.filter(
    text => (stringOf(text) === undefined && namesFor(cx, text).length === 0) || isPattern(text),
  )
  return anyPath(cx.store, [
    ...(blocks.length > 0 ? [runBlocks] : []),
    ...[...new Set(known)].map(name => () => runNamed(call, name)),
    ...(unknown.length > 0 ? [() => runUnknown(call, first, others, unknown)] : []),
  ])
}

/** After `3>&1` and the like, messages are output too, and may quote the arguments. */
function withMergedStreams({ cx, command, given }: Invocation, output: Value): Value {
  const merges = command.redirections.some(
    each => each.kind === 'MergingRedirection' && each.fromStream !== 'error',
  )
  return merges
    ? join(
        output,
        derivedFrom(
          cx.store,
          given.map(({ value }) => value ?? NULL),
        ),
      )
    : output
}

/** With those that `$PSDefaultParameterValues` adds. */
function withDefaults({ cx, given }: Invocation, name: string): readonly Argument[] {
  const key = 'psdefaultparametervalues'
  const tables = [cx.scope, cx.top].some(({ cells }) => cells.has(key))
    ? objectsOf(lookUp(cx, key))
    : []
  const defaults = tables.flatMap(each =>
    keysOf(cx.store, each).flatMap(entry => {
      const [command, parameter] = entry.split(':')
      const isWanted =
        parameter &&
        wildcardPattern(command).findAll(name)?.length &&
        !given.some(one => one.name?.toLowerCase() === parameter)
      return isWanted ? [{ name: parameter, value: join(cx.store.get(each, entry), ABSENT) }] : []
    }),
  )
  return defaults.length > 0 ? [...given, ...defaults] : given
}

const isPattern = (text: Text): boolean =>
  text.length > 1 &&
  !text.every(isHole) &&
  text.every(piece => isHole(piece) || /^[\w-]+$/.test(piece))

/** `"$env:SystemRoot\System32\cmd.exe"` is cmd whatever the folder, and `"Get-$noun"` any function that fits. */
function namesFor(cx: Context, text: Text): string[] {
  const last = text.at(-1)
  if (text.length <= 1) return typeof last === 'object' ? [] : [last ?? '']
  if (typeof last === 'string' && /[\\/]/.test(last)) return [last]
  if (!isPattern(text)) return []
  const pattern = wildcardPattern(shapeOf(text).replaceAll('…', '*'))
  return [...cx.routine.outline.functions.keys()].filter(name => pattern.findAll(name)?.length)
}

function runUnknown(call: Invocation, written: Expression, callee: Value, names: Texts): Value {
  const { cx, command, given, input } = call
  const args = bind(given, isCmdletSwitch, input)
  const isBlock = callee.every(atom => hasName(atom, 'scriptblock'))
  if (!isBlock) {
    noteChosenName(
      cx,
      command.invocationOperator === '.' ? 'the dot operator' : 'the call operator',
      command,
      written,
      names,
    )
    if (allValues(args).some(value => holdsTaint(cx.store, value))) {
      cx.engine.demand.needProgram(callee)
      launchUnknown(cx, command, cx.script.source(written), given)
    }
  }
  // A function that was not followed may give a block, or the path of a script that sets variables.
  if (!isBlock)
    cx.engine.demand.need(
      callee.filter(
        atom => isTainted(atom) && holesOf(atom.texts).some(({ origin }) => origin.pending),
      ),
    )
  return runUnmodelled({ ...call, name: '', args }, cx.script.source(written).slice(0, 40))
}

function runNamed(call: Invocation, written: string): Value {
  const { cx, command, input } = call
  const { workspace, models } = cx.run
  const isDotted = command.invocationOperator === '.'
  const scripts = /\.psm?1$/i.test(written) ? scriptNamed(cx, [[written]]) : []
  const { name, routines, isCertain } =
    scripts.length > 0
      ? { name: '', routines: scripts, isCertain: true }
      : workspace.resolve(cx.routine.outline, commandName(written))
  const given = withDefaults(call, name)
  const { cells } = scopeNamed(cx.run)
  const stored = cells.has(`function:${name}`)
    ? blocksOf(lookUp(cx, `function:${name}`, scopeNamed(cx.run)))
    : []
  const callStored = (): Value =>
    cx.callBlocks(command, stored, bind(given, switchesOf(stored[0].parameters), input))
  if (stored.length > 0 && routines.length === 0) return callStored()
  const isOwn =
    routines.length > 0 &&
    !models.declared.has(name) &&
    (scripts.length > 0 || !written.includes('\\'))
  const stopsFunction =
    STOPS_FUNCTION.test(name) && given.some(each => each.name?.toLowerCase() === 'continue')
  if (stopsFunction || (!isOwn && ENDS_PATH.test(name))) {
    leave(cx, stopsFunction ? cx.exit?.onContinue : undefined)
    return NULL
  }
  if (!isOwn)
    return runBuiltIn(
      {
        ...call,
        name,
        args: bind(given, name === 'where-object' ? () => false : isCmdletSwitch, input),
      },
      written,
    )
  const callOne = (routine: Routine) => (): Value =>
    callRoutine(cx, {
      span: command,
      routine,
      args: bind(given, switchesOf(routine.parameters), input),
      isDotted,
      seemsSilent: seemsSilent(name, call.use),
    })
  const result = anyPath(cx.store, [
    ...routines.map(callOne),
    ...(stored.length > 0 ? [callStored] : []),
    ...(isCertain
      ? []
      : [
          () => unknownOutput({ ...call, name, args: bind(given, isCmdletSwitch, input) }, written),
        ]),
  ])
  keepOutput(cx, command, name, given, result)
  return result
}

function runBuiltIn(call: CmdletCall, written: string): Value {
  const { cx, command, name, args, given } = call
  mayFail(cx, () => cx.unknown(command, 'the text of an error'))
  const ran = reportSinks(cx, command, name, args)
  const result = ran ?? runCmdlet(call) ?? modelledOutput(call) ?? runUnmodelled(call, written)
  noteWritingCommand(call)
  // `pwsh -Command { ... }` passes the other arguments as values.
  if (!given.some(({ value }) => value && blocksOf(value).length > 0))
    launchProgram(cx, command, programName(name), given, args.input)
  keepOutput(cx, command, name, given, result)
  if (name === 'write-error') {
    const action =
      argument(args, ['erroraction', 'ea']) ?? present(lookUp(cx, 'erroractionpreference'))
    if (/^(?:stop|1)$/i.test(constantIn(cx, action) ?? '')) leave(cx, undefined)
  }
  return result
}

/** It may run the blocks that it is given, and put its arguments into each other. */
function runUnmodelled(call: CmdletCall, written: string): Value {
  const { cx, command, name, args } = call
  const values = allValues(args)
  const list = args.named?.get('argumentlist')
  for (const value of values) {
    for (const block of value === list || isHandler(name) ? [] : blocksOf(value)) {
      if (list)
        cx.store.maybe(() => cx.callBlocks(command, [block], { positional: partsOf(cx, list) }))
      else runUnseen(cx, block, undefined, true)
    }
  }
  if (name === '' || name.includes('-')) {
    mixArguments(cx.store, values)
    mixIntoReferences(cx, values, () => cx.unknown(command, `what ${written} stores`))
  }
  return unknownOutput(call, written)
}

/** Its blocks are run later, with the others that nothing calls. */
const isHandler = (name: string): boolean => name.startsWith('register-')

/** `-OutVariable` and its kin, and `Tee-Object -Variable`. */
function keepOutput(
  cx: Context,
  { start, end }: Command,
  command: string,
  given: readonly Argument[],
  output: Value,
): void {
  given.forEach(({ name: parameter, value }, index) => {
    if (
      !parameter ||
      !(OUTPUT_VARIABLE.test(parameter) || (command === 'tee-object' && /^v/i.test(parameter)))
    )
      return
    const name = constantIn(cx, value ?? given[index + 1]?.value)
    if (!name) return
    const kept = /^p/i.test(parameter)
      ? elementOf(cx, output)
      : /^[ov]/i.test(parameter)
        ? output
        : cx.unknown({ start, end }, 'the text of an error')
    const variable = { name: name.replace(/^\+/, ''), scope: null, start, end }
    writeVariable(
      cx,
      variable,
      name.startsWith('+') ? sequence(cx, [present(lookUp(cx, keyOf(variable))), kept]) : kept,
    )
  })
}
