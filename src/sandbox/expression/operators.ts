import { dictionaryOf, itemsOf, type Output } from '../../dotnet/collections.js'
import { reserve, type Context } from '../../dotnet/context.js'
import { toBoolean } from '../../dotnet/convert.js'
import { fail } from '../../dotnet/failure.js'
import { remainder } from '../../dotnet/numbers/arithmetic.js'
import { bitAnd, bitOr, bitXor, shiftLeft, shiftRight } from '../../dotnet/numbers/bits.js'
import {
  add,
  calculate,
  divide,
  invertBits,
  multiply,
  negate,
  plus,
  range,
  subtract,
} from '../../dotnet/operators/arithmetic.js'
import { areEqual, compare } from '../../dotnet/operators/compare.js'
import {
  format,
  join,
  replace,
  split,
  splitWords,
  wildcardTest,
} from '../../dotnet/operators/text.js'
import { compileRegex } from '../../dotnet/regex/regex.js'
import { toText } from '../../dotnet/text.js'
import { ArrayValue, Char, type Value } from '../../dotnet/value.js'
import { EXPRESSIONS } from '../options.js'
import { Permits, type Permit } from '../permits.js'
import { permits } from './members/overloads.js'
import type { Runtime } from './runtime.js'

type Binary = (left: Output, right: Output, runtime: Runtime) => Value
type Cased = (left: Output, right: Output, ignoreCase: boolean, runtime: Runtime) => Value
type Test = (item: Value, right: Value, ignoreCase: boolean, context: Context) => boolean

export interface BinaryOperator extends Permit {
  /** Missing where the compiler decides whether, or how, the right side is evaluated. */
  readonly run?: Binary
}

export interface UnaryOperator extends Permit {
  run(operand: Output, context: Context): Value
  readonly inData?: boolean
}

const STEPS_PER_COMPARISON = 4

function onValues(
  doc: string,
  run: (left: Value, right: Value, context: Context) => Value,
): BinaryOperator {
  return { doc, run: (left, right, runtime) => run(left ?? null, right ?? null, runtime) }
}

function onNumbers(
  symbol: string,
  doc: string,
  operation: Parameters<typeof calculate>[0],
): Record<string, BinaryOperator> {
  return {
    [symbol]: onValues(doc, (left, right, context) =>
      left instanceof Char && symbol.startsWith('-sh')
        ? fail('a Char cannot be shifted')
        : calculate(operation, symbol, left, right, context),
    ),
  }
}

/** The parser has already taken the `i` from `-ieq`. */
function withCase(name: string, doc: string, run: Cased): Record<string, BinaryOperator> {
  return {
    [`-${name}`]: {
      doc: `${doc} Also \`-i${name}\`.`,
      run: (left, right, runtime) => run(left, right, true, runtime),
    },
    [`-c${name}`]: {
      doc: `As \`-${name}\`, but case counts.`,
      run: (left, right, runtime) => run(left, right, false, runtime),
    },
  }
}

function filter(left: Output, keeps: (item: Value) => boolean, { budget }: Context): Value {
  budget.allocateItems(itemsOf(left).length)
  budget.step(itemsOf(left).length * STEPS_PER_COMPARISON)
  return new ArrayValue(itemsOf(left).filter(keeps))
}

/** With a list on the left, the result is the items that pass. */
function comparison(test: Test): Cased {
  return (left = null, right = null, ignoreCase, runtime) =>
    left instanceof ArrayValue
      ? filter(left, item => test(item, right, ignoreCase, runtime), runtime)
      : test(left, right, ignoreCase, runtime)
}

function ordering(holds: (order: number) => boolean): Cased {
  return comparison((item, right, ignoreCase, context) =>
    holds(compare(item, right, ignoreCase, context)),
  )
}

function like(wanted: boolean): Cased {
  return (left, right = null, ignoreCase, runtime) => {
    const isLike = wildcardTest(toText(right, runtime), ignoreCase, runtime)
    const test = (text: string) => isLike(text) === wanted
    if (left !== undefined && !(left instanceof ArrayValue)) return test(toText(left, runtime))
    // Unlike the other comparisons, this one gives the items as text.
    reserve(itemsOf(left).length, runtime.budget)
    return new ArrayValue(
      itemsOf(left)
        .map(item => toText(item, runtime))
        .filter(test),
    )
  }
}

function match(wanted: boolean): Cased {
  return (left, right = null, ignoreCase, runtime) => {
    const { budget } = runtime
    const regex = compileRegex(toText(right, runtime), { ignoreCase }, budget)
    if (left === undefined || left instanceof ArrayValue) {
      return filter(left, item => regex.test(toText(item, runtime), budget) === wanted, runtime)
    }
    const found = regex.match(toText(left, runtime), budget)
    if (found === undefined) return !wanted
    const groups = regex.groups.flatMap(({ name, number }, i) => {
      const value = found.values[i]
      return value === undefined ? [] : [{ key: name === String(number) ? number : name, value }]
    })
    runtime.matches = dictionaryOf('Hashtable', groups, budget)
    return wanted
  }
}

function contains(
  list: Output,
  value: Output = null,
  ignoreCase: boolean,
  context: Context,
): boolean {
  context.budget.step(itemsOf(list).length * STEPS_PER_COMPARISON)
  return itemsOf(list).some(item => areEqual(item, value, ignoreCase, context))
}

export const BINARY_OPERATORS = permits<BinaryOperator>(
  'Binary operators of expressions',
  'an operator',
  {
    '+': {
      doc: 'Adds numbers or times, or joins strings, arrays or hashtables.',
      run: (left, right, runtime) => add(left ?? null, right, runtime),
    },
    '-': onValues('Subtracts numbers or times.', subtract),
    '*': onValues('Multiplies, or repeats a string or an array.', multiply),
    '/': onValues('Divides.', divide),
    ...onNumbers('%', 'The remainder.', remainder),
    ...onNumbers('-band', 'Bitwise and.', bitAnd),
    ...onNumbers('-bor', 'Bitwise or.', bitOr),
    ...onNumbers('-bxor', 'Bitwise exclusive or.', bitXor),
    ...onNumbers('-shl', 'Shifts bits to the left.', shiftLeft),
    ...onNumbers('-shr', 'Shifts bits to the right.', shiftRight),
    '..': onValues('A range of numbers or letters.', range),
    '-f': onValues('Composite formatting, in the culture.', format),
    '-join': {
      doc: 'Joins items with a separator.',
      run: (left, right, runtime) => join(left, right ?? null, runtime),
    },
    '-and': { doc: 'Both are true. The right one runs only if needed.' },
    '-or': { doc: 'Either is true. The right one runs only if needed.' },
    '-xor': onValues('Exactly one is true.', (left, right) => toBoolean(left) !== toBoolean(right)),
    '??': { doc: 'The left one, unless it is `$null`.' },
    '-is': { doc: 'Is of a permitted type.' },
    '-isnot': { doc: 'Is not of a permitted type.' },
    '-as': { doc: 'Converts to a permitted type, or gives `$null`.' },
    ...withCase('eq', 'Equal.', comparison(areEqual)),
    ...withCase(
      'ne',
      'Not equal.',
      comparison((...operands) => !areEqual(...operands)),
    ),
    ...withCase(
      'lt',
      'Less.',
      ordering(order => order < 0),
    ),
    ...withCase(
      'le',
      'Less or equal.',
      ordering(order => order <= 0),
    ),
    ...withCase(
      'gt',
      'Greater.',
      ordering(order => order > 0),
    ),
    ...withCase(
      'ge',
      'Greater or equal.',
      ordering(order => order >= 0),
    ),
    ...withCase('like', 'Matches a wildcard pattern.', like(true)),
    ...withCase('notlike', 'Does not match a wildcard pattern.', like(false)),
    ...withCase('match', 'Matches a regex, and sets `$Matches`.', match(true)),
    ...withCase('notmatch', 'Does not match a regex.', match(false)),
    ...withCase('contains', 'The list holds the value.', contains),
    ...withCase(
      'notcontains',
      'The list lacks the value.',
      (...operands) => !contains(...operands),
    ),
    ...withCase('in', 'The value is in the list.', (value, list, ...rest) =>
      contains(list, value, ...rest),
    ),
    ...withCase(
      'notin',
      'The value is not in the list.',
      (value, list, ...rest) => !contains(list, value, ...rest),
    ),
    ...withCase('replace', '`pattern, replacement`: replaces each match.', (left, right, ...rest) =>
      replace(left, right ?? null, ...rest),
    ),
    ...withCase(
      'split',
      '`pattern, count, options`: splits at each match.',
      (left, right, ...rest) => split(left, right ?? null, ...rest),
    ),
  },
)

const NOT: UnaryOperator = {
  doc: 'The opposite truth value.',
  run: (value = null) => !toBoolean(value),
  inData: true,
}
const SPLIT: UnaryOperator = { doc: 'Splits at white space. Not in `data`.', run: splitWords }

export const UNARY_OPERATORS = new Permits<UnaryOperator>(
  {
    title: 'Unary operators of expressions',
    noun: 'an operator',
    lang: 'powershell',
    profiles: ['data', ...EXPRESSIONS],
  },
  {
    '-': {
      doc: 'Subtracts from zero.',
      run: (value = null, context) => negate(value, context),
      inData: true,
    },
    '+': {
      doc: 'Adds to zero.',
      run: (value = null, context) => plus(value, context),
      inData: true,
    },
    '!': NOT,
    '-not': NOT,
    '-bnot': {
      doc: 'Inverts each bit.',
      run: (value = null, context) => invertBits(value, context),
      inData: true,
    },
    '-join': {
      doc: 'Joins items with nothing between. Not in `data`.',
      run: (value, context) => join(value, '', context),
    },
    '-split': SPLIT,
    '-csplit': SPLIT,
  },
)
