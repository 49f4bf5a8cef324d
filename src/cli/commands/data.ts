import { readData } from '../../jobs/data.js'
import { inputName, readText } from '../io/read.js'
import { print } from '../io/terminal.js'
import { Setup, type InputFlags } from '../options/setup.js'
import { orderedJson } from '../ordered-json.js'

export async function runData(file: string | undefined, flags: InputFlags): Promise<void> {
  const setup = await Setup.from(flags, 'by-value')
  const { text } = await readText(file, flags.encoding)
  print(`${setup.run(inputName(file), text, (source, options) => orderedJson(readData(source, options), '  '))}\n`)
}
