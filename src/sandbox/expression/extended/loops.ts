import { itemsOf, type Output, type Sink } from '../../../dotnet/collections.js'
import { toBoolean } from '../../../dotnet/convert.js'
import type {
  BreakStatement,
  ContinueStatement,
  DoUntilStatement,
  DoWhileStatement,
  ForEachStatement,
  ForStatement,
  Node,
  ReturnStatement,
  StatementBlock,
  WhileStatement,
} from '../../../powershell/ast.js'
import type { Compiler, Loop } from '../compiler.js'
import { compileBlock } from '../nodes/statements.js'
import type { Jump, Runtime, Writer } from '../runtime.js'
import { compileVariableTarget } from './assignment.js'
import { compileSource } from './source.js'

export function newLoop(label: string | null): Loop {
  return { label: label?.toLowerCase(), break: Symbol('break'), continue: Symbol('continue') }
}

export function inLoop<Result>(loop: Loop, compiler: Compiler, build: () => Result): Result {
  return compiler.within({ loops: [...compiler.surroundings.loops, loop] }, build)
}

/** Runs the body for as long as `next`, which readies each turn, says so. */
type Repeat = (runtime: Runtime, sink: Sink, next: (turn: number) => boolean) => Jump | undefined

function compileBody(
  node: Node & { label: string | null; body: StatementBlock },
  compiler: Compiler,
): Repeat {
  const loop = newLoop(node.label)
  const body = inLoop(loop, compiler, () =>
    compiler.metered(node, () => compileBlock(node.body, compiler)),
  )
  return (runtime, sink, next) => {
    for (let turn = 0; next(turn); turn++) {
      const jump = body(runtime, sink)
      if (jump === loop.break) break
      if (jump && jump !== loop.continue) return jump
    }
    return undefined
  }
}

/** A part of a loop's head that runs on each turn. */
function compileRepeated(node: Node, compiler: Compiler): (runtime: Runtime) => Output {
  return compiler.metered<void, Output>(node, () => compiler.output(node))
}

function compileCondition(node: Node | null, compiler: Compiler): (runtime: Runtime) => boolean {
  const run = node && compileRepeated(node, compiler)
  return runtime => !run || toBoolean(run(runtime) ?? null)
}

export function compileForEach(node: ForEachStatement, compiler: Compiler): Writer {
  if (node.parallel || node.throttleLimit) compiler.refuse('foreach -Parallel is not allowed', node)
  const source = compileSource(node.condition, compiler)
  const variable = compileVariableTarget(node.variable, compiler, false)
  const repeat = compileBody(node, compiler)
  return (runtime, sink) => {
    const list = source(runtime) ?? undefined
    const place = variable(runtime)
    return repeat(runtime, sink, turn => {
      // Asked anew each time, so that a hashtable that has changed is noticed.
      const items = itemsOf(list)
      if (turn < items.length) place.set(items[turn])
      return turn < items.length
    })
  }
}

export function compileFor(node: ForStatement, compiler: Compiler): Writer {
  const start = node.initializer && compiler.statement(node.initializer)
  const holds = compileCondition(node.condition, compiler)
  const repeat = compileBody(node, compiler)
  const advance = node.iterator && compiler.statement(node.iterator)
  return (runtime, sink) => {
    start?.(runtime, sink)
    return repeat(runtime, sink, turn => {
      if (turn > 0) advance?.(runtime, sink)
      return holds(runtime)
    })
  }
}

export function compileWhile(node: WhileStatement, compiler: Compiler): Writer {
  const holds = compileCondition(node.condition, compiler)
  const repeat = compileBody(node, compiler)
  return (runtime, sink) => repeat(runtime, sink, () => holds(runtime))
}

export function compileDo(node: DoWhileStatement | DoUntilStatement, compiler: Compiler): Writer {
  const repeat = compileBody(node, compiler)
  const holds = compileCondition(node.condition, compiler)
  const goesOnIf = node.kind === 'DoWhileStatement'
  return (runtime, sink) => repeat(runtime, sink, turn => turn === 0 || holds(runtime) === goesOnIf)
}

/** Anywhere else, PowerShell would leave a loop of whoever called it. */
export function compileJump(node: BreakStatement | ContinueStatement, compiler: Compiler): Writer {
  const word = node.kind === 'BreakStatement' ? 'break' : 'continue'
  const { label } = node
  if (label && label.kind !== 'StringConstantExpression')
    compiler.refuse('a label must be written out', label)
  const { loops, leave } = compiler.surroundings
  const wanted = label?.value.toLowerCase()
  const loop = loops.findLast(each => !wanted || each.label === wanted)
  if (loop) return () => loop[word]
  const advice = leave && !wanted ? '; in a block, return goes on to the next item' : ''
  return compiler.refuse(
    `${word} must stand among the statements of ${wanted ? 'a loop with this label' : 'a loop or a switch'}${advice}`,
    node,
  )
}

export function compileReturn(node: ReturnStatement, compiler: Compiler): Writer {
  const leave =
    compiler.surroundings.leave ??
    compiler.refuse('return must stand among the statements of a block', node)
  const result = node.pipeline && compiler.statement(node.pipeline)
  return (runtime, sink) => {
    result?.(runtime, sink)
    return leave
  }
}
