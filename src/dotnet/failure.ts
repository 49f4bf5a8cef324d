import { errorAt, type ErrorCode } from '../text/error.js'
import type { Span } from '../text/position.js'

/**
 * What an operation on values throws: a cause with no position. The compiler that called it knows the position, and
 * turns it into a NoiexError with `located`. It is not an Error, since a stack trace is costly and would never be shown.
 */
export class Failure {
  constructor(
    readonly message: string,
    readonly code: ErrorCode = 'evaluation',
  ) {}
}

export function fail(message: string, code?: ErrorCode): never {
  throw new Failure(message, code)
}

/** For `catch (error) { throw located(error, source, node) }`. Anything but a Failure passes through unchanged. */
export function located(error: unknown, source: string, span: Span): unknown {
  return error instanceof Failure ? errorAt(error.code, error.message, source, span) : error
}
