// Finding one's way among spans and edits.
import { inOrder, type Edit } from '../../text/edit.js'
import type { Span } from '../../text/position.js'

export function holds(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end
}

export function replacing({ start, end }: Span, text: string): Edit {
  return { start, end, text }
}

export function inserting(offset: number, text: string): Edit {
  return { start: offset, end: offset, text }
}

export function keyOf({ start, end, text }: Edit): string {
  return `${start} ${end} ${text}`
}

/** In order, and each once. */
export function distinct(edits: readonly Edit[]): Edit[] {
  return inOrder(new Map(edits.map(edit => [keyOf(edit), edit])).values())
}

/** Two insertions at one place would clash, so they become one. */
export function inTurn(first: Edit | undefined, second: Edit): Edit[] {
  if (!first) return [second]
  return first.start === second.start
    ? [inserting(first.start, first.text + second.text)]
    : [first, second]
}

/** The edits that overlap an earlier one, or insert where it does. */
export function clashing(edits: readonly Edit[]): Edit[] {
  let last: Edit | undefined
  return distinct(edits).filter(edit => {
    if (last && (edit.start < last.end || edit.end === last.start)) return true
    last = edit
    return false
  })
}

/** Maps an offset in the edited text back to the original. One within an edit goes to that edit's start. */
export function offsetsBefore(edits: Iterable<Edit>): (offset: number) => number {
  let growth = 0
  const moved = inOrder(edits).map(edit => {
    const start = edit.start + growth
    growth += edit.text.length - (edit.end - edit.start)
    return { edit, start, end: start + edit.text.length }
  })
  return offset => {
    const last = lastStartingBy(moved, offset)
    return !last ? offset : offset < last.end ? last.edit.start : last.edit.end + offset - last.end
  }
}

/** Of spans in order, how many start at or before the offset. */
function countStartingBy(spans: readonly Span[], offset: number): number {
  let low = 0
  for (let high = spans.length; low < high;) {
    const middle = (low + high) >>> 1
    if (spans[middle].start <= offset) low = middle + 1
    else high = middle
  }
  return low
}

/** Of spans in order, those that start within the range. */
export function startingIn<Item extends Span>(
  spans: readonly Item[],
  { start, end }: Span,
): Item[] {
  return spans.slice(countStartingBy(spans, start - 1), countStartingBy(spans, end - 1))
}

/** Of spans in order, the last that starts at or before the offset. */
export function lastStartingBy<Item extends Span>(
  spans: readonly Item[],
  offset: number,
): Item | undefined {
  return spans[countStartingBy(spans, offset) - 1]
}

/** Of spans in order that do not overlap, the one that holds the offset. */
export function spanAt<Item extends Span>(
  spans: readonly Item[],
  offset: number,
): Item | undefined {
  const last = lastStartingBy(spans, offset)
  return last && offset < last.end ? last : undefined
}
