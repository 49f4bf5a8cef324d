import { compileAllow } from '../sandbox/allow.js'
import { Compiler } from '../sandbox/expression/compiler.js'
import { interleave } from '../sandbox/expression/nodes/literals.js'
import { execute } from '../sandbox/expression/program.js'
import { OptionError, resolveOptions, type Options } from '../sandbox/options.js'
import { checkSource } from '../sandbox/program.js'
import { VALUE_ESCAPES, type ValueEscape } from '../sandbox/template/escapes.js'
import { escaping } from '../sandbox/template/escaping.js'
import { compilePowerShellTemplate } from '../sandbox/template/powershell.js'
import type { Template } from '../sandbox/template/template.js'
import { compileTokenTemplate, type Delimiters } from '../sandbox/template/tokens.js'

export { VALUE_ESCAPES }

export const TEMPLATE_SYNTAXES = ['powershell', 'percent', 'token'] as const

export interface ExpandOptions extends Options {
  /** `$name` and `$( )`, `%NAME%`, or `#NAME#`. Default: `powershell`, or `token` when there are `delimiters`. */
  readonly syntax?: (typeof TEMPLATE_SYNTAXES)[number]
  /** What stands before and after a token's name. Default: `['#', '#']`. */
  readonly delimiters?: Delimiters
  /** The kind of document being made. Each inserted value is escaped for it. */
  readonly escape?: ValueEscape
}

const LONGEST_DELIMITER = 32

/** Fills in a template, as ExpandString does, without running any of it. */
export function expand(template: string, options?: ExpandOptions): string {
  const { compiler, literals, spans, expansions } = compileTemplate(template, options)
  return execute(template, compiler.settings, undefined, interleave(literals, spans, expansions, template))
}

/** The variables that a template reads, once each, in order. Those of the environment start with `env:`. */
export function templateNames(template: string, options?: ExpandOptions): string[] {
  return [...compileTemplate(template, options).compiler.names.values()]
}

function compileTemplate(source: string, options: ExpandOptions | undefined): Template & { compiler: Compiler } {
  if (options != null && typeof options !== 'object') throw new OptionError('the options must be an object')
  const { syntax, delimiters, escape, ...rest } = options ?? {}
  const settings = resolveOptions(rest)
  const tokens = tokenDelimiters(syntax, delimiters)
  if (escape !== undefined && !VALUE_ESCAPES.includes(escape)) throw new OptionError(`the option escape must be one of ${VALUE_ESCAPES.join(', ')}`)
  checkSource(source, 'document', settings.limits)
  const gate = compileAllow(settings.allow)
  const compiler = new Compiler(source, settings)
  const template = compiler.compile(() => (tokens ? compileTokenTemplate(compiler, gate, tokens) : compilePowerShellTemplate(compiler, gate)))
  return { ...(escape ? escaping(template, escape) : template), compiler }
}

/** Undefined for PowerShell's own syntax. */
function tokenDelimiters(syntax: ExpandOptions['syntax'], delimiters: Delimiters | undefined): Delimiters | undefined {
  if (syntax !== undefined && !TEMPLATE_SYNTAXES.includes(syntax)) throw new OptionError(`the option syntax must be one of ${TEMPLATE_SYNTAXES.join(', ')}`)
  if (delimiters === undefined) return syntax === 'percent' ? ['%', '%'] : syntax === 'token' ? ['#', '#'] : undefined
  if (syntax !== undefined && syntax !== 'token') throw new OptionError('the option delimiters goes only with the token syntax')
  const usable = (text: unknown) => typeof text === 'string' && text !== '' && text.length <= LONGEST_DELIMITER
  if (Array.isArray(delimiters) && delimiters.length === 2 && delimiters.every(usable)) return delimiters
  throw new OptionError(`the option delimiters must be two strings of 1 to ${LONGEST_DELIMITER} characters`)
}
