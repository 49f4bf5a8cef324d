// Where a value comes from, other than by a plain assignment: a branch, a loop, a caller or a function.
import type { Command, FunctionDefinition, Node } from '../../../powershell/ast.js'
import { isLogging } from '../commands.js'
import { calleeOf, isBlock, stringOf, unwrapped, type Script } from '../syntax.js'
import { nameOf, parametersOf, targetOf, type Variables } from './variables.js'

const MAX_NODES = 200

/** The expressions that can give the node's value, or the items of it. Empty if the file does not show them. */
export function originsOf(variables: Variables, node: Node): readonly Node[] {
  const { script } = variables
  if (node.kind === 'VariableExpression') {
    const list = listWalkedBy(variables, node)
    if (list) return itemsIn(variables, list)
    const [only, other] = variables.definitionsOf(node)
    return only?.kind === 'Parameter' && !other ? argumentsFor(variables, only) : []
  }
  if (node.kind === 'UsingExpression') return [node.subExpression]
  if (node.kind === 'IndexExpression' && nameOf(node.target) === 'args') {
    const own = ownerOf(script, node)
    return own?.kind === 'ScriptBlockExpression'
      ? listedFor(variables, own, Number(script.textOf(node.index)))
      : []
  }
  if (node.kind === 'MemberExpression') {
    const table = variables.onlyAssignmentOf(node.expression)?.right
    const literal = table && unwrapped(table)
    return literal?.kind === 'Hashtable'
      ? literal.keyValuePairs.flatMap(([key, value]) =>
          stringOf(key)?.toLowerCase() === calleeOf(node) ? value : [],
        )
      : []
  }
  const own = node.kind === 'Command' ? variables.functionNamed(calleeOf(node)) : undefined
  if (own) return variables.callsOf(own).length === 1 ? outputsOf(script, own.body.endBlock) : []
  const outputs = outputsOf(script, node)
  return outputs.includes(node) ? [] : outputs
}

/** The list whose items a loop's variable, or `$_`, holds in turn. */
function listWalkedBy(variables: Variables, read: Node & { kind: 'VariableExpression' }) {
  const { script } = variables
  if (!/^(?:_|psitem)$/i.test(read.name)) {
    const [only, other] = variables.definitionsOf(read)
    return only?.kind === 'ForEachStatement' && !other ? only.condition : undefined
  }
  const block = script.ancestorsOf(read).find(({ kind }) => kind === 'ScriptBlockExpression')
  const command = block && script.commandGiven(block)
  const pipeline = script.parentOf(command)
  return pipeline?.kind === 'Pipeline' && pipeline.pipelineElements[1] === command
    ? pipeline.pipelineElements[0]
    : undefined
}

function itemsIn(variables: Variables, list: Node): Node[] {
  const items: Node[] = []
  const nodes = new Set([unwrapped(list)])
  for (const node of nodes) {
    if (nodes.size > MAX_NODES) return []
    const parts = partsOfList(variables, node)
    if (!parts) items.push(node)
    for (const part of parts ?? []) nodes.add(unwrapped(part))
  }
  return items
}

function partsOfList(variables: Variables, node: Node): readonly Node[] | undefined {
  if (node.kind === 'ArrayLiteral') return node.elements
  if (node.kind === 'ArrayExpression') return node.subExpression.statements
  if (node.kind !== 'VariableExpression') return undefined
  return variables
    .assignmentsOf(node)
    ?.flatMap(({ operator, left, right }) => (operator === '=' ? right : [left, right]))
}

/** The expressions that a statement writes to the pipeline. A command among several statements is taken to write nothing. */
function outputsOf(script: Script, statement: Node | null): Node[] {
  if (!statement) return []
  const node = unwrapped(statement)
  const all = (parts: readonly (Node | null)[]) => parts.flatMap(part => outputsOf(script, part))
  if (isBlock(node))
    return all(node.statements).filter(
      output => node.statements.length === 1 || !/^(?:Command|Pipeline)$/.test(output.kind),
    )
  const last = node.kind === 'Pipeline' ? node.pipelineElements.at(-1)! : node
  if (last.kind === 'Command' && /^(?:%|foreach(?:-object)?)$/.test(calleeOf(last))) {
    const blocks = last.commandElements.filter(({ kind }) => kind !== 'CommandParameter').slice(1)
    if (blocks.length === 1 && blocks[0].kind === 'ScriptBlockExpression')
      return outputsOf(script, blocks[0].scriptBlock.endBlock)
  }
  switch (node.kind) {
    case 'IfStatement':
      return all([...node.clauses.map(([, body]) => body), node.elseClause])
    case 'SwitchStatement':
      return all([...node.clauses.map(([, body]) => body), node.default])
    case 'TernaryExpression':
      return all([node.ifTrue, node.ifFalse])
    case 'ForEachStatement':
    case 'ForStatement':
      return outputsOf(script, node.body)
    case 'ReturnStatement':
      return outputsOf(script, node.pipeline)
    default:
      return isLogging(node) || /Statement$|^FunctionDefinition$/.test(node.kind) ? [] : [node]
  }
}

/** What the file's calls give a function's parameter. */
export function argumentsFor(
  variables: Variables,
  parameter: Node & { kind: 'Parameter' },
): Node[] {
  const own = ownerOf(variables.script, parameter)
  if (own?.kind === 'ScriptBlockExpression')
    return listedFor(variables, own, parametersOf(own.scriptBlock).indexOf(parameter))
  if (own?.kind !== 'FunctionDefinition') return []
  return variables
    .callsOf(own)
    .flatMap(call => bound(own, call).get(nameOf(parameter.name)!) ?? parameter.defaultValue ?? [])
}

function ownerOf(script: Script, node: Node): Node | undefined {
  return script
    .ancestorsOf(node)
    .find(({ kind }) => kind === 'FunctionDefinition' || kind === 'ScriptBlockExpression')
}

/** What `-ArgumentList` gives a block at one position. */
function listedFor(variables: Variables, block: Node, position: number): Node[] {
  const { script } = variables
  const holder = script.parentOf(script.wrapped(block))
  const isStored = holder?.kind === 'AssignmentStatement' && nameOf(targetOf(holder)) !== undefined
  return (isStored ? variables.readersOf(holder) : [block]).flatMap(use => {
    const words: readonly Node[] = script.commandGiven(use)?.commandElements ?? []
    const at = words.findIndex(
      word => word.kind === 'CommandParameter' && /^arg/i.test(word.parameterName),
    )
    if (at < 0 || at + 1 === words.length) return []
    let list = unwrapped(words[at + 1])
    if (list.kind === 'ArrayExpression' && list.subExpression.statements.length === 1)
      list = unwrapped(list.subExpression.statements[0])
    return (list.kind === 'ArrayLiteral' ? list.elements : [list])[position] ?? []
  })
}

function bound(own: FunctionDefinition, { commandElements }: Command): Map<string, Node> {
  const declared = [...parametersOf(own), ...parametersOf(own.body)].map(
    ({ name, attributes }) => ({
      name: nameOf(name)!,
      isSwitch: attributes.some(({ typeName }) => /^switch/i.test(typeName.name)),
    }),
  )
  const given = new Map<string, Node>()
  const positional: Node[] = []
  const rest = commandElements.slice(1)
  for (let node; (node = rest.shift());) {
    if (node.kind !== 'CommandParameter') {
      positional.push(node)
      continue
    }
    const written = node.parameterName.toLowerCase()
    const parameter =
      declared.find(({ name }) => name === written) ??
      declared.find(({ name }) => name.startsWith(written))
    const takesNext = !parameter?.isSwitch && rest.at(0)?.kind !== 'CommandParameter'
    const value = node.argument ?? (takesNext ? rest.shift() : undefined)
    if (parameter && value) given.set(parameter.name, value)
  }
  for (const { name, isSwitch } of declared)
    if (!isSwitch && !given.has(name) && positional.length > 0) given.set(name, positional.shift()!)
  return given
}
