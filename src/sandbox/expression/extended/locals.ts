// The variables that the text assigns. They hide the host's, which are never written.
import type { Output } from '../../../dotnet/collections.js'
import { fail } from '../../../dotnet/failure.js'
import type { VariableExpression } from '../../../powershell/ast.js'
import type { Compiler } from '../compiler.js'
import type { Run } from '../runtime.js'
import type { Type } from '../types.js'

export class Local {
  value: Output
  /** After `[int]$x = 1`, each later value is converted too. */
  type: Type | undefined
  /** Nothing else holds the value, so `+=` need not copy it. */
  isUnshared = false
  /** A `+=` holds the value while it works out its right side. */
  isPending = false

  read(): Output {
    this.isUnshared = false
    return this.value
  }
}

/** One scope. Names are in lower case. */
export class Locals {
  private names: Map<string, Local> | undefined

  constructor(private readonly outer?: Locals) {}

  find(name: string): Local | undefined {
    return this.own(name) ?? this.outer?.find(name)
  }

  own(name: string): Local | undefined {
    return this.names?.get(name)
  }

  declare(name: string): Local {
    let local = this.own(name)
    if (!local) (this.names ??= new Map()).set(name, (local = new Local()))
    return local
  }
}

const ITEM = /^(?:_|psitem)$/
/** Inside a loop or a block, PowerShell keeps its own machinery in these. */
const MACHINERY = /^(?:foreach|switch|input|args|this)$/

/** Assigning these fails in PowerShell, or changes how it works. */
const RESERVED =
  /^(?:[_?^$]|psitem|foreach|switch|input|args|this|matches|true|false|error|executioncontext|home|host|pid|shellid|is(?:coreclr|linux|macos|windows)|outputencoding|errorview|(?:confirm|debug|erroraction|information|progress|verbose|warning|whatif)preference|ps(?:boundparameters|cmdlet|commandpath|culture|defaultparametervalues|edition|home|scriptroot|style|uiculture|versiontable))$/

/** `given` compiles the reading of the host's variable of that name. */
export function compileLocal(
  node: VariableExpression,
  compiler: Compiler,
  given: () => Run,
): Run<Output> {
  const name = node.name.toLowerCase()
  const { hasItem, loops } = compiler.surroundings
  if (hasItem && ITEM.test(name)) {
    if (node.scope !== null) compiler.refuse(`write $${node.name} with no scope`, node)
    return runtime => runtime.item
  }
  if ((hasItem || loops.length > 0) && MACHINERY.test(name))
    compiler.refuse(`$${node.name} is not allowed in a loop or a block`, node)
  const otherwise = given()
  return runtime => {
    const local = runtime.locals?.find(name)
    if (!local) return otherwise(runtime)
    if (node.scope === null || node.scope === 'variable') return local.read()
    runtime.at = node
    return fail(
      `the text assigns $${node.name.slice(0, 80)}, so write it with no scope`,
      'not-allowed',
    )
  }
}

/** The name under which a variable is assigned. */
export function assignedName(node: VariableExpression, compiler: Compiler): string {
  const name = node.name.toLowerCase()
  if (node.scope !== null || node.splatted)
    compiler.refuse('only a local variable can be assigned; write it with no scope or drive', node)
  if (RESERVED.test(name))
    compiler.refuse(`$${node.name} is PowerShell's own, and cannot be assigned`, node)
  compiler.parts += 1 + (name.length >> 4)
  return name
}
