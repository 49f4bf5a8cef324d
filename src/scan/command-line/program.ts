// Which code a list of arguments hands to an interpreter.
import { ALPHABET } from '../flow/alphabet.js'
import { mapHoles, pasted } from '../flow/text.js'
import { base64Decoded } from '../flow/transform.js'
import { LAUNCHERS, SHELLS, type LauncherModel, type Shell } from '../models/launchers.js'
import { Table } from '../models/model.js'
import { baseName } from '../paths.js'
import { Excerpt, HOLE } from './excerpt.js'
import { handedBy } from './launchers.js'
import { readPowerShellCall } from './powershell.js'
import { joinWindows, splitWindows, type Argument } from './windows.js'

export type { Shell }

/** One interpreter's share of a command. */
export interface Layer {
  readonly language: Shell
  /** As a message names it. */
  readonly name: string
  /** What the code can be. Undefined when it is read from standard input. */
  readonly code: readonly Excerpt[] | undefined
  /** The arguments that the code gets as values. */
  readonly values: readonly Argument[]
  /** cmd.exe is told to expand `!name!`. */
  readonly delays?: boolean
}

const shells = new Table(SHELLS)
const launchers = new Table(LAUNCHERS)

export function programName(path: string): string {
  return baseName(path)
    .toLowerCase()
    .replace(/\.exe$/, '')
}

/** Whether a shell can stand behind the program, as in `sudo sh -c`. */
export function isLauncher(name: string): boolean {
  return launchers.first(name) !== undefined
}

export function shellNamed(path: string): Shell | undefined {
  return shells.first(programName(path))?.language
}

export function layerOf(argv: readonly Argument[]): Layer | undefined {
  if (argv.length === 0) return undefined
  const name = programName(argv[0].value.text)
  if (launchers.first(name)?.takes === 'program') return launchedLayer(argv)
  if (isLauncher(name)) return handedLayer(name, argv.slice(1))
  return shellLayer(name.endsWith(HOLE) ? guessProgram(argv) : name, argv.slice(1), true)
}

function isPowerShellSwitch(argument: Argument | undefined): boolean {
  const text = argument?.value.text ?? ''
  return /^-(noprofile|nop|noninteractive|executionpolicy|encodedcommand)$/i.test(text)
}

const variableIn = ({ value }: Argument): string => value.holes.at(-1)?.origin.name ?? ''

const suggestsPowerShell = (program: Argument): boolean =>
  /powershell|pwsh/i.test(variableIn(program))

/** A program whose name is not known gives itself away by switches that only PowerShell has. */
function guessProgram([program, ...args]: readonly Argument[]): string {
  if (/comspec/i.test(variableIn(program))) return 'cmd'
  const telling = args.some(isPowerShellSwitch)
  const named =
    suggestsPowerShell(program) && args.some(({ value }) => /^-c(ommand)?$/i.test(value.text))
  return telling || named ? 'pwsh' : ''
}

/** Behind a launcher, a later switch may belong to a later program. */
function isHiddenPowerShell(argv: readonly Argument[]): boolean {
  return (
    isPowerShellSwitch(argv[1]) || (suggestsPowerShell(argv[0]) && guessProgram(argv) === 'pwsh')
  )
}

function launchedLayer(argv: readonly Argument[]): Layer | undefined {
  // After a word that may be another program, `powershell` may be its argument: `sudo snap install powershell`.
  let certain = true
  let launcher: LauncherModel | undefined
  for (let index = 0; index < argv.length; index++) {
    const { value, raw } = argv[index]
    const name = programName(value.text)
    const next = launchers.first(name)
    const isImage = /^[\w.:-]+\.\w+\/.*powershell$/.test(value.text)
    const isTitle =
      programName(argv[index - 1]?.value.text ?? '') === 'start' &&
      (raw?.text.startsWith('"') ?? /^$| /.test(value.text))
    // `start "PowerShell" pwsh -c` has a title, and `start "powershell" -c` is meant to have none.
    if (isTitle && !argv[index + 1]?.value.text.startsWith('-')) continue
    if (launcher?.onlyAsks?.test(value.text) && certain) return undefined
    if (launcher?.valued?.test(value.text)) index++
    else if (shells.first(name) && !isImage) return shellLayer(name, argv.slice(index + 1), certain)
    else if (next?.takes === 'program') launcher = next
    else if (next && certain) return handedLayer(name, argv.slice(index + 1))
    else if (certain && name.endsWith(HOLE) && isHiddenPowerShell(argv.slice(index)))
      return shellLayer('pwsh', argv.slice(index + 1), true)
    else
      certain &&=
        /^([-/]|\\\\|\w+=|\d)/.test(value.text) ||
        (launcher?.name === 'start' && (raw?.text.startsWith('"') ?? false))
  }
  return undefined
}

/** The code, or the command line, that a launcher is handed as text. */
function handedLayer(name: string, args: readonly Argument[]): Layer | undefined {
  const line = args.map(({ value }) => value.text).join(' ')
  const launcher = launchers.all(name).find(({ when }) => when?.test(line) ?? true)
  const code = launcher && handedBy(launcher, args)
  if (!code) return undefined
  const { language } = launcher
  if (!language) return code === 'input' ? undefined : layerOf(splitWindows(code))
  if (code === 'input') return { language, name, code: undefined, values: [] }
  // A machine that is asked for PowerShell by name is mostly Windows, where no sh reads the line.
  const isWindows = language === 'sh' && /^\S*(powershell|pwsh)(\.exe)?( |$)/i.test(code.text)
  const direct = isWindows ? layerOf(splitWindows(code)) : undefined
  return direct ?? { language, name, code: [code], values: [] }
}

function shellLayer(name: string, args: readonly Argument[], certain: boolean): Layer | undefined {
  const shell = shells.first(name)?.language
  if (shell === undefined) return undefined
  if (shell === 'powershell')
    return powerShellLayer(name === 'powershell' ? name : 'pwsh', args, certain)
  return shell === 'cmd' ? cmdLayer(args) : shLayer(name, args)
}

function powerShellLayer(
  program: 'powershell' | 'pwsh',
  args: readonly Argument[],
  certain: boolean,
): Layer | undefined {
  const { mode, index } = readPowerShellCall(
    program,
    args.map(({ value }) => value.text),
  )
  const layer = (name: string, code: Layer['code'], values: Layer['values'] = []): Layer => ({
    language: 'powershell',
    name,
    code,
    values,
  })
  if (mode === 'stdin') return layer(program, undefined)
  if (mode === 'file' || index >= args.length || (mode === 'implicit' && !certain)) return undefined
  if (mode === 'encoded') return layer(`${program} -EncodedCommand`, decoded(args[index].value))
  if (mode === 'command-with-args')
    return layer(`${program} -CommandWithArgs`, [args[index].value], args.slice(index + 1))
  // Every argument that follows is joined into the code.
  return layer(mode === 'implicit' ? program : `${program} -Command`, [
    Excerpt.join(
      args.slice(index).map(({ value }) => value),
      ' ',
    ),
  ])
}

function decoded(argument: Excerpt): Excerpt[] {
  const pastedAt = argument.holes.find(hole => hole.pastedAt)?.pastedAt
  // Whoever chooses the base64 chooses every character of the code.
  const encoded = mapHoles([argument.toText()], hole =>
    hole.decoded ? hole : { ...hole, chars: ALPHABET },
  )
  const code = base64Decoded(encoded, 'utf16')
  return (pastedAt ? pasted(code, pastedAt) : code).map(text =>
    Excerpt.of(text, argument.written()),
  )
}

function cmdLayer(args: readonly Argument[]): Layer {
  const index = args.findIndex(({ value }) => /^(\/[a-z](:\w+)?)*?\/\/?[ckr]/i.test(value.text))
  if (index < 0) return { language: 'cmd', name: 'cmd', code: undefined, values: [] }
  const first = args[index].raw ?? args[index].value
  const switchEnd = first.text.search(/\/[ckr]/i) + 2
  const joined = first.slice(switchEnd)
  const rest = args.slice(index + 1)
  const whole = rest.length === 1 && !rest[0].raw && joined.text === ''
  const code = whole
    ? rest[0].value
    : withoutOuterQuotes(
        joinWindows(joined.text ? [{ value: joined, raw: joined }, ...rest] : rest),
      )
  return {
    language: 'cmd',
    name: `cmd ${first.text.slice(switchEnd - 2, switchEnd).toLowerCase()}`,
    code: [code],
    values: [],
    delays: args.slice(0, index + 1).some(({ value }) => /\/v(?!:off)/i.test(value.text)),
  }
}

/** cmd drops the first and the last quote of its command, unless they are the only two and enclose a program's path. */
function withoutOuterQuotes(line: Excerpt): Excerpt {
  const last = line.text.lastIndexOf('"')
  if (
    !line.text.startsWith('"') ||
    /^"[a-z]:\\[^"&<>()@^|]*\.(exe|bat|cmd)"[^"]*$/i.test(line.text)
  )
    return line
  return last === 0 ? line.slice(1) : Excerpt.join([line.slice(1, last), line.slice(last + 1)])
}

function shLayer(name: string, args: readonly Argument[]): Layer | undefined {
  let takesCode = false
  let takesStdin = false
  let index = 0
  for (; index < args.length && /^[-+]/.test(args[index].value.text); index++) {
    const option = args[index].value.text
    takesCode ||= /^-[a-z]*c[a-z]*$/.test(option)
    takesStdin ||= /^-[a-z]*s[a-z]*$/.test(option)
    if (/^[-+][a-z]*[oO]$|^--(rcfile|init-file)$/.test(option)) index++
  }
  if (takesCode)
    return (
      args[index] && {
        language: 'sh',
        name: `${name} -c`,
        code: [args[index].value],
        values: args.slice(index + 2),
      }
    )
  return takesStdin || index >= args.length
    ? { language: 'sh', name, code: undefined, values: args.slice(index) }
    : undefined
}
