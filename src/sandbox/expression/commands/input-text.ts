import type { Context } from '../../../dotnet/context.js'
import { describe } from '../../../dotnet/convert.js'
import { fail } from '../../../dotnet/failure.js'
import { hostOf } from '../../../dotnet/hosted.js'
import { toText } from '../../../dotnet/text.js'
import { ArrayValue, Dictionary, type Value } from '../../../dotnet/value.js'

/** An item, for a command that takes text. */
export function inputText(item: Value, context: Context): string {
  if (item === null) fail('this command takes text, not $null')
  if (item instanceof ArrayValue || (item instanceof Dictionary && !hostOf(item)))
    fail(`this command takes text, not ${describe(item)}`, 'not-allowed')
  return toText(item, context)
}
