import { itemsOf, type Output } from '../../../dotnet/collections.js'
import { attempt, toBoolean } from '../../../dotnet/convert.js'
import { fail } from '../../../dotnet/failure.js'
import { append } from '../../../dotnet/operators/arithmetic.js'
import { DateTime, Dictionary, isNumeric, type Value } from '../../../dotnet/value.js'
import type {
  BinaryExpression,
  ConvertExpression,
  Expression,
  TernaryExpression,
  TypeName,
  UnaryExpression,
} from '../../../powershell/ast.js'
import type { Compiler } from '../compiler.js'
import { compileIncrement } from '../extended/assignment.js'
import { BINARY_OPERATORS, UNARY_OPERATORS } from '../operators.js'
import type { Run, Runtime } from '../runtime.js'
import { onlyBeforeHashtable, typeNamed, type Type } from '../types.js'
import { compileHashtable } from './literals.js'

/** An operator with its right side. */
type Link = (left: Output, runtime: Runtime) => Output

/** `a + b + c + ...` leans to the left without limit, so it is walked in a loop. */
export function compileBinary(node: BinaryExpression, compiler: Compiler): Run<Output> {
  const chain: BinaryExpression[] = []
  let leftmost: Expression = node
  for (; leftmost.kind === 'BinaryExpression'; leftmost = leftmost.left) chain.push(leftmost)
  const first = compiler.output(leftmost)
  const links = chain.reverse().map(each => compileLink(each, compiler))
  return runtime => {
    let result = first(runtime)
    for (const link of links) result = link(result, runtime)
    return result
  }
}

function compileLink(node: BinaryExpression, compiler: Compiler): Link {
  const { operator, operatorStart } = node
  const at = { start: operatorStart, end: operatorStart + operator.length }
  compiler.at = at
  compiler.parts++
  const { run } = BINARY_OPERATORS.require(operator)
  if (operator === '-is' || operator === '-isnot' || operator === '-as') {
    const type = typeOperand(node.right, compiler)
    if (operator !== '-as') return (left = null) => type.has(left) === (operator === '-is')
    return (left = null, runtime) => {
      runtime.at = at
      if (runtime.culture.name !== '') checkSameInCulture(left, type, runtime)
      return attempt(() => type.cast(left, runtime), runtime) ?? null
    }
  }
  const right = compiler.output(node.right)
  if (operator === '??') return (left, runtime) => left ?? right(runtime)
  if (operator === '-and')
    return (left = null, runtime) => toBoolean(left) && toBoolean(right(runtime) ?? null)
  if (operator === '-or')
    return (left = null, runtime) => toBoolean(left) || toBoolean(right(runtime) ?? null)
  const continuesSum =
    operator === '+' && node.left.kind === 'BinaryExpression' && node.left.operator === '+'
  return (left, runtime) => {
    const other = right(runtime)
    runtime.at = at
    runtime.budget.step()
    return continuesSum && typeof left === 'string'
      ? append(left, other ?? null, runtime)
      : run!(left, other, runtime)
  }
}

/** Unlike a cast, `-as` reads and writes dates and time spans in the culture. */
function checkSameInCulture(value: Value, { name }: Type, { budget, culture }: Runtime): void {
  const items =
    value instanceof Dictionary ? value.entries().map(entry => entry.value) : itemsOf(value)
  budget.step(items.length)
  const writes = name.startsWith('String') && items.some(item => item instanceof DateTime)
  const isLocal = (item: Value) =>
    typeof item === 'string' ? !/^\d{4}-\d\d-\d\d|^[\d:]{1,20}$/.test(item) : isNumeric(item)
  const reads =
    /^(?:DateTime|TimeSpan)/.test(name) && !/^en-US$/i.test(culture.name) && items.some(isLocal)
  if (writes || reads)
    fail('in this culture, convert dates and time spans with a cast', 'not-allowed')
}

function typeOperand(node: Expression, compiler: Compiler): Type {
  compiler.at = node
  if (node.kind === 'StringConstantExpression') return typeNamed(node.value, false)
  return node.kind === 'TypeExpression'
    ? typeOf(node.typeName, compiler)
    : compiler.refuse('the type must be written out, as in [int]', node)
}

/** The name of a type that has no assembly. */
export function plainTypeName(name: TypeName, compiler: Compiler): string {
  compiler.at = name
  return name.assemblyName === null
    ? name.fullName
    : compiler.refuse('a type from a named assembly is not allowed', name)
}

export function typeOf(name: TypeName, compiler: Compiler): Type {
  return typeNamed(plainTypeName(name, compiler), compiler.inData)
}

export function compileCast(node: ConvertExpression, compiler: Compiler): Run {
  const type = typeOf(node.type.typeName, compiler)
  if (type.name === 'OrderedDictionary') {
    return node.child.kind === 'Hashtable'
      ? compileHashtable(node.child, compiler, 'OrderedDictionary')
      : onlyBeforeHashtable()
  }
  const child = compiler.output(node.child)
  return runtime => {
    const value = child(runtime)
    if (value === undefined && type.name === 'String') return null
    runtime.at = node
    runtime.budget.step()
    return type.cast(value ?? null, runtime)
  }
}

export function compileUnary(node: UnaryExpression, compiler: Compiler): Run {
  if (node.operator === '++' || node.operator === '--') {
    return compiler.isExtended
      ? compileIncrement(node, compiler)
      : compiler.refuse(`${node.operator} assigns, which is not allowed`, node)
  }
  const { run, inData } = UNARY_OPERATORS.require(node.operator)
  if (compiler.inData && !inData) compiler.refuse(`${node.operator} is not allowed in data`, node)
  const child = compiler.output(node.child)
  return runtime => {
    const value = child(runtime)
    runtime.at = node
    runtime.budget.step()
    return run(value, runtime)
  }
}

export function compileTernary(node: TernaryExpression, compiler: Compiler): Run<Output> {
  const condition = compiler.value(node.condition)
  const ifTrue = compiler.output(node.ifTrue)
  const ifFalse = compiler.output(node.ifFalse)
  return runtime => (toBoolean(condition(runtime)) ? ifTrue(runtime) : ifFalse(runtime))
}
