// Arithmetic on the unevaluated sum of two Doubles, which carries about 32 digits.

export interface Wide {
  readonly high: number
  readonly low: number
}

export function wide(high: number, low: number = 0): Wide {
  return { high, low }
}

/** `high` is the larger in size. */
function normalize(high: number, low: number): Wide {
  const sum = high + low
  return wide(sum, low - (sum - high))
}

function exactSum(a: number, b: number): Wide {
  const sum = a + b
  const partOfB = sum - a
  return wide(sum, a - (sum - partOfB) + (b - partOfB))
}

/** The top 26 bits, so that products of halves are exact. */
function upperHalf(value: number): number {
  const spread = value * (2 ** 27 + 1)
  return spread - (spread - value)
}

function productError(a: number, b: number, product: number): number {
  const a1 = upperHalf(a)
  const b1 = upperHalf(b)
  return a1 * b1 - product + a1 * (b - b1) + (a - a1) * b1 + (a - a1) * (b - b1)
}

export function sum(a: Wide, b: Wide): Wide {
  const { high, low } = exactSum(a.high, b.high)
  return normalize(high, low + (a.low + b.low))
}

export function difference(a: Wide, b: Wide): Wide {
  return sum(a, scaled(b, -1))
}

export function product(a: Wide, b: Wide): Wide {
  const high = a.high * b.high
  return normalize(high, productError(a.high, b.high, high) + (a.high * b.low + a.low * b.high))
}

export function quotient(a: Wide, b: Wide): Wide {
  const first = a.high / b.high
  return normalize(first, difference(a, product(b, wide(first))).high / b.high)
}

/** Exact when the factor is a power of two. */
export function scaled(a: Wide, factor: number): Wide {
  return wide(a.high * factor, a.low * factor)
}
