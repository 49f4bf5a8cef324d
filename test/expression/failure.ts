import { NoiexError } from '../../src/index.js'

/** What the call throws, as `code line:column message`. Anything but a NoiexError fails the test. */
export function failure(call) {
  try {
    return `no error: ${JSON.stringify(call())}`
  } catch (error) {
    if (!(error instanceof NoiexError)) throw error
    return `${error.code} ${error.line}:${error.column} ${error.message}`
  }
}
