// Each rule starts after its keyword, and is given where the statement starts.
import type {
  CatchClause,
  Expression,
  IfStatement,
  PipelineBase,
  Statement,
  StatementBlock,
  TrapStatement,
  TryStatement,
  TypeConstraint,
} from '../ast.js'
import { isDash } from '../chars.js'
import { parseStatementBlock } from './blocks.js'
import { parseTypeDefinition } from './classes.js'
import {
  CLOSE_PAREN,
  COLON,
  COMMA,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
  endsWord,
  isAsciiLetter,
  startsName,
} from './codes.js'
import { endsCommand, parameterEnd, parseArgument } from './commands.js'
import { parseConfiguration, parseDynamicKeyword } from './configurations.js'
import type { Cursor } from './cursor.js'
import { parseFunction, parseUsingStatement } from './definitions.js'
import { parseLoop } from './loops.js'
import { parsePipeline } from './pipelines.js'
import { parsePrimary } from './primaries.js'
import { takeWord } from './strings.js'
import { parseAttributesBefore, parseTypeConstraint } from './types.js'

/** Returns null when no statement starts here. */
export function parseStatement(p: Cursor): Statement | null {
  const code = p.skipSpace()
  if (!p.descend()) return null
  let statement: Statement | null = null
  if (isAsciiLetter(code))
    statement = parseKeywordStatement(p) ?? (p.inConfiguration ? parseDynamicKeyword(p) : null)
  else if (code === OPEN_BRACKET && p.pos >= p.plainAttributesEnd && !endsWord(p.peek(1)))
    statement = parseAttributedDefinition(p)
  else if (code === COLON) statement = parseLabelled(p)
  statement ??= parsePipeline(p)
  p.depth--
  return statement
}

type Rule = (p: Cursor, start: number, keyword: string) => Statement

const RULES = new Map<string, Rule>([
  ['if', parseIf],
  ['try', parseTry],
  ['trap', parseTrap],
  ['data', parseData],
  ['return', (p, start) => parseLeave(p, start, 'ReturnStatement')],
  ['throw', (p, start) => parseLeave(p, start, 'ThrowStatement')],
  ['exit', (p, start) => parseLeave(p, start, 'ExitStatement')],
  ['break', (p, start) => parseJump(p, start, 'BreakStatement')],
  ['continue', (p, start) => parseJump(p, start, 'ContinueStatement')],
  ['configuration', (p, start) => parseConfiguration(p, start)],
  ['using', parseLateUsing],
  ...rule('switch foreach for while do', (p, start, keyword) => parseLoop(p, start, keyword, null)),
  ...rule('function filter workflow', (p, start, keyword) => parseFunction(p, start, keyword)),
  ...rule('class enum', (p, start, keyword) => parseTypeDefinition(p, start, keyword, [])),
  ...rule('parallel sequence', parseWorkflowBlock),
  ...rule('from define var', parseReserved),
])

function rule(keywords: string, parse: Rule): [string, Rule][] {
  return keywords.split(' ').map(keyword => [keyword, parse])
}

function parseKeywordStatement(p: Cursor): Statement | null {
  const keyword = p.word()
  const parse = keyword === '' ? undefined : RULES.get(keyword)
  if (parse === undefined) return null
  const start = p.pos
  p.pos += keyword.length
  return parse(p, start, keyword)
}

const ATTRIBUTED = ['class', 'enum', 'configuration']

function parseAttributedDefinition(p: Cursor): Statement | null {
  const start = p.pos
  const attributes = parseAttributesBefore(p, ATTRIBUTED)
  if (attributes === null) return null
  const keyword = p.word()
  p.pos += keyword.length
  return keyword === 'configuration'
    ? parseConfiguration(p, start)
    : parseTypeDefinition(p, start, keyword, attributes)
}

const LOOPS = ['switch', 'foreach', 'for', 'while', 'do']

/** Before anything but a loop, `:name` is a command. */
function parseLabelled(p: Cursor): Statement | null {
  const goBack = p.mark()
  const start = p.pos++
  const end = p.nameEnd()
  const label = p.text.slice(p.pos, end)
  p.pos = end
  const isLabel = label !== '' && endsWord(p.peek())
  if (isLabel) p.skipLines()
  const keyword = isLabel ? p.word() : ''
  if (!LOOPS.includes(keyword)) {
    goBack()
    return null
  }
  p.pos += keyword.length
  return parseLoop(p, start, keyword, label)
}

/** Reads `( pipeline )`. */
export function parseCondition(p: Cursor, keyword: string): PipelineBase {
  if (!p.eat(OPEN_PAREN)) return p.missingStatement(`( after ${keyword}`)
  p.skipLines()
  const condition = parsePipeline(p) ?? p.missingStatement(`a condition after ${keyword} (`)
  p.expect(CLOSE_PAREN, 'after the condition')
  return condition
}

function parseIf(p: Cursor, start: number): IfStatement {
  const clauses: [PipelineBase, StatementBlock][] = [
    [parseCondition(p, 'if'), parseStatementBlock(p, 'if')],
  ]
  while (p.eatKeyword('elseif') && p.count())
    clauses.push([parseCondition(p, 'elseif'), parseStatementBlock(p, 'elseif')])
  const elseClause = p.eatKeyword('else') ? parseStatementBlock(p, 'else') : null
  return { kind: 'IfStatement', start, end: p.pos, clauses, elseClause }
}

function parseTry(p: Cursor, start: number): TryStatement {
  const body = parseStatementBlock(p, 'try')
  const catchClauses: CatchClause[] = []
  while (p.eatKeyword('catch') && p.count())
    catchClauses.push(parseCatch(p, p.pos - 'catch'.length))
  const last = p.eatKeyword('finally') ? parseStatementBlock(p, 'finally') : null
  const end = p.pos
  if (catchClauses.length === 0 && last === null)
    p.expected('catch or finally after the block of try')
  return { kind: 'TryStatement', start, end, body, catchClauses, finally: last }
}

function parseCatch(p: Cursor, start: number): CatchClause {
  const catchTypes: TypeConstraint[] = []
  for (let type = parseTypeConstraint(p); type !== null;) {
    catchTypes.push(type)
    if (!p.eat(COMMA)) break
    type = parseTypeConstraint(p)
    if (type === null) p.expected('a type after the comma')
  }
  const body = parseStatementBlock(p, 'catch')
  return { kind: 'CatchClause', start, end: p.pos, catchTypes, body }
}

function parseTrap(p: Cursor, start: number): TrapStatement {
  const trapType = parseTypeConstraint(p)
  const body = parseStatementBlock(p, 'trap')
  return { kind: 'TrapStatement', start, end: p.pos, trapType, body }
}

function parseLeave(
  p: Cursor,
  start: number,
  kind: 'ReturnStatement' | 'ThrowStatement' | 'ExitStatement',
): Statement {
  const keywordEnd = p.pos
  const pipeline = parsePipeline(p)
  return { kind, start, end: pipeline?.end ?? keywordEnd, pipeline }
}

function parseJump(
  p: Cursor,
  start: number,
  kind: 'BreakStatement' | 'ContinueStatement',
): Statement {
  const keywordEnd = p.pos
  const label = parseLabel(p)
  return { kind, start, end: label?.end ?? keywordEnd, label }
}

const ONE_SIGN_WORDS = '%*/:=?\\]^~'

/** A name, or a value read as an argument is. A word that is neither, as in `break -1`, starts the next statement. */
function parseLabel(p: Cursor): Expression | null {
  const code = p.skipSpace()
  if (startsName(code)) return takeWord(p, p.nameEnd())
  const label = parsePrimary(p, 'argument', true)
  const next = p.skipSpace()
  const startsWord =
    label === null &&
    (!endsWord(p.peek(1)) || ONE_SIGN_WORDS.includes(String.fromCharCode(next))) &&
    !(isDash(next) && parameterEnd(p) > 0) &&
    p.peek(1) !== next
  if (!endsCommand(p, next) && !startsWord)
    p.expected('the end of the statement; put a computed label in parentheses')
  return label
}

/** Takes the `-Option` that comes next on this line, and returns the first of the names that it is a prefix of. */
export function eatOption<Name extends string>(
  p: Cursor,
  keyword: string,
  names: readonly Name[],
): Name | 'unknown' | null {
  const end = isDash(p.skipSpace()) ? parameterEnd(p) : 0
  if (end === 0) return null
  const typed = p.text
    .slice(p.pos + 1, end)
    .replace(/:$/, '')
    .toLowerCase()
  const name = names.find(candidate => candidate.startsWith(typed))
  if (!name)
    p.fail(
      `${keyword} has no such option; it takes ${names.map(known => `-${known}`).join(', ')}`,
      p.pos,
      end,
    )
  p.pos = end
  return name ?? 'unknown'
}

function parseData(p: Cursor, start: number): Statement {
  p.skipLines()
  const variable = p.nameEnd() > p.pos ? takeWord(p, p.nameEnd()).value : null
  const commandsAllowed: Expression[] = []
  p.skipLines()
  if (eatOption(p, 'data', ['supportedcommand'])) {
    do
      commandsAllowed.push(
        (p.skipLines() === OPEN_BRACE ? null : parseArgument(p, false)) ??
          p.missingExpression("a command's name"),
      )
    while (p.eat(COMMA))
  }
  const body = parseStatementBlock(p, 'data')
  return { kind: 'DataStatement', start, end: p.pos, variable, commandsAllowed, body }
}

function parseWorkflowBlock(p: Cursor, start: number, keyword: string): Statement {
  if (!p.inWorkflow)
    p.fail(
      `${keyword} is a keyword of workflows; to run a program of that name, write & ${keyword}`,
      start,
      p.pos,
    )
  const body = parseStatementBlock(p, keyword)
  return {
    kind: 'BlockStatement',
    start,
    end: p.pos,
    keyword: keyword === 'parallel' ? keyword : 'sequence',
    body,
  }
}

function parseReserved(p: Cursor, start: number, keyword: string): Statement {
  p.fail(
    `${keyword} is a reserved word; to run a program of that name, write & ${keyword}`,
    start,
    p.pos,
  )
  return p.brokenStatement(start)
}

function parseLateUsing(p: Cursor, start: number): Statement {
  p.fail('using must come before every other statement of the script', start, p.pos)
  p.pos = start
  return parseUsingStatement(p)
}
