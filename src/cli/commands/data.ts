import { readData } from '../../jobs/data.js'
import { inputName, readText } from '../io/read.js'
import { printJson } from '../io/terminal.js'
import { Setup, type InputFlags } from '../options/setup.js'
import { orderedJson, withinLimits } from '../result.js'

export async function runData(file: string | undefined, flags: InputFlags): Promise<void> {
  const setup = await Setup.from(flags, 'by-value')
  const { text } = await readText(file, flags.encoding)
  const json = setup.run(inputName(file), text, (source, options) => {
    const data = readData(source, options)
    return withinLimits(data, options, runtime => orderedJson(data, runtime, '  '))
  })
  printJson(`${json}\n`)
}
