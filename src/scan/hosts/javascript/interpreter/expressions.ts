// Expressions.
import { branch } from '../../../engine/conditions.js'
import { unknown } from '../../../engine/engine.js'
import { elementsOf, ITEMS } from '../../../engine/heap.js'
import { eachOf, join, list } from '../../../engine/join.js'
import {
  data,
  FALSE,
  literal,
  NOTHING,
  NUMBER,
  numeral,
  ofKind,
  string,
  TRUE,
  UNSURE,
  type Value,
} from '../../../engine/value.js'
import { concatAll, constant, HARMLESS } from '../../../flow/text.js'
import { handlerOf, nameOf, type Handlers, type Node, type NodeOf } from '../ast.js'
import { globalValue, NUMERIC_PROPERTY } from '../library/sources.js'
import { evaluateCall, evaluateItems, evaluateTagged } from './calls.js'
import { makeClass, superOf } from './classes.js'
import type { Context } from './context.js'
import { makeClosure, UNSEEN_RECEIVER } from './functions.js'
import { copyMembers, elementsIn, member, storeMember } from './members.js'
import { importModule } from './modules.js'
import { evaluateBinary, evaluateCondition, evaluateLogical, evaluateUnary } from './operators.js'
import { assign, evaluateAssignment, evaluateKey } from './patterns.js'
import { typed } from './types.js'
import { annotation, arrayOf, isVoid, setterKey, textsOf, UNDEFINED } from './values.js'

const asserted = (cx: Context, node: NodeOf<'TSAsExpression' | 'TSTypeAssertion'>): Value =>
  typed(
    cx.evaluate(node.expression),
    annotation(cx, node.typeAnnotation),
    cx.site(node),
    'assertion',
  )
const inner = (cx: Context, node: { expression: Node }): Value => cx.evaluate(node.expression)
const operand = (cx: Context, node: { argument: Node | null }): Value =>
  node.argument ? cx.evaluate(node.argument) : UNDEFINED

const EXPRESSIONS: Handlers<Context, Value> = {
  Identifier: (cx, node) => variable(cx, node),
  Literal: (_cx, node) => literalValue(node),
  TemplateLiteral(cx, { quasis, expressions }) {
    const inserted = expressions.map(each => textsOf(cx, cx.evaluate(each)))
    return string(
      concatAll(
        quasis.flatMap(({ value }, index) => [
          constant(value.cooked ?? value.raw),
          ...inserted.slice(index, index + 1),
        ]),
      ),
    )
  },
  ArrayExpression: (cx, node) => arrayOf(cx, evaluateItems(cx, node.elements)),
  ObjectExpression: (cx, node) => objectValue(cx, node),
  MemberExpression: (cx, node) => evaluateMember(cx, node, cx.evaluate(node.object)),
  ThisExpression: (cx, node) => thisValue(cx, node),
  Super: cx => superOf(cx),
  MetaProperty: (cx, node) =>
    node.meta.name === 'import' ? globalValue(cx, 'import.meta', cx.site(node)) : UNSURE,
  ImportExpression: (cx, node) => importModule(cx, cx.evaluate(node.source), cx.site(node)),

  ArrowFunctionExpression: (cx, node) => [makeClosure(cx, node)],
  FunctionExpression(cx, node) {
    if (!node.id) return [makeClosure(cx, node)]
    const own = cx.nested()
    const made = [makeClosure(own, node)]
    own.declare(node.id.name, made)
    return made
  },
  ClassExpression: (cx, node) => makeClass(cx, node),
  // As the operand of `export default`, a declaration without a name is an expression.
  FunctionDeclaration: (cx, node) => [makeClosure(cx, node)],
  ClassDeclaration: (cx, node) => makeClass(cx, node),
  CallExpression: (cx, node) => evaluateCall(cx, node),
  NewExpression: (cx, node) => evaluateCall(cx, node),
  TaggedTemplateExpression: (cx, node) => evaluateTagged(cx, node),

  AssignmentExpression: (cx, node) => evaluateAssignment(cx, node),
  UpdateExpression(cx, node) {
    assign(cx, node.argument, NUMBER)
    return NUMBER
  },
  UnaryExpression: (cx, node) => evaluateUnary(cx, node),
  BinaryExpression: (cx, node) => evaluateBinary(cx, node),
  LogicalExpression: (cx, node) => evaluateLogical(cx, node, each => cx.evaluate(each)),
  ConditionalExpression: (cx, { test, consequent, alternate }) =>
    branch(
      cx.store,
      evaluateCondition(cx, test),
      () => cx.evaluate(consequent),
      () => cx.evaluate(alternate),
    ),
  SequenceExpression: (cx, node) =>
    node.expressions.map(each => cx.evaluate(each)).at(-1) ?? UNDEFINED,

  // A promise is taken for what it gives.
  AwaitExpression: operand,
  YieldExpression(cx, node) {
    const value = operand(cx, node)
    const yielded = node.delegate ? elementsIn(cx, value, cx.site(node)) : value
    for (const generator of ofKind(cx.scope.frame.yields ?? NOTHING, 'object'))
      cx.store.set(generator, ITEMS, [
        list([join(elementsOf(cx.store, generator), yielded)], false),
      ])
    // Libraries that run a generator as a coroutine hand it back what it has waited for.
    return value
  },
  ChainExpression: inner,
  TSNonNullExpression: inner,
  TSSatisfiesExpression: inner,
  TSInstantiationExpression: inner,
  TSAsExpression: asserted,
  TSTypeAssertion: asserted,
  TSExternalModuleReference: (cx, node) =>
    importModule(cx, cx.evaluate(node.expression), cx.site(node)),

  JSXElement: (cx, node) => markup(cx, [...node.openingElement.attributes, ...node.children]),
  JSXFragment: (cx, node) => markup(cx, node.children),
  JSXAttribute: (cx, node) => (node.value ? cx.evaluate(node.value) : TRUE),
  JSXSpreadAttribute: operand,
  JSXExpressionContainer: inner,
  JSXSpreadChild: inner,
}

export function evaluate(cx: Context, node: Node): Value {
  const handler = handlerOf(EXPRESSIONS, node)
  if (!handler) return NOTHING
  cx.run.budget.descend()
  const value = handler(cx, node)
  cx.run.budget.ascend()
  return value
}

function variable(cx: Context, node: NodeOf<'Identifier'>): Value {
  const scope = cx.scopeOf(node.name)
  if (!scope) return globalValue(cx, node.name, cx.site(node))
  const value = cx.lookUp(node.name, scope)
  if (value[0]?.kind === 'list') return arrayOf(cx, value)
  // Other calls may have assigned it.
  return scope.names.get(node.name) && scope.frame !== cx.scope.frame ? join(value, UNSURE) : value
}

function thisValue(cx: Context, node: Node): Value {
  const value = cx.lookUp('this')
  return value.length > 0 ? value : unknown(UNSEEN_RECEIVER, cx.site(node))
}

function literalValue(node: NodeOf<'Literal'>): Value {
  if ('regex' in node && node.regex)
    return [{ kind: 'regexp', source: node.regex.pattern, flags: node.regex.flags }]
  if (typeof node.value === 'string') return literal(node.value)
  if (typeof node.value === 'boolean') return node.value ? TRUE : FALSE
  return node.value === null ? UNDEFINED : numeral(String(node.value))
}

function objectValue(cx: Context, node: NodeOf<'ObjectExpression'>): Value {
  const made = cx.store.object('object')
  for (const property of node.properties) {
    const site = cx.site(property)
    if (property.type === 'SpreadElement')
      copyMembers(cx, [made], cx.evaluate(property.argument), site)
    else {
      const { keys, keyValue } = evaluateKey(cx, property.key, property.computed)
      const value = cx.evaluate(property.value)
      if (property.value.type === 'FunctionExpression') {
        for (const method of ofKind(value, 'closure'))
          Object.assign(method, { owner: made, isGetter: property.kind === 'get' })
      }
      for (const key of keys)
        storeMember(
          cx,
          [made],
          property.kind === 'set' ? setterKey(key) : key,
          value,
          site,
          keyValue,
        )
    }
  }
  return [made]
}

function evaluateMember(cx: Context, node: NodeOf<'MemberExpression'>, holder: Value): Value {
  const site = cx.site(node)
  const value = eachOf(evaluateKey(cx, node.property, node.computed).keys, key =>
    member(cx, holder, key, site),
  )
  const isLost = holder.length > 0 && holder.every(isVoid) && ofKind(holder, 'unsure').length > 0
  if (!isLost) return value
  return NUMERIC_PROPERTY.test(nameOf(node.property) ?? '') ? NUMBER : unknown(cx.label(node), site)
}

function markup(cx: Context, parts: readonly Node[]): Value {
  for (const part of parts) cx.evaluate(part)
  return [data('anything', HARMLESS)]
}
