import { scan } from '../../../dotnet/context.js'
import { hostOf } from '../../../dotnet/hosted.js'
import { toText } from '../../../dotnet/text.js'
import { ArrayValue, Dictionary } from '../../../dotnet/value.js'
import type { Parameter } from '../members/overloads.js'

/** Any single value, as its text. Reading it is paid for here. */
export const TEXT: Parameter<string> = (value, context) => {
  if (value instanceof ArrayValue || (value instanceof Dictionary && !hostOf(value)))
    return undefined
  const text = toText(value, context)
  scan(text.length * 16, context.budget)
  context.budget.allocate(text.length)
  return text
}
