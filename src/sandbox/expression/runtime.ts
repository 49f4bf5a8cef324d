import { collected, type Output, type Sink } from '../../dotnet/collections.js'
import type { Context } from '../../dotnet/context.js'
import { cultureNamed, type Culture } from '../../dotnet/culture/culture.js'
import { itemText } from '../../dotnet/text.js'
import type { TimeZone } from '../../dotnet/time/zone.js'
import type { DateTime, Dictionary, Value } from '../../dotnet/value.js'
import type { Span } from '../../text/position.js'
import { currentTime } from '../clock.js'
import { Scope } from '../scope.js'
import type { Locals } from './extended/locals.js'

/** A compiled expression. */
export type Run<Result extends Output = Value> = (runtime: Runtime) => Result

/** What `break`, `continue` or `return` hands to the statements around it. Its loop or block knows it by identity. */
export type Jump = symbol

/** A compiled statement. */
export type Writer = (runtime: Runtime, sink: Sink) => Jump | undefined

/** What a statement writes, as a value. */
export function collecting(writer: Writer): Run<Output> {
  return runtime => {
    const written: Value[] = []
    writer(runtime, written)
    return collected(written)
  }
}

/** One evaluation of PowerShell text. */
export class Runtime extends Scope implements Context {
  /** What is being worked out. It is set before each operation that can fail, and gives the failure its position. */
  at: Span = { start: 0, end: 1 }
  /** `$Matches`: the groups of the last `-match` that succeeded. */
  matches: Dictionary | undefined
  /** The variables that the text has assigned. */
  locals: Locals | undefined
  /** `$_`, inside a block or a `switch`. */
  item: Output
  /** Statements and commands in progress. What one writes is handled before it goes on, so those of a pipeline add up. */
  depth = 0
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
    const local = this.locals?.find('ofs')
    if (local) return itemText(local.read() ?? ' ', this.budget)
    return (this.ofs ??= itemText(this.variable('OFS') ?? ' ', this.budget))
  }
}
