// A pipeline hands each item on as soon as it is written, as PowerShell does, since a block may count or stop early.
import { write, type Output, type Sink } from '../../../dotnet/collections.js'
import type { Value } from '../../../dotnet/value.js'
import type { Command, CommandBase, Node, Pipeline } from '../../../powershell/ast.js'
import { findFunction } from '../../scope.js'
import type { Compiler } from '../compiler.js'
import { compileSource } from '../extended/source.js'
import { writing } from '../nodes/statements.js'
import { collecting, type Run, type Runtime, type Writer } from '../runtime.js'
import { bind, compileArguments, type Arguments } from './arguments.js'
import type { Filter, Stage } from './cmdlet.js'
import { commandName } from './command.js'
import { filterNamed } from './filters.js'
import { CONVERT_FROM_STRING_DATA } from './string-data.js'

interface Call {
  readonly node: Command
  readonly filter: Filter
  readonly args: (runtime: Runtime) => Arguments
  /** The parameter that holds its input, where it comes first. */
  readonly input: string | undefined
}

const STEPS_PER_START = 40
const STEPS_PER_ITEM = 2

/** Thrown through the commands before the one that has had enough. */
class Enough {
  constructor(readonly link: Link) {}
}

/** Takes the items for one command. */
class Link implements Sink {
  /** What arrives before the command has begun. */
  private waiting: Value[] | undefined = []

  constructor(
    private readonly stage: Stage,
    private readonly node: Command,
    private readonly runtime: Runtime,
  ) {}

  begin(): void {
    const waiting = this.waiting!
    this.waiting = undefined
    this.runtime.at = this.node
    this.stage.begin?.()
    for (const item of waiting) this.push(item)
  }

  push(item: Value): void {
    if (this.waiting) return void this.waiting.push(item)
    const { runtime } = this
    const { at } = runtime
    runtime.at = this.node
    try {
      runtime.budget.checkDepth(++runtime.depth)
      runtime.budget.step(STEPS_PER_ITEM)
      if (this.stage.process(item) === 'enough') throw new Enough(this)
    } finally {
      runtime.depth--
    }
    runtime.at = at
  }

  end(): void {
    if (this.waiting) this.begin()
    this.runtime.at = this.node
    this.stage.end?.()
  }
}

export function compilePipeline(node: Pipeline, compiler: Compiler): Run<Output> {
  return isPlain(node, compiler)
    ? compiler.output(node.pipelineElements[0])
    : collecting(compileCalls(node, compiler))
}

export function writePipeline(node: Pipeline, compiler: Compiler): Writer {
  return isPlain(node, compiler)
    ? writing(node, compiler.output(node.pipelineElements[0]))
    : compileCalls(node, compiler)
}

/** It is one expression, or one command that takes no input. */
function isPlain(node: Pipeline, compiler: Compiler): boolean {
  const [first, second] = node.pipelineElements
  if (second && !compiler.isExtended && !filterOf(second, compiler))
    compiler.refuse('a pipeline is not allowed', second)
  if (node.background) compiler.refuse('a background job is not allowed', node)
  return !second && !filterOf(first, compiler)
}

function filterOf(node: CommandBase, compiler: Compiler): Filter | undefined {
  if (node.kind !== 'Command' || !(compiler.isExtended || compiler.isDataFile)) return undefined
  const [head] = node.commandElements
  if (head.kind !== 'StringConstantExpression' || findFunction(head.value, compiler.settings))
    return undefined
  const filter = filterNamed(head.value)
  return compiler.isExtended || filter === CONVERT_FROM_STRING_DATA ? filter : undefined
}

function compileCall(node: CommandBase, isFirst: boolean, compiler: Compiler): Call {
  if (node.kind !== 'Command') return compiler.refuse('only a command can follow a |', node)
  const head = commandName(node, compiler)
  const named = filterOf(node, compiler)
  if (!named) {
    compiler.output(node)
    return compiler.refuse(`${head.value} takes no input from a pipeline`, head)
  }
  const elements = node.commandElements.slice(1)
  const hasBlock = elements.some(
    element =>
      (element.kind === 'CommandParameter' ? element.argument : element)?.kind ===
      'ScriptBlockExpression',
  )
  const filter = hasBlock ? named : (named.withoutBlock ?? named)
  const bound = bind(filter, elements, compiler)
  const [input, other] = filter.inputs.filter(name => bound.has(name))
  if (isFirst && !input)
    compiler.refuse(
      `${head.value} needs input: a pipeline before it, or -${filter.inputs[0]}`,
      head,
    )
  if (isFirst ? other : input)
    compiler.refuse(`${head.value} has its input already`, bound.get(isFirst ? other : input)![0])
  return { node, filter, args: compileArguments(filter, bound, compiler), input }
}

function compileCalls({ pipelineElements: elements }: Pipeline, compiler: Compiler): Writer {
  const source = filterOf(elements[0], compiler) ? undefined : compileSource(elements[0], compiler)
  const calls = elements
    .slice(source ? 1 : 0)
    .map((node, at) => compileCall(node, !source && at === 0, compiler))
  return (runtime, sink) => {
    const { budget } = runtime
    const input = source?.(runtime)
    const given = calls.map(call => call.args(runtime))
    const links: Link[] = []
    let next: Sink = { push: item => (budget.allocateItems(1), sink.push(item)) }
    for (let at = calls.length - 1; at >= 0; at--) {
      const { node, filter } = calls[at]
      runtime.at = node
      budget.step(STEPS_PER_START)
      links.push((next = new Link(filter.start(given[at], next, runtime), node, runtime)) as Link)
    }
    links.reverse()
    run(links, () => {
      for (const link of links) link.begin()
      if (source) write(input, links[0], budget)
      else links[0].push(given[0].values.get(calls[0].input!) ?? null)
    })
    return undefined
  }
}

/** The commands before one that has had enough never end. */
function run(links: readonly Link[], feed: () => void): void {
  for (let at = -1; at < links.length; at++) {
    try {
      if (at < 0) feed()
      else links[at].end()
    } catch (error) {
      const stopped = error instanceof Enough ? links.indexOf(error.link, Math.max(at, 0)) : -1
      if (stopped < 0) throw error
      at = stopped - 1
    }
  }
}

/** A statement of a localisation file. */
export function readsStringData(node: Node): boolean {
  if (node.kind !== 'Pipeline') return false
  const last = node.pipelineElements.at(-1)!
  const head = last.kind === 'Command' && last.commandElements[0]
  return (
    head &&
    head.kind === 'StringConstantExpression' &&
    filterNamed(head.value) === CONVERT_FROM_STRING_DATA
  )
}
