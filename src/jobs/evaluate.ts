import type { Value } from '../dotnet/value.js'
import { compileAllow } from '../sandbox/allow.js'
import { compileExpression } from '../sandbox/expression/program.js'
import { passGate } from '../sandbox/gate.js'
import type { Data, TypedResult } from '../sandbox/host-values.js'
import { compileJavaScript } from '../sandbox/javascript/program.js'
import { Formula } from '../sandbox/math/compile.js'
import {
  OptionError,
  resolveOptions,
  type Options,
  type Settings,
  type Vars,
} from '../sandbox/options.js'
import { checkSource, type PowerShellProgram, type Program } from '../sandbox/program.js'
import { compileFormulaFirst } from './formula-first.js'
import { byPosition, type Positional } from './parameters.js'
import { withAdvice } from './wider-profile.js'

export interface CompileOptions extends Options {
  /** The names of the variables that the function takes by position, in place of an object. */
  readonly parameters?: readonly string[]
}

/** Its variables hide those of the options. */
export type Compiled = (vars?: Vars) => Data | undefined

export function evaluate(source: string, options?: Options): Data | undefined {
  return compileProgram(source, admit(source, options)).value()
}

/** Parses and checks once. Only what depends on the variables can fail later. */
export function compile(
  source: string,
  options: CompileOptions & { readonly parameters: readonly string[] },
): Positional
export function compile(source: string, options?: Options): Compiled
export function compile(source: string, options?: CompileOptions): Compiled | Positional {
  const takesPlaces =
    typeof options === 'object' && options !== null && Object.hasOwn(options, 'parameters')
  const { parameters, ...rest } = takesPlaces ? options : {}
  const settings = admit(source, takesPlaces ? rest : options)
  const program = compileProgram(source, settings)
  if (parameters !== undefined) return byPosition(program, parameters, settings)
  return (vars?: Vars) => program.value(vars)
}

/** The result with its type and its text, as `noiex batch` reports it. */
export function evaluateTyped(source: string, options?: Options): TypedResult {
  return compileProgram(source, admit(source, options)).typed()
}

/** For the command line: a PowerShell result as the sandbox holds it. */
export function evaluateValue(source: string, options?: Options): Value {
  const settings = admit(source, options)
  if (settings.lang !== 'powershell') throw new OptionError('only PowerShell has .NET values')
  return compilePowerShell(source, settings).raw()
}

/** All that comes before parsing. */
function admit(source: string, options: Options | undefined): Settings {
  const settings = resolveOptions(options)
  checkSource(source, 'length', settings.limits)
  passGate(compileAllow(settings.allow), source)
  return settings
}

function compileProgram(source: string, settings: Settings): Program {
  if (settings.lang === 'javascript') return compileJavaScript(source, settings)
  return compilePowerShell(source, settings)
}

function compilePowerShell(source: string, settings: Settings): PowerShellProgram {
  try {
    if (settings.profile === 'math') return new Formula(source, settings)
    return settings.profile === 'expression'
      ? compileFormulaFirst(source, settings)
      : compileExpression(source, settings)
  } catch (error) {
    throw withAdvice(error, settings, wider => compileExpression(source, wider))
  }
}
