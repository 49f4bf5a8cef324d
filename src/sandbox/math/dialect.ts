import type { Operand } from '../../dotnet/numbers/types.js'
import type { Limits } from '../budget.js'
import type { Callable, Operation } from './plan.js'

/** What calc adds to PowerShell's syntax: bare names, `^`, the signs of print, and another decimal mark. */
export interface Extras {
  readonly decimalMark: string
  readonly power: Operation
  isVariable(name: string): boolean
  constant(name: string): Operand | undefined
}

/** How a formula is read. */
export interface Dialect {
  readonly decimal: boolean
  readonly limits: Limits
  /** What `name(...)` calls. Fails when there is no such function. */
  callable(name: string): Callable
  readonly extras: Extras | undefined
}
