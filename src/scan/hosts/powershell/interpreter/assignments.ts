// Storing a value in a variable, a member or an element.
import type {
  AssignmentOperator,
  AssignmentStatement,
  AttributeBase,
  Expression,
  MemberExpression,
} from '../../../../powershell/ast.js'
import { orElse } from '../../../engine/heap.js'
import { join, list } from '../../../engine/join.js'
import {
  inVariable,
  isTainted,
  mapTainted,
  NULL,
  NUMBER,
  unrelated,
  type Value,
} from '../../../engine/value.js'
import { withStep } from '../../../flow/hole.js'
import { mapHoles } from '../../../flow/text.js'
import { compiledLater, defineFunction } from '../library/generated.js'
import { noteProperty } from '../library/sinks.js'
import { classNamed, staticProperty } from './classes.js'
import type { Context } from './context.js'
import { storeIn } from './members.js'
import { added } from './operators.js'
import { constrained, declare, typeIn, writeVariable } from './types.js'
import { collected, constantIn, elementAt, isNull, unrolled } from './values.js'
import { keyOf, scopeOf } from './variables.js'

export function runAssignment(cx: Context, statement: AssignmentStatement): Value {
  const { left, operator, right } = statement
  const given = compiledLater(cx, statement) ?? cx.resultOf(right)
  const value = operator === '=' ? given : combined(cx, operator, current(cx, left), given)
  const name = left.kind === 'VariableExpression' ? left.name : ''
  assign(cx, left, withAssignmentStep(cx, statement, inVariable(value, name)))
  return value
}

/** `$x += ...` on a variable that nothing has set starts from nothing. */
function current(cx: Context, target: Expression): Value {
  if (target.kind !== 'VariableExpression' || target.scope !== null) return cx.evaluate(target)
  return orElse(cx.store.get(cx.scope, keyOf(target)), () => NULL)
}

function combined(cx: Context, operator: AssignmentOperator, before: Value, given: Value): Value {
  if (operator === '+=') return added(cx, before, given)
  return operator === '??='
    ? join(
        before.filter(atom => !isNull(atom)),
        given,
      )
    : operator === '*='
      ? before
      : NUMBER
}

function withAssignmentStep(cx: Context, statement: AssignmentStatement, value: Value): Value {
  if (!value.some(isTainted)) return value
  const [site, whole] = [cx.site(statement.left), cx.site(statement)]
  return mapTainted(value, texts => {
    const message = texts.some(text => text.length > 1)
      ? 'is built into this text'
      : 'is stored here'
    return mapHoles(texts, hole => {
      // One label for a statement is enough.
      const last = hole.trail?.site ?? hole.origin.site
      const isLabelled =
        last?.file === whole.file && last.start >= whole.start && last.end <= whole.end
      return isLabelled ? hole : withStep(hole, site, message)
    })
  })
}

export function assign(cx: Context, target: Expression, value: Value): void {
  switch (target.kind) {
    case 'VariableExpression':
      if (target.scope === 'function') defineFunction(cx, target, value)
      else writeVariable(cx, target, value)
      return
    case 'ConvertExpression':
    case 'AttributedExpression':
      return assignDeclared(cx, target, value)
    case 'ArrayLiteral':
      return target.elements.forEach((element, index) => {
        const rest = (): Value =>
          collected(
            cx,
            unrolled(cx, value).map(({ items, exact }) =>
              list(exact ? items.slice(index) : items, exact),
            ),
          )
        assign(
          cx,
          element,
          index === target.elements.length - 1 ? rest() : unrelated(elementAt(cx, value, index)),
        )
      })
    case 'MemberExpression':
      return assignMember(cx, target, value)
    case 'IndexExpression':
      return storeIn(cx, cx.evaluate(target.target), cx.evaluate(target.index), value, true)
  }
}

function assignMember(cx: Context, target: MemberExpression, value: Value): void {
  const owner = cx.evaluate(target.expression)
  const key = cx.evaluate(target.member)
  const name = constantIn(cx, key)?.toLowerCase()
  const type = target.static ? classNamed(cx, typeIn(cx, owner)) : undefined
  const variable = type && name && staticProperty(cx, target, type, name)
  if (variable) writeVariable(cx, variable, value)
  else if (!target.static) storeIn(cx, owner, key, value, false)
  if (name) noteProperty(cx, target, owner, name, value)
}

function assignDeclared(cx: Context, target: Expression, value: Value): void {
  const code: AttributeBase[] = []
  let inner = target
  for (
    ;
    inner.kind === 'ConvertExpression' || inner.kind === 'AttributedExpression';
    inner = inner.child
  ) {
    code.push(inner.kind === 'ConvertExpression' ? inner.type : inner.attribute)
  }
  if (inner.kind !== 'VariableExpression')
    return assign(cx, inner, constrained(cx, { code, script: cx.script }, value))
  declare(cx, scopeOf(cx, inner), keyOf(inner), code)
  writeVariable(cx, inner, value)
}
