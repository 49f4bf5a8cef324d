// A script block. It is compiled where it is written and handed straight to its command, so it is never a value.
import type { Output, Sink } from '../../../dotnet/collections.js'
import type { Value } from '../../../dotnet/value.js'
import type { ScriptBlockExpression } from '../../../powershell/ast.js'
import type { Compiler } from '../compiler.js'
import { bodyOf, compileBlock } from '../nodes/statements.js'
import type { Runtime, Writer } from '../runtime.js'
import { Locals } from './locals.js'

export class Block {
  constructor(
    /** What stands between its braces. */
    readonly text: string,
    private readonly body: Writer,
  ) {}

  /** It shares the variables of the text around it. `item` is `$_`. */
  write(item: Output, runtime: Runtime, sink: Sink): void {
    const { item: outer, at } = runtime
    runtime.item = item
    try {
      this.body(runtime, sink)
    } finally {
      runtime.item = outer
    }
    runtime.at = at
  }

  collect(item: Output, runtime: Runtime): Value[] {
    const written: Value[] = []
    this.write(item, runtime, written)
    return written
  }

  /** What it assigns, and its `$Matches`, end with it. */
  inNewScope(item: Output, runtime: Runtime): Value[] {
    const { locals, matches } = runtime
    runtime.locals = new Locals(locals)
    try {
      return this.collect(item, runtime)
    } finally {
      runtime.locals = locals
      runtime.matches = matches
    }
  }
}

export function compileScriptBlock(node: ScriptBlockExpression, compiler: Compiler): Block {
  compiler.at = node
  const statements = bodyOf(node.scriptBlock, compiler)
  const body = compiler.nested(true, () =>
    compiler.within({ loops: [], leave: Symbol('return'), hasItem: true }, () =>
      compiler.metered(node, (): Writer =>
        statements ? compileBlock(statements, compiler) : () => undefined,
      ),
    ),
  )
  return new Block(compiler.source.slice(node.start + 1, node.end - 1), body)
}
