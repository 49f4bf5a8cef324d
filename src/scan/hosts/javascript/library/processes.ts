// Functions that start a process or type into one.
import {
  commandLineSinks,
  isShellProgram,
  programSinks,
  readsCodeFromStdin,
  shellSinks,
  type Launch,
} from '../../../command-line/index.js'
import { programName } from '../../../command-line/program.js'
import { assume } from '../../../engine/conditions.js'
import { isArray } from '../../../engine/heap.js'
import { join } from '../../../engine/join.js'
import {
  NOTHING,
  ofKind,
  opaque,
  TRUE,
  UNSURE,
  type Atom,
  type Value,
} from '../../../engine/value.js'
import type { Language, Sink, SinkKind } from '../../../flow/sink.js'
import {
  anyOf,
  concat,
  constant,
  constantOf,
  EMPTY,
  shapeOf,
  type Text,
  type Texts,
} from '../../../flow/text.js'
import { plainOutput } from '../../../models/outputs.js'
import { PROCESS } from '../../../models/javascript/names.js'
import { argument, textAt, type Call } from '../interpreter/context.js'
import { member, sequencesOf, storeMember } from '../interpreter/members.js'
import { Callers } from '../interpreter/run.js'
import { native, objectOf, originsIn, SPREAD, textsOf, UNDEFINED } from '../interpreter/values.js'
import { handOver } from './callbacks.js'
import type { Model } from './models.js'
import {
  defaultShell,
  lineOf,
  looksLikePowerShell,
  paired,
  readersOf,
  withShellNamed,
  wordsOf,
} from './shells.js'
import { inQuotes } from './text-functions.js'

type Argv = readonly Texts[]

const launchOf = ({ site }: Call): Launch => ({ host: 'javascript', site })
const option = (call: Call, options: Value, key: string): Value =>
  member(call.cx, options.filter(isOptions), key, call.site)
const report = ({ cx }: Call, sinks: readonly Sink[]): void =>
  sinks.forEach(sink => cx.run.report(sink))
const isOptions = (atom: Atom): boolean => atom.kind === 'object' && !atom.isArray

/** `(command, options?, callback?)`, always through a shell. */
export const throughShell = (call: Call): Value =>
  start(call, () => [[textAt(call, 0)]], argument(call, 1), TRUE)

/** `(file, args?, options?, callback?)`. */
export function direct(
  call: Call,
  programs: readonly Argv[] = [[textAt(call, 0)]],
  defaults: Value = NOTHING,
): Value {
  const second = argument(call, 1)
  const options = join(defaults, join(second.filter(isOptions), argument(call, 2)))
  for (const { input } of originsIn(argument(call, 0)))
    if (input instanceof Callers) call.cx.run.launchers.add(input)
  const lists = sequencesOf(
    call.cx,
    second.filter(atom => !isOptions(atom)),
    call.site,
  ).map(({ items }) => items)
  const commands = (): Argv[] => {
    const argumentLists = (lists.length > 0 ? lists : [[]]).map(items =>
      items
        .map(item => call.cx.store.latest(item))
        .filter(isPresent)
        .map(item => textsOf(call.cx, item)),
    )
    return programs.flatMap(program => paired(program, argumentLists))
  }
  return start(call, commands, options, NOTHING)
}

function isPresent(item: Value): boolean {
  return item.some(atom => atom.kind !== 'nullish' && atom.kind !== 'flag')
}

/** The first argument is a program and its first arguments, which are split at blanks but which no shell reads. */
export const splitting = (call: Call, defaults?: Value): Value =>
  direct(
    call,
    textAt(call, 0).map(line => wordsOf(line)),
    defaults,
  )

export function execa(defaults: Value, isCommand: boolean): Model {
  return call => {
    if (call.template)
      return start(call, () => [templateWords(call, call.template!.cooked)], defaults, NOTHING)
    const first = argument(call, 0)
    if (first.some(isOptions)) {
      const bound = (next: Call): Value => execa(join(defaults, first), isCommand)(next) ?? NOTHING
      return native(call.cx, {
        call: bound,
        member: key => (/^s(ync)?$/.test(key) ? native(call.cx, { call: bound }) : UNSURE),
      })
    }
    const hasShell = option(call, join(defaults, argument(call, 1)), 'shell').some(isShellChoice)
    return isCommand && !hasShell ? splitting(call, defaults) : direct(call, undefined, defaults)
  }
}

/** In execa's templates blanks part the words, an array is several, and quotes mean nothing. */
function templateWords(call: Call, around: readonly string[]): Texts[] {
  const words: Texts[] = []
  let isOpen = false
  const add = (texts: Texts, startsWord: boolean): void => {
    words.push(isOpen && !startsWord ? concat(words.pop() ?? constant(''), texts) : texts)
    isOpen = true
  }
  around.forEach((text, index) => {
    const value = index > 0 ? argument(call, index) : NOTHING
    const items =
      value.filter(isArray).length > 0
        ? sequencesOf(call.cx, value, call.site)[0].items
        : index > 0
          ? [value]
          : []
    items.forEach((item, position) => add(textsOf(call.cx, item), position > 0))
    text.split(/\s+/).forEach((word, position) => {
      if (position > 0) isOpen = false
      if (word !== '') add(constant(word), false)
    })
  })
  return words
}

export function startPty(call: Call): Value {
  direct(call)
  return typedInto(call, 'write', [textAt(call, 0)])
}

export function startTerminal(call: Call): Value {
  const [options, second, third] = [0, 1, 2].map(index => argument(call, index))
  const path = ofKind(join(option(call, options, 'shellPath'), second), 'data')
  if (path.length > 0)
    direct({ ...call, args: [path, join(option(call, options, 'shellArgs'), third)] })
  return typedInto(call, 'sendText', [textsOf(call.cx, path)])
}

function isShellChoice(atom: Atom): boolean {
  if (atom.kind !== 'data') return atom.kind === 'flag' && atom.truth
  return atom.is === 'string'
    ? constantOf(atom.texts) !== ''
    : /^process\.env\./.test(atom.name ?? '')
}

/** `commandsNow` gives what is run, as far as is known on the path. `fallback` is the `shell` option where none is given. */
function start(
  call: Call,
  commandsNow: () => readonly Argv[],
  options: Value,
  fallback: Value,
): Value {
  const { store } = call.cx
  const commands = commandsNow()
  const isVerbatim = option(call, options, 'windowsVerbatimArguments').some(
    atom => atom.kind === 'flag' && atom.truth,
  )
  const given = option(call, options, 'shell')
  const chosen = given.filter(isShellChoice)
  const shells = chosen.length > 0 ? chosen : fallback
  const mayBeDirect =
    fallback.length === 0 &&
    (chosen.length === 0 || given.some(atom => atom.kind !== 'unsure' && !isShellChoice(atom)))
  for (const argv of commands.filter(each => each.length > 0)) {
    // Node then quotes nothing, and the program splits the line itself.
    if (mayBeDirect && isVerbatim)
      report(
        call,
        commandLineSinks(
          lineOf([inQuotes(withShellNamed(argv)[0]), ...argv.slice(1)]),
          launchOf(call),
        ),
      )
    else if (mayBeDirect) runProgram(call, withShellNamed(argv))
  }
  for (const shell of shells) {
    // `shell: process.platform === 'win32'` also tells which shell.
    store.attempt(() => {
      assume(store, [shell], true)
      for (const argv of commandsNow().filter(each => each.length > 0))
        for (const line of lineOf(argv)) runLine(call, shell, line)
    })
  }
  const readers = commands
    .filter(argv => argv.length > 0)
    .flatMap(argv => readersOf(argv, shells.length > 0))
    .flatMap(argv => {
      // Where the program is only sometimes a shell, these arguments are likely those of the other times.
      const isAlwaysShell = argv[0].every(
        program => program.length === 0 || readsCodeFromStdin([[program], ...argv.slice(1)]),
      )
      const language = isAlwaysShell ? readsCodeFromStdin(argv) : undefined
      return language
        ? [{ language, name: `the standard input of ${nameOfProgram(argv[0], language)}` }]
        : []
    })
  const write = (writing: Call, input: Value): Value => {
    if (input.some(atom => atom.kind === 'data'))
      for (const { language, name } of readers)
        reportCode(writing, language, name, textsOf(call.cx, input))
    return UNDEFINED
  }
  write(call, option(call, options, 'input'))
  const child = finished(call, anyOf(commands.map(lineOf)))
  if (readers.length > 0) {
    const method = native(call.cx, { call: writing => write(writing, argument(writing, 0)) })
    storeMember(
      call.cx,
      child,
      'stdin',
      objectOf(call.cx, { write: method, end: method }),
      call.site,
    )
  }
  return child
}

function nameOfProgram(program: Texts, language: Language): string {
  return constantOf(program)?.replace(/^.*[/\\]/, '') ?? language
}

function runProgram(call: Call, argv: Argv): void {
  report(call, programSinks(argv, launchOf(call)))
  const isNode =
    /^(node|node\.exe)$/.test(constantOf(argv[0]) ?? '') ||
    argument(call, 0).some(atom => atom.kind === 'data' && atom.name === 'process.execPath')
  if (!isNode) return
  // Switches after the script's name are the script's own.
  const switches = argv.slice(1).map(each => constantOf(each) ?? '')
  const flag = switches.findIndex(
    each => !each.startsWith('-') || /^(-e|-p|--eval|--print)$/.test(each),
  )
  if (switches[flag]?.startsWith('-') && argv[flag + 2])
    reportCode(call, 'javascript', 'node --eval', argv[flag + 2], 'eval')
}

function runLine(call: Call, shell: Atom, line: Text): void {
  const named =
    shell.kind === 'data' ? shell.texts.filter(text => isShellProgram(String(text.at(-1)))) : []
  const guessed =
    shell.kind === 'data' && looksLikePowerShell(line) ? 'powershell' : defaultShell(call, line)
  const languages: Language[] =
    named.length > 0 ? named.map(program => readsCodeFromStdin([[program]]) ?? 'sh') : [guessed]
  for (const language of languages) reportCode(call, language, call.label, [line])
}

/** Code that an interpreter reads. A shell may start another. */
export function reportCode(
  call: Call,
  language: Language,
  name: string,
  code: Texts,
  kind: SinkKind = 'shell',
): void {
  if (language !== 'cmd' && language !== 'sh')
    return report(call, [{ kind, language, name, code, ...launchOf(call) }])
  const sinks = shellSinks(language, code, launchOf(call))
  const own = sinks.findLast(sink => sink.language === language)
  report(
    call,
    sinks.map(sink => (sink === own ? { ...sink, name } : sink)),
  )
}

function outputOf({ site }: Call, lines: Texts): Texts {
  return anyOf(
    lines.map(shapeOf).map(line => {
      const [, program = '', rest = ''] = /^([\w.-]+)(?: ([^|;&]*))?$/.exec(line) ?? []
      return plainOutput(programName(program), rest, site, "a program's output")
    }),
  )
}

/** Hands the program's output to the call's callbacks. What a synchronous call gives is that output too. */
export function finished(call: Call, lines: Texts = EMPTY): Value {
  const output = outputOf(call, lines)
  handOver(call, () => opaque(output))
  return opaque(output, PROCESS)
}

/** A terminal, whose method types code into its shell. */
function typedInto(call: Call, method: string, argv: Argv): Value {
  const language = readsCodeFromStdin(argv)
  const type = (typing: Call): Value =>
    method === 'write' && !language ? UNDEFINED : typeLine(typing, language)
  return objectOf(call.cx, {
    [method]: native(call.cx, { call: type }),
    [SPREAD]: opaque(outputOf(call, EMPTY)),
  })
}

export function typeLine(call: Call, language: Language | undefined): Value {
  for (const line of textAt(call, 0))
    reportCode(call, language ?? (looksLikePowerShell(line) ? 'powershell' : 'sh'), call.label, [
      line,
    ])
  return UNDEFINED
}
