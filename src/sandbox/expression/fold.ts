import { fail, Failure } from '../../dotnet/failure.js'
import type { Node } from '../../powershell/ast.js'
import { resolveOptions } from '../options.js'
import { Compiler } from './compiler.js'
import { expandedText } from './program.js'
import { Runtime } from './runtime.js'

const SETTINGS = resolveOptions({
  now: () => fail('the time is no constant', 'not-allowed'),
  limits: { steps: 100_000, allocation: 1_000_000, depth: 100 },
})

/** The text of an expression that needs no variable and no clock. Undefined for any other, and for one that costs much. */
export function foldConstant(node: Node, source: string): string | undefined {
  try {
    const compiler = new Compiler(source, SETTINGS)
    const run = compiler.value(node)
    if (compiler.names.size > 0) return undefined
    const runtime = new Runtime(SETTINGS)
    return expandedText(run(runtime), runtime)
  } catch (error) {
    if (error instanceof Failure) return undefined
    throw error
  }
}
