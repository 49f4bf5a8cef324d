// $c = "tool a"; if ($y) { $c += " -b $y" }  becomes  $cArguments = @(); if ($y) { $cArguments += '-b', $y }
import type { AssignmentStatement, Command, Node } from '../../../powershell/ast.js'
import { isText } from '../../../powershell/context.js'
import { stringLiteral } from '../../../powershell/literals.js'

import { unwrapped } from '../syntax.js'
import { kindOf, readCode, type Code } from './code.js'
import { Literal } from './literal.js'
import { canRestate } from './moving.js'
import { isAppending, stepsOf, type Hole, type Piece } from './pieces.js'
import { nameOf, type Variables } from './variables.js'

/** Arguments that are gathered in a variable of their own, where they were gathered as text. */
export interface Splat {
  /** What stands for it in the code. */
  readonly hole: Hole
  readonly name: string
  /** The statement that takes the place of each assignment. Empty for one that only trims. */
  readonly statements: ReadonlyMap<AssignmentStatement, string>
  readonly reads: readonly Node[]
  /** The assignments that cannot be kept beside the new statements, since they do something. */
  readonly mustGo: readonly AssignmentStatement[]
}

const SWITCH = /^(?:force|recurse|verbose|debug|whatif|confirm|passthru|wait|append|raw)$/i

/** The code, with a splat for each variable that is built differently on different paths. */
export function withSplats(variables: Variables, code: Code): { code: Code; splats: Splat[] } {
  const splats: Splat[] = []
  for (const { hole, namesCommand, holdsSyntax } of code.landings) {
    const steps = holdsSyntax && stepsOf(variables, hole)
    if (!steps || steps.size < 2) continue
    const roots = [...steps].filter(([assignment, pieces]) => !isAppending(assignment, pieces))
    let next: Code | undefined = code
    const standIn = namesCommand ? { node: hole.node, separator: ' ', isExact: true } : hole
    if (namesCommand) {
      // The first assignment names the command, and stays written out at the call.
      if (roots.length > 1) continue
      const [[root, head]] = roots
      steps.set(root, [])
      next = readCode(
        variables,
        code.pieces.flatMap(piece =>
          piece === hole ? [...head, isSpaced(head.at(-1), /\s$/) ? '' : ' ', standIn] : piece,
        ),
      )
      next &&= { ...next, followed: new Map([...code.followed, ...next.followed]) }
    }
    const landing = next?.landings.find(other => other.hole === standIn)
    const command = landing?.isAlone && next!.script.parentOf(landing.node)
    if (!command || command.kind !== 'Command' || landing.namesCommand) continue
    const splat = splatOf(variables, standIn, hole, steps, kindOf(variables, next!, command))
    if (!splat) continue
    splats.push(splat)
    code = next!
  }
  return { code, splats }
}

function splatOf(
  variables: Variables,
  standIn: Hole,
  hole: Hole,
  steps: ReadonlyMap<AssignmentStatement, Piece[]>,
  kind: ReturnType<typeof kindOf>,
): Splat | undefined {
  if (!kind || !/^\w+$/.test(hole.variable!.name)) return undefined
  const name = variables.freshName(
    (hole.variable!.name.replace(/(?:(?:^|_)(?:arg|param|opt)|Arg|Param|Opt)\w*$/, '') ||
      'command') + (kind === 'program' ? 'Arguments' : 'Parameters'),
    nameOf(hole.variable!)!,
  )
  const statements = new Map<AssignmentStatement, string>()
  const reads: Node[] = [hole.variable!]
  const mustGo: AssignmentStatement[] = []
  const allEndSpaced = [...steps.values()].every(
    pieces => pieces.length === 0 || isSpaced(pieces.at(-1), /\s$/),
  )
  for (const [assignment, pieces] of steps) {
    const appends = isAppending(assignment, pieces)
    const added = pieces.slice(appends ? 1 : 0)
    // Commas make one argument of a list.
    const { separator } = appends ? (pieces[0] as Hole) : hole
    if (separator.trim() !== '' || (separator === '' && hole.separator !== '')) return undefined
    if (appends) reads.push((pieces[0] as Hole).variable!)
    if (appends && added.length === 0) {
      statements.set(assignment, '')
      continue
    }
    // Else it would lengthen the last word.
    if (
      appends &&
      !allEndSpaced &&
      !isSpaced(added[0], /^\s/) &&
      !(pieces[0] as Hole).beforeAppended
    )
      return undefined
    const code = readCode(variables, ['command ', ...added])
    const literal = code && Literal.of(variables, code, { kind })
    const command =
      code?.script.statements.length === 1 ? unwrapped(code.script.statements[0]) : undefined
    if (
      !literal ||
      literal.hoisted.size > 0 ||
      command?.kind !== 'Command' ||
      command.redirections.length > 0
    )
      return undefined
    const statement = (kind === 'program' ? listed : keyed)(literal, command, `$${name}`, appends)
    if (!statement || !canRestate(variables, code, assignment, true)) return undefined
    if (!canRestate(variables, code, assignment, false)) mustGo.push(assignment)
    statements.set(assignment, statement)
  }
  return { hole: standIn, name, statements, reads, mustGo }
}

function isSpaced(piece: Piece | undefined, edge: RegExp): boolean {
  return typeof piece === 'string' && edge.test(piece)
}

/** A bare word would be a command in an expression. */
function valueOf(literal: Literal, node: Node, isTyped: boolean): string {
  const text = literal.textOf(node)
  if (
    text !== literal.code.script.textOf(node) &&
    node.kind !== 'ArrayLiteral' &&
    node.kind !== 'CommandParameter'
  )
    return text
  if (node.kind === 'ArrayLiteral') {
    if (isTyped) return node.elements.map(item => valueOf(literal, item, true)).join(', ')
    return text.startsWith('"') ? text : stringLiteral(text, false)
  }
  if (node.kind === 'CommandParameter') {
    if (node.argument)
      return `('-${node.parameterName}:' + ${valueOf(literal, node.argument, false)})`
    return text.startsWith('"') ? text : stringLiteral(text, false)
  }
  if (node.kind === 'ConstantExpression') return isTyped ? text : `'${text}'`
  if (!isText(node) || node.stringConstantType !== 'BareWord') return text
  return node.kind === 'StringConstantExpression'
    ? stringLiteral(node.value, false)
    : `"${text.replaceAll('"', '')}"`
}

function listed(
  literal: Literal,
  { commandElements }: Command,
  variable: string,
  appends: boolean,
): string {
  const items = commandElements
    .slice(1)
    .map(node => valueOf(literal, node, false))
    .join(', ')
  return `${variable} ${appends ? '+=' : '='} @(${items})`
}

function keyed(
  literal: Literal,
  { commandElements }: Command,
  variable: string,
  appends: boolean,
): string | undefined {
  const pairs: [string, string][] = []
  const rest = commandElements.slice(1)
  for (let node; (node = rest.shift());) {
    if (node.kind !== 'CommandParameter' || !/^\w+$/.test(node.parameterName)) return undefined
    const takesNext =
      rest.length > 0 && rest[0].kind !== 'CommandParameter' && !SWITCH.test(node.parameterName)
    const value = node.argument ?? (takesNext ? rest.shift() : undefined)
    pairs.push([node.parameterName, value ? valueOf(literal, value, true) : '$true'])
  }
  if (appends && pairs.length === 1) return `${variable}['${pairs[0][0]}'] = ${pairs[0][1]}`
  const entries = pairs.map(([key, value]) => ` ${key} = ${value}`).join(';')
  return `${variable} ${appends ? '+=' : '='} @{${entries && `${entries} `}}`
}
