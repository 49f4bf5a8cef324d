import { findTraps } from '../../jobs/traps.js'
import type { Options } from '../../sandbox/options.js'
import { errorAt } from '../../text/error.js'
import { lineIn } from '../../text/position.js'
import { printError } from '../io/terminal.js'
import { frame } from '../refusal.js'

/** Comes before the text is run, since a trap may be the cause of a failure. */
export function warnOfTraps(
  file: string,
  source: string,
  isTemplate: boolean,
  options: Options,
): void {
  for (const trap of findTraps(source, isTemplate, options)) {
    const { message, line, column, length } = errorAt('evaluation', trap.message, source, trap)
    printError(
      `${frame('warning', { message, line, column, length }, file, lineIn(source, line))}\n`,
    )
  }
}
