// What a condition tells about the values that it tests, on the path where it holds and on the one where it does not.
import type { BinaryExpression, Command, Expression, InvokeMemberExpression, Statement, SwitchFlag } from '../../../powershell/ast.js'
import type { Span } from '../../../text/position.js'
import { matching, notMatching } from '../../flow/guard.js'
import { literalPattern, type Pattern } from '../../flow/pattern.js'
import { constantOf, EMPTY } from '../../flow/text.js'
import { isPlace, runAssignment, update } from './assignments.js'
import { testByFunction, whereItems } from './calls.js'
import { isHarmlessType } from './constraints.js'
import { evaluate } from './expressions.js'
import type { Machine } from './machine.js'
import { keysOf } from './members.js'
import { shortType, words } from './names.js'
import { applyBinary } from './operators.js'
import { modesOf, noteMatch, regexOf, wildcardOf } from './regexes.js'
import { run } from './statements.js'
import { elementOf, holdsSuspect, join, mapTexts, NULL, NUMBER, scalar, textsOf, type Value } from './value.js'
import { define } from './variables.js'

/** By the place as written, in lower case: what it is known to hold. */
export type Facts = ReadonlyMap<string, { readonly place: Expression; readonly value: Value }>

export interface Test {
  readonly whenTrue: Facts
  readonly whenFalse: Facts
  /** For `$true` and `$false`. */
  readonly always?: boolean
}

const NONE: Facts = new Map()
const NO_NEWS: Test = { whenTrue: NONE, whenFalse: NONE }
const MAX_FACTS = 32

const negated = ({ whenTrue, whenFalse, always }: Test): Test => ({ whenTrue: whenFalse, whenFalse: whenTrue, always: always === undefined ? undefined : !always })

export function applyFacts(machine: Machine, facts: Facts): void {
  for (const { place, value } of facts.values()) update(machine, place, value)
}

export function soleExpression(node: Statement | Expression): Expression | undefined {
  if (node.kind === 'CommandExpression') return node.expression
  const only = node.kind === 'Pipeline' && node.pipelineElements.length === 1 ? node.pipelineElements[0] : undefined
  return only?.kind === 'CommandExpression' ? only.expression : undefined
}

/** These leave a text's characters as they are, so a test of their result is a test of the text. */
const TRANSPARENT = words('tolower toupper tolowerinvariant toupperinvariant tostring')

function placeOf(node: Expression | undefined): Expression | undefined {
  if (!node || isPlace(node)) return node
  if (node.kind === 'ParenExpression') return node.pipeline.kind === 'AssignmentStatement' ? placeOf(node.pipeline.left) : placeOf(soleExpression(node.pipeline))
  if (node.kind === 'ConvertExpression' && shortType(node.type.typeName) === 'string') return placeOf(node.child)
  if (node.kind === 'ExpandableStringExpression' && node.literals.length === 2 && node.literals.join('') === '') return placeOf(node.nestedExpressions[0])
  const isTransparent = node.kind === 'InvokeMemberExpression' && TRANSPARENT.has(methodName(node)) && isPlace(node.expression)
  return isTransparent ? node.expression : undefined
}

function methodName({ member }: InvokeMemberExpression): string {
  return member.kind === 'StringConstantExpression' ? member.value.toLowerCase() : ''
}

export function fact(machine: Machine, node: Expression | undefined, before: Value, value: Value): Facts {
  const place = holdsSuspect(before) ? placeOf(node) : undefined
  return place ? new Map([[machine.script.source(place).toLowerCase(), { place, value }]]) : NONE
}

export function test(machine: Machine, condition: Statement | Expression): Test {
  machine.enter()
  const result = testNode(machine, soleExpression(condition) ?? condition)
  machine.leave()
  return result
}

function testNode(machine: Machine, node: Statement | Expression): Test {
  switch (node.kind) {
    case 'ParenExpression':
      return test(machine, node.pipeline)
    case 'UnaryExpression':
      if (node.operator === '!' || node.operator === '-not') return negated(test(machine, node.child))
      break
    case 'BinaryExpression':
      return node.operator === '-and' || node.operator === '-or' ? testLogical(machine, node) : testComparison(machine, node)
    case 'InvokeMemberExpression':
      return testMethod(machine, node)
    case 'ConvertExpression':
      if (/^bool/.test(shortType(node.type.typeName))) return test(machine, node.child)
      break
    case 'ConstantExpression':
      return { ...NO_NEWS, always: Number(node.raw) !== 0 }
    case 'VariableExpression':
      if (/^(?:true|false)$/i.test(node.name)) return { ...NO_NEWS, always: node.name.length === 4 }
      return testVariable(machine, node)
    case 'AssignmentStatement':
      runAssignment(machine, node)
      return NO_NEWS
    case 'Pipeline': {
      const command: Command | undefined = node.pipelineElements.length === 1 && node.pipelineElements[0].kind === 'Command' ? node.pipelineElements[0] : undefined
      const known = command && testByFunction(machine, command)
      if (!known) run(machine, node)
      return known ?? NO_NEWS
    }
  }
  if (node.kind === 'PipelineChain' || node.kind === 'ErrorStatement') run(machine, node)
  else evaluate(machine, node as Expression)
  return NO_NEWS
}

/** The outcome of a test that was kept in a variable, with the values that it was true of. */
const kept = new WeakMap<Value, { readonly test: Test; readonly tested: readonly (readonly [Expression, Value])[] }>()

/** Evaluates `$ok = $name -match '...'` so that a later `if ($ok)` can use it. */
export function rememberedTest(machine: Machine, node: Expression): Value {
  const outcome = test(machine, node)
  const value = { ...NUMBER }
  const places = [...outcome.whenTrue.values(), ...outcome.whenFalse.values()].map(({ place }) => place)
  kept.set(value, { test: outcome, tested: places.map(place => [place, evaluate(machine, place)]) })
  return value
}

function testVariable(machine: Machine, node: Expression): Test {
  const value = evaluate(machine, node)
  const earlier = kept.get(value)
  if (earlier?.tested.every(([place, tested]) => evaluate(machine, place).texts === tested.texts)) return earlier.test
  return { whenTrue: NONE, whenFalse: fact(machine, node, value, scalar(EMPTY)) }
}

function testLogical(machine: Machine, node: BinaryExpression): Test {
  const chain: BinaryExpression[] = []
  let first: Expression = node
  for (; first.kind === 'BinaryExpression' && (first.operator === '-and' || first.operator === '-or'); first = first.left) chain.push(first)
  let result = test(machine, first)
  for (const { operator, right } of chain.reverse()) {
    // a -or b is -not (-not a -and -not b).
    const flip = operator === '-or' ? negated : (same: Test): Test => same
    const left = flip(result)
    let second = NO_NEWS
    const changes = machine.branch(() => {
      applyFacts(machine, left.whenTrue)
      second = flip(test(machine, right))
    })
    // $Matches and assignments made on the right are used where the whole condition holds.
    for (const [key, value] of changes ?? []) if (key.name === 'matches' || !machine.store.get(key)) machine.store.set(key, value)
    result = flip({ whenTrue: both(left.whenTrue, second.whenTrue), whenFalse: eitherOf(left.whenFalse, both(left.whenTrue, second.whenFalse)) })
  }
  return result
}

function both(a: Facts, b: Facts): Facts {
  return b.size === 0 ? a : new Map([...a, ...b].slice(-MAX_FACTS))
}

function eitherOf(a: Facts, b: Facts): Facts {
  const shared = [...a].flatMap(([key, { place, value }]) => {
    const other = b.get(key)
    return other ? [[key, { place, value: join(value, other.value) }] as const] : []
  })
  return new Map(shared)
}

function testComparison(machine: Machine, node: BinaryExpression): Test {
  const inner = node.left.kind === 'ParenExpression' ? soleExpression(node.left.pipeline) : node.left
  const flag = node.right.kind === 'VariableExpression' && /^(?:true|false)$/i.test(node.right.name) ? node.right.name.length === 4 : undefined
  if (inner && flag !== undefined && (node.operator === '-eq' || node.operator === '-ne') && inner.kind !== 'VariableExpression') {
    return flag === (node.operator === '-eq') ? test(machine, inner) : negated(test(machine, inner))
  }
  const left = evaluate(machine, node.left)
  const right = evaluate(machine, node.right)
  applyBinary(machine, node, left, right)
  const [, caseMark, not, operator] = /^-(c(?!ontains))?(not|n(?=e)|)(.*)/.exec(node.operator) ?? []
  const positive = comparison(machine, node, operator, left, right, !caseMark)
  const outcome = not || operator === 'isnot' ? negated(positive) : positive
  // On an array, a comparison holds as soon as one element passes.
  return left.list && operator !== 'contains' ? { whenTrue: NONE, whenFalse: outcome.whenFalse } : outcome
}

function comparison(machine: Machine, node: BinaryExpression, operator: string, left: Value, right: Value, ignoreCase: boolean): Test {
  const holds = (place: Expression, before: Value, value: Value): Test => ({ whenTrue: fact(machine, place, before, value), whenFalse: NONE })
  switch (operator) {
    case 'match':
      return testPattern(machine, node, node.left, left, regexOf(right, { ignoreCase }))
    case 'like':
      return testPattern(machine, node, node.left, left, wildcardOf(right))
    case 'e':
    case 'eq':
      return holdsSuspect(right) ? (holdsSuspect(left) ? NO_NEWS : holds(node.right, right, left)) : holds(node.left, left, right)
    case 'in':
      return holds(node.left, left, elementOf(right))
    case 'contains':
      return holds(node.right, right, elementOf(left))
    case 'is':
    case 'isnot':
    case 'as': {
      const type = right.type?.slice(1, -1) ?? ''
      return isHarmlessType(machine, type) || type === 'scriptblock' ? holds(node.left, left, NUMBER) : NO_NEWS
    }
    default:
      return NO_NEWS
  }
}

function testPattern(machine: Machine, span: Span, subject: Expression | undefined, value: Value, pattern: Pattern | undefined): Test {
  if (!pattern || !holdsSuspect(value)) return NO_NEWS
  const site = machine.site(span)
  const after = (filter: typeof matching): Facts => {
    const filtered = mapTexts(value, texts => filter(texts, pattern, site))
    return fact(machine, subject, value, filtered.list ? filtered : { ...value, texts: filtered.texts })
  }
  return { whenTrue: after(matching), whenFalse: after(notMatching) }
}

function testMethod(machine: Machine, node: InvokeMemberExpression): Test {
  const name = methodName(node)
  evaluate(machine, node)
  if (!/^(?:ismatch|contains|containskey|tryparse|isnullorempty|isnullorwhitespace)$/.test(name) || node.arguments.length === 0) return NO_NEWS
  const self = evaluate(machine, node.expression)
  const [subject] = node.arguments
  const [given, second = NULL, third] = node.arguments.map(argument => evaluate(machine, argument))
  const holds = (value: Value): Test => ({ whenTrue: fact(machine, subject, given, value), whenFalse: NONE })
  if (name === 'ismatch') return testPattern(machine, node, subject, given, node.static ? regexOf(second, modesOf(third)) : regexOf(self, {}))
  if (name === 'tryparse') return isHarmlessType(machine, self.type?.slice(1, -1) ?? '') ? holds(NUMBER) : NO_NEWS
  if (name.startsWith('isnull')) return holds(scalar(EMPTY))
  if (self.table && !self.texts) return holds(keysOf(self))
  if (self.list) return holds(elementOf(self))
  const sought = constantOf(textsOf(given))
  return sought ? testPattern(machine, node, node.expression, self, literalPattern(sought)) : NO_NEWS
}

/** Narrows `$_`, and the variable that was switched on, to what reaches one clause of a `switch`. */
export function testClause(machine: Machine, flags: readonly SwitchFlag[], label: Expression, subject: Value, place: Expression | undefined): void {
  const given = evaluate(machine, label)
  const pattern = flags.includes('regex') ? regexOf(given, { ignoreCase: true }) : flags.includes('wildcard') ? wildcardOf(given) : undefined
  if (flags.includes('regex')) noteMatch(machine, label, textsOf(subject), pattern)
  let value = subject
  if (given.blocks) value = elementOf(whereItems(machine, given, subject))
  else if (pattern) value = mapTexts(subject, texts => matching(texts, pattern, machine.site(label)))
  else if (!flags.includes('regex') && !flags.includes('wildcard')) value = given
  define(machine, '_', value)
  applyFacts(machine, fact(machine, place, subject, value))
}
