import { located } from '../dotnet/failure.js'
import type { Value } from '../dotnet/value.js'
import { overLimit, type Limits } from './budget.js'
import type { Data, TypedResult } from './host-values.js'
import type { Plan } from './math/plan.js'
import { OptionError, type Vars } from './options.js'

/** Source text that has been parsed and checked against the permits. Each call has a budget of its own. */
export interface Program {
  /** Set where it is a formula. */
  readonly plan?: Plan
  value(vars?: Vars): Data | undefined
  typed(vars?: Vars): TypedResult
}

export interface PowerShellProgram extends Program {
  /** The result as the sandbox holds it. */
  raw(vars?: Vars): Value
}

/** The first check on any source text. */
export function checkSource(
  source: unknown,
  limit: 'length' | 'document',
  limits: Limits,
): asserts source is string {
  if (typeof source !== 'string') throw new OptionError('the source must be a string')
  if (source.length <= limits[limit]) return
  try {
    overLimit(limit, limits)
  } catch (error) {
    throw located(error, source, { start: 0, end: 1 })
  }
}
