import type { Context } from '../../../dotnet/context.js'
import type { Value } from '../../../dotnet/value.js'
import type { Permit } from '../../permits.js'

export interface CmdletParameter {
  readonly kind: 'text' | 'value' | 'switch'
  /** Without its name, it takes the next argument, or all that remain. */
  readonly position?: 'next' | 'rest'
}

export interface Cmdlet extends Permit {
  readonly parameters: Readonly<Record<string, CmdletParameter>>
  /** The real command's other parameters. They decide which abbreviations are ambiguous. */
  readonly leftOut: readonly string[]
  run(args: ReadonlyMap<string, Value>, context: Context): Value
}
