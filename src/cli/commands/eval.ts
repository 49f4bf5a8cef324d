import { evaluateTyped } from '../../jobs/evaluate.js'
import { inputName, readText } from '../io/read.js'
import { print } from '../io/terminal.js'
import { Setup, type SandboxFlags } from '../options/setup.js'

export async function runEval(words: readonly string[], flags: SandboxFlags & { readonly format: 'text' | 'json' }): Promise<void> {
  const setup = await Setup.from(flags, 'by-value')
  const typed = words.join(' ')
  const [name, source] =
    words.length === 0 || typed === '-' ? [inputName('-'), (await readText('-')).text.trimEnd()] : ['<expression>', typed]
  const { type, text, value } = setup.run(name, source, evaluateTyped)
  print(`${flags.format === 'json' ? JSON.stringify({ type, text, value }) : text}\n`)
}
