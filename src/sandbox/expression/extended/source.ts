// What a loop or a pipeline goes through. Only there may `.GetEnumerator()` stand, so an enumerator is never a value.
import { DictionaryView, isTable, type Output } from '../../../dotnet/collections.js'
import { reserve } from '../../../dotnet/context.js'
import { describe } from '../../../dotnet/convert.js'
import { fail } from '../../../dotnet/failure.js'
import { ResultObject } from '../../../dotnet/results.js'
import { dotnetText, itemText } from '../../../dotnet/text.js'
import { ArrayValue, Dictionary, type Entry, type Value } from '../../../dotnet/value.js'
import type { Node } from '../../../powershell/ast.js'
import type { Compiler } from '../compiler.js'
import { loneExpression } from '../nodes/statements.js'
import type { Run, Runtime } from '../runtime.js'

export function compileSource(node: Node, compiler: Compiler): Run<Output> {
  const call = loneExpression(node)
  const isEnumerator =
    compiler.isExtended &&
    call?.kind === 'InvokeMemberExpression' &&
    !call.static &&
    !call.nullConditional &&
    call.arguments.length + call.genericTypeArguments.length === 0 &&
    call.member.kind === 'StringConstantExpression' &&
    call.member.value.toLowerCase() === 'getenumerator'
  if (!isEnumerator) return compiler.output(node)
  const target = compiler.value(call.expression)
  return runtime => {
    const table = target(runtime)
    runtime.at = call.member
    if (!isTable(table))
      return fail(`${describe(table)}.GetEnumerator is not allowed`, 'not-allowed')
    reserve(table.size, runtime.budget)
    return new DictionaryView(table, 'value', entry => entryObject(entry, runtime))
  }
}

function entryObject({ key, value }: Entry, runtime: Runtime): Value {
  const text = (part: Value) =>
    part instanceof ArrayValue || part instanceof Dictionary
      ? itemText(part, runtime.budget)
      : dotnetText(part, runtime)
  return new ResultObject(
    'DictionaryEntry',
    { Name: key, Key: key, Value: value },
    runtime.budget,
    () => {
      // Entries could hold one another to any depth.
      const parts = [key, value].map(part =>
        part instanceof ResultObject
          ? fail('an entry that holds such an object has no text', 'not-allowed')
          : text(part),
      )
      runtime.budget.allocate(parts[0].length + parts[1].length)
      return `[${parts[0]}, ${parts[1]}]`
    },
  )
}
