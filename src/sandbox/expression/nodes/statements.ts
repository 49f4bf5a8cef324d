import { unrolled, write, type Output } from '../../../dotnet/collections.js'
import { toBoolean } from '../../../dotnet/convert.js'
import { ArrayValue, type Value } from '../../../dotnet/value.js'
import type {
  ArrayExpression,
  CommandExpression,
  Expression,
  IfStatement,
  NamedBlock,
  Node,
  ScriptBlock,
  StatementBlock,
  SubExpression,
} from '../../../powershell/ast.js'
import type { Compiler } from '../compiler.js'
import { collecting, type Run, type Writer } from '../runtime.js'

/** The expression that a statement consists of, if it is no more than that. */
export function loneExpression(node: Node): Expression | undefined {
  const isSingle =
    node.kind === 'Pipeline' && node.pipelineElements.length === 1 && !node.background
  const only = isSingle ? node.pipelineElements[0] : node
  return only.kind === 'CommandExpression' && only.redirections.length === 0
    ? only.expression
    : undefined
}

/** `$i++` has a value, but as a statement it writes none. */
export function isSilent(node: Node): boolean {
  const expression = loneExpression(node)
  return (
    node.kind === 'AssignmentStatement' ||
    (expression?.kind === 'UnaryExpression' && ['++', '--'].includes(expression.operator))
  )
}

export function compileCommandExpression(node: CommandExpression, compiler: Compiler): Run<Output> {
  if (node.redirections.length > 0)
    compiler.refuse('redirection is not allowed; compare with -gt or -lt', node.redirections[0])
  return compiler.output(node.expression)
}

/** A statement that writes what `run` gives. */
export function writing(node: Node, run: Run<Output>): Writer {
  if (isSilent(node)) return runtime => void run(runtime)
  return (runtime, sink) => {
    const output = run(runtime)
    runtime.at = node
    write(output, sink, runtime.budget)
    return undefined
  }
}

/** The statements of a script or a script block that has nothing else. */
export function bodyOf(script: ScriptBlock, compiler: Compiler): NamedBlock | null {
  const { endBlock } = script
  const extra =
    script.usingStatements[0] ??
    script.paramBlock ??
    script.dynamicParamBlock ??
    script.beginBlock ??
    script.processBlock ??
    script.cleanBlock ??
    (endBlock?.unnamed ? null : endBlock)
  return extra ? compiler.refuse('using, param and named blocks are not allowed', extra) : endBlock
}

export function compileBlock(block: StatementBlock | NamedBlock, compiler: Compiler): Writer {
  if (block.traps.length > 0) compiler.refuse('a trap is not allowed', block.traps[0])
  const writers = block.statements.map(statement => compiler.statement(statement))
  const all: Writer = (runtime, sink) => {
    for (const writer of writers) {
      const jump = writer(runtime, sink)
      if (jump) return jump
    }
    return undefined
  }
  if (!compiler.isExtended) return all
  return (runtime, sink) => {
    try {
      runtime.budget.checkDepth(++runtime.depth)
      return all(runtime, sink)
    } finally {
      runtime.depth--
    }
  }
}

/** What the statements write: nothing, one value or an array. */
export function compileStatements(
  block: StatementBlock | NamedBlock,
  compiler: Compiler,
): Run<Output> {
  const [only] = block.statements
  if (
    block.statements.length !== 1 ||
    block.traps.length > 0 ||
    !loneExpression(only) ||
    isSilent(only)
  )
    return collecting(compiler.apart(() => compileBlock(block, compiler)))
  const run = compiler.output(only)
  return runtime => {
    const output = run(runtime)
    runtime.at = only
    return unrolled(output, runtime.budget)
  }
}

export function compileArray(node: ArrayExpression | SubExpression, compiler: Compiler): Run {
  const { statements, traps } = node.subExpression
  if (
    statements.length === 1 &&
    traps.length === 0 &&
    isSilent(statements[0]) &&
    loneExpression(statements[0])
  ) {
    // Alone in @( ), `$i++` gives its value after all.
    const run = compiler.value(statements[0])
    return runtime => new ArrayValue([run(runtime)])
  }
  const writer = compiler.apart(() => compileBlock(node.subExpression, compiler))
  return runtime => {
    const items: Value[] = []
    writer(runtime, items)
    return new ArrayValue(items)
  }
}

export function compileSubExpression(node: SubExpression, compiler: Compiler): Run<Output> {
  // As Import-PowerShellDataFile has it.
  if (compiler.inData) return compileArray(node, compiler)
  const { statements, traps } = node.subExpression
  return statements.length + traps.length === 0
    ? () => null
    : compileStatements(node.subExpression, compiler)
}

export function compileIf(node: IfStatement, compiler: Compiler): Writer {
  const clauses = node.clauses.map(([condition, body]) => ({
    holds: compiler.value(condition),
    writer: compileBlock(body, compiler),
  }))
  const otherwise = node.elseClause && compileBlock(node.elseClause, compiler)
  return (runtime, sink) =>
    (clauses.find(({ holds }) => toBoolean(holds(runtime)))?.writer ?? otherwise)?.(runtime, sink)
}
