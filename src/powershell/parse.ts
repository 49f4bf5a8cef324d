import { LineIndex } from '../text/position.js'
import type { ExpandableStringExpression, ParseResult, Parsed } from './ast.js'
import { parseScript } from './grammar/blocks.js'
import { Cursor, NONE } from './grammar/cursor.js'
import { parseTemplateBody } from './grammar/strings.js'

/** Parses a script. Bad syntax never throws: it is listed in `errors`, and the tree holds all that could be read. */
export function parse(source: string): ParseResult {
  return read(source, parseScript)
}

/** Parses a text as the body of a double-quoted string, except that quotes are ordinary characters. */
export function parseTemplate(text: string): Parsed<ExpandableStringExpression> {
  return read(text, parseTemplateBody)
}

function read<Root>(text: string, rule: (p: Cursor) => Root): Parsed<Root> {
  const cursor = new Cursor(text)
  const ast = rule(cursor)
  const { faults, comments } = cursor
  if (faults.length === 0) return { ast, errors: NONE, comments }
  const lines = new LineIndex(text)
  const errors = faults.sort((a, b) => a.start - b.start).map(fault => ({ ...fault, ...lines.positionAt(fault.start) }))
  return { ast, errors, comments }
}
