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
  const plain = precision === 15 && size >= 1e-4 && size < 1e14 ? plainText(value) : undefined
  if (plain !== undefined) return plain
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
const POINT = 0x2e
const MINUS = 0x2d

/** Kept between calls, so that the text is all that is made. */
const backwards = new Uint8Array(24)
const codesOfLength: number[][] = []
const POWERS_OF_TEN = Array.from({ length: 19 }, (_, power) => Number(`1e${power}`))

/**
 * Fifteen digits by arithmetic, which is several times faster than toPrecision. Scaling is off by at most a sixteenth, so it
 * gives undefined where that could decide the last digit.
 */
function plainText(value: number): string | undefined {
  const size = Math.abs(value)
  let decimals = 1
  while (size * POWERS_OF_TEN[decimals] < 1e14) decimals++
  const scaled = size * POWERS_OF_TEN[decimals]
  const digits = Math.round(scaled)
  if (!(Math.abs(digits - scaled) < 0.43 && digits > 1e14)) return undefined
  // In two halves, each of which is an Int32.
  let high = Math.floor(digits / 1e8) | 0
  let low = (digits - high * 1e8) | 0
  let isZero = true
  let length = 0
  for (let place = 0; place <= decimals || low > 0 || high > 0; place++) {
    if (place === 8) [low, high] = [high, 0]
    if (place === decimals && !isZero) backwards[length++] = POINT
    const digit = low % 10
    low = (low / 10) | 0
    isZero &&= digit === 0 && place < decimals
    if (!isZero) backwards[length++] = ZERO + digit
  }
  if (value < 0) backwards[length++] = MINUS
  const codes = (codesOfLength[length] ??= Array<number>(length).fill(0))
  for (let at = 0; at < length; at++) codes[at] = backwards[length - 1 - at]
  return String.fromCharCode(...codes)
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
