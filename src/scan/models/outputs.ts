// What a program prints, as far as its name and its arguments tell, for every host that starts one.
import type { Site } from '../flow/site.js'
import { faint, fromOrigin, HARMLESS, type Texts } from '../flow/text.js'
import { gitOutput } from './git.js'
import { Table } from './model.js'
import { ASKS_FOR_VERSION, PRINTS_IDS, PROGRAM_OUTPUTS, type OutputModel } from './shell.js'

const outputs = new Table(PROGRAM_OUTPUTS)

/** What any program prints when it is asked for its version. */
const VERSION_ROW: Partial<OutputModel> = { trust: 'trusted' }

/** `line` is the arguments, joined by spaces. */
export function outputRow(program: string, line: string): Partial<OutputModel> | undefined {
  if (ASKS_FOR_VERSION.test(line)) return VERSION_ROW
  return outputs.all(program).find(({ when }) => when?.test(line) ?? true)
}

/** The output where it is harmless, git's, or unknown. `what` names the last. */
export function plainOutput(program: string, line: string, site: Site, what: string): Texts {
  if (outputRow(program, line)?.trust === 'trusted') return HARMLESS
  const other = fromOrigin({ trust: 'unknown', kind: 'tool', what, site })
  return (
    (program === 'git' && gitOutput(line, site)) || (PRINTS_IDS.has(program) ? faint(other) : other)
  )
}
