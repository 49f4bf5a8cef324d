// The texts that can reach a place, by every way that the file builds them. They serve to escape values where they are.
import type { AssignmentStatement, Node, VariableExpression } from '../../../powershell/ast.js'
import { isText } from '../../../powershell/context.js'
import { holesOf, type Texts } from '../../flow/text.js'
import { holds } from '../spans.js'
import { calleeOf, stringOf, unwrapped } from '../syntax.js'
import { MAX_PIECES, readCode, type Code } from './code.js'
import { contentsOf } from './contents.js'
import { originsOf } from './origins.js'
import { formatted, isHole, piecesOf, type Hole, type Piece } from './pieces.js'
import { nameOf, targetOf, type Variables } from './variables.js'

const MAX_PATHS = 40
const MAX_REPLACEMENTS = 30

export interface Paths {
  readonly codes: readonly Code[]
  /** The variables that were followed. */
  readonly reads: ReadonlySet<Node>
  readonly caveats: readonly string[]
}

/** Enough of them to have every assignment and every branch in one. `seen` is what the analysis saw there. */
export function pathsTo(variables: Variables, text: Node, seen: Texts): Paths | undefined {
  const caveats = new Set<string>()
  const reads = new Set<Node>()
  const taken = new Map<Node, number>()
  const leastTaken = <Choice extends Node>(choices: readonly Choice[]): Choice => {
    for (const choice of choices) taken.set(choice, taken.get(choice) ?? 0)
    const chosen = choices.reduce((best, next) =>
      taken.get(next)! <= taken.get(best)! ? next : best,
    )
    taken.set(chosen, taken.get(chosen)! + 1)
    return chosen
  }
  let onPath = new Set<Node>()
  const choose = (read: VariableExpression) => {
    const certain = variables.assignmentsOf(read)
    const all = certain ?? variables.definitionsOf(read)
    if (!all.every(node => isPlainAssignment(variables, node))) return undefined
    // Without a first value, a loop that appends would be followed for ever.
    const assignments = certain ?? all.filter(node => !onPath.has(node) || node.operator === '=')
    if (assignments.length === 0) return undefined
    if (!certain)
      caveats.add(
        'a variable from outside the function is taken to hold what this file assigns to it',
      )
    const chosen = leastTaken(assignments)
    onPath.add(chosen)
    reads.add(read)
    return chosen
  }
  const expand = (hole: Hole): Piece[] | undefined => {
    const node = hole.list ?? hole.variable ?? unwrapped(hole.node)
    const definitions = node.kind === 'VariableExpression' ? variables.definitionsOf(node) : []
    if (hole.beforeAppended !== undefined && definitions.every(other => onPath.has(other)))
      return ['']
    if (definitions.some(definition => isEntry(definition, seen))) return undefined
    const origins = originsOf(variables, node)
    // Where one origin holds syntax, another that shows nothing of itself may do so too.
    if (origins.some(origin => isOpaque(variables, origin))) return undefined
    const pieces =
      gathered(variables, node, hole) ??
      filledIn(variables, node) ??
      (origins.length > 0 ? piecesOf(variables, leastTaken(origins), hole.separator) : undefined)
    if (!pieces) return undefined
    caveats.add(SEES_ESCAPES)
    reads.add(node)
    return [...pieces, hole.beforeAppended ?? '']
  }
  const codes: Code[] = []
  while (codes.length < MAX_PATHS) {
    onPath = new Set()
    const code = readCode(variables, piecesOf(variables, text), choose, expand)
    if (!code) return undefined
    codes.push(code)
    if (![...taken.values()].includes(0)) return { codes, reads, caveats: [...caveats] }
  }
  return undefined
}

export const SEES_ESCAPES = 'whatever else reads the text now sees the escapes'

function isOpaque(variables: Variables, node: Node): boolean {
  const { constants, isKnown } = contentsOf(variables, node)
  return !isKnown && constants.length === 0
}

/** A parameter that callers out of sight may give. */
function isEntry(definition: Node, seen: Texts): boolean {
  return (
    definition.kind === 'Parameter' &&
    holesOf(seen).some(({ origin }) => origin.site && holds(definition, origin.site))
  )
}

function isPlainAssignment({ script }: Variables, node: Node): node is AssignmentStatement {
  return (
    node.kind === 'AssignmentStatement' &&
    /^\+?=$/.test(node.operator) &&
    targetOf(node).kind === 'VariableExpression' &&
    script.isStatement(node)
  )
}

/** All that is added to a StringBuilder or a list, in the order of the file. */
function gathered(variables: Variables, node: Node, hole: Hole): Piece[] | undefined {
  const read =
    node.kind === 'InvokeMemberExpression' && calleeOf(node) === 'tostring' ? node.expression : node
  if (read.kind !== 'VariableExpression') return undefined
  const definitions = variables.definitionsOf(read).toSorted((a, b) => a.start - b.start)
  const additions = definitions.filter(other => other.kind === 'InvokeMemberExpression')
  const pieces = additions.map(addition => {
    const method = calleeOf(addition)
    const [first, second] = addition.arguments
    const added =
      method === 'appendformat'
        ? formatted(variables, addition)
        : /^(?:add|append(?:line)?)$/.test(method) && !second
          ? first
            ? piecesOf(variables, first)
            : []
          : undefined
    return (
      added && [...added, method === 'appendline' ? '\n' : method === 'add' ? hole.separator : '']
    )
  })
  const isChained = additions.some(
    addition => variables.script.parentOf(addition)?.kind === 'InvokeMemberExpression',
  )
  const startsEmpty = definitions.every(
    other =>
      other.kind === 'InvokeMemberExpression' ||
      (other.kind === 'AssignmentStatement' &&
        /^[^'"$]*$/.test(variables.script.textOf(other.right))),
  )
  return additions.length > 0 && startsEmpty && !isChained && pieces.every(Boolean)
    ? pieces.flatMap(added => added!)
    : undefined
}

/** `$template.Replace('NAME', $x)`. `-replace` is left alone, since it reads `$'` in the value. */
function filledIn(variables: Variables, start: Node): Piece[] | undefined {
  const steps: [token: string, value: Node][] = []
  let node = start
  for (let count = 0; count < MAX_REPLACEMENTS; count++) {
    const assignment = nameOf(node) ? variables.onlyAssignmentOf(node) : undefined
    if (assignment?.operator === '=') node = unwrapped(assignment.right)
    else if (node.kind === 'InvokeMemberExpression' && calleeOf(node) === 'replace') {
      const token = stringOf(node.arguments[0])
      if (!token || !/\w/.test(token) || node.arguments.length !== 2) return undefined
      steps.unshift([token, node.arguments[1]])
      node = unwrapped(node.expression)
    }
  }
  if (steps.length === 0 || !isText(node)) return undefined
  let pieces = piecesOf(variables, node)
  for (const [token, value] of steps) {
    const given = piecesOf(variables, value)
    pieces = pieces.flatMap(piece =>
      isHole(piece)
        ? piece
        : piece.split(token).flatMap((part, index) => (index > 0 ? [...given, part] : part)),
    )
    if (pieces.length > MAX_PIECES) return undefined
  }
  return pieces
}
