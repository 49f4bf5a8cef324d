import { evaluateTyped } from '../../jobs/evaluate.js'
import { OptionError } from '../../sandbox/options.js'
import { NoiexError } from '../../text/error.js'
import { inputName, readText } from '../io/read.js'
import { print } from '../io/terminal.js'
import { payForEscapes, printAsJson } from '../json-output.js'
import { Setup, type SandboxFlags } from '../options/setup.js'
import { warnOfTraps } from './warnings.js'

// Arithmetic with an operator that only calc has. PowerShell would take 2^3 for the name of a command.
const CALC_ONLY = /^(?=.*[\^×÷−])[-+*/%^×÷−\d.() ]+$/

export async function runEval(
  words: readonly string[],
  flags: SandboxFlags & { readonly format: 'text' | 'json' },
): Promise<void> {
  const setup = await Setup.from(flags, 'by-value')
  const typed = words.join(' ')
  const [name, source] =
    words.length === 0 || typed === '-'
      ? [inputName('-'), (await readText('-')).text.trimEnd()]
      : ['<expression>', typed]
  const { type, text, value } = setup.run(name, source, (source, options) => {
    warnOfTraps(name, source, false, options)
    try {
      const result = evaluateTyped(source, options)
      if (flags.format === 'json') payForEscapes(result.value, options)
      return result
    } catch (error) {
      throw error instanceof NoiexError &&
        CALC_ONLY.test(source) &&
        !options.lang &&
        !options.profile
        ? pointToCalc(error)
        : error
    }
  })
  if (flags.format === 'json') printAsJson({ type, text, value })
  else print(`${text}\n`)
}

function pointToCalc(error: NoiexError): NoiexError {
  if (error instanceof OptionError) return error
  const message = `${error.message}; ^ × ÷ and − are not PowerShell: write [math]::Pow(2, 3), or use noiex calc`
  return new NoiexError(error.code, message, error, error.length)
}
