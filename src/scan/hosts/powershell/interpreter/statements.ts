// Statements, and the paths through them.
import type {
  ConfigurationDefinition,
  ExitStatement,
  IfStatement,
  Pipeline,
  PipelineChain,
  Statement,
  ThrowStatement,
  TryStatement,
} from '../../../../powershell/ast.js'
import { assume, guarded } from '../../../engine/conditions.js'
import { contentsOf, isArray } from '../../../engine/heap.js'
import { join } from '../../../engine/join.js'
import { ABSENT, BOOLEAN, NULL, opaque, type Value } from '../../../engine/value.js'
import type { Use } from '../library/call.js'
import { notePrinted, noteWritten } from '../library/writes.js'
import { soleExpression } from '../names.js'
import { runAssignment } from './assignments.js'
import { runHandler, runStatements, runUnseen } from './blocks.js'
import { runCommand } from './commands.js'
import { test } from './conditions.js'
import type { Context } from './context.js'
import { leave, leaveLoop, runForEach, runSwitch, runWhile } from './loops.js'
import { capture, emit } from './output.js'
import { array, blocksOf } from './values.js'
import { define, FAILURE, mayFail, scopeNamed } from './variables.js'

export function execute(cx: Context, statement: Statement): void {
  const { budget } = cx.engine
  budget.descend()
  runStatement(cx, statement)
  budget.ascend()
}

export function valueOf(cx: Context, statement: Statement): Value {
  if (statement.kind === 'CommandExpression') return cx.evaluate(statement.expression)
  const { budget } = cx.engine
  budget.descend()
  const value =
    statement.kind === 'Pipeline'
      ? runPipeline(cx, statement, 'used')
      : statement.kind === 'AssignmentStatement'
        ? runAssignment(cx, statement)
        : capture(cx, inner => runStatement(inner, statement))
  budget.ascend()
  return value
}

function runStatement(cx: Context, statement: Statement): void {
  const { store } = cx
  switch (statement.kind) {
    case 'CommandExpression':
      return emit(cx, cx.evaluate(statement.expression))
    case 'Pipeline':
      return writeOut(cx, statement)
    case 'PipelineChain':
      return runChain(cx, statement)
    case 'AssignmentStatement':
      return void runAssignment(cx, statement)
    case 'IfStatement':
      return runIf(cx, statement)
    case 'SwitchStatement':
      return runSwitch(cx, statement)
    case 'ForEachStatement':
      return runForEach(cx, statement)
    case 'ForStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
    case 'DoUntilStatement':
      return runWhile(cx, statement)
    case 'TryStatement':
      return runTry(cx, statement)
    case 'BreakStatement':
    case 'ContinueStatement':
      return leaveLoop(cx, statement.label, statement.kind === 'BreakStatement')
    case 'ReturnStatement':
      if (statement.pipeline) runReturn(cx, statement.pipeline)
      return leave(cx, cx.returns)
    case 'ThrowStatement':
    case 'ExitStatement':
      return runStop(cx, statement)
    case 'DataStatement': {
      const value = capture(cx, inner => runStatements(inner, statement.body))
      return statement.variable
        ? define(cx, statement.variable.toLowerCase(), value)
        : emit(cx, value)
    }
    case 'BlockStatement':
      return runStatements(cx, statement.body)
    case 'ConfigurationDefinition':
      return runConfiguration(cx, statement)
    case 'DynamicKeywordStatement':
      for (const element of statement.commandElements)
        if (element.kind !== 'CommandParameter') cx.evaluate(element)
      return
    case 'ErrorStatement':
      for (const part of statement.nestedAst) {
        if (part.kind === 'StatementBlock') store.maybe(() => runStatements(cx, part))
        else if (part.kind === 'Pipeline' || part.kind === 'AssignmentStatement') cx.execute(part)
      }
  }
}

/** Its parameters are whoever's compiles it. */
function runConfiguration(cx: Context, { body }: ConfigurationDefinition): void {
  for (const block of blocksOf(cx.evaluate(body))) runUnseen(cx, block)
}

const MAX_TOLD_BODY = 200

function runTry(cx: Context, { body, catchClauses, finally: cleanUp }: TryStatement): void {
  const { store } = cx
  const failure = store.cell(scopeNamed(cx.run), FAILURE)
  const outer = store.read(failure)
  const isTold =
    body.end - body.start < MAX_TOLD_BODY &&
    catchClauses.some(clause => /\$(?:_|psitem)/i.test(cx.script.source(clause)))
  const isSet = isTold || outer !== ABSENT
  if (isSet) store.write(failure, isTold ? NULL : ABSENT)
  const handlers = catchClauses.map(clause => () => runHandler(cx, clause.body))
  guarded(
    store,
    () => runStatements(cx, body),
    handlers,
    cleanUp ? () => runStatements(cx, cleanUp) : undefined,
  )
  if (isSet)
    store.write(
      failure,
      outer === ABSENT ? ABSENT : join(outer, cx.unknown(body, 'the text of an error')),
    )
}

function runStop(cx: Context, { kind, pipeline }: ThrowStatement | ExitStatement): void {
  const given = pipeline ? cx.resultOf(pipeline) : NULL
  if (kind === 'ThrowStatement') mayFail(cx, () => opaque(contentsOf(cx.store, given)))
  leave(cx, kind === 'ExitStatement' ? cx.ends : undefined)
}

function writeOut(cx: Context, pipeline: Pipeline): void {
  const last = (cx.routine.body.endBlock ?? cx.routine.body.processBlock)?.statements.at(-1)
  const value = runPipeline(cx, pipeline, last === pipeline ? 'last' : 'written')
  const expression = soleExpression(pipeline)
  if (
    expression?.kind === 'UnaryExpression' &&
    (expression.operator === '++' || expression.operator === '--')
  )
    return
  if (cx.run.written) notePrinted(cx, value)
  // Only `return` gives a method's result.
  if (!cx.routine.owner || cx.output?.holder.born !== cx.scope.born) emit(cx, value)
}

function runReturn(cx: Context, statement: Statement): void {
  const value = cx.resultOf(statement)
  emit(cx, cx.routine.owner && value.some(isArray) ? array(cx, [value]) : value)
}

function runPipeline(cx: Context, { pipelineElements }: Pipeline, use: Use): Value {
  let value: Value | undefined
  for (const element of pipelineElements) {
    const isLast = element === pipelineElements[pipelineElements.length - 1]
    value =
      element.kind === 'Command'
        ? runCommand(cx, element, value, isLast ? use : 'used')
        : cx.evaluate(element.expression)
    for (const redirection of element.redirections) {
      if (
        redirection.kind !== 'FileRedirection' ||
        (redirection.fromStream !== 'output' && redirection.fromStream !== 'all')
      )
        continue
      noteWritten(cx, redirection, cx.evaluate(redirection.location), value, redirection.location)
      value = NULL
    }
  }
  return value ?? NULL
}

function runChain(cx: Context, chain: PipelineChain): void {
  const later: Pipeline[] = []
  let first: Pipeline | PipelineChain = chain
  for (; first.kind === 'PipelineChain'; first = first.lhsPipelineChain)
    later.unshift(first.rhsPipeline)
  cx.execute(first)
  for (const pipeline of later) cx.store.maybe(() => cx.execute(pipeline))
}

function runIf(cx: Context, statement: IfStatement): void {
  const { store } = cx
  const { clauses, elseClause } = statement
  const isIgnored = cx.slice?.ignoresHead(statement)
  store.withTarget(end => {
    for (const [condition, body] of clauses) {
      if (!store.alive) return
      const answer = isIgnored ? BOOLEAN : test(cx, condition)
      store.attempt(() => {
        assume(store, answer, true)
        runStatements(cx, body)
        store.jump(end)
      })
      assume(store, answer, false)
    }
    if (elseClause) runStatements(cx, elseClause)
  })
}
