import { parseFields } from '../../jobs/fields.js'
import type { Encoding } from '../../text/decode.js'
import { inputName, readText } from '../io/read.js'
import { print } from '../io/terminal.js'
import { explained } from '../refusal.js'

export async function runFields(file: string | undefined, flags: { readonly encoding?: Encoding }): Promise<void> {
  const { text } = await readText(file, flags.encoding)
  try {
    print(`${JSON.stringify(parseFields(text))}\n`)
  } catch (error) {
    throw explained(error, inputName(file), text)
  }
}
