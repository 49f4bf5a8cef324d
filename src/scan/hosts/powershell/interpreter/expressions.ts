import type {
  ConvertExpression,
  ExpandableStringExpression,
  Expression,
  Hashtable,
  IndexExpression,
  InvokeMemberExpression,
  MemberExpression,
  StatementBlock,
} from '../../../../powershell/ast.js'
import { foldConstant } from '../../../../sandbox/expression/fold.js'
import { branch } from '../../../engine/conditions.js'
import { derivedFrom, mixInto } from '../../../engine/havoc.js'
import { present } from '../../../engine/heap.js'
import { join } from '../../../engine/join.js'
import {
  isTainted,
  knownText,
  NOTHING,
  NULL,
  numeral,
  opaque,
  string,
  weightOf,
  type Value,
} from '../../../engine/value.js'
import { concatAll, constantOf, HARMLESS } from '../../../flow/text.js'
import { compiled, isInspection, parsed, used } from '../library/generated.js'
import { invokeMember } from '../library/methods.js'
import { methodValue } from '../library/sinks.js'
import { castToObject, staticMember } from '../library/statics.js'
import { bareName, memberName, shortType } from '../names.js'
import { assign } from './assignments.js'
import { makeBlock, runStatements } from './blocks.js'
import { functionValue } from './calls.js'
import { classNamed, runConstructor, staticProperty } from './classes.js'
import { test } from './conditions.js'
import type { Context } from './context.js'
import { indexed, lineageOf, member, memberByKey, storeIn } from './members.js'
import { evaluateBinary, evaluateUnary } from './operators.js'
import { capture, written } from './output.js'
import { notePattern } from './regexes.js'
import { COMPILED, converted, typeIn, typeNamed, typeValue } from './types.js'
import {
  array,
  asString,
  constantIn,
  hasName,
  isTestOnly,
  sequence,
  table,
  textsOf,
} from './values.js'
import { lookUp, readVariable, reference } from './variables.js'

export function evaluate(cx: Context, node: Expression): Value {
  const { budget } = cx.engine
  budget.descend()
  const value = evaluateNode(cx, node)
  budget.ascend()
  budget.spend(weightOf(value))
  return value
}

function evaluateNode(cx: Context, node: Expression): Value {
  switch (node.kind) {
    case 'StringConstantExpression':
      return string(cx.script.literal(node.value))
    case 'VariableExpression':
      if (node.scope === 'function')
        return join(functionValue(cx, bareName(node.name)), opaque(HARMLESS, 'scriptblock'))
      return used(cx, readVariable(cx, node))
    case 'ExpandableStringExpression':
      return interpolated(cx, node)
    case 'ConstantExpression':
      return numeral(/^0x[\da-f]+$/i.test(node.raw) ? String(Number(node.raw)) : node.raw)
    case 'MemberExpression':
    case 'InvokeMemberExpression':
    case 'IndexExpression':
      return folded(cx, node, evaluateAccess(cx, node))
    case 'BaseCtorInvokeMemberExpression': {
      const base = cx.routine.owner && lineageOf(cx, cx.routine.owner)[1]
      const [self, args] = [
        present(lookUp(cx, 'this')),
        node.arguments.map(each => cx.evaluate(each)),
      ]
      if (base) runConstructor(cx, node, base, self, args)
      else if (args.length > 0) mixInto(cx.store, self, derivedFrom(cx.store, args))
      return NULL
    }
    case 'BinaryExpression':
      return folded(cx, node, evaluateBinary(cx, node))
    case 'UnaryExpression':
      return folded(
        cx,
        node,
        evaluateUnary(cx, node, (target, value) => assign(cx, target, value)),
      )
    case 'ParenExpression':
      return cx.resultOf(node.pipeline)
    case 'SubExpression':
      return subExpression(cx, node.subExpression)
    case 'ArrayExpression':
      return sequence(cx, [
        written(cx, inner => runStatements(inner, node.subExpression)).filter(
          atom => !isTestOnly(atom),
        ),
      ])
    case 'ArrayLiteral':
      return array(
        cx,
        node.elements.map(element => cx.evaluate(element)),
      )
    case 'Hashtable':
      return hashtable(cx, node)
    case 'ConvertExpression':
      return cast(cx, node)
    case 'AttributedExpression':
      return cx.evaluate(node.child)
    case 'UsingExpression':
      return cx.evaluate(node.subExpression)
    case 'TypeExpression':
      return typeValue(
        node.typeName.fullName === node.typeName.name
          ? shortType(node.typeName)
          : typeNamed(cx, node.typeName.fullName),
      )
    case 'ScriptBlockExpression':
      return [makeBlock(cx, node.scriptBlock)]
    case 'TernaryExpression':
      return branch(
        cx.store,
        test(cx, node.condition),
        () => cx.evaluate(node.ifTrue),
        () => cx.evaluate(node.ifFalse),
      )
    default:
      return cx.unknown(node, 'code that could not be read')
  }
}

function subExpression(cx: Context, block: StatementBlock): Value {
  const [only, other] = block.statements
  if (only?.kind === 'Pipeline' && !other && block.traps.length === 0) return cx.resultOf(only)
  return capture(cx, inner => runStatements(inner, block))
}

function cast(cx: Context, node: ConvertExpression): Value {
  const type = shortType(node.type.typeName)
  if (type === 'ref') {
    return node.child.kind === 'VariableExpression'
      ? reference(cx, node.child)
      : table(cx, [['value', cx.evaluate(node.child)]])
  }
  const value = cx.evaluate(node.child)
  if (type === 'regex') notePattern(cx, 'regex', node, value)
  return castToObject(cx, node, type, value) ?? converted(cx, node.type.typeName, value)
}

function interpolated(
  cx: Context,
  { literals, nestedExpressions }: ExpandableStringExpression,
): Value {
  if (literals.length === 2 && literals[0] === '' && literals[1] === '')
    return asString(cx, cx.evaluate(nestedExpressions[0]))
  const parts = [cx.script.literal(literals[0])]
  nestedExpressions.forEach((nested, index) =>
    parts.push(textsOf(cx, cx.evaluate(nested)), cx.script.literal(literals[index + 1])),
  )
  return string(concatAll(parts))
}

const MAX_FOLDED = 2000
/** A variable, a command, or a static member other than those that put text together. */
const NOT_CONSTANT = /\$[\w{]|^\([a-z]|^\(*\[[\w.]+\]::(?!join|concat|format)/i

/** Where following the values has lost a constant, the sandbox works it out: `-join [char[]](105, 101, 120)`. */
function folded(cx: Context, node: Expression, value: Value): Value {
  const [only] = value
  if (
    value.length !== 1 ||
    only.kind !== 'data' ||
    only.is !== 'string' ||
    node.end - node.start > MAX_FOLDED
  )
    return value
  if (
    constantOf(only.texts) !== undefined ||
    isTainted(only) ||
    NOT_CONSTANT.test(cx.script.source(node))
  )
    return value
  const text = foldConstant(node, cx.script.code)
  return text === undefined ? value : string(cx.script.literal(text))
}

function hashtable(cx: Context, { keyValuePairs }: Hashtable): Value {
  const entries = keyValuePairs.map(([key, value]) => [cx.evaluate(key), cx.resultOf(value)])
  const made = cx.store.object('hashtable')
  for (const [key, value] of entries) {
    const name = knownText(key)
    if (name !== undefined) cx.store.set(made, name.toLowerCase(), value)
    else storeIn(cx, [made], key, value, true)
  }
  return [made]
}

type Access = MemberExpression | InvokeMemberExpression | IndexExpression

const isAccess = (node: Expression): node is Access =>
  node.kind === 'MemberExpression' ||
  node.kind === 'InvokeMemberExpression' ||
  node.kind === 'IndexExpression'

function evaluateAccess(cx: Context, node: Access): Value {
  // `$a.b().c()...` is as deep as it is long.
  const chain: Access[] = []
  let first: Expression = node
  for (
    ;
    isAccess(first);
    first = first.kind === 'IndexExpression' ? first.target : first.expression
  )
    chain.unshift(first)
  const names = chain.map(step => (step.kind === 'IndexExpression' ? undefined : memberName(step)))
  let value =
    first.kind === 'VariableExpression' && first.scope !== 'function' && isInspection(names[0])
      ? readVariable(cx, first)
      : cx.evaluate(first)
  chain.forEach((step, index) => {
    if (step.kind === 'IndexExpression') value = indexed(cx, value, cx.evaluate(step.index))
    else if (step.kind === 'MemberExpression') value = property(cx, step, names[index], value)
    else
      value =
        (isInspection(names[index + 1]) && compiled(cx, step)) || invokeMember(cx, step, value)
  })
  return value
}

function property(
  cx: Context,
  node: MemberExpression,
  written: string | undefined,
  owner: Value,
): Value {
  const key = written === undefined ? cx.evaluate(node.member) : NOTHING
  const name = written ?? constantIn(cx, key)?.toLowerCase()
  if (name === undefined)
    return node.static ? cx.unknown(node, 'a static member') : memberByKey(cx, owner, key)
  const type = node.static ? typeIn(cx, owner) : undefined
  const method = methodValue(cx, type === undefined ? `.${name}` : `${type}::${name}`)
  // Data may have a property of the same name.
  const mayBeData =
    type === undefined && owner.some(atom => atom.kind === 'object' || isTainted(atom))
  if (method) return mayBeData ? join(method, member(cx, owner, name)) : method
  if (type === undefined)
    return name === 'ast' && owner.some(atom => hasName(atom, COMPILED))
      ? parsed(textsOf(cx, owner))
      : member(cx, owner, name)
  const own = classNamed(cx, type)
  const variable = own && staticProperty(cx, node, own, name)
  return variable ? readVariable(cx, variable) : staticMember(cx, node, type, name)
}
