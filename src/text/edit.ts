import type { Span } from './position.js'

export interface Edit extends Span {
  readonly text: string
}

export function inOrder(edits: Iterable<Edit>): Edit[] {
  return [...edits].sort((a, b) => a.start - b.start || a.end - b.end)
}

/** The edits must not overlap. */
export function applyEdits(text: string, edits: Iterable<Edit>): string {
  let result = ''
  let done = 0
  for (const edit of inOrder(edits)) {
    result += text.slice(done, edit.start) + edit.text
    done = edit.end
  }
  return result + text.slice(done)
}
