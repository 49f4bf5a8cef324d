import type { Span } from './position.js'

export interface Edit extends Span {
  readonly text: string
}

export function inOrder(edits: Iterable<Edit>): Edit[] {
  return [...edits].sort((a, b) => a.start - b.start || a.end - b.end)
}

/** An edit that starts inside an earlier one is dropped. */
export function applyEdits(text: string, edits: Iterable<Edit>): string {
  let result = ''
  let done = 0
  for (const edit of inOrder(edits)) {
    if (edit.start < done) continue
    result += text.slice(done, edit.start) + edit.text
    done = edit.end
  }
  return result + text.slice(done)
}
