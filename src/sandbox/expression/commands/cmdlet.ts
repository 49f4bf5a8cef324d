import type { Sink } from '../../../dotnet/collections.js'
import type { Context } from '../../../dotnet/context.js'
import type { Value } from '../../../dotnet/value.js'
import type { Permit } from '../../permits.js'
import type { Runtime } from '../runtime.js'
import type { Arguments } from './arguments.js'

export interface CmdletParameter {
  /** A `name` is a value that may name a member or a type, and `properties` are names, blocks or hashtables that describe one. */
  readonly kind: 'text' | 'value' | 'switch' | 'name' | 'blocks' | 'properties'
  /** Without its name, it takes the next argument, or all that remain. */
  readonly position?: 'next' | 'rest'
  readonly aliases?: readonly string[]
  /** The keys that a hashtable among `properties` may have. */
  readonly keys?: readonly string[]
}

export interface Signature extends Permit {
  readonly parameters: Readonly<Record<string, CmdletParameter>>
  /** The real command's other parameters. They decide which abbreviations are ambiguous. */
  readonly leftOut: readonly string[]
}

/** A command that takes no input from a pipeline. */
export interface Cmdlet extends Signature {
  run(args: ReadonlyMap<string, Value>, context: Context): Value
}

/** A command that works through the items of a pipeline. */
export interface Filter extends Signature {
  readonly aliases?: readonly string[]
  /** The parameters that stand for its input where it comes first. */
  readonly inputs: readonly string[]
  /** What it is when none of its arguments is a block. */
  readonly withoutBlock?: Filter
  start(args: Arguments, next: Sink, runtime: Runtime): Stage
}

/** A filter in one run of a pipeline. */
export interface Stage {
  begin?(): void
  /** Gives `enough` when it wants no more, which stops the commands before it. */
  process(item: Value): void | 'enough'
  end?(): void
}

export const SWITCH: CmdletParameter = { kind: 'switch' }
export const VALUE: CmdletParameter = { kind: 'value' }
