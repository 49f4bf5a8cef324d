// Composite formatting, as the -f operator does it: '{0,-12:N2}'.
import type { Span } from '../../text/position.js'
import type { Context } from '../context.js'
import { Cursor } from '../cursor.js'
import { Failure } from '../failure.js'
import type { Value } from '../value.js'
import { formatValue, isFormattable } from './value.js'

const ITEM = /\{(\d+) *(?:, *(-?\d+) *)?(?::([^{}]*))?\}/y
const WIDEST = 9_999_999
const STEPS_PER_ITEM = 8

/** A failure, with the part of the template that caused it. */
export class FormatFailure extends Failure {
  constructor(
    { message, code }: Failure,
    readonly span: Span,
  ) {
    super(message, code)
  }
}

/** `textOf` writes the items that have no format, and the values that take none. */
export function formatComposite(
  template: string,
  args: readonly Value[],
  context: Context,
  textOf: (value: Value, format: string) => string,
): string {
  const meter = context.budget
  function formatItem([, index, alignment, format = '']: RegExpExecArray): string {
    if (Number(index) >= args.length) {
      throw new Failure(
        `the format asks for the value {${Number(index)}}, counted from 0, and was given ${args.length}`,
      )
    }
    const width = Math.abs(Number(alignment ?? 0))
    meter.allocate(width)
    if (width > WIDEST) throw new Failure(`an alignment can be at most ${WIDEST}`, 'limit')
    const value = args[Number(index)]
    const text =
      format && isFormattable(value) ? formatValue(value, format, context) : textOf(value, format)
    meter.allocate(text.length)
    return alignment?.startsWith('-') ? text.padEnd(width) : text.padStart(width)
  }

  const cursor = new Cursor(template)
  let result = ''
  let start = 0
  try {
    meter.allocate(template.length)
    for (; !cursor.done; start = cursor.at) {
      meter.step(STEPS_PER_ITEM)
      if (cursor.eat('{{') || cursor.eat('}}')) result += template[start]
      else
        result +=
          cursor.take(/[^{}]+/y)?.[0] ?? formatItem(cursor.take(ITEM) ?? strayBrace(cursor.peek()))
    }
  } catch (error) {
    throw error instanceof Failure ? new FormatFailure(error, { start, end: cursor.at }) : error
  }
  return result
}

function strayBrace(brace: string): never {
  const problem =
    brace === '{' ? 'does not start an item such as {0} or {0,8:N2}' : 'closes no item'
  throw new Failure(
    `a ${brace} in the format ${problem}; write ${brace}${brace} for the brace itself`,
  )
}
