import { NoiexError } from '../../src/text/error.js'

/** The NoiexError that the work throws. */
export function failureOf(work: () => unknown): NoiexError {
  try {
    work()
  } catch (error) {
    if (error instanceof NoiexError) return error
    throw error
  }
  throw new Error('nothing was thrown')
}
