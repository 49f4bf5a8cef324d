import { errorAt } from '../text/error.js'
import type { Span } from '../text/position.js'

/** The `allow` option, compiled: does the whole of this text match? */
export type Gate = (text: string) => boolean

/** Refuses the span of the source unless all of it matches. With no gate, everything passes. */
export function passGate(gate: Gate | undefined, source: string, span: Span = { start: 0, end: source.length }): void {
  if (gate !== undefined && !gate(source.slice(span.start, span.end))) {
    throw errorAt('not-allowed', 'this does not match the allow pattern', source, span)
  }
}
