import { compileAllow } from '../sandbox/allow.js'
import { Budget } from '../sandbox/budget.js'
import { Compiler } from '../sandbox/expression/compiler.js'
import { interleave } from '../sandbox/expression/nodes/literals.js'
import { execute } from '../sandbox/expression/program.js'
import { expandJavaScript, javaScriptTemplateNames } from '../sandbox/javascript/template.js'
import { OptionError, resolveOptions, type Options, type Settings } from '../sandbox/options.js'
import { checkSource } from '../sandbox/program.js'
import { escapeValue, VALUE_ESCAPES, type ValueEscape } from '../sandbox/template/escapes.js'
import { escaping } from '../sandbox/template/escaping.js'
import { compilePowerShellTemplate } from '../sandbox/template/powershell.js'
import type { Template } from '../sandbox/template/template.js'
import { compileTokenTemplate, type Delimiters } from '../sandbox/template/tokens.js'
import { withAdvice } from './wider-profile.js'

export { VALUE_ESCAPES }

const TEMPLATE_SYNTAXES = ['powershell', 'percent', 'token'] as const

export interface ExpandOptions extends Options {
  /** `$name` and `$( )`, `%NAME%`, or `#NAME#`. Default: `powershell`, or `token` when there are `delimiters`. */
  readonly syntax?: (typeof TEMPLATE_SYNTAXES)[number]
  /** What stands before and after a token's name. Default: `['#', '#']`. */
  readonly delimiters?: Delimiters
  /** The kind of document being made. Each inserted value is escaped for it. */
  readonly escape?: ValueEscape
}

const LONGEST_DELIMITER = 32

/** Options that have been checked. */
interface Job {
  readonly settings: Settings
  readonly tokens: Delimiters | undefined
  readonly escape: ValueEscape | undefined
  readonly javascript: boolean
}

/** Fills in a template, as ExpandString does, without running any of it. */
export function expand(template: string, options?: ExpandOptions): string {
  const job = admit(template, options)
  const { settings, escape } = job
  if (job.javascript) {
    const budget = new Budget(settings.limits)
    return expandJavaScript(
      template,
      settings,
      escape && (text => escapeValue(text, escape, budget)),
    )
  }
  const compiled = compileTemplate(new Compiler(template, settings), job)
  const { literals, spans, expansions } = escape ? escaping(compiled, escape) : compiled
  return execute(template, settings, undefined, interleave(literals, spans, expansions, template))
}

/** The variables that a template reads, once each, in order. Those of the environment start with `env:`. */
export function templateNames(template: string, options?: ExpandOptions): string[] {
  const job = admit(template, options)
  if (job.javascript) return javaScriptTemplateNames(template, job.settings)
  const compiler = new Compiler(template, job.settings)
  compileTemplate(compiler, job)
  return [...compiler.names.values()]
}

function admit(template: string, options: ExpandOptions | undefined): Job {
  if (options != null && typeof options !== 'object')
    throw new OptionError('the options must be an object')
  const { syntax, delimiters, escape, ...rest } = options ?? {}
  const settings = resolveOptions(rest)
  const tokens = tokenDelimiters(syntax, delimiters)
  const javascript = settings.lang === 'javascript' && tokens === undefined
  if (escape !== undefined && !VALUE_ESCAPES.includes(escape)) {
    throw new OptionError(`the option escape must be one of ${VALUE_ESCAPES.join(', ')}`)
  }
  if (escape === 'csv' && javascript)
    throw new OptionError('a JavaScript template cannot be escaped as csv')
  checkSource(template, 'document', settings.limits)
  return { settings, tokens, escape, javascript }
}

function compileTemplate(compiler: Compiler, { settings, tokens }: Job): Template {
  const gate = compileAllow(settings.allow)
  if (tokens) return compiler.compile(() => compileTokenTemplate(compiler, gate, tokens))
  const compile = (each: Compiler) => each.compile(() => compilePowerShellTemplate(each, gate))
  try {
    return compile(compiler)
  } catch (error) {
    throw withAdvice(error, settings, wider => compile(new Compiler(compiler.source, wider)))
  }
}

/** Undefined for PowerShell's own syntax. */
function tokenDelimiters(
  syntax: ExpandOptions['syntax'],
  delimiters: Delimiters | undefined,
): Delimiters | undefined {
  if (syntax !== undefined && !TEMPLATE_SYNTAXES.includes(syntax)) {
    throw new OptionError(`the option syntax must be one of ${TEMPLATE_SYNTAXES.join(', ')}`)
  }
  if (delimiters === undefined)
    return syntax === 'percent' ? ['%', '%'] : syntax === 'token' ? ['#', '#'] : undefined
  if (syntax !== undefined && syntax !== 'token')
    throw new OptionError('the option delimiters goes only with the token syntax')
  const usable = (text: unknown) =>
    typeof text === 'string' && text !== '' && text.length <= LONGEST_DELIMITER
  if (Array.isArray(delimiters) && delimiters.length === 2 && delimiters.every(usable))
    return delimiters
  throw new OptionError(
    `the option delimiters must be two strings of 1 to ${LONGEST_DELIMITER} characters`,
  )
}
