// Takes the expression that builds a text apart, into constant pieces and holes.
import type { AssignmentStatement, Node, VariableExpression } from '../../../powershell/ast.js'
import { isText } from '../../../powershell/context.js'
import { calleeOf, stringOf, unwrapped } from '../syntax.js'
import { nameOf, targetOf, type Variables } from './variables.js'

/** An expression whose value is put into the text. */
export interface Hole {
  /** As it stands in the file: with its `$( )`, if it is in a string. */
  readonly node: Node
  /** The variable that it reads, as a whole, trimmed or with `-join`. */
  readonly variable?: VariableExpression
  /** What it joins, if that is no variable. */
  readonly list?: Node
  /** What stands between the items, if it is a list. */
  readonly separator: string
  /** It becomes text as it would in a string. `-f` follows the culture, and a left operand picks the meaning of `+`. */
  readonly isExact: boolean
  /** It stands in quotes, and the separator closes and opens them, as `','` does. */
  readonly isQuotedList?: boolean
  /** Set for what a variable held before `+=`: the text that follows it, unless it was empty. */
  readonly beforeAppended?: string
}

export type Piece = string | Hole

export function isHole(piece: Piece | undefined): piece is Hole {
  return typeof piece === 'object'
}

export function piecesOf(
  variables: Variables,
  node: Node,
  separator = ' ',
  isExact = true,
): Piece[] {
  const inner = unwrapped(node)
  const of = (part: Node, isPartExact = true) =>
    piecesOf(variables, part, ' ', isExact && isPartExact)
  const hole = (variable: Node, between: string): Hole[] => [
    {
      node,
      separator: between,
      isExact,
      variable: variable.kind === 'VariableExpression' ? variable : undefined,
      list: variable !== inner && variable.kind !== 'VariableExpression' ? variable : undefined,
    },
  ]
  if (inner.kind === 'StringConstantExpression') return [inner.value]
  if (nameOf(inner) === 'null' || calleeOf(inner) === 'string::empty') return ['']
  if (calleeOf(inner) === 'environment::newline') return ['\n']
  if (inner.kind === 'ExpandableStringExpression')
    return inner.literals.flatMap((text, index) =>
      index === 0 ? text : [...of(inner.nestedExpressions[index - 1]), text],
    )
  if (
    inner.kind === 'ConvertExpression' &&
    /^string$/i.test(inner.type.typeName.name) &&
    isText(unwrapped(inner.child))
  )
    return of(inner.child)

  if (isText(unwrapped(untrimmed(inner)))) return of(untrimmed(inner), false)

  const operands = operandsOf(inner)
  const items = operands.length > 1 && isList(variables, inner) ? operands : itemsOf(inner)
  if (items)
    return items.flatMap((item, index) => [
      index > 0 ? separator : '',
      ...piecesOf(variables, item, separator, isExact),
    ])
  if (
    operands.length > 1 &&
    operands.some(operand => isText(unwrapped(operand)) || isBuilt(variables, operand))
  )
    return operands.flatMap((operand, index) =>
      of(operand, index > 0 || isText(unwrapped(operand))),
    )

  const [list, joiner] = joinIn(inner) ?? []
  if (list && joiner !== undefined && /^(['"])[\s,]+\1$/.test(joiner) && !itemsOf(list))
    return [{ ...hole(list, joiner)[0], node: list, isExact: false, isQuotedList: true }]
  if (list && joiner !== undefined)
    return itemsOf(list) || (list.kind === 'BinaryExpression' && isList(variables, list))
      ? piecesOf(variables, list, joiner, isExact)
      : hole(list, joiner)
  return formatted(variables, inner) ?? hole(untrimmed(inner), separator)
}

/** What one of the assignments to a hole's variable leaves in it. */
export function piecesAssigned(
  variables: Variables,
  assignment: AssignmentStatement,
  hole: Hole,
): Piece[] {
  const { separator, beforeAppended } = hole
  const isExact = hole.isExact && untrimmed(unwrapped(hole.node)) === unwrapped(hole.node)
  const variable = targetOf(assignment) as VariableExpression

  const pieces = piecesOf(variables, assignment.right, separator, isExact).filter(
    piece => piece !== '',
  )
  if (assignment.operator === '+=')
    pieces.unshift({
      node: variable,
      variable,
      separator,
      isExact,
      beforeAppended: isList(variables, variable) ? separator : '',
    })
  return pieces.length > 0 && beforeAppended ? [...pieces, beforeAppended] : pieces
}

/** Whether the first piece is what the assignment's own variable held before. */
export function isAppending(assignment: AssignmentStatement, [first]: readonly Piece[]): boolean {
  return (
    isHole(first) &&
    first.variable !== undefined &&
    nameOf(first.variable) === nameOf(targetOf(assignment))
  )
}

const MAX_ASSIGNMENTS = 60

/** Every assignment that leads to the hole's value. */
export function stepsOf(
  variables: Variables,
  hole: Hole,
): Map<AssignmentStatement, Piece[]> | undefined {
  const steps = new Map<AssignmentStatement, Piece[]>()
  const reads = [hole.variable]
  for (const read of reads) {
    const assignments = read && variables.assignmentsOf(read)
    if (!assignments || steps.size > MAX_ASSIGNMENTS) return undefined
    for (const assignment of assignments.filter(other => !steps.has(other))) {
      const pieces = piecesAssigned(variables, assignment, { ...hole, beforeAppended: undefined })
      steps.set(assignment, pieces)
      if (isAppending(assignment, pieces)) reads.push((pieces[0] as Hole).variable)
    }
  }
  return steps
}

/** Going by what it starts out as. */
function isList(variables: Variables, start: Node): boolean {
  let node: Node | undefined = start
  for (let count = 0; node && count < MAX_ASSIGNMENTS; count++) {
    node = untrimmed(operandsOf(unwrapped(node))[0])
    if (node.kind === 'VariableExpression')
      node = variables
        .definitionsOf(node)
        .toSorted((a, b) => a.start - b.start)
        .at(0)
    else if (node.kind === 'AssignmentStatement')
      node = node.operator === '=' && !isListCast(node.left) ? node.right : node.left
    else return itemsOf(node) !== undefined || isListCast(node)
  }
  return false
}

/** Whether it is a variable that is assigned a string. */
function isBuilt(variables: Variables, node: Node): boolean {
  const assignments = node.kind === 'VariableExpression' ? variables.assignmentsOf(node) : undefined
  return assignments?.every(({ right }) => isText(unwrapped(right))) ?? false
}

function isListCast(node: Node): boolean {
  return node.kind === 'ConvertExpression' && /\[\]|array|list/i.test(node.type.typeName.fullName)
}

function itemsOf(node: Node): readonly Node[] | undefined {
  if (node.kind === 'ArrayLiteral') return node.elements
  if (node.kind !== 'ArrayExpression') return undefined
  return node.subExpression.statements.map(unwrapped).flatMap(item => itemsOf(item) ?? item)
}

/** Space around code means nothing. */
function untrimmed(node: Node): Node {
  const isTrim =
    node.kind === 'InvokeMemberExpression' &&
    node.arguments.length === 0 &&
    /^trim(?:start|end)?$/.test(calleeOf(node))
  return isTrim ? node.expression : node
}

function operandsOf(node: Node): Node[] {
  const operands: Node[] = []
  for (; node.kind === 'BinaryExpression' && node.operator === '+'; node = node.left)
    operands.push(node.right)
  return [node, ...operands.reverse()]
}

function joinIn(node: Node): [list: Node, separator: string | undefined] | undefined {
  if (node.kind === 'BinaryExpression' && node.operator === '-join')
    return [unwrapped(node.left), stringOf(unwrapped(node.right))]
  if (node.kind === 'UnaryExpression' && node.operator === '-join')
    return [unwrapped(node.child), '']
  if (
    node.kind === 'InvokeMemberExpression' &&
    calleeOf(node) === 'string::join' &&
    node.arguments.length === 2
  )
    return [unwrapped(node.arguments[1]), stringOf(node.arguments[0])]
  return undefined
}

export function formatted(variables: Variables, node: Node): Piece[] | undefined {
  const [format, ...values] =
    node.kind === 'BinaryExpression' && node.operator === '-f'
      ? [node.left, ...(itemsOf(unwrapped(node.right)) ?? [node.right])]
      : node.kind === 'InvokeMemberExpression' && /^(?:string::|append)format$/.test(calleeOf(node))
        ? node.arguments
        : []
  if (!format) return undefined
  const named = unwrapped(format)
  const only = variables.onlyAssignmentOf(named)
  const constant = only?.operator === '=' ? stringOf(unwrapped(only.right)) : undefined
  const pieces = (constant === undefined ? piecesOf(variables, format) : [constant]).flatMap(
    piece =>
      isHole(piece)
        ? piece
        : piece.split(/(\{\{|\}\}|\{[^}]*\}?|\})/).flatMap<Piece | undefined>((part, index) => {
            if (index % 2 === 0) return part
            if (part === '{{' || part === '}}') return part[0]
            const value = values[Number(/^\{(\d+)\}$/.exec(part)?.[1])]
            return (
              value &&
              piecesOf(variables, value, ' ', variables.typeOf(unwrapped(value)) === 'string')
            )
          }),
  )
  const hasFormat = constant !== undefined || isText(named) || operandsOf(named).length > 1
  return hasFormat && pieces.every(piece => piece !== undefined) ? pieces : undefined
}

/** The text whose apostrophes, and no other quotes, a node doubles. */
export function doubledIn(node: Node): Node | undefined {
  const [subject, ...args] = replacementIn(node) ?? []
  return args.length === 2 && stringOf(args[0]) === "'" && stringOf(args[1]) === "''"
    ? subject
    : undefined
}

/** The list that a node joins with commas. */
export function listedIn(node: Node): Node | undefined {
  const [list, separator] = joinIn(node) ?? []
  return separator?.trim() === ',' ? list : undefined
}

/** The subject and then the arguments of `-replace` or `.Replace()`. */
export function replacementIn(node: Node): Node[] | undefined {
  if (node.kind === 'BinaryExpression' && /^-c?replace$/.test(node.operator))
    return [node.left, ...(itemsOf(unwrapped(node.right)) ?? [node.right])]
  return node.kind === 'InvokeMemberExpression' && calleeOf(node) === 'replace'
    ? [node.expression, ...node.arguments]
    : undefined
}
