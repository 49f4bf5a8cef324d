// The arithmetic operators on operands of any type. The left operand decides what the operator means.
import { dictionaryOf, isTable, itemsOf, type Output } from '../collections.js'
import { reserve, type Context } from '../context.js'
import { describe, toInt, toNumber } from '../convert.js'
import { enumMember, type EnumType } from '../enums.js'
import { fail } from '../failure.js'
import * as numbers from '../numbers/arithmetic.js'
import { bitNot } from '../numbers/bits.js'
import type { Operand } from '../numbers/types.js'
import { readNumber } from '../strings/numbers.js'
import { toText } from '../text.js'
import { timeSpan } from '../time/time-span.js'
import {
  ArrayValue,
  Char,
  DateTime,
  EnumValue,
  Integer,
  isInt32,
  isNumeric,
  TimeSpan,
  type Value,
} from '../value.js'
import { numberBesideEnum } from './compare.js'
import { addTimes, divideTimes, isTime, multiplyTimes, subtractTimes } from './time.js'

type OnNumbers = (left: Operand, right: Operand) => Operand

/** Up to 16,384 bits are multiplied, divided or copied. */
const STEPS_PER_BIG_INTEGER = 200

export function add(left: Value, output: Output, context: Context): Value {
  const right = output ?? null
  if (left === null) return typeof right === 'string' ? append('', right, context) : right
  if (typeof left === 'string' || left instanceof Char)
    return append(append('', left, context), right, context)
  if (left instanceof ArrayValue) {
    const more = itemsOf(output)
    context.budget.allocateItems(left.items.length + more.length)
    return new ArrayValue(left.items.concat(more))
  }
  if (isTable(left)) {
    if (!isTable(right)) fail('only a hashtable can be added to a hashtable')
    return dictionaryOf(left.type, [...left.entries(), ...right.entries()], context.budget)
  }
  return isTime(left) || isTime(right)
    ? addTimes(left, right, context)
    : calculate(numbers.add, '+', left, right, context)
}

export function subtract(left: Value, right: Value, context: Context): Value {
  return isTime(left) || isTime(right)
    ? subtractTimes(left, right, context)
    : calculate(numbers.subtract, '-', left, right, context)
}

export function multiply(left: Value, right: Value, context: Context): Value {
  if (left === null) return null
  if (typeof left === 'string') return repeatText(left, repeats(right, context), context)
  if (left instanceof ArrayValue) return repeatItems(left, repeats(right, context), context)
  if (left instanceof Char) return undefinedFor('*', left, right)
  return isTime(left) || isTime(right)
    ? multiplyTimes(left, right, context)
    : calculate(numbers.multiply, '*', left, right, context)
}

export function divide(left: Value, right: Value, context: Context): Value {
  return left instanceof TimeSpan
    ? divideTimes(left, right, context)
    : calculate(numbers.divide, '/', left, right, context)
}

export function negate(value: Value, context: Context): Value {
  if (value instanceof DateTime) fail('a date cannot be negated', 'not-allowed')
  return value instanceof TimeSpan
    ? timeSpan(-value.ticks)
    : numbers.negate(operand(value, context) ?? 0)
}

export function plus(value: Value, context: Context): Value {
  return value instanceof TimeSpan ? value : numbers.plus(operand(value, context) ?? 0)
}

/** An operator that knows only numbers. */
export function calculate(
  operation: OnNumbers,
  symbol: string,
  left: Value,
  right: Value,
  context: Context,
): Value {
  if (!isOperand(left) || !isOperand(right)) return undefinedFor(symbol, left, right)
  if (left instanceof EnumValue && left.enumeration && /^(?:[-+]|-b\w+)$/.test(symbol)) {
    const result = operation(left.value, numberBesideEnum(left, right, context))
    return isInt32(left.value) && isInt32(result) ? left.enumeration.member(result) : castFirst()
  }
  if (
    left instanceof EnumValue
      ? left.enumeration || !isInt32(right) || !'+-*%'.includes(symbol)
      : right instanceof EnumValue && !isNumeric(left)
  ) {
    castFirst()
  }
  const result = operation(operand(left, context, right), operand(right, context, left))
  if (isBig(result) || isBig(left) || isBig(right)) context.budget.step(STEPS_PER_BIG_INTEGER)
  if (!(left instanceof EnumValue)) return result
  return isInt32(result) ? enumMember(left.type as EnumType, result) : castFirst()
}

export function invertBits(value: Value, context: Context): Value {
  return value instanceof EnumValue ? castFirst() : bitNot(operand(value, context))
}

function castFirst(): never {
  return fail('cast the enum member to [int] first', 'not-allowed')
}

function operand(value: Value, context: Context, beside: Value = null): Operand {
  if (value === null || typeof value === 'boolean' || isNumeric(value)) return value
  return typeof value === 'string'
    ? readNumber(value, beside, context.budget)
    : toNumber(value, 'Int32', context)
}

function isOperand(value: Value): boolean {
  return (
    typeof value !== 'object' ||
    value === null ||
    isNumeric(value) ||
    value instanceof Char ||
    value instanceof EnumValue
  )
}

function isBig(value: Value): boolean {
  return value instanceof Integer && value.type === 'BigInteger'
}

function undefinedFor(symbol: string, left: Value, right: Value): never {
  return fail(`${describe(left)} ${symbol} ${describe(right)} is not defined`)
}

/** Adds to a string that has been paid for and that nothing else holds. JavaScript links the two, and copies neither. */
export function append(paid: string, value: Value, context: Context): string {
  const text = toText(value, context)
  context.budget.allocate(text.length)
  return paid + text
}

function repeats(value: Value, context: Context): number {
  const count = toInt(
    typeof value === 'string' ? readNumber(value, null, context.budget) : value,
    context,
  )
  return count < 0 ? fail('nothing can be repeated a negative number of times') : count
}

export function repeatText(text: string, count: number, { budget }: Context): string {
  budget.allocate(text.length * count)
  return text.repeat(count)
}

function repeatItems(
  { items, elementType }: ArrayValue,
  count: number,
  { budget }: Context,
): ArrayValue {
  const length = items.length * count
  reserve(length, budget)
  return new ArrayValue(
    Array.from({ length }, (_, index) => items[index % items.length]),
    elementType,
  )
}

/** `1..5`, and `'a'..'e'`. */
export function range(left: Value, right: Value, context: Context): ArrayValue {
  const letters = isLetter(left) && isLetter(right)
  const [first, last] = [left, right].map(end =>
    letters ? toText(end, context).charCodeAt(0) : rangeEnd(end, context),
  )
  const length = Math.abs(last - first) + 1
  reserve(length, context.budget)
  const items: Value[] = []
  for (let i = 0, step = first <= last ? 1 : -1; i < length; i++) {
    const number = first + i * step
    items.push(letters ? new Char(String.fromCharCode(number)) : number)
  }
  return new ArrayValue(items)
}

function isLetter(value: Value): boolean {
  return (
    value instanceof Char ||
    (typeof value === 'string' && value.length === 1 && !/\p{Nd}/u.test(value))
  )
}

function rangeEnd(value: Value, context: Context): number {
  if (typeof value === 'string' && !/^\s*[+-]?\d+\s*$/.test(value))
    fail('a range runs between two whole numbers or two letters')
  return toInt(value, context)
}
