// Storing values: assignments, declarations and parameters, with destructuring.
import { eachOf, list } from '../../../engine/join.js'
import { inVariable, ofKind, withTrace, type Value } from '../../../engine/value.js'
import { nameOf, type Node, type NodeOf } from '../ast.js'
import type { Context } from './context.js'
import { copyMembers, member, sequencesOf, storeMember } from './members.js'
import { binary, coalesce, logical } from './operators.js'
import { typed } from './types.js'
import { annotation, arrayOf, isKnownKey, keysFor, objectOf, UNDEFINED } from './values.js'

export function evaluateAssignment(
  cx: Context,
  { operator, left, right }: NodeOf<'AssignmentExpression'>,
): Value {
  const operation = operator.slice(0, -1)
  let value: Value
  if (operation === '') value = cx.evaluate(right)
  else if (/^(&&|\|\||\?\?)$/.test(operation))
    value = logical(cx, operation, cx.evaluate(left), () => cx.evaluate(right))
  else value = binary(cx, operation, cx.evaluate(left), cx.evaluate(right))
  assign(cx, left, stored(cx, left, right, value))
  return value
}

const BUILDS_TEXT = new Set<string>([
  'TemplateLiteral',
  'BinaryExpression',
  'TaggedTemplateExpression',
  'CallExpression',
])

/** A trace tells where new text is kept. It passes over mere copies, which stay one value with their original. */
export function stored(cx: Context, target: Node, from: Node, value: Value): Value {
  for (const atom of value) if (atom.kind === 'closure') atom.name ??= nameOf(target)
  const named = inVariable(value, nameOf(target) ?? '')
  if (
    !BUILDS_TEXT.has(from.type) ||
    (target.type !== 'Identifier' && target.type !== 'MemberExpression')
  )
    return named
  const message = `is stored in ${target.type === 'Identifier' ? target.name : cx.label(target)}`
  return withTrace(named, { site: cx.site(target), message })
}

export function assign(cx: Context, target: Node, given: Value): void {
  cx.run.budget.descend()
  const declared =
    'typeAnnotation' in target && target.typeAnnotation?.type === 'TSTypeAnnotation'
      ? target.typeAnnotation
      : undefined
  const site = cx.site(target)
  const value = declared ? typed(given, annotation(cx, declared), site) : given
  switch (target.type) {
    case 'Identifier':
      cx.store.set(cx.scopeOf(target.name)?.variables ?? cx.run.globals, target.name, value)
      break
    case 'MemberExpression':
      assignMember(cx, target, value)
      break
    case 'AssignmentPattern':
      assign(
        cx,
        target.left,
        value.length === 0
          ? cx.evaluate(target.right)
          : coalesce(cx, value, () => cx.evaluate(target.right)),
      )
      break
    case 'ArrayPattern':
      assignElements(cx, target, value)
      break
    case 'ObjectPattern':
      assignProperties(cx, target, value)
      break
    case 'RestElement':
      assign(cx, target.argument, value)
      break
    case 'TSParameterProperty':
      assign(cx, target.parameter, value)
      break
    case 'TSAsExpression':
    case 'TSNonNullExpression':
      assign(cx, target.expression, value)
  }
  cx.run.budget.ascend()
}

function assignMember(cx: Context, target: NodeOf<'MemberExpression'>, value: Value): void {
  const written = cx.evaluate(target.object)
  const holder = written.map(atom =>
    atom.kind === 'data' && atom.name === 'globalThis' ? cx.run.globals : atom,
  )
  const { keys, keyValue } = evaluateKey(cx, target.property, target.computed)
  cx.store.choose(
    keys.map(key => () => storeMember(cx, holder, key, value, cx.site(target), keyValue)),
  )

  // `Thing.prototype.run = function () {}` makes a method.
  const { object } = target
  const isPrototype =
    object.type === 'MemberExpression' &&
    object.object.type === 'Identifier' &&
    cx.label(object.property) === 'prototype'
  const methods = ofKind(value, 'closure')
  if (methods.length === 0) return
  const owner = isPrototype
    ? ofKind(cx.evaluate(object.object), 'closure')[0]
    : ofKind(holder, 'object')[0]
  for (const method of methods)
    if (method.code.type === 'FunctionExpression') method.owner ??= owner
}

function assignElements(cx: Context, pattern: NodeOf<'ArrayPattern'>, value: Value): void {
  pattern.elements.forEach((element, index) => {
    if (!element) return
    const site = cx.site(element)
    if (element.type !== 'RestElement')
      return assign(cx, element, member(cx, value, String(index), site))
    const rests = eachOf(sequencesOf(cx, value, site), ({ items, exact }) => [
      list(exact ? items.slice(index) : items, exact),
    ])
    assign(cx, element, arrayOf(cx, rests))
  })
}

function assignProperties(cx: Context, pattern: NodeOf<'ObjectPattern'>, value: Value): void {
  const taken: string[] = []
  for (const property of pattern.properties) {
    const site = cx.site(property)
    if (property.type === 'RestElement') {
      const rest = objectOf(cx)
      copyMembers(cx, rest, value, site)
      for (const key of taken.filter(isKnownKey)) storeMember(cx, rest, key, UNDEFINED, site)
      assign(cx, property, rest)
    } else {
      const { keys } = evaluateKey(cx, property.key, property.computed)
      taken.push(...keys)
      assign(
        cx,
        property.value,
        eachOf(keys, key => member(cx, value, key, site)),
      )
    }
  }
}

export function evaluateKey(
  cx: Context,
  node: Node,
  computed: boolean,
): { keys: string[]; keyValue?: Value } {
  if (!computed) return { keys: [nameOf(node) ?? ''] }
  const keyValue = cx.evaluate(node)
  return { keys: keysFor(keyValue, cx.label(node)), keyValue }
}
