// What powershell.exe and pwsh make of their arguments.
import { HOLE } from './excerpt.js'

type Meaning = 'flag' | 'value' | 'command' | 'command-with-args' | 'encoded' | 'file'

/** Each switch, with the shortest prefix that names it. The first that fits wins. */
const SWITCHES: readonly (readonly [name: string, shortest: string, meaning: Meaning])[] = [
  ['command', 'c', 'command'],
  ['commandwithargs', 'commandwithargs', 'command-with-args'],
  ['cwa', 'cwa', 'command-with-args'],
  ['encodedcommand', 'e', 'encoded'],
  ['ec', 'ec', 'encoded'],
  ['file', 'f', 'file'],
  ['configurationname', 'config', 'value'],
  ['configurationfile', 'configurationfile', 'value'],
  ['custompipename', 'cus', 'value'],
  ['encodedarguments', 'encodeda', 'value'],
  ['ea', 'ea', 'value'],
  ['executionpolicy', 'ex', 'value'],
  ['ep', 'ep', 'value'],
  ['inputformat', 'inp', 'value'],
  ['if', 'if', 'value'],
  ['outputformat', 'o', 'value'],
  ['of', 'of', 'value'],
  ['psconsolefile', 'psc', 'value'],
  ['settingsfile', 'settings', 'value'],
  ['version', 'v', 'value'],
  ['windowstyle', 'w', 'value'],
  ['workingdirectory', 'wo', 'value'],
  ['wd', 'wd', 'value'],
  ['interactive', 'i', 'flag'],
  ['login', 'l', 'flag'],
  ['mta', 'mta', 'flag'],
  ['sta', 'sta', 'flag'],
  ['noexit', 'noe', 'flag'],
  ['nologo', 'nol', 'flag'],
  ['noninteractive', 'noni', 'flag'],
  ['noprofile', 'nop', 'flag'],
]

export interface PowerShellCall {
  /** `implicit` is a command that no switch announces. `stdin` is `-` or nothing at all. */
  readonly mode: Exclude<Meaning, 'flag' | 'value'> | 'implicit' | 'stdin'
  /** The argument at which the code or the file's name stands. */
  readonly index: number
}

/** A bare argument is a command to Windows PowerShell, and a file to pwsh. */
export function readPowerShellCall(
  program: 'powershell' | 'pwsh',
  args: readonly string[],
): PowerShellCall {
  for (let index = 0; index < args.length; index++) {
    const meaning = meaningOf(args[index])
    if (meaning === 'value') index++
    else if (meaning === undefined) {
      if (args[index] === '-') break
      if (program === 'pwsh' && standsForOptions(args, index)) continue
      if (args[index] !== '' && !/^-[a-z-]/i.test(args[index]))
        return { mode: program === 'pwsh' ? 'file' : 'implicit', index }
    } else if (meaning !== 'flag')
      return { mode: args[index + 1] === '-' ? 'stdin' : meaning, index: index + 1 }
  }
  return { mode: 'stdin', index: args.length }
}

/** As in `pwsh $options -Command $code`. A script would seldom be given a parameter of that name. */
function standsForOptions(args: readonly string[], index: number): boolean {
  if (args[index] !== HOLE) return false
  const next = args
    .slice(index)
    .find(argument => argument !== HOLE && meaningOf(argument) !== 'flag')
  return /^-(?:c|command|enc\w*)$/i.test(next ?? '')
}

function meaningOf(argument: string): Meaning | undefined {
  const typed = /^\s*(?:[-\u2013-\u2015]{1,2}|\/)([a-z]+)\s*$/i.exec(argument)?.[1].toLowerCase()
  if (typed === undefined) return undefined
  return SWITCHES.find(
    ([name, shortest]) => typed.startsWith(shortest) && name.startsWith(typed),
  )?.[2]
}
