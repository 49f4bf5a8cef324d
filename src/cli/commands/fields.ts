import { parseFields } from '../../jobs/fields.js'
import { inputName, readText } from '../io/read.js'
import { printJson } from '../io/terminal.js'
import { Setup, type InputFlags } from '../options/setup.js'

export async function runFields(file: string | undefined, flags: InputFlags): Promise<void> {
  const setup = await Setup.from(flags, 'as-text')
  const { text } = await readText(file, flags.encoding)
  printJson(`${JSON.stringify(setup.run(inputName(file), text, parseFields))}\n`)
}
