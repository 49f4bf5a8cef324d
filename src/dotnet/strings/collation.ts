// PowerShell compares strings by the rules of a language, not by code: 'a' comes before 'B', and NUL counts for nothing.
import { scan } from '../context.js'
import type { Meter } from '../meter.js'
import { foldOrdinal } from './casing.js'
import { collate } from './collator.js'

/** One of the StringComparison values. */
export interface Comparison {
  readonly ignoreCase: boolean
  /** By UTF-16 code. */
  readonly ordinal?: boolean
  /** The culture whose rules apply. Default: the invariant one. */
  readonly culture?: string
}

/** Text in which no character is ignored, joins its neighbour or equals another. */
export const PLAIN = /^[\t-\r -~]*$/

const STEPS_PER_COLLATION = 4

export function compareText(a: string, b: string, comparison: Comparison, meter: Meter): number {
  if (comparison.ordinal) return compareOrdinal(a, b, comparison.ignoreCase, meter)
  meter.step(STEPS_PER_COLLATION + ((a.length + b.length) >> 2))
  return collate(a, b, comparison.culture ?? '', comparison.ignoreCase, meter)
}

export function equalText(a: string, b: string, comparison: Comparison, meter: Meter): boolean {
  scan(a.length + b.length, meter)
  if (a === b) return true
  if (comparison.culture || !PLAIN.test(a) || !PLAIN.test(b))
    return compareText(a, b, comparison, meter) === 0
  return comparison.ignoreCase && a.length === b.length && a.toLowerCase() === b.toLowerCase()
}

/** The difference between the first codes that differ, as .NET gives it. */
function compareOrdinal(left: string, right: string, ignoreCase: boolean, meter: Meter): number {
  scan(left.length + right.length, meter)
  const [a, b] = ignoreCase ? [foldOrdinal(left, meter), foldOrdinal(right, meter)] : [left, right]
  const shared = Math.min(a.length, b.length)
  for (let i = 0; i < shared; i++) if (a[i] !== b[i]) return a.charCodeAt(i) - b.charCodeAt(i)
  // .NET reads the first code, and then two at a time, so it may compare the NUL that ends the shorter string.
  const readsEnd = !ignoreCase && (shared === 0 || shared % 2 === 1)
  return (
    (readsEnd && (a.charCodeAt(shared) || 0) - (b.charCodeAt(shared) || 0)) || a.length - b.length
  )
}
