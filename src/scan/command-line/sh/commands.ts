import { Excerpt } from '../excerpt.js'
import type { Argument } from '../windows.js'
import type { Part } from './ast.js'
import { parseSh } from './parse.js'

/** The arguments of each program that a line for sh starts. Expansions stay as they are written. */
export function shCommands(line: Excerpt): Argument[][] {
  return parseSh(line.text).commands.map(({ words }) =>
    words.map(({ parts }) => ({ value: Excerpt.join(parts.map(part => unquoted(line, part))) })),
  )
}

export function unquoted(source: Excerpt, part: Part): Excerpt {
  const escapesItself = part.kind === 'escape' && source.text[part.end - 1] === part.value
  if (part.kind !== 'escape') return source.slice(part.start, part.end)
  // A backslash may stand before a hole, which must stay one.
  return Excerpt.of(
    escapesItself ? source.slice(part.end - 1, part.end).toText() : part.value,
    source.written(part.start, part.end),
  )
}
