import { parseTemplate } from '../powershell/parse.js'
import { DEFAULT_LIMITS } from '../sandbox/budget.js'

export interface Piece {
  readonly text: string
  /** How many lines stand before it. */
  readonly linesBefore: number
}

/** The lines of a template, each on its own, but for those that one `$( )` runs across. */
export function piecesOf(lines: readonly string[], isPowerShell: boolean): Piece[] {
  const spans =
    isPowerShell && lines.length > 1
      ? parseTemplate(lines.join('\n'), { maxNodes: DEFAULT_LIMITS.steps / 10 }).ast
          .nestedExpressions
      : []
  const pieces: Piece[] = []
  let [first, end, next] = [0, -1, 0]
  lines.forEach((line, at) => {
    end += line.length + 1
    while (next < spans.length && spans[next].end <= end) next++
    if (next < spans.length && spans[next].start < end && at < lines.length - 1) return
    pieces.push({ text: lines.slice(first, at + 1).join('\n'), linesBefore: first })
    first = at + 1
  })
  return pieces
}
