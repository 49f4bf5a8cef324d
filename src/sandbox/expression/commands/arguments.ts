// Binds a command's arguments to its parameters, before anything runs.
import { itemsOf } from '../../../dotnet/collections.js'
import { reserve } from '../../../dotnet/context.js'
import { describe, toBoolean, toInt } from '../../../dotnet/convert.js'
import { findName } from '../../../dotnet/enums.js'
import { fail } from '../../../dotnet/failure.js'
import { toText } from '../../../dotnet/text.js'
import { ArrayValue, type Value } from '../../../dotnet/value.js'
import type {
  CommandElement,
  CommandParameter,
  Expression,
  Hashtable,
} from '../../../powershell/ast.js'
import type { Compiler } from '../compiler.js'
import { compileScriptBlock, type Block } from '../extended/block.js'
import type { Selector } from '../extended/properties.js'
import { loneExpression } from '../nodes/statements.js'
import type { Run, Runtime } from '../runtime.js'
import type { CmdletParameter, Signature } from './cmdlet.js'

/** Those of one call, by the names of their parameters. */
export class Arguments {
  readonly values = new Map<string, Value>()
  readonly blocks = new Map<string, readonly Block[]>()
  selectors: readonly Selector[] | undefined
  /** The `name` is written out, so it may be a method's or a type's. */
  isNameWritten = false

  constructor(private readonly runtime: Runtime) {}

  has(name: string): boolean {
    return this.values.has(name)
  }

  isSet(name: string): boolean {
    return this.values.get(name) === true
  }

  text(name: string): string | undefined {
    const value = this.values.get(name)
    if (value instanceof ArrayValue) fail(`-${name} takes one text, not a list`)
    return value === undefined ? undefined : toText(value, this.runtime)
  }

  count(name: string, least = 0): number | undefined {
    const value = this.values.get(name)
    if (value === undefined) return undefined
    const count = toInt(value, this.runtime)
    return count >= least ? count : fail(`-${name} must be ${least} or more`)
  }

  /** Fails if more than one of these groups of parameters is used. */
  exclusive(...groups: (readonly string[])[]): void {
    const [one, other] = groups.flatMap(group => group.find(name => this.has(name)) ?? [])
    if (other) fail(`give either -${one} or -${other}`)
  }
}

/** A switch that stands alone has no expression. */
export type Bound = ReadonlyMap<string, readonly Expression[]>

/** Named arguments first; the others then fill the positions that are left. */
export function bind(
  cmdlet: Signature,
  elements: readonly CommandElement[],
  compiler: Compiler,
): Bound {
  const bound = new Map<string, Expression[]>()
  const loose: Expression[] = []
  for (let i = 0; i < elements.length; i++) {
    const element = elements[i]
    if (element.kind !== 'CommandParameter') {
      if (compiler.source.slice(element.start, element.end).match(/^[-–—―]{2}$/))
        compiler.refuse('-- is not allowed', element)
      loose.push(element)
      continue
    }
    const name = parameterNamed(element, cmdlet, compiler)
    const parameter = cmdlet.parameters[name]
    if (bound.has(name)) compiler.refuse(`-${name} is given twice`, element)
    const argument = element.argument ?? (parameter.kind === 'switch' ? undefined : elements[++i])
    if (parameter.kind !== 'switch' && (!argument || argument.kind === 'CommandParameter')) {
      compiler.refuse(`-${name} needs a value`, element)
    }
    bound.set(name, argument ? [argument as Expression] : [])
  }
  for (const [name, { position }] of Object.entries(cmdlet.parameters)) {
    if (position && !bound.has(name) && loose.length > 0)
      bound.set(name, loose.splice(0, position === 'rest' ? Infinity : 1))
  }
  return loose.length > 0 ? compiler.refuse('no parameter takes this argument', loose[0]) : bound
}

function parameterNamed(
  node: CommandParameter,
  { parameters, leftOut }: Signature,
  compiler: Compiler,
): string {
  const typed = node.parameterName.toLowerCase()
  const names = [...Object.keys(parameters), ...leftOut]
  const name =
    Object.keys(parameters).find(each =>
      parameters[each].aliases?.some(alias => alias.toLowerCase() === typed),
    ) ?? names[findName(typed, names) ?? -1]
  if (name !== undefined && !leftOut.includes(name)) return name
  return compiler.refuse(
    `-${node.parameterName.slice(0, 40)} is not allowed here; use -${Object.keys(parameters).join(', -')}`,
    node,
  )
}

export function compileArguments(
  { parameters }: Signature,
  bound: Bound,
  compiler: Compiler,
): (runtime: Runtime) => Arguments {
  const fillers = [...bound].map(([name, nodes]) =>
    compileFiller(name, parameters[name], nodes, compiler),
  )
  return runtime => {
    const args = new Arguments(runtime)
    for (const fill of fillers) fill(args, runtime)
    return args
  }
}

function compileFiller(
  name: string,
  parameter: CmdletParameter,
  nodes: readonly Expression[],
  compiler: Compiler,
): (args: Arguments, runtime: Runtime) => void {
  if (parameter.kind === 'blocks') {
    const blocks = nodes.map(node =>
      node.kind === 'ScriptBlockExpression'
        ? compileScriptBlock(node, compiler)
        : compiler.refuse(`-${name} takes a block that is written out`, node),
    )
    compiler.parts += blocks.length
    return args => args.blocks.set(name, blocks)
  }
  if (parameter.kind === 'properties') {
    const selectors = nodes
      .flatMap(entriesOf)
      .map(node => compileSelectors(node, parameter, compiler))
    compiler.parts += selectors.length
    return (args, runtime) => (args.selectors = selectors.flatMap(each => each(runtime)))
  }
  const runs = nodes.map(node => compileValue(node, parameter, compiler))
  return (args, runtime) => {
    if (parameter.kind === 'name') args.isNameWritten = nodes[0].kind === 'StringConstantExpression'
    const values = runs.map(run => run(runtime))
    args.values.set(
      name,
      values.length > 1 ? new ArrayValue(values) : values.length === 0 || values[0],
    )
  }
}

function compileValue(node: Expression, { kind }: CmdletParameter, compiler: Compiler): Run {
  // Where text is wanted, a bare number stays as it was written: 007, 1kb.
  if (kind === 'text' && node.kind === 'ConstantExpression') return () => node.raw
  if (
    kind === 'text' &&
    node.kind === 'ArrayLiteral' &&
    node.elements.some(element => element.kind === 'ConstantExpression')
  ) {
    compiler.refuse('put the numbers in this list in quotes', node)
  }
  const run = compiler.value(node)
  return kind === 'switch' ? (runtime): Value => toBoolean(run(runtime)) : run
}

/** The entries of `a, b`, of `(a, b)` and of `@(a; b)`, among which a block may stand. */
function entriesOf(node: Expression): readonly Expression[] {
  const statements =
    node.kind === 'ParenExpression'
      ? [node.pipeline]
      : node.kind === 'ArrayExpression' && node.subExpression.traps.length === 0
        ? node.subExpression.statements
        : undefined
  const inner = statements?.map(loneExpression) ?? [node]
  if (!inner.every(each => each !== undefined)) return [node]
  return inner.flatMap(each => (each.kind === 'ArrayLiteral' ? each.elements : [each]))
}

function compileSelectors(
  node: Expression,
  parameter: CmdletParameter,
  compiler: Compiler,
): (runtime: Runtime) => Selector[] {
  if (node.kind === 'Hashtable' && parameter.keys)
    return compileDescription(node, parameter.keys, compiler)
  if (node.kind === 'ScriptBlockExpression') {
    const selectors = [{ source: compileScriptBlock(node, compiler) }]
    return () => selectors
  }
  const run = compiler.value(node)
  return runtime => {
    const names = itemsOf(run(runtime))
    runtime.at = node
    reserve(names.length * 4, runtime.budget)
    return names.map(name => ({ source: asName(name) }))
  }
}

function asName(value: Value): string {
  return typeof value === 'string'
    ? value
    : fail(`the name of a property is text, not ${describe(value)}`, 'not-allowed')
}

/** `@{ Name = 'Size'; Expression = { ... } }`. A key may be cut short. */
function compileDescription(
  node: Hashtable,
  keys: readonly string[],
  compiler: Compiler,
): (runtime: Runtime) => Selector[] {
  const parts = new Map<string, Run | Block>()
  for (const [key, statement] of node.keyValuePairs) {
    const found =
      key.kind === 'StringConstantExpression' ? keys[findName(key.value, keys) ?? -1] : undefined
    const name = found === 'Label' ? 'Name' : found
    if (!name || parts.has(name))
      compiler.refuse(`the keys here are ${keys.join(', ')}, once each`, key)
    const value = loneExpression(statement)
    const isBlock = name === 'Expression' && value?.kind === 'ScriptBlockExpression'
    parts.set(name, isBlock ? compileScriptBlock(value, compiler) : compiler.value(statement))
  }
  const expression =
    parts.get('Expression') ?? compiler.refuse('this needs the key Expression', node)
  return runtime => {
    const source = typeof expression === 'function' ? expression(runtime) : undefined
    const [label, up, down] = ['Name', 'Ascending', 'Descending'].map(key =>
      (parts.get(key) as Run | undefined)?.(runtime),
    )
    runtime.at = node
    if ([up, down].some(flag => flag !== undefined && typeof flag !== 'boolean'))
      fail('Ascending and Descending are $true or $false', 'not-allowed')
    return [
      {
        source: typeof expression === 'function' ? asName(source!) : expression,
        label: label === undefined ? undefined : asName(label),
        descending: up === down ? undefined : down === undefined ? !up : down === true,
      },
    ]
  }
}
