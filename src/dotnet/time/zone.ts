// Local time. A host that has no Intl time zones supplies its own `TimeZone`.
import { fail } from '../failure.js'
import type { Meter } from '../meter.js'
import { DateTime } from '../value.js'
import { dateParts, dateTime, dateToJs, LAST_TICK, TICKS } from './date-time.js'

/** Instants are milliseconds since 1970 UTC. */
export class TimeZone {
  constructor(
    /** Whole minutes east of Greenwich. */
    readonly offsetAt: (instant: number) => number,
    /** Without it, summer time is an offset above the year's lowest. */
    readonly isDaylightAt?: (instant: number) => boolean,
  ) {}
}

export const UTC = new TimeZone(() => 0)

/** What a conversion between local time and UTC depends on. */
export interface Place {
  readonly zone: TimeZone
  readonly budget: Meter
}

const STEPS_PER_OFFSET = 40
const DAY = 86_400_000
const RECENT = Date.UTC(2025, 0)

/** `name` is from the IANA database: `America/New_York`. */
export function zoneNamed(name: string): TimeZone {
  if (name === 'UTC') return UTC
  const clock = intlClock(name)
  function exactOffset(instant: number): number {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /([-+−])(\d\d):(\d\d)(?::(\d\d))?$/.exec(clock.format(instant)) ?? []
    const size = Number(hours) * 60 + Number(minutes) + Number(seconds) / 60
    return sign === '+' ? size : 0 - size
  }
  return new TimeZone(instant => {
    const offset = exactOffset(instant)
    if (Number.isInteger(offset)) return offset
    // The offsets of long ago have seconds, which .NET rounds towards the zone's present offset.
    return offset < exactOffset(RECENT) ? Math.ceil(offset) : Math.floor(offset)
  })
}

function intlClock(timeZone: string): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' })
  } catch {
    return fail(
      `there is no time zone '${timeZone.slice(0, 60)}'; use an IANA name, such as Europe/Berlin`,
    )
  }
}

function offsetAt(instant: number, { zone, budget }: Place): number {
  if (zone === UTC) return 0
  budget.step(STEPS_PER_OFFSET)
  return zone.offsetAt(instant)
}

/**
 * In minutes, for a date that is not marked as UTC. In the hour that the clocks skip or repeat, .NET takes standard time,
 * unless the date remembers that it came from the first of the two.
 */
export function localOffset(date: DateTime, place: Place): number {
  const clock = dateToJs(date).getTime()
  const [before, after] = [offsetAt(clock - DAY, place), offsetAt(clock + DAY, place)]
  if (before === after) return before
  const fitting = [before, after].filter(each => offsetAt(clock - each * 60_000, place) === each)
  if (fitting.length === 1) return fitting[0]
  return fitting.length === 2 && date.isFirstOfTwo ? before : Math.min(before, after)
}

/** Unlike arithmetic, a conversion stops at the first and the last date. */
function shifted({ ticks }: DateTime, minutes: number): bigint {
  const moved = ticks + BigInt(minutes) * TICKS.minute
  return moved < 0n ? 0n : moved > LAST_TICK ? LAST_TICK : moved
}

/** A date of no kind is taken for local time. */
export function toUniversal(date: DateTime, place: Place): DateTime {
  return date.kind === 'Utc' ? date : new DateTime(shifted(date, -localOffset(date, place)), 'Utc')
}

/** A date of no kind is taken for UTC. */
export function toLocal(date: DateTime, place: Place): DateTime {
  if (date.kind === 'Local') return date
  const offset = offsetAt(dateToJs(date).getTime(), place)
  const local = new DateTime(shifted(date, offset), 'Local')
  return localOffset(local, place) === offset ? local : new DateTime(local.ticks, 'Local', true)
}

/** For text that has an offset. Undefined after the last day of all; on the first, .NET wraps around rather than fail. */
export function localFromTicks(universal: bigint, place: Place): DateTime | undefined {
  const date = new DateTime(universal)
  const ticks = universal + BigInt(offsetAt(dateToJs(date).getTime(), place)) * TICKS.minute
  if (ticks > LAST_TICK) return undefined
  return ticks < 0n ? new DateTime(ticks + TICKS.day, 'Local') : toLocal(date, place)
}

export function isDaylightTime(date: DateTime, place: Place): boolean {
  if (date.kind === 'Utc') return false
  const offset = localOffset(date, place)
  if (place.zone.isDaylightAt) {
    const instant = dateToJs(date).getTime() - offset * 60_000
    // A skipped time is never summer time.
    return offsetAt(instant, place) === offset && place.zone.isDaylightAt(instant)
  }
  const { year } = dateParts(date)
  return [1, 7].some(month => localOffset(dateTime(year, month, 1), place) < offset)
}

/** `+5`, `+05` or `+05:30`, for one to three `z`. */
export function offsetText(minutes: number, letters: number = 3): string {
  const size = Math.abs(minutes)
  const hours = String(Math.floor(size / 60)).padStart(Math.min(letters, 2), '0')
  const rest = letters < 3 ? '' : `:${String(size % 60).padStart(2, '0')}`
  return `${minutes < 0 ? '-' : '+'}${hours}${rest}`
}
