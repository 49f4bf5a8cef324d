import type { Output } from '../../../dotnet/collections.js'
import { index } from '../../../dotnet/operators/indexing.js'
import type { Value } from '../../../dotnet/value.js'
import type {
  Expression,
  IndexExpression,
  InvokeMemberExpression,
  MemberExpression,
} from '../../../powershell/ast.js'
import type { Compiler } from '../compiler.js'
import { LIST_METHODS } from '../extended/list-methods.js'
import { compileExtendedStatic } from '../extended/statics.js'
import {
  callMethod,
  checkMethodName,
  checkPropertyName,
  readProperty,
} from '../members/instance.js'
import { staticMethod, staticProperty } from '../members/static.js'
import type { Run, Runtime } from '../runtime.js'
import { plainTypeName, typeOf } from './operations.js'

type Member = MemberExpression | InvokeMemberExpression

export function compileIndex(node: IndexExpression, compiler: Compiler): Run<Output> {
  const target = compiler.value(node.target)
  const key = compiler.value(node.index)
  const listed = node.index.kind === 'ArrayLiteral' && node.index.elements.length > 1
  const at = { start: node.target.end, end: node.end }
  return runtime => {
    const self = target(runtime)
    if (self === null && node.nullConditional) return null
    const place = key(runtime)
    runtime.at = at
    runtime.budget.step()
    return index(self, place, listed, runtime)
  }
}

export function compileProperty(node: MemberExpression, compiler: Compiler): Run {
  const { member } = node
  if (node.static) {
    const read = staticProperty(...staticNames(node, compiler))
    return runtime => {
      runtime.at = node
      return read(runtime)
    }
  }
  const target = compiler.value(node.expression)
  const key = compiler.value(member)
  if (member.kind === 'StringConstantExpression') checkPropertyName(member.value)
  return runtime => {
    const self = target(runtime)
    if (self === null && node.nullConditional) return null
    const name = key(runtime)
    runtime.at = member
    if (typeof name === 'string' && member.kind !== 'StringConstantExpression')
      checkPropertyName(name.slice(0, 20))
    return readProperty(self, name, runtime)
  }
}

export function compileCall(node: InvokeMemberExpression, compiler: Compiler): Run {
  if (node.genericTypeArguments.length > 0)
    compiler.refuse('a generic method is not allowed', node.genericTypeArguments[0])
  if (node.static) return compileStaticCall(node, compiler)
  const target = compiler.value(node.expression)
  const name = writtenName(node, compiler)
  const listMethod = compiler.isExtended && LIST_METHODS.find(name)
  if (listMethod) return listMethod.compile(target, node, compiler)
  checkMethodName(name)
  const args = compileArguments(node, compiler)
  return runtime => {
    const self = target(runtime)
    return self === null && node.nullConditional
      ? null
      : callMethod(self, name, args(runtime), runtime)
  }
}

function compileStaticCall(node: InvokeMemberExpression, compiler: Compiler): Run {
  const extended =
    compiler.isExtended && compileExtendedStatic(...staticNames(node, compiler), node, compiler)
  if (extended) return extended
  const casts = node.arguments.map(argument => writtenCast(argument, compiler))
  const call = staticMethod(...staticNames(node, compiler), casts.some(Boolean) ? casts : undefined)
  const args = compileArguments(node, compiler)
  return runtime => call(args(runtime), runtime)
}

/** Evaluating them leaves the runtime at the call. */
function compileArguments(
  node: InvokeMemberExpression,
  compiler: Compiler,
): (runtime: Runtime) => Value[] {
  const args = node.arguments.map(argument => compiler.value(argument))
  const at = { start: node.member.start, end: node.end }
  return runtime => {
    const values = args.map(argument => argument(runtime))
    runtime.at = at
    return values
  }
}

/** An argument that is written as a cast steers the choice of overload. */
function writtenCast(argument: Expression, compiler: Compiler): string | undefined {
  let node = argument
  while (node.kind === 'ParenExpression' && node.pipeline.kind === 'Pipeline') {
    const [inner] = node.pipeline.pipelineElements
    if (inner.kind !== 'CommandExpression') return undefined
    node = inner.expression
  }
  return node.kind === 'ConvertExpression' ? typeOf(node.type.typeName, compiler).name : undefined
}

function writtenName({ member }: Member, compiler: Compiler): string {
  compiler.at = member
  return member.kind === 'StringConstantExpression'
    ? member.value
    : compiler.refuse('this name must be written out', member)
}

export function staticNames(node: Member, compiler: Compiler): [type: string, member: string] {
  const { expression } = node
  if (expression.kind !== 'TypeExpression')
    return compiler.refuse(':: is allowed only after a type, as in [math]::PI', node)
  const names: [string, string] = [
    plainTypeName(expression.typeName, compiler).slice(0, 80),
    writtenName(node, compiler).slice(0, 80),
  ]
  compiler.at = { start: node.start, end: node.member.end }
  return names
}
