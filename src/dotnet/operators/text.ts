// -like, -replace, -split, -join and -f.
import { DictionaryView, itemsOf, type Output } from '../collections.js'
import { reserve, scan, type Context } from '../context.js'
import { toInt } from '../convert.js'
import { findName } from '../enums.js'
import { fail } from '../failure.js'
import { formatComposite } from '../format/composite.js'
import { escapeRegex } from '../regex/escape.js'
import { compileRegex, type RegexOptions } from '../regex/regex.js'
import { matchesWildcard } from '../regex/wildcard.js'
import { equalText } from '../strings/collation.js'
import { holds } from '../strings/search.js'
import { splitAtAny } from '../strings/split.js'
import { trim, WHITE_SPACE } from '../strings/white-space.js'
import { dotnetText, joinedText, joinTexts, toText } from '../text.js'
import { ArrayValue, type Value } from '../value.js'

const SPLIT_OPTIONS = [
  'SimpleMatch',
  'RegexMatch',
  'CultureInvariant',
  'IgnorePatternWhitespace',
  'Multiline',
  'Singleline',
  'IgnoreCase',
  'ExplicitCapture',
] as const

/** For `text` and `text*`, PowerShell takes a short cut through the rules of a language, and so gets other answers. */
export function wildcardTest(
  pattern: string,
  ignoreCase: boolean,
  { budget }: Context,
): (text: string) => boolean {
  scan(pattern.length, budget)
  const special = pattern.search(/[*?[\]`]/)
  if (special < 0) return text => equalText(text, pattern, { ignoreCase }, budget)
  if (pattern.slice(special) === '*')
    return text => holds(text, pattern.slice(0, special), 'start', { ignoreCase }, budget)
  return text => matchesWildcard(text, pattern, ignoreCase, budget)
}

function operandsOf(right: Value): readonly Value[] {
  return right instanceof DictionaryView
    ? fail('put Keys or Values in @( ) to use them here', 'not-allowed')
    : itemsOf(right)
}

export function replace(left: Output, right: Value, ignoreCase: boolean, context: Context): Value {
  const operands = operandsOf(right)
  if (operands.length > 2) fail('-replace takes a pattern and a replacement, and nothing more')
  const [pattern = '', replacement = ''] = operands.map(operand => toText(operand, context))
  const regex = compileRegex(pattern, { ignoreCase }, context.budget)
  const replaceIn = (item: Value) =>
    regex.replace(toText(item, context), replacement, context.budget)
  if (left !== undefined && !(left instanceof ArrayValue)) return replaceIn(left)
  reserve(itemsOf(left).length, context.budget)
  return new ArrayValue(itemsOf(left).map(replaceIn))
}

export function split(left: Output, right: Value, ignoreCase: boolean, context: Context): Value {
  const operands = operandsOf(right)
  if (operands.length < 1 || operands.length > 3)
    fail('-split takes a pattern, and then at most a count and options')
  const [pattern, count = 0, names = ''] = operands
  const { simple, ...options } = splitOptions(names, ignoreCase, context)
  const text = toText(pattern, context)
  context.budget.allocate(simple ? text.length * 2 : 0)
  const regex = compileRegex(simple ? escapeRegex(text) : text, options, context.budget)
  const most = toInt(count, context)
  return splitEach(left, item => regex.split(item, most, context.budget), context)
}

/** The unary `-split`. */
export function splitWords(operand: Output, context: Context): Value {
  return splitEach(
    operand,
    item => {
      scan(item.length * 8, context.budget)
      const text = trim(item)
      return text === ''
        ? ['']
        : splitAtAny(text, WHITE_SPACE.split(''), { removeEmpty: true }, context.budget)
    },
    context,
  )
}

function splitEach(operand: Output, cut: (text: string) => string[], context: Context): Value {
  reserve(itemsOf(operand).length, context.budget)
  return new ArrayValue(
    itemsOf(operand).flatMap(item => cut(toText(item, context))),
    'String',
  )
}

function splitOptions(
  names: Value,
  ignoreCase: boolean,
  context: Context,
): RegexOptions & { simple: boolean } {
  if (typeof names !== 'string')
    return fail(`give the options of -split as text, such as 'SimpleMatch'`, 'not-allowed')
  context.budget.step(names.length)
  const chosen = new Set(
    (names === '' ? [] : names.split(',')).map(name => {
      const found = findName(name.trim(), SPLIT_OPTIONS)
      return found === undefined
        ? fail(`the options of -split are ${SPLIT_OPTIONS.join(', ')}`)
        : SPLIT_OPTIONS[found]
    }),
  )
  const simple = chosen.has('SimpleMatch')
  if (simple && [...chosen].some(name => name !== 'SimpleMatch' && name !== 'IgnoreCase')) {
    fail('SimpleMatch goes only with IgnoreCase')
  }
  return {
    simple,
    ignoreCase: ignoreCase || chosen.has('IgnoreCase'),
    multiline: chosen.has('Multiline'),
    singleline: chosen.has('Singleline'),
    explicitCapture: chosen.has('ExplicitCapture'),
    ignoreWhitespace: chosen.has('IgnorePatternWhitespace'),
  }
}

export function join(left: Output, separator: Value, context: Context): string {
  if (left !== undefined && !(left instanceof ArrayValue)) return toText(left, context)
  return joinTexts(
    itemsOf(left),
    item => joinedText(item, context),
    toText(separator, context),
    context.budget,
  )
}

/** Only an array of objects is spread: `'{0}' -f [int[]](1, 2)` formats the array itself. */
export function format(template: Value, right: Value, context: Context): string {
  const spread =
    right instanceof ArrayValue && ['Object[]', 'String[]', 'Version[]'].includes(right.type)
  return formatValues(toText(template, context), spread ? right.items : [right], context)
}

export function formatValues(template: string, values: readonly Value[], context: Context): string {
  scan(template.length, context.budget)
  return formatComposite(template, values, context, (value, pattern) =>
    dotnetText(value, context, pattern),
  )
}
