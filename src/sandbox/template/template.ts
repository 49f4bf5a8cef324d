import type { Span } from '../../text/position.js'
import type { Expansion } from '../expression/nodes/literals.js'

/** A template that has been parsed and checked, in any syntax. */
export interface Template {
  /** The text around the expansions: one more than there are of those. */
  readonly literals: readonly string[]
  readonly spans: readonly Span[]
  readonly expansions: readonly Expansion[]
}
