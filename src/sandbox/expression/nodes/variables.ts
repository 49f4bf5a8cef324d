import type { Output } from '../../../dotnet/collections.js'
import { Failure } from '../../../dotnet/failure.js'
import type { Value } from '../../../dotnet/value.js'
import type { VariableExpression } from '../../../powershell/ast.js'
import type { Compiler } from '../compiler.js'
import { compileLocal } from '../extended/locals.js'
import type { Run, Runtime } from '../runtime.js'

const CONSTANTS = new Map<string, Value>([
  ['true', true],
  ['false', false],
  ['null', null],
])

/** There is one scope, and each of these names it. Any other prefix is a drive, which can read files or code. */
const SCOPES = [null, 'global', 'script', 'local', 'private', 'variable']

/** Under `missing: 'keep'`, the string around the variable catches this. */
export class MissingVariable extends Failure {
  constructor(name: string) {
    super(`there is no variable '${name}', and only a string can keep it`, 'unknown-name')
  }
}

export function compileVariable(node: VariableExpression, compiler: Compiler): Run<Output> {
  const { name, scope } = node
  const folded = name.toLowerCase()
  if (node.splatted) compiler.refuse('splatting is not allowed', node)
  if (scope !== 'env' && !SCOPES.includes(scope)) {
    compiler.refuse(`the drive '${scope!.slice(0, 40)}:' is not allowed; only env: is`, node)
  }
  const constant = scope === 'env' ? undefined : CONSTANTS.get(folded)
  if (constant !== undefined) return () => constant
  if (compiler.inData)
    compiler.refuse('no variable but $true, $false and $null is allowed in data', node)
  // Nothing has failed, or the evaluation would have ended.
  if (name === '?' && scope !== 'env') return () => true
  if (!compiler.isExtended || scope === 'env') return compileGiven(node, compiler)
  return compileLocal(node, compiler, () => compileGiven(node, compiler))
}

/** One of the host's variables, or `$Matches`. */
function compileGiven(node: VariableExpression, compiler: Compiler): Run {
  const { name, scope } = node
  // Looking a name up reads all of it.
  compiler.parts += name.length >> 4
  const listed = scope === 'env' ? `env:${name}` : name
  const isMatches = listed.toLowerCase() === 'matches'
  if (!isMatches) compiler.list(listed)
  return runtime => {
    runtime.at = node
    const value =
      scope === 'env'
        ? runtime.environmentVariable(name)
        : ((isMatches ? runtime.matches : undefined) ?? runtime.variable(name, scope))
    return value === undefined ? missingVariable(listed, runtime) : value
  }
}

/** `listed` is the name, after `env:` if it is one of the environment's. */
export function missingVariable(listed: string, runtime: Runtime): null {
  const { missing } = runtime.settings
  if (missing === 'empty') return null
  if (missing === 'keep') throw new MissingVariable(listed)
  if (listed.startsWith('env:') && !runtime.session) {
    const name = listed.slice(4, 84)
    throw new Failure(
      `the environment variable '${name}' is not set, or not opened by env or --allow-env`,
      'unknown-name',
    )
  }
  const stem = listed.replace(/\?{1,2}$/, '')
  if (stem !== listed && runtime.hostVariable(stem) !== undefined) {
    const meant = `\${${stem}}${listed.slice(stem.length)}`
    throw new Failure(
      `there is no variable '${listed}': a ? is part of a name, so write ${meant}`,
      'unknown-name',
    )
  }
  return runtime.unknownVariable(listed)
}
