import { Decimal, Integer, Single, type Numeric } from '../value.js'
import { decimalText } from './decimal.js'

/** What `"$( ... )"` gives: a Double has 15 significant digits and a Single 7. */
export function numberText(value: Numeric): string {
  if (typeof value === 'number') return (value | 0) === value ? String(value) : realText(value, 15)
  if (value instanceof Integer) return String(value.value)
  if (value instanceof Decimal) return decimalText(value)
  return realText(value.value, value instanceof Single ? 7 : 15)
}

function realText(value: number, precision: number): string {
  if (value === 0) return Object.is(value, -0) ? '-0' : '0'
  if (!Number.isFinite(value)) return String(value)
  const size = Math.abs(value)
  if (size < 1e7 && Number.isInteger(value)) return String(value)
  const plain = precision === 15 && size >= 1e-4 && size < 1e14 ? plainText(size) : undefined
  if (plain !== undefined) return value < 0 ? `-${plain}` : plain
  const [digits, exponent] = significantDigits(size, precision)
  const sign = value < 0 ? '-' : ''
  if (exponent >= precision || exponent < -4) {
    const power = String(Math.abs(exponent)).padStart(2, '0')
    return `${sign}${digits[0]}${digits.length > 1 ? '.' : ''}${digits.slice(1)}E${exponent < 0 ? '-' : '+'}${power}`
  }
  if (exponent < 0) return `${sign}0.${'0'.repeat(-exponent - 1)}${digits}`
  if (digits.length <= exponent + 1) return sign + digits.padEnd(exponent + 1, '0')
  return `${sign}${digits.slice(0, exponent + 1)}.${digits.slice(exponent + 1)}`
}

const ZERO = 0x30

const POWERS_OF_TEN = Array.from({ length: 19 }, (_, power) => Number(`1e${power}`))

/**
 * Fifteen digits by arithmetic, which is several times faster than toPrecision. Scaling is off by at most a sixteenth, so it
 * gives undefined where that could decide the last digit.
 */
function plainText(size: number): string | undefined {
  let decimals = 1
  while (size * POWERS_OF_TEN[decimals] < 1e14) decimals++
  const scaled = size * POWERS_OF_TEN[decimals]
  const digits = Math.round(scaled)
  if (!(Math.abs(digits - scaled) < 0.43 && digits > 1e14)) return undefined
  const whole = Math.floor(digits / POWERS_OF_TEN[decimals])
  let fraction = digits - whole * POWERS_OF_TEN[decimals]
  if (fraction === 0) return digitsText(whole)
  for (let zeros = 8; zeros > 0; zeros >>= 1) {
    const shorter = fraction / POWERS_OF_TEN[zeros]
    if (!Number.isInteger(shorter)) continue
    fraction = shorter
    decimals -= zeros
  }
  return `${digitsText(whole)}.${digitsText(fraction).padStart(decimals, '0')}`
}

/** A whole number below 1e15, in two halves that are each written the quick way. */
function digitsText(whole: number): string {
  if (whole < 1e9) return String(whole | 0)
  const high = Math.floor(whole / 1e8)
  return String(high | 0) + String((whole - high * 1e8) | 0).padStart(8, '0')
}

/** A tie has few digits, so it is a multiple of a modest power of two: that rules out nearly every number at once. */
const mayBeTie = (size: number): boolean => Number.isInteger(size * 2 ** 24)

/** The digits without trailing zeros, and the power of ten of the first. */
function significantDigits(size: number, precision: number): [digits: string, exponent: number] {
  const text = roundHalfEven(size, precision)
  let end = precision + 1
  while (text.charCodeAt(end - 1) === ZERO) end--
  return [text[0] + text.slice(2, end), Number(text.slice(precision + 2))]
}

/** As `d.ddde+x`. JavaScript rounds an exact tie up, and .NET to even. */
function roundHalfEven(size: number, precision: number): string {
  if (mayBeTie(size) && String(size).length > precision) {
    const exact = size.toExponential(precision + 30)
    const [, last, exponent] = /^(\d)50{30}(e.*)/.exec(exact.slice(precision)) ?? []
    if (last !== undefined && Number(last) % 2 === 0)
      return exact.slice(0, precision + 1) + exponent
  }
  return size.toExponential(precision - 1)
}
