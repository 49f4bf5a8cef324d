// `.ForEach()` and `.Where()`, which every value has.
import { collected, isTable, itemsOf, lookUp } from '../../../dotnet/collections.js'
import { reserve } from '../../../dotnet/context.js'
import { toBoolean, toInt } from '../../../dotnet/convert.js'
import { findName } from '../../../dotnet/enums.js'
import { fail } from '../../../dotnet/failure.js'
import { collectionName, ResultList } from '../../../dotnet/results.js'
import { toText } from '../../../dotnet/text.js'
import { ArrayValue, Dictionary, type Value } from '../../../dotnet/value.js'
import type { InvokeMemberExpression } from '../../../powershell/ast.js'
import type { Permit } from '../../permits.js'
import type { Compiler } from '../compiler.js'
import { checkMethodName } from '../members/instance.js'
import { permits } from '../members/overloads.js'
import { typeOf } from '../nodes/operations.js'
import type { Run, Runtime } from '../runtime.js'
import { compileScriptBlock } from './block.js'
import { hidesKeys, memberOf } from './properties.js'

interface ListMethod extends Permit {
  compile(target: Run, node: InvokeMemberExpression, compiler: Compiler): Run
}

const MODES = ['Default', 'First', 'Last', 'SkipUntil', 'Until', 'Split'] as const

function onItems(
  target: Run,
  node: InvokeMemberExpression,
  run: (items: readonly Value[], runtime: Runtime) => Value,
): Run {
  return runtime => {
    const self = target(runtime)
    if (self === null && node.nullConditional) return null
    const items = itemsOf(self ?? undefined)
    runtime.at = node.member
    reserve(items.length, runtime.budget)
    const result = run(items, runtime)
    // Fails if a block has changed the hashtable whose keys these are.
    itemsOf(self)
    return result
  }
}

function compileForEach(target: Run, node: InvokeMemberExpression, compiler: Compiler): Run {
  const [first, ...rest] = node.arguments
  if (!first) compiler.refuse('ForEach needs a block, a type or the name of a member', node.member)
  if (first.kind === 'ScriptBlockExpression' || first.kind === 'TypeExpression') {
    if (rest.length > 0) compiler.refuse('only a method takes arguments here', rest[0])
  }
  if (first.kind === 'ScriptBlockExpression') {
    const block = compileScriptBlock(first, compiler)
    return onItems(target, node, (items, runtime) => {
      const written: Value[] = []
      for (const item of items) block.write(item, runtime, written)
      return new ResultList(written, runtime.budget)
    })
  }
  if (first.kind === 'TypeExpression') {
    const { name, cast } = typeOf(first.typeName, compiler)
    if (
      !/^(?:String|Char|Boolean|S?Byte|U?Int\d+|Single|Double|Decimal|DateTime|TimeSpan|Version)$/.test(
        name,
      )
    )
      compiler.refuse('ForEach converts only to the type of a single value', first)
    return onItems(target, node, (items, runtime) => {
      if (items.some(item => item instanceof Dictionary))
        fail('ForEach converts no object; use a block', 'not-allowed')
      const converted = items.map(item => cast(item, runtime))
      return new ResultList(converted, runtime.budget, collectionName(`System.${name}`))
    })
  }
  const isWritten = first.kind === 'StringConstantExpression'
  // With a property's name, the arguments would be assigned to it.
  if (rest.length > 0)
    checkMethodName(
      isWritten ? first.value : compiler.refuse('this name must be written out', first),
    )
  const [named, ...args] = node.arguments.map(argument => compiler.value(argument))
  return onItems(target, node, (items, runtime) => {
    const name = named(runtime)
    const values = args.map(argument => argument(runtime))
    runtime.at = first
    if (typeof name !== 'string')
      return fail('ForEach needs a block, a type or the name of a member')
    const results = items.map(item => {
      if (!isTable(item)) return memberOf(item, name, isWritten ? values : undefined, runtime)
      if (hidesKeys(item))
        return fail(
          'ForEach does not find the keys of this dictionary by name; use a block',
          'not-allowed',
        )
      return values.length > 0
        ? fail('ForEach would change this hashtable, which is not allowed', 'not-allowed')
        : (lookUp(item, name, runtime.budget) ?? null)
    })
    return new ResultList(results, runtime.budget)
  })
}

function compileWhere(target: Run, node: InvokeMemberExpression, compiler: Compiler): Run {
  const [first, ...rest] = node.arguments
  if (first?.kind !== 'ScriptBlockExpression' || rest.length > 2)
    return compiler.refuse('Where takes a block, and then perhaps a mode and a count', node.member)
  const block = compileScriptBlock(first, compiler)
  const [modeOf, countOf] = rest.map(argument => compiler.value(argument))
  return onItems(target, node, (items, runtime) => {
    const [written, count] = [modeOf?.(runtime) ?? 'Default', countOf?.(runtime) ?? 0]
    runtime.at = node.member
    const mode =
      MODES[findName(toText(written, runtime).slice(0, 20), MODES) ?? -1] ??
      fail(`the mode of Where is one of ${MODES.join(', ')}`, 'not-allowed')
    const most = toInt(count, runtime)
    if (most < 0) fail('the count of Where cannot be negative')
    const holds = (item: Value) => toBoolean(collected(block.collect(item, runtime)) ?? null)
    const [kept, others] = choose(
      items,
      holds,
      mode,
      most || (/First|Last/.test(mode) ? 1 : Infinity),
    )
    const list = (values: Value[]) => new ResultList(values, runtime.budget)
    return mode === 'Split' ? new ArrayValue([list(kept), list(others)]) : list(kept)
  })
}

/** No item is tested once the answer is known. */
function choose(
  items: readonly Value[],
  holds: (item: Value) => boolean,
  mode: (typeof MODES)[number],
  most: number,
): [kept: Value[], others: Value[]] {
  const kept: Value[] = []
  const others: Value[] = []
  for (const item of items) {
    const isFull = kept.length === most && mode !== 'Last'
    if (mode === 'Until') {
      if (isFull || holds(item)) break
      kept.push(item)
    } else if (!isFull && ((mode === 'SkipUntil' && kept.length > 0) || holds(item)))
      kept.push(item)
    else others.push(item)
  }
  return [mode === 'Last' ? kept.slice(-most) : kept, others]
}

export const LIST_METHODS = permits<ListMethod>(
  'Methods that take a block',
  'a method',
  {
    ForEach: {
      doc: "`{ block }`, `([type])`, `('Property')` or `('Method', arguments...)`.",
      compile: compileForEach,
    },
    Where: {
      doc: `\`{ block }\` or \`({ block }, mode, count?)\`: ${MODES.join(', ')}.`,
      compile: compileWhere,
    },
  },
  ['extended'],
)
