// System.DateTime, apart from time zones.
import { fail } from '../failure.js'
import { DateTime, type DateTimeKind } from '../value.js'

export const TICKS = {
  millisecond: 10_000n,
  second: 10_000_000n,
  minute: 600_000_000n,
  hour: 36_000_000_000n,
  day: 864_000_000_000n,
} as const

const TICKS_AT_1970 = 621_355_968_000_000_000n
export const LAST_TICK = 3_155_378_975_999_999_999n

export interface DateParts {
  readonly year: number
  readonly month: number
  readonly day: number
  readonly hour: number
  readonly minute: number
  readonly second: number
  /** Of a second, in ticks. */
  readonly fraction: number
  /** Sunday is 0. */
  readonly dayOfWeek: number
  readonly dayOfYear: number
}

function outOfRange(): never {
  return fail('a date must be in the years 1 to 9999')
}

export function isLeapYear(year: number): boolean {
  if (!(year >= 1 && year <= 9999)) outOfRange()
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0)
}

export function daysInMonth(year: number, month: number): number {
  return (
    [31, isLeapYear(year) ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ??
    fail('a month must be 1 to 12')
  )
}

export function isDate(year: number, month: number, day: number): boolean {
  return (
    year >= 1 &&
    year <= 9999 &&
    month >= 1 &&
    month <= 12 &&
    day >= 1 &&
    day <= daysInMonth(year, month)
  )
}

export function dateTime(
  year: number,
  month: number,
  day: number,
  hour = 0,
  minute = 0,
  second = 0,
  fraction = 0,
  kind?: DateTimeKind,
): DateTime {
  if (!isDate(year, month, day))
    fail(`there is no day ${day} of month ${month} in the year ${year}`)
  if (Math.min(hour, minute, second) < 0 || hour > 23 || minute > 59 || second > 59)
    fail(`there is no time ${hour}:${minute}:${second}`)
  const milliseconds = midnight(year, month, day) + ((hour * 60 + minute) * 60 + second) * 1000
  return dateFromTicks(
    BigInt(milliseconds) * TICKS.millisecond + TICKS_AT_1970 + BigInt(fraction),
    kind,
  )
}

/** Date.UTC would read the years below 100 as 19xx. */
function midnight(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month - 1, day)
}

export function dateFromTicks(ticks: bigint, kind?: DateTimeKind): DateTime {
  return ticks < 0n || ticks > LAST_TICK ? outOfRange() : new DateTime(ticks, kind)
}

export function dateFromJs(date: Date, kind: DateTimeKind = 'Utc'): DateTime {
  return dateFromTicks(BigInt(date.getTime()) * TICKS.millisecond + TICKS_AT_1970, kind)
}

export function dateToJs({ ticks }: DateTime): Date {
  return new Date(Number(ticks / TICKS.millisecond - TICKS_AT_1970 / TICKS.millisecond))
}

export function dateParts(value: DateTime): DateParts {
  const date = dateToJs(value)
  const year = date.getUTCFullYear()
  return {
    year,
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    fraction: Number(value.ticks % TICKS.second),
    dayOfWeek: date.getUTCDay(),
    dayOfYear: Math.floor((date.getTime() - midnight(year, 1, 1)) / 86_400_000) + 1,
  }
}

export function addTicks(date: DateTime, ticks: bigint): DateTime {
  return new DateTime(dateFromTicks(date.ticks + ticks).ticks, date.kind, date.isFirstOfTwo)
}

/** AddDays and its kin. The whole units are exact, and the fraction is cut to a tick. */
export function addUnits(date: DateTime, amount: number, unit: bigint): DateTime {
  if (Number.isNaN(amount)) return date
  if (!Number.isFinite(amount)) outOfRange()
  const whole = Math.trunc(amount)
  return addTicks(date, BigInt(whole) * unit + BigInt(Math.trunc((amount - whole) * Number(unit))))
}

/** A day that the new month lacks becomes its last. */
export function addMonths(date: DateTime, count: number): DateTime {
  const { year, month, day } = dateParts(date)
  const months = year * 12 + month - 1 + count
  const [newYear, newMonth] = [Math.floor(months / 12), (months % 12) + 1]
  const moved = dateTime(newYear, newMonth, Math.min(day, daysInMonth(newYear, newMonth)))
  return addTicks(date, moved.ticks - dateTime(year, month, day).ticks)
}

/** What "$date" gives, in every culture. */
export function dateText(date: DateTime): string {
  return dateToJs(date)
    .toISOString()
    .replace(/(\d+)-(\d+)-(\d+)T([\d:]+).*/, '$2/$3/$1 $4')
}
