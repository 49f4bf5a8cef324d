// What a function's syntax says it may touch, with the functions inside it. Too much does no harm.
import { words } from '../../words.js'
import { nameOf, namesIn, type Node } from './ast.js'
import { startsProcesses } from './prefilter.js'

export type WithBody = Node & { readonly body: Node }

export interface Effects {
  /** The variables that it mentions, and `this`. */
  readonly names: ReadonlySet<string>
  /** The properties that it mentions. `*` is any. */
  readonly members: ReadonlySet<string>
  /** The variables and properties that it picks a member from by a key which is not written out. */
  readonly indexed: ReadonlySet<string>
  readonly assignedNames: ReadonlySet<string>
  readonly assignedMembers: ReadonlySet<string>
  /** It has a word that is, or loads, a sink whatever it stands for. */
  readonly namesSink: boolean
  /** It imports a file when it runs. */
  readonly loads: boolean
  readonly mayRefuse: boolean
  /** To run it costs no more than to leave it out, or it may be there to end the path. */
  readonly isAlwaysRun: boolean
}

export const ANY_MEMBER = '*'
/** Of an array, a Set or a Map. */
export const ANY_ELEMENT = '[]'
const SINK_WORD =
  /^(?:exec(?!ut)\w*|spawn\w*|eval|Function|getPrototypeOf|getBuiltinModule|sendText|stdin|Worker|(?:begin)?[rR]unCommand\w*|[sS]endCommand\w*|globalThis)$/
const COLLECTS = words('push unshift splice fill set add')
const ASSIGNS = words('assign defineProperty merge defaults')
const SMALL_FUNCTION = 60

const isTelling = (text: string): boolean =>
  /powershell|pwsh|\.(?:psm?1|bat|cmd)$|^(?:node:)?vm$/i.test(text) || startsProcesses(`'${text}'`)

export function effectsOf(code: WithBody): Effects {
  const [names, members, indexed, assignedNames, assignedMembers] = Array.from(
    { length: 5 },
    () => new Set<string>(),
  )
  let [namesSink, repeats, throws] = [false, false, false]
  const assigns = (target: Node): void => {
    if (target.type === 'MemberExpression')
      assignedMembers.add((!target.computed && nameOf(target.property)) || ANY_MEMBER)
    else if (target.type !== 'Identifier') assignedMembers.add(ANY_MEMBER)
    for (const name of namesIn(target)) assignedNames.add(name)
  }
  const nodes: Node[] = [code]
  for (const node of nodes) {
    if (node.type === 'Identifier') names.add(node.name)
    else if (node.type === 'ThisExpression') names.add('this')
    else if (node.type === 'Super') namesSink = true
    else if (node.type === 'ImportExpression') names.add('require')
    else if (node.type === 'Literal' || node.type === 'TemplateElement')
      namesSink ||= isTelling(node.type === 'Literal' ? String(node.value) : node.value.raw)
    else if (
      node.type === 'AssignmentExpression' ||
      node.type === 'ForOfStatement' ||
      node.type === 'ForInStatement'
    ) {
      if (node.left.type !== 'VariableDeclaration') assigns(node.left)
    } else if (
      node.type === 'CallExpression' &&
      /^set(?:Timeout|Interval)$/.test(nameOf(node.callee) ?? '')
    )
      namesSink ||= !node.arguments[0]?.type.includes('Function')
    throws ||= node.type === 'ThrowStatement'
    repeats ||= /^(?:For|While|DoWhile)/.test(node.type)
    const key =
      node.type === 'MemberExpression'
        ? node.property
        : node.type === 'Property'
          ? node.key
          : undefined
    const isPlain = key && !(node as { computed: boolean }).computed
    if (key) members.add(((isPlain || key.type === 'Literal') && nameOf(key)) || ANY_MEMBER)
    const holder = wholeIn(node)
    if (holder) {
      members.add(ANY_MEMBER)
      indexed.add(
        holder.type === 'ThisExpression'
          ? 'this'
          : (nameOf(holder.type === 'MemberExpression' ? holder.property : holder) ?? ''),
      )
    }
    for (const field in node) {
      const child: unknown = node[field as keyof Node]
      if (
        typeof child !== 'object' ||
        child === null ||
        field === 'parent' ||
        field === 'range' ||
        field === 'typeAnnotation'
      )
        continue
      if (isPlain && (field === 'property' || field === 'key')) continue
      for (const each of Array.isArray(child) ? child : [child])
        if (typeof each?.type === 'string') nodes.push(each)
    }
  }
  if ([...members].some(name => ASSIGNS.has(name))) assignedMembers.add(ANY_MEMBER)
  if ([...members].some(name => COLLECTS.has(name))) assignedMembers.add(ANY_ELEMENT)
  namesSink ||= [...names, ...members].some(word => SINK_WORD.test(word))
  const last = code.body.type === 'BlockStatement' ? code.body.body.at(-1) : undefined
  const isAlwaysRun =
    (nodes.length < SMALL_FUNCTION && !repeats) ||
    last?.type === 'ThrowStatement' ||
    (members.has('exit') && nodes.length < 4 * SMALL_FUNCTION)
  const mayRefuse = throws || members.has('exit') || names.has('assert')
  return {
    mayRefuse,
    indexed,
    names,
    members,
    assignedNames,
    assignedMembers,
    namesSink,
    loads: names.has('require'),
    isAlwaysRun,
  }
}

/** The object of which the node may read any member. */
function wholeIn(node: Node): Node | undefined {
  if (node.type === 'SpreadElement') return node.argument
  if (node.type === 'MemberExpression')
    return node.computed && node.property.type !== 'Literal' ? node.object : undefined
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined
  const { object, property } = node.callee
  if (/^(?:Object|Reflect)$/.test(nameOf(object) ?? ''))
    return node.arguments.at(nameOf(property) === 'assign' ? -1 : 0)
  return undefined
}
