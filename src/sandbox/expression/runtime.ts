import type { Output } from '../../dotnet/collections.js'
import type { Context } from '../../dotnet/context.js'
import { cultureNamed, type Culture } from '../../dotnet/culture/culture.js'
import { itemText } from '../../dotnet/text.js'
import type { TimeZone } from '../../dotnet/time/zone.js'
import type { DateTime, Dictionary, Value } from '../../dotnet/value.js'
import type { Span } from '../../text/position.js'
import { currentTime } from '../clock.js'
import { Scope } from '../scope.js'

/** A compiled expression. */
export type Run<Result extends Output = Value> = (runtime: Runtime) => Result

/** One evaluation of PowerShell text. */
export class Runtime extends Scope implements Context {
  /** What is being worked out. It is set before each operation that can fail, and gives the failure its position. */
  at: Span = { start: 0, end: 1 }
  /** `$Matches`: the groups of the last `-match` that succeeded. */
  matches: Dictionary | undefined
  private instant: DateTime | undefined
  private ofs: string | undefined

  get culture(): Culture {
    this.session?.noteCulture()
    return cultureNamed(this.settings.culture)
  }

  get zone(): TimeZone {
    return this.settings.timeZone
  }

  /** The clock is read once, so every date in a template agrees. */
  get now(): DateTime {
    return (this.instant ??= currentTime(this.settings, this))
  }

  get separator(): string {
    return (this.ofs ??= itemText(this.variable('OFS') ?? ' ', this.budget))
  }
}
