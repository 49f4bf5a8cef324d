// What the file shows of a hole's value: the constants that can end up in it.
import type { Node, VariableExpression } from '../../../powershell/ast.js'
import { isText } from '../../../powershell/context.js'
import { calleeOf, unwrapped } from '../syntax.js'
import { argumentsFor, originsOf } from './origins.js'
import { replacementIn } from './pieces.js'
import type { Variables } from './variables.js'

export interface Contents {
  readonly constants: readonly string[]
  /** It is made of constants, numbers and Booleans alone. */
  readonly isKnown: boolean
}

const MAX_NODES = 500
/** What a function that is named for escaping may put in. */
const ESCAPES = "'`"
const HARMLESS_TYPE = /^(?:u?int\d*|u?long|byte|double|decimal|bool(?:ean)?|switch|guid)$/

export function contentsOf(variables: Variables, root: Node): Contents {
  const constants: string[] = []
  const nodes = new Set([unwrapped(root)])
  let isKnown = true
  for (const node of nodes) {
    if (nodes.size > MAX_NODES) return { constants, isKnown: false }
    if (node.kind === 'StringConstantExpression') constants.push(node.value)
    if (node.kind === 'ExpandableStringExpression')
      for (const text of node.literals) if (text !== '') constants.push(text)
    if (/^(?!.*(?:ur[il]|html|xml|regex)).*(?:escape|quote)/.test(calleeOf(node)))
      constants.push(ESCAPES)
    if (HARMLESS_TYPE.test(variables.typeOf(node) ?? '')) continue
    const made = ingredientsOf(node)
    const passed =
      made ??
      (node.kind === 'VariableExpression' ? sourcesOf(variables, node) : passedOn(variables, node))
    isKnown &&=
      made !== undefined ||
      (node.kind === 'VariableExpression' && variables.assignmentsOf(node) !== undefined)
    for (const next of passed) nodes.add(unwrapped(next))
  }
  return { constants, isKnown }
}

function sourcesOf(variables: Variables, variable: VariableExpression): readonly Node[] {
  if (!/^(?:_|psitem)$/i.test(variable.name)) return variables.definitionsOf(variable)
  const { script } = variables
  const block = script.ancestorsOf(variable).find(({ kind }) => kind === 'ScriptBlockExpression')
  const pipeline = script.parentOf(block && script.commandGiven(block))
  return pipeline?.kind === 'Pipeline' ? pipeline.pipelineElements.slice(0, 1) : []
}

/** All that a value is made of. */
function ingredientsOf(node: Node): readonly Node[] | undefined {
  if (isText(node)) return node.kind === 'ExpandableStringExpression' ? node.nestedExpressions : []
  switch (node.kind) {
    case 'ConstantExpression':
    case 'BreakStatement':
      return []
    case 'AssignmentStatement':
      return node.operator === '=' ? [node.right] : [node.right, node.left]
    case 'BinaryExpression':
      return /^(?:\+|-f|-join|\?\?)$/.test(node.operator) ? [node.left, node.right] : undefined
    case 'ConvertExpression':
      return HARMLESS_TYPE.test(node.type.typeName.name.toLowerCase()) ? [] : [node.child]
    case 'TernaryExpression':
      return [node.ifTrue, node.ifFalse]
    case 'ArrayLiteral':
      return node.elements
    case 'ArrayExpression':
    case 'SubExpression':
      return [node.subExpression]
    case 'StatementBlock':
      return node.statements
    case 'IfStatement':
      return [
        ...node.clauses.map(([, body]) => body),
        ...(node.elseClause ? [node.elseClause] : []),
      ]
    case 'SwitchStatement':
      return [...node.clauses.map(([, body]) => body), ...(node.default ? [node.default] : [])]
    default:
      return undefined
  }
}

/** Some of what a value is made of. */
function passedOn(variables: Variables, node: Node): readonly Node[] {
  const replacement = replacementIn(node)
  if (replacement) return replacement.filter((_, index) => index !== 1)
  switch (node.kind) {
    case 'Parameter':
      return [...(node.defaultValue ? [node.defaultValue] : []), ...argumentsFor(variables, node)]
    case 'ForEachStatement':
      // It stands for what it writes, or for its variable.
      return variables.script.isStatement(node) ? [node.condition] : originsOf(variables, node)
    case 'MemberExpression':
      return calleeOf(node) === 'fullname' ? [node.expression] : originsOf(variables, node)
    case 'Hashtable':
      return node.keyValuePairs.map(([, value]) => value)
    case 'IndexExpression':
      return [node.target, ...originsOf(variables, node)]
    case 'UsingExpression':
      return [node.subExpression]
    case 'InvokeMemberExpression':
      if (/^string::(?:join|format|concat)$|^(?:add|append)/.test(calleeOf(node)))
        return node.arguments
      return /^(?:trim|to)/.test(calleeOf(node)) ? [node.expression] : []
    case 'Pipeline':
      return node.pipelineElements.slice(-1)
    case 'Command':
      return /^(?:%|foreach(?:-object)?|join-path|get-childitem|gci)$/.test(calleeOf(node))
        ? node.commandElements.slice(1)
        : originsOf(variables, node)
    case 'ScriptBlockExpression':
      return node.scriptBlock.endBlock?.statements ?? []
    default:
      return []
  }
}
