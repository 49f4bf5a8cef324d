// The code that a text is, parsed with a stand-in for each hole, and the place where each hole lands.
import type {
  AssignmentStatement,
  Command,
  Node,
  VariableExpression,
} from '../../../powershell/ast.js'
import { isText, quotingAt, type Quoting } from '../../../powershell/context.js'
import { parse } from '../../../powershell/parse.js'
import type { Span } from '../../../text/position.js'
import { namesManyWords, namesPowerShellCommand } from '../commands.js'
import { calleeOf, Script, stringOf, unwrapped } from '../syntax.js'
import { contentsOf } from './contents.js'
import {
  doubledIn,
  isAppending,
  isHole,
  listedIn,
  piecesAssigned,
  stepsOf,
  type Hole,
  type Piece,
} from './pieces.js'
import type { Variables } from './variables.js'

/** Its span is that of the stand-in. */
export interface Landing extends Span, Quoting {
  readonly hole: Hole
  /** It is all of a word, or of an operand. */
  readonly isAlone: boolean
  /** No word can stand here, so the stand-in is a variable. */
  readonly isOperand: boolean
  /** The file puts quotes, options or other syntax in it, on purpose. */
  readonly holdsSyntax: boolean
}

export interface Code {
  readonly script: Script
  readonly pieces: readonly Piece[]
  readonly landings: readonly Landing[]
  /** The assignments that it was read from, by the variable that was followed to each. */
  readonly followed: ReadonlyMap<Node, AssignmentStatement>
}

export const STAND_IN = /noiexhole(\d+)x/
export const MAX_PIECES = 400
const MAX_ROUNDS = 100

const SYNTAX: Readonly<Record<string, RegExp>> = { single: /['\u2018-\u201b]/, double: /["`$]/ }
const BARE_SYNTAX = /[\s'"`$;|,(){}[\]@<>&]|^-/

/** Picks the assignment to follow for a variable. By default there must be only one. */
type Choose = (read: VariableExpression) => AssignmentStatement | undefined

/** Follows each variable that holds syntax back to its assignment. One that holds a plain value stays a hole. `expand` takes apart any other hole that does. */
export function readCode(
  variables: Variables,
  pieces: readonly Piece[],
  choose: Choose = read => variables.onlyAssignmentOf(read),
  expand?: (hole: Hole) => Piece[] | undefined,
): Code | undefined {
  const followed = new Map<Node, AssignmentStatement>()
  const follow = (hole: Hole): Piece[] | undefined => {
    const chosen = hole.variable && choose(hole.variable)
    if (chosen) followed.set(hole.variable!, chosen)
    return chosen ? piecesAssigned(variables, chosen, hole) : expand?.(hole)
  }
  const following = (isWanted: (hole: Hole) => boolean): Piece[] | undefined => {
    const found = pieces.map(piece =>
      isHole(piece) && isWanted(piece) ? follow(piece) : undefined,
    )
    return found.some(Boolean) ? pieces.flatMap((piece, index) => found[index] ?? piece) : undefined
  }
  for (let round = 0; round < MAX_ROUNDS && pieces.length < MAX_PIECES; round++) {
    const appended = following(hole => hole.beforeAppended !== undefined)
    const code = appended
      ? undefined
      : parseWithStandIns(pieces, (hole, context) => holdsSyntax(variables, hole, context))
    const next =
      appended ??
      following(hole =>
        code
          ? code.landings.some(landing => landing.hole === hole && landing.holdsSyntax)
          : holdsSyntax(variables, hole, ''),
      )
    const joined = next
      ? undefined
      : code?.landings.find(landing => startsWord(variables, code.script, landing))
    if (!next && !joined) return code && { ...code, pieces, followed }
    pieces = next ?? pieces.flatMap(piece => (piece === joined!.hole ? [' ', piece] : piece))
  }
  return undefined
}

/** Whether a hole that touches the word before it brings its own space, as in `$tool + $arguments`. */
function startsWord(
  variables: Variables,
  { text }: Script,
  { hole, start, context }: Landing,
): boolean {
  const steps =
    /^(?:bare-argument|command-name)$/.test(context) &&
    /\S/.test(text.charAt(start - 1)) &&
    stepsOf(variables, hole)
  const firsts = [...(steps || [])].flatMap(
    ([assignment, pieces]) => pieces.at(isAppending(assignment, pieces) ? 1 : 0) ?? [],
  )
  return firsts.length > 0 && firsts.every(first => !isHole(first) && /^\s/.test(first))
}

export function parseWithStandIns<Item extends object>(
  pieces: readonly (string | Item)[],
  holdsSyntax: (hole: Item, context: string) => boolean,
): { script: Script; landings: (Omit<Landing, 'hole'> & { hole: Item })[] } | undefined {
  if (
    pieces.length > MAX_PIECES ||
    pieces.some(piece => typeof piece === 'string' && STAND_IN.test(piece))
  )
    return undefined
  const operands = new Set<number>()
  for (;;) {
    const spans: (Span & { hole: Item; isOperand: boolean })[] = []
    let text = ''
    for (const piece of pieces) {
      const start = text.length
      const isOperand = operands.has(spans.length)
      text += typeof piece === 'string' ? piece : `${isOperand ? '$' : ''}noiexhole${spans.length}x`
      if (typeof piece !== 'string') spans.push({ start, end: text.length, hole: piece, isOperand })
    }
    const parsed = parse(text)
    const [error] = parsed.errors
    if (!error) {
      const landings = spans.map(span => {
        const quoting = quotingAt(text, parsed, span.start)
        const isAlone = quoting.node.start === span.start && quoting.node.end === span.end
        return {
          ...span,
          ...quoting,
          isAlone,
          holdsSyntax: holdsSyntax(span.hole, quoting.context),
        }
      })
      return { script: new Script(text, parsed), landings }
    }
    const blamed = spans.findIndex(
      ({ start, end }) => end > error.start && text.slice(error.end, start).trim() === '',
    )
    if (blamed < 0 || operands.has(blamed)) return undefined
    operands.add(blamed)
  }
}

/** A hole's expression, less what only writes it as code: doubled apostrophes, or the commas of a list. */
export function valueIn(node: Node, context: string): Node {
  const whole = unwrapped(node)
  return unwrapped(
    (context === 'single-quoted' && doubledIn(whole)) ||
      (context === 'bare-argument' && listedIn(whole)) ||
      whole,
  )
}

function holdsSyntax(variables: Variables, { node }: Hole, context: string): boolean {
  const subject = valueIn(node, context)
  const pattern = SYNTAX[context.split('-')[0]] ?? BARE_SYNTAX
  const { constants, isKnown } = contentsOf(variables, subject)
  const isOptional = pattern === BARE_SYNTAX && isKnown && constants.includes('')
  return isOptional || constants.some(text => pattern.test(text))
}

const PROGRAM_HINT =
  /exe(?!c)|tool|bin|installer|program|msbuild|nuget|dotnet|docker|python|java|terraform|kubectl|git(?:_?path)?\W*$|\.(?:cmd|bat|sh)$/i

/** Whether a command is PowerShell's own, or a program. Undefined for a hole that gives no hint, and a function that has only `$args`. */
export function kindOf(
  variables: Variables,
  { script, landings }: Code,
  command: Command,
): 'powershell' | 'program' | undefined {
  const [name, ...rest] = command.commandElements
  const last = landings.findLast(({ node }) => node === name)
  const callee = calleeOf(command)
  if (namesPowerShellCommand(callee)) return 'powershell'
  if (isText(name) && !/noiexhole\d+x$/.test(callee) && callee !== '') {
    const own = variables.functionNamed(callee)
    if (!own) return 'program'
    return own.parameters.length > 0 || own.body.paramBlock ? 'powershell' : undefined
  }
  const hints = last
    ? [variables.script.textOf(last.hole.node), ...contentsOf(variables, last.hole.node).constants]
    : [script.textOf(name)]
  if (
    hints.some(
      hint => namesPowerShellCommand(hint) || /^\$.*(?:script|ps1|cmdlet|function)/i.test(hint),
    )
  )
    return 'powershell'
  const isProgram =
    hints.some(hint => PROGRAM_HINT.test(hint)) ||
    rest.some(node => /^(?:--|\/)\w/.test(script.textOf(node)))
  return isProgram ? 'program' : undefined
}

const PROGRAM_NAME =
  /(?:(?:exe|executable|bin|binary|tool|program|installer|cli|file)_?(?:path|name|location)?|script_?(?:path|name|location)|fullname|(?:cmdlet|function)_?name|cmdlet)\d*\W*$/i
export const COMPARISON = /^-c?(?:eq|ne|[gl][te]|(?:not)?(?:like|match|contains))$/

/** Without a sign that it is a program, a value that starts a statement may be any code. */
export function namesProgram(
  variables: Variables,
  { script }: Code,
  { hole, node }: Landing,
  command: Command,
): boolean {
  const next = script.textOf(command.commandElements.at(1) ?? { start: 0, end: 0 })
  if (/^(?:[-+*/%=]|-f)$/.test(next) || COMPARISON.test(next)) return false
  const word = stringOf(node) ?? script.textOf(node)
  if (word.replace(STAND_IN, '') !== '') return /[\\/]|^\w+-|\.(?:exe|ps1|cmd|bat)$/i.test(word)
  const source = variables.script.textOf(hole.node)
  const { constants, isKnown } = contentsOf(variables, hole.node)
  if (
    isKnown ||
    PROGRAM_NAME.test(source) ||
    constants.some(text => /\.(?:exe|ps1|cmd|bat|sh)$/i.test(text))
  )
    return true
  const isOption = /^(?:--?|[/@])?[a-z]/i.test(next) && !next.startsWith('noiexhole')
  return (
    next !== '' &&
    (/path\W*$/i.test(source) || (isOption && !namesManyWords(source) && !/sudo/i.test(source)))
  )
}

/** Whether the hole is meant to be several words of a command. */
export function isManyWords(
  variables: Variables,
  code: Code,
  { hole, node, holdsSyntax, context, isAlone }: Landing,
): boolean {
  if (context !== 'bare-argument' || holdsSyntax || !isAlone)
    return context === 'bare-argument' && holdsSyntax
  if (namesManyWords(variables.script.textOf(hole.node).replace(/\.(?:trim|tostring)\(\)/i, '')))
    return true
  const command = code.script.parentOf(node)
  if (command?.kind !== 'Command') return false
  const options = command.commandElements
    .filter(({ start }) => start < node.start)
    .map(word => code.script.text[word.start] === '-')
  if (options.at(-1)) return false
  // After `-Name value`, one of PowerShell's commands is seldom given a value with no name. A program is often given `$files`.
  return kindOf(variables, code, command) === 'powershell'
    ? options.includes(true)
    : /(?:[^su]s|string|line|list)\W*$/i.test(variables.script.textOf(hole.node))
}
