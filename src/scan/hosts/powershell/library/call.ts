// What the models of cmdlets and methods are given.
import type { Command } from '../../../../powershell/ast.js'
import type { Span } from '../../../../text/position.js'
import { FALSE, NULL, type Value } from '../../../engine/value.js'
import type { Texts } from '../../../flow/text.js'
import { words } from '../../../words.js'
import { argument, type Argument } from '../interpreter/arguments.js'
import type { Arguments, Context } from '../interpreter/context.js'
import { textsOf } from '../interpreter/values.js'

/** What becomes of a command's output: a value, the last thing that its function does, or neither. */
export type Use = 'used' | 'last' | 'written'

export interface Invocation {
  readonly cx: Context
  readonly command: Command
  readonly given: readonly Argument[]
  readonly input: Value | undefined
  readonly use: Use
}

export interface CmdletCall extends Invocation {
  /** In lower case, after aliases. Empty where it is not known. */
  readonly name: string
  readonly args: Arguments
}

export interface MethodCall {
  readonly cx: Context
  /** The whole call, where a finding stands. */
  readonly node: Span
  /** From the method's name to the closing parenthesis, where a step of a trace stands. */
  readonly span: Span
  readonly self: Value
  readonly args: readonly Value[]
}

export type Models<Call> = ReadonlyMap<string, (call: Call) => Value | undefined>

/** A key is one name, or several with spaces between them. Undefined from a model leaves the call unmodelled. */
export function modelled<Call>(
  models: Readonly<Record<string, (call: Call) => Value | undefined>>,
): Models<Call> {
  return new Map(
    Object.entries(models).flatMap(([names, model]) =>
      [...words(names)].map(name => [name, model] as const),
    ),
  )
}

export const has = ({ args }: CmdletCall, name: string): boolean => {
  const value = argument(args, [name])
  return value !== undefined && value !== FALSE
}

export const piped = ({ args }: CmdletCall): Value =>
  args.input ?? argument(args, ['inputobject']) ?? NULL

export const subject = (call: CmdletCall): Value =>
  argument(call.args, ['inputobject', 'path', 'literalpath', 'stringdata', 'string'], 0) ??
  piped(call)

export const textArgument = ({ cx, args }: MethodCall, index = 0): Texts =>
  textsOf(cx, args[index] ?? NULL)

/** For a call that never returns. */
export function stop({ store }: Context): Value {
  store.alive = false
  return NULL
}
