// Which shell reads a command line, and how a line falls into words.
import { isShellProgram } from '../../../command-line/index.js'
import { shellNamed, type Shell } from '../../../command-line/program.js'
import { dataTexts } from '../../../engine/value.js'
import {
  anyOf,
  constant,
  constantOf,
  constantsOf,
  isHole,
  shapeOf,
  textOf,
  type Piece,
  type Text,
  type Texts,
} from '../../../flow/text.js'
import { joined } from '../../../flow/transform.js'
import type { Call } from '../interpreter/context.js'
import { platformOf } from './sources.js'

const ON_WINDOWS = [
  /\bpowershell\b|\.(?:exe|cmd|bat)\b|%[a-z]\w+%|\b[a-z]:\\|\bHK(?:CU|LM|CR|EY_)/i,
  /^\s*(?:cmd|start|wmic|taskkill|tasklist|reg|netsh|icacls|schtasks|sc|findstr|explorer|chcp|msiexec|setx|rundll32|xcopy|robocopy)\s/i,
]
const CMDLET = /(?:^|[;|({=]\s*)(?:[A-Z][a-z]+-[A-Z][A-Za-z]+\b|& ['"])|\$env:/m

function written(text: Text): string {
  return text.map(piece => (isHole(piece) ? 'x' : piece)).join('')
}

/** Node's own choice: cmd.exe on Windows and sh elsewhere. A test of the platform tells which, and failing that the command. */
export function defaultShell({ cx }: Call, line: Text): 'cmd' | 'sh' {
  const platforms = constantsOf(dataTexts(platformOf(cx)))
  if (platforms?.every(platform => platform === 'win32')) return 'cmd'
  if (platforms && !platforms.includes('win32')) return 'sh'
  return ON_WINDOWS.some(sign => sign.test(written(line))) ? 'cmd' : 'sh'
}

export function looksLikePowerShell(line: Text): boolean {
  return CMDLET.test(written(line))
}

/** Splits at the blanks in the constant parts. Quotes keep a word together and are dropped. */
export function wordsOf(line: Text, heedsQuotes = true): Texts[] {
  const words: Piece[][] = [[]]
  let isQuoted = false
  for (const piece of line) {
    for (const part of isHole(piece) ? [piece] : piece.split(/("|\s+)/)) {
      if (part === '"') isQuoted = heedsQuotes && !isQuoted
      else if (!isQuoted && !isHole(part) && /^\s/.test(part)) words.push([])
      else words[words.length - 1].push(part)
    }
  }
  return words.map(textOf).flatMap(word => (word.length > 0 ? [[word]] : []))
}

/** A program whose name is not known is taken for the shell whose switches it is given. */
export function withShellNamed([program, ...args]: readonly Texts[]): Texts[] {
  const switches = args.map(each => constantOf(each) ?? '')
  const guess = (text: Text): Texts => {
    const last = text.at(-1)
    if (last === undefined || !isHole(last)) return [text]
    if (switches.some(each => /^-(Command|EncodedCommand)$/i.test(each))) return constant('pwsh')
    if (switches.slice(0, 3).some(each => /^\/c$/i.test(each))) return constant('cmd')
    return /^-l?c$/.test(switches[0]) &&
      args.length === 2 &&
      (last.origin.trust === 'trusted' || /shell/i.test(last.origin.what))
      ? constant('sh')
      : [text]
  }
  return [anyOf(program.map(guess)), ...args]
}

const OWN_SWITCH: Readonly<Record<Shell, RegExp>> = {
  powershell: /^-(?:noprofile|noninteractive|executionpolicy|file|command|encodedcommand)$/i,
  cmd: /^\/[ck]$/i,
  sh: /^-l?c$/,
}

/** One condition as a rule picks both the program and its arguments, so a shell goes with the lists that have its switches. */
export function paired(
  [program, ...first]: readonly Texts[],
  lists: readonly Texts[][],
): Texts[][] {
  if (!program) return [...lists]
  const shells = program.map(text => shellNamed(shapeOf(text)))
  if (new Set(shells).size === 1) return lists.map(args => [program, ...first, ...args])
  return shells.flatMap((shell, index) => {
    const own = lists.filter(args =>
      args.some(arg => shell && OWN_SWITCH[shell].test(constantOf(arg) ?? '')),
    )
    return (own.length > 0 ? own : lists).map(args => [[program[index]], ...first, ...args])
  })
}

export function lineOf(argv: readonly Texts[]): Texts {
  return joined(argv, constant(' '))
}

/** The commands that may read what is written to a program: itself, and those that it runs as a shell. */
export function readersOf(argv: readonly Texts[], isLine: boolean): (readonly Texts[])[] {
  const isShell = isLine || argv[0].some(program => isShellProgram(shapeOf(program)))
  const spaced = (line: Text): Text =>
    line.map(piece => (isHole(piece) ? piece : piece.replace(/&&|;/g, ' $& ')))
  const words = isShell
    ? lineOf(argv).map(line => wordsOf(spaced(line), isLine && !/^\s*cmd\b/i.test(shapeOf(line))))
    : []
  const commands = words.flatMap(line => {
    const parts: Texts[][] = [[]]
    for (const word of line) {
      const shape = shapeOf(word[0])
      const starts =
        /^(?:\/[ck]|-l?c)$/i.test(shape) &&
        /(?:cmd|\b(?:ba|z)?sh|…)(?:\.exe)?$/i.test(shapeOf(parts.at(-1)![0]?.[0] ?? []))
      if (starts) parts.pop()
      if (starts || /^(?:&&?|\|\||;)$/.test(shape)) parts.push([])
      else parts.at(-1)!.push(word)
    }
    return isLine || parts.length > 1 || parts[0].length < line.length ? parts : []
  })
  return [...(isLine ? [] : [argv]), ...commands].filter(command => command.length > 0)
}
