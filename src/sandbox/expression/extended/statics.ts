// The static methods that only the extended profile has.
import type { InvokeMemberExpression } from '../../../powershell/ast.js'
import type { Compiler } from '../compiler.js'
import { invoke, permits, type Method } from '../members/overloads.js'
import { shortTypeName } from '../members/static.js'
import type { Run } from '../runtime.js'
import { compileParseExactArgument, PARSE_EXACT } from './parse-exact.js'
import { PATH_METHODS } from './path-methods.js'
import { WEB_METHODS } from './web-methods.js'

const STEPS_PER_CALL = 12

export const EXTENDED_STATICS = permits<Method<null>>(
  'Static methods of the extended profile',
  'a method',
  { '[datetime]::ParseExact': PARSE_EXACT, ...PATH_METHODS, ...WEB_METHODS },
  ['extended'],
)

const OWN_TYPES = /^(?:io\.path|uri|net\.webutility|web\.httputility|security\.securityelement)$/

/** Undefined for a method that is not one of these. */
export function compileExtendedStatic(
  type: string,
  name: string,
  node: InvokeMemberExpression,
  compiler: Compiler,
): Run | undefined {
  const key = `[${shortTypeName(type)}]::${name}`
  const found = OWN_TYPES.test(shortTypeName(type))
    ? EXTENDED_STATICS.require(key)
    : EXTENDED_STATICS.find(key)
  if (!found) return undefined
  const args = node.arguments.map((argument, place) =>
    found === PARSE_EXACT
      ? compileParseExactArgument(argument, place, compiler)
      : compiler.value(argument),
  )
  return runtime => {
    const values = args.map(argument => argument(runtime))
    runtime.at = { start: node.member.start, end: node.end }
    runtime.budget.step(STEPS_PER_CALL)
    return invoke(name, found, null, values, runtime)
  }
}
