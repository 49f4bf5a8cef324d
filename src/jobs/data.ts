import type { Value } from '../dotnet/value.js'
import { compileAllow } from '../sandbox/allow.js'
import { compileExpression } from '../sandbox/expression/program.js'
import { passGate } from '../sandbox/gate.js'
import type { Data } from '../sandbox/host-values.js'
import {
  EXPRESSIONS,
  OptionError,
  resolveOptions,
  type Options,
  type Settings,
} from '../sandbox/options.js'
import { checkSource, type PowerShellProgram } from '../sandbox/program.js'
import { withAdvice } from './wider-profile.js'

/** Reads a `.psd1` file, be it data or localised strings, or any one PowerShell literal. */
export function parseData(source: string, options?: Options): Data {
  return compileData(source, options).value() ?? null
}

/** For the command line: the data as the sandbox holds it, where keys such as `10` keep their place. */
export function readData(source: string, options?: Options): Value {
  return compileData(source, options).raw()
}

function compileData(source: string, options: Options | undefined): PowerShellProgram {
  const settings = resolveOptions(options, 'data')
  if (
    settings.lang !== 'powershell' ||
    (settings.profile !== 'data' && !EXPRESSIONS.includes(settings.profile))
  ) {
    throw new OptionError('data is read as PowerShell, in the data, expression or extended profile')
  }
  checkSource(source, 'document', settings.limits)
  passGate(compileAllow(settings.allow), source)
  // Node's readFile keeps the byte order mark.
  const compile = (chosen: Settings) =>
    compileExpression(source.replace(/^\ufeff/, ' '), chosen, true)
  try {
    return compile(settings)
  } catch (error) {
    throw withAdvice(error, settings, compile)
  }
}
