import { expand, templateNames, type ExpandOptions } from '../../jobs/expand.js'
import { CliError } from '../exit.js'
import { inputName, isStandardStream, readText } from '../io/read.js'
import { writeAtomic } from '../io/write.js'
import { encodeOutput, type OutputFlags } from '../options/output.js'
import { Setup, type InputFlags } from '../options/setup.js'
import { warnOfTraps } from './warnings.js'

interface ExpandFlags extends InputFlags, OutputFlags, Pick<ExpandOptions, 'syntax' | 'escape'> {
  readonly delimiters?: string
  readonly list?: boolean
}

export async function runExpand(file: string | undefined, flags: ExpandFlags): Promise<void> {
  if (isStandardStream(file) && flags.vars?.includes('-'))
    throw new CliError('the template and --vars cannot both come from standard input')
  const own = {
    syntax: flags.syntax,
    escape: flags.escape,
    delimiters: delimitersOf(flags.delimiters),
  }
  const setup = await Setup.from(flags, 'as-spelled')
  const template = await readText(file, flags.encoding)
  if ((own.syntax ?? 'powershell') === 'powershell' && !own.delimiters)
    warnOfTraps(inputName(file), template.text, true, setup.options)
  const result = setup.run(inputName(file), template.text, (text, options) =>
    flags.list
      ? templateNames(text, { ...options, ...own })
          .map(name => `${name}\n`)
          .join('')
      : expand(text, { ...options, ...own }),
  )
  const keepsForm = !flags.list && !isStandardStream(flags.output)
  await writeAtomic(flags.output, encodeOutput(result, flags, keepsForm ? template : undefined))
}

function delimitersOf(flag: string | undefined): ExpandOptions['delimiters'] {
  if (flag === undefined) return undefined
  const [open, close = open, extra] = flag.trim().split(/\s+|(?<=.),(?=.)/)
  if (!open || extra !== undefined)
    throw new CliError(
      `--delimiters needs the opening and the closing mark, such as "{{ }}", not '${flag}'`,
    )
  return [open, close]
}
