import { located } from '../dotnet/failure.js'
import { formatComposite, FormatFailure } from '../dotnet/format/composite.js'
import { dotnetText, joinedText } from '../dotnet/text.js'
import { isNumeric, type ArrayValue } from '../dotnet/value.js'
import { compileAllow } from '../sandbox/allow.js'
import { Runtime } from '../sandbox/expression/runtime.js'
import { passGate } from '../sandbox/gate.js'
import { fromHost } from '../sandbox/host-values.js'
import { OptionError, resolveOptions, type Options } from '../sandbox/options.js'
import { checkSource } from '../sandbox/program.js'

/** PowerShell's `template -f args`. The arguments are plain data, read as `vars` are. */
export function format(template: string, args: readonly unknown[] = [], options?: Options): string {
  const settings = resolveOptions(options)
  checkSource(template, 'document', settings.limits)
  if (!Array.isArray(args)) throw new OptionError('the values to format must be an array')
  passGate(compileAllow(settings.allow), template)
  const context = new Runtime({ ...settings, vars: undefined })
  try {
    const { items } = fromHost(args, context.budget, settings.decimal) as ArrayValue
    // As for any value that reaches -f through a pipeline, a Double with no format shows 15 digits.
    return formatComposite(template, items, context, value =>
      (isNumeric(value) ? joinedText : dotnetText)(value, context),
    )
  } catch (error) {
    throw located(
      error,
      template,
      error instanceof FormatFailure ? error.span : { start: 0, end: 1 },
    )
  }
}
