import type { Random } from '../random.js'

/** Each file in targets/ exports one of these as its default. */
export interface FuzzTarget {
  generate(random: Random): string
  /** Runs the product on the input. Any exception but NoiexError is a find. */
  check(input: string): void
  /** Asks real PowerShell about a batch of inputs, and describes each that we accept and read differently. */
  compare?(inputs: readonly string[]): string[]
}
