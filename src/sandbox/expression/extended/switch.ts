import { collected, itemsOf } from '../../../dotnet/collections.js'
import { toBoolean } from '../../../dotnet/convert.js'
import { equalText } from '../../../dotnet/strings/collation.js'
import { toText } from '../../../dotnet/text.js'
import type { Value } from '../../../dotnet/value.js'
import type { Expression, SwitchStatement } from '../../../powershell/ast.js'
import type { Compiler } from '../compiler.js'
import { compileBlock } from '../nodes/statements.js'
import { BINARY_OPERATORS } from '../operators.js'
import type { Jump, Runtime, Writer } from '../runtime.js'
import { compileScriptBlock } from './block.js'
import { inLoop, newLoop } from './loops.js'
import { compileSource } from './source.js'

type Test = (runtime: Runtime, item: Value) => boolean

export function compileSwitch(node: SwitchStatement, compiler: Compiler): Writer {
  const refused = node.flags.find(flag => flag === 'file' || flag === 'parallel')
  if (refused) compiler.refuse(`switch -${refused} is not allowed`, node)
  const source = compileSource(node.condition, compiler)
  const loop = newLoop(node.label)
  const { clauses, otherwise } = compiler.within({ hasItem: true }, () =>
    inLoop(loop, compiler, () => ({
      clauses: node.clauses.map(([test, body]) => ({
        fits: compiler.metered(test, () => compileTest(test, node, compiler)),
        body: compileBlock(body, compiler),
      })),
      otherwise: node.default && compileBlock(node.default, compiler),
    })),
  )

  const take = (item: Value, ...[runtime, sink]: Parameters<Writer>): Jump | undefined => {
    let hasFitted = false
    for (const { fits, body } of clauses) {
      if (!fits(runtime, item)) continue
      hasFitted = true
      const jump = body(runtime, sink)
      if (jump) return jump
    }
    return hasFitted ? undefined : otherwise?.(runtime, sink)
  }

  return (runtime, sink) => {
    const list = source(runtime)
    const outer = runtime.item
    try {
      for (let at = 0; at < itemsOf(list).length; at++) {
        runtime.budget.step()
        const jump = take((runtime.item = itemsOf(list)[at]), runtime, sink)
        if (jump === loop.break) break
        if (jump && jump !== loop.continue) return jump
      }
      return undefined
    } finally {
      runtime.item = outer
    }
  }
}

/** Unlike -eq, a clause compares the two as text. */
function compileTest(node: Expression, { flags }: SwitchStatement, compiler: Compiler): Test {
  if (node.kind === 'ScriptBlockExpression') {
    const block = compileScriptBlock(node, compiler)
    return (runtime, item) => toBoolean(collected(block.inNewScope(item, runtime)) ?? null)
  }
  const clause = compiler.value(node)
  const ignoreCase = !flags.includes('casesensitive')
  const mode = flags.findLast(flag => flag !== 'casesensitive')
  const match = BINARY_OPERATORS.require(ignoreCase ? '-match' : '-cmatch').run!
  const like = BINARY_OPERATORS.require(ignoreCase ? '-like' : '-clike').run!
  return (runtime, item) => {
    const wanted = clause(runtime)
    runtime.at = node
    const text = toText(item, runtime)
    if (mode === 'regex') return match(text, wanted, runtime) === true
    if (mode === 'wildcard') return like(text, wanted, runtime) === true
    if (wanted === null) return item === null
    return equalText(text, toText(wanted, runtime), { ignoreCase }, runtime.budget)
  }
}
