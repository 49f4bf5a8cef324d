// Where the code must stay text, each value is escaped for the place where it lands.
import type { Command, Node } from '../../../powershell/ast.js'
import { isText } from '../../../powershell/context.js'
import type { Edit } from '../../../text/edit.js'
import { holesOf } from '../../flow/text.js'
import type { Flow } from '../../rule.js'
import { runsText } from '../commands.js'
import { AS_TEXT, NOT_EXPANDED, ONE_ARGUMENT, type Rewrite } from '../fix.js'
import { clashing, distinct, holds, replacing } from '../spans.js'
import { canNest } from '../strings.js'
import { calleeOf, unwrapped } from '../syntax.js'
import {
  isManyWords,
  kindOf,
  namesProgram,
  STAND_IN,
  valueIn,
  type Code,
  type Landing,
} from './code.js'
import { contentsOf } from './contents.js'
import { isValuePlace, ONE_NAME, operand } from './literal.js'
import { unusedOf } from './moving.js'
import { SEES_ESCAPES, type Paths } from './paths.js'
import { doubledIn } from './pieces.js'
import { nameOf, type Variables } from './variables.js'
import { holdsOnlyWords, SPLIT, wordsOf } from './words.js'

// Unlike CodeGeneration's methods, -replace keeps a list a list and works in Constrained Language mode.
const SINGLE = String.raw`-replace '[''\u2018-\u201b]', '$0$0'`
const DOUBLE = "-replace '[\"`$\\u201c-\\u201e]', '`$0'"
const BARE = "-replace '^-|[^\\w\\\\/.:-]', '`$0'"
const MEMBERS = String.raw`-replace '[^\w.]'`
const NAME = String.raw`-replace '[^\w:-]'`
const COMMENT = String.raw`-replace '[\r\n]', ' '`

export function escaped(variables: Variables, paths: Paths | undefined): Rewrite | undefined {
  if (!paths) return undefined
  const { codes } = paths
  const caveats = new Set(paths.caveats)
  const edits: Edit[] = []
  for (const code of codes) {
    for (const landing of code.landings) {
      if (contentsOf(variables, landing.hole.node).isKnown) continue
      const edit = escapeAt(variables, code, landing, caveats)
      if (!edit) return undefined
      edits.push(edit)
    }
  }
  if (edits.length === 0 || clashing(edits).length > 0) return undefined
  if (caveats.has(ONE_ARGUMENT) && isUsedAsValue(variables, paths)) return undefined
  const followed = codes.flatMap(code => [...code.followed])
  const assignments = new Set(followed.map(([, assignment]) => assignment))
  if (
    unusedOf(
      variables,
      assignments,
      followed.map(([read]) => read),
    ).size < assignments.size
  )
    caveats.add(SEES_ESCAPES)
  return {
    edits: distinct(edits),
    help: 'escape each value for the place where it lands',
    caveats: [...caveats],
  }
}

const SHOWS_OR_RUNS =
  /write|log|trace|echo|out-|add-content|show|print|debug|verbose|info|^iex$|^invoke-expression$/

/** Whether another command is given one of the variables too, and would be given the backticks. */
function isUsedAsValue(variables: Variables, { reads }: Paths): boolean {
  const { script } = variables
  const takerOf = (read: Node) => calleeOf(script.commandGiven(read))
  const takers = new Set(['', ...[...reads].map(takerOf)])
  const definitionsOf = (read: Node) =>
    read.kind === 'VariableExpression' ? variables.definitionsOf(read) : []
  const definitions = new Set([...reads].flatMap(definitionsOf))
  return [...new Set([...reads].map(nameOf))]
    .flatMap(name => variables.mentionsOf(name ?? ''))
    .filter(other => !takers.has(takerOf(other)) && !SHOWS_OR_RUNS.test(takerOf(other)))
    .some(other => definitionsOf(other).some(definition => definitions.has(definition)))
}

function escapeAt(
  variables: Variables,
  code: Code,
  landing: Landing,
  caveats: Set<string>,
): Edit | undefined {
  const { script } = variables
  const { hole, node, context } = landing
  const parent = code.script.parentOf(node)
  const command = code.script.commandGiven(node)
  const isMany = isManyWords(variables, code, landing)
  const canSplit =
    landing.isAlone &&
    parent === command &&
    kindOf(variables, code, command!) === 'program' &&
    holdsOnlyWords(variables, hole.node)
  const isRefused =
    (isMany ? !canSplit : landing.holdsSyntax) ||
    (landing.namesCommand &&
      (parent?.kind !== 'Command' || !namesProgram(variables, code, landing, parent))) ||
    (hole.isQuotedList &&
      context !== (hole.separator[0] === '"' ? 'double-quoted' : 'single-quoted')) ||
    landing.nested ||
    runsText(command) ||
    hole.beforeAppended !== undefined ||
    code.script.text[landing.start - 1] === '`'
  if (isRefused) return undefined
  if (!hole.isExact) caveats.add(AS_TEXT)
  const subject = valueIn(hole.node, context)
  const source = script.textOf(subject)
  const value = /Statement$/.test(subject.kind) ? `$(${source})` : operand(source)
  const isInString = script.parentOf(hole.node)?.kind === 'ExpandableStringExpression'
  const edit = (expression: string, before = '', after = ''): Edit | undefined => {
    if (!isInString && !before) return replacing(hole.node, `(${expression})`)
    if (!canNest(expression)) return undefined
    const inString = `${before}$(${expression})${after}`
    return replacing(hole.node, isInString ? inString : `"${inString}"`)
  }

  if (isMany) {
    caveats.add(SPLIT).add(ONE_ARGUMENT)
    return edit(`(${wordsOf(value)} ${BARE}) -join ' '`)
  }
  if (landing.namesCommand) caveats.add(ONE_NAME)
  if (context === 'command-name') {
    if (landing.start > node.start) return edit(`${value} ${BARE}`)
    // The rest of the path must come inside the quotes too.
    const rest = code.script.text.slice(landing.end, node.end)
    const isBeside =
      /^[\w\\/.-]*$/.test(rest) &&
      !STAND_IN.test(rest) &&
      (rest === '' || (isInString && script.text.startsWith(rest, hole.node.end)))
    const call = (parent as Command).invocationOperator ? '' : '& '
    const quoted = isBeside ? edit(`${value} ${SINGLE}`, `${call}'`, `${rest}'`) : undefined
    return quoted && { ...quoted, end: quoted.end + rest.length }
  }
  if (context === 'line-comment') return edit(`${value} ${COMMENT}`)
  if (context === 'single-quoted') return edit(`${value} ${SINGLE}`)
  if (context === 'double-quoted' || context === 'double-here') {
    // A string that is given to no command is how people fill in a template.
    if (!command) caveats.add(NOT_EXPANDED)
    return isText(node) ? edit(`${value} ${DOUBLE}`) : undefined
  }
  if (isNamePlace(variables, code, landing)) {
    caveats.add('the value can now hold only a name')
    return edit(`${value} ${NAME}`)
  }
  const isMember = parent?.kind === 'MemberExpression' && parent.member === node
  caveats.add(isMember ? 'the value can now hold only names and dots' : ONE_ARGUMENT)
  if (
    parent?.kind === 'CommandParameter' &&
    node.kind === 'VariableExpression' &&
    node.start === landing.start - 1
  )
    return edit(`[bool]::Parse(${value})`)
  if (isMember) return edit(`${value} ${MEMBERS}`)
  if (context === 'bare-argument' || parent?.kind === 'UsingStatement')
    return edit(
      subject === unwrapped(hole.node)
        ? `${value} ${BARE}`
        : `(${value} ${BARE}) -join '${hole.separator}'`,
    )
  return landing.isOperand && isValuePlace(code.script, landing)
    ? edit(`${value} ${SINGLE}`, "'", "'")
    : undefined
}

/** The name of a function, or of a cmdlet's parameter that is given a value. */
function isNamePlace(variables: Variables, code: Code, { node, end }: Landing): boolean {
  const parent = code.script.parentOf(node)
  if (node.kind === 'FunctionDefinition') return true
  if (node.kind !== 'CommandParameter' || parent?.kind !== 'Command') return false
  const next = parent.commandElements.find(({ start }) => start > end)
  const hasValue =
    node.argument !== null || (next !== undefined && next.kind !== 'CommandParameter')
  return hasValue && kindOf(variables, code, parent) === 'powershell'
}

/** Makes each doubling of `'` on the way to the sink double the four typographic quotes too. */
export function completedEscapes(
  variables: Variables,
  { sink, leak }: Flow,
  path: string,
): Rewrite | undefined {
  const { script } = variables
  if (sink.language !== 'powershell' || leak.place !== 'single-quoted') return undefined
  // One finding stands for every value that reaches its sink.
  const sites = holesOf(sink.code).flatMap(({ defence }) =>
    defence?.site.file.path === path ? defence.site : [],
  )
  const doublings =
    sites.length > 0
      ? script.nodes.filter(
          node => doubledIn(node) && sites.some(site => site.end === node.end && holds(node, site)),
        )
      : []
  const isText = (node: Node) =>
    node.kind === 'BinaryExpression' ||
    variables.typeOf(doubledIn(node)!) === 'string' ||
    script.parentOf(script.wrapped(node))?.kind === 'ExpandableStringExpression'
  if (doublings.length === 0) return undefined
  return {
    edits: doublings.map(node => {
      const text = `${script.textOf(doubledIn(node)!)} ${SINGLE}`
      const isBare =
        node.kind === 'BinaryExpression' || script.parentOf(node)?.kind === 'CommandExpression'
      return replacing(node, isBare ? text : `(${text})`)
    }),
    help: 'double all five single quotes, and not only the apostrophe',
    caveats: doublings.every(isText)
      ? []
      : ['a value that is not a string now becomes one, or a list of them'],
  }
}
