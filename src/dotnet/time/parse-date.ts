// Reads a date as `[datetime]'...'` does: in the invariant culture, whatever the current one is.
import type { Context } from '../context.js'
import type { DateTime } from '../value.js'
import {
  dateFromTicks,
  dateParts,
  dateTime,
  isDate,
  LAST_TICK,
  TICKS,
  type DateParts,
} from './date-time.js'
import { localFromTicks } from './zone.js'

const MONTHS =
  'january february march april may june july august september october november december'.split(' ')
const DAYS = 'sunday monday tuesday wednesday thursday friday saturday'.split(' ')
const LONGEST_TEXT = 200
const LAST_TWO_DIGIT_YEAR = 2049

const ISO_TIME =
  /^((?:\d{3,}[-/. ]\d+|\d+[-/. ]\d{3,})[-/. ]\d+) ?t ?(\d\d ?: ?\d\d(?: ?: ?\d\d(?:[.,]\d+)?)?(?: ?(?:z|[+-][\d:]+))?)$/
const CLOCK =
  /(?<![\d+-])(\d\d?)(?: ?: ?(\d\d?)(?: ?: ?(\d\d?)(?:[.,](\d+))?)?|(?= ?[ap]m))(?: ?([ap])m(?![a-z]))?(?!\d)/
const ZONE = /^ ?(?:z(?![a-z])|gmt(?![a-z])|([+-])(?:(\d\d?)(?::(\d\d?))?|(\d\d?)(\d\d))(?!\d))/
const ZONE_AFTER_DATE =
  /(?:(?<![a-z])(?:z|gmt)|\+[\d:]+|-\d+:\d+|(?<=(?:(?:\d+(?!\d)|[a-z]+(?![a-z]))[^\da-z]*){3})-\d+)$/

/**
 * What each part of a date means, by its shape: n is a number of one or two digits, Y a longer one and M a month's name.
 * The first reading that gives a real date wins.
 */
const READINGS: Readonly<Record<string, readonly string[]>> = {
  '': [''],
  nn: ['md'],
  nY: ['my'],
  Yn: ['ym'],
  Mn: ['md'],
  nM: ['ym'],
  MY: ['my'],
  YM: ['ym'],
  nnn: ['mdy'],
  nnY: ['mdy'],
  nYn: ['myd'],
  Ynn: ['ymd'],
  Mnn: ['mdy', 'myd'],
  nMn: ['dmy', 'ymd'],
  nnM: ['dym', 'ydm'],
  MnY: ['mdy'],
  MYn: ['myd'],
  nMY: ['dmy'],
  nYM: ['dym'],
  YMn: ['ymd'],
  YnM: ['ydm'],
}

/** The clock gives the year, or the day, that the text leaves out. A time with a zone is turned into local time. */
export function parseDateTime(written: string, context: Context): DateTime | undefined {
  const { now } = context
  if (written.length > LONGEST_TEXT) return undefined
  const text = written
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^# ?(.*?) ?#$/, '$1')
    .replace(ISO_TIME, '$1 $2')
  const clock = CLOCK.exec(text)
  const zoneStart = clock
    ? clock.index + clock[0].length
    : (ZONE_AFTER_DATE.exec(text)?.index ?? text.length)
  const zone = ZONE.exec(text.slice(zoneStart))
  const before = text.slice(0, clock?.index ?? zoneStart)
  const after = text.slice(zoneStart + (zone?.[0].length ?? 0))
  if (/\d/.test(before) ? /\d/.test(after) : !clock) return undefined

  const day = readDay(
    `${before} ${after}`,
    dateParts(now),
    (clock ?? zone) !== null && /\d/.test(before),
  )
  const time = clock ? readClock(clock) : 0n
  const offset = zone ? readOffset(zone) : 0n
  if (!day || time === undefined || offset === undefined) return undefined
  const ticks = day.ticks + time - offset
  return zone
    ? localFromTicks(ticks, context)
    : ticks > LAST_TICK
      ? undefined
      : dateFromTicks(ticks)
}

function nameIndex(word: string, names: readonly string[]): number {
  return names.findIndex(name => word === name || word === name.slice(0, 3))
}

function readDay(written: string, today: DateParts, timeFollows: boolean): DateTime | undefined {
  const text = written.replace(/^(\d{4}) ?年 ?(\d\d?) ?月 ?(\d\d?) ?日/, '$1 $2 $3')
  if (!/^[ ,.]*(?:(?:\d+(?!\d)|[a-z]+(?![a-z]))(?: ?[-/])?[ ,.]*)*$/.test(text)) return undefined
  const words = text.match(/\d+|[a-z]+/g) ?? []
  const [weekday, second] = words.filter(word => nameIndex(word, DAYS) >= 0)
  const parts = words.filter(word => word !== weekday)
  // PowerShell refuses a time after half a date, or misreads it: 'May 17 11:49' is 17:11 today.
  if (timeFollows && parts.length === 2) return undefined
  const shape = parts.map(part =>
    nameIndex(part, MONTHS) >= 0
      ? 'M'
      : /^\d\d?$/.test(part)
        ? 'n'
        : /^\d{3,8}$/.test(part)
          ? 'Y'
          : '?',
  )
  for (const reading of READINGS[shape.join('')] ?? []) {
    const [year, month, day] = [...'ymd'].map(
      field => parts[reading.indexOf(field)] as string | undefined,
    )
    const y = year ? fullYear(year) : today.year
    const m = month ? nameIndex(month, MONTHS) + 1 || Number(month) : today.month
    const d = day ? Number(day) : month ? 1 : today.day
    if (!isDate(y, m, d)) continue
    const date = dateTime(y, m, d)
    return !weekday || (!second && nameIndex(weekday, DAYS) === dateParts(date).dayOfWeek)
      ? date
      : undefined
  }
  return undefined
}

export function fullYear(digits: string): number {
  const year = Number(digits)
  if (digits.length > 2) return year
  return 2000 + year > LAST_TWO_DIGIT_YEAR ? 1900 + year : 2000 + year
}

function readClock([, hours, minutes = '0', seconds = '0', fraction = '0', half]: RegExpExecArray):
  bigint | undefined {
  const written = Number(hours)
  if (written > (half === 'a' ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 59)
    return undefined
  const hour = half ? (written % 12) + (half === 'p' ? 12 : 0) : written
  return (
    BigInt(hour) * TICKS.hour +
    BigInt(minutes) * TICKS.minute +
    BigInt(seconds) * TICKS.second +
    fractionTicks(fraction)
  )
}

/** Summed digit by digit as a Double, and then rounded to even, since that decides where a tie falls. */
function fractionTicks(digits: string): bigint {
  let fraction = 0
  let weight = 0.1
  for (const digit of digits) {
    fraction += Number(digit) * weight
    weight *= 0.1
  }
  const ticks = fraction * Number(TICKS.second)
  return BigInt(ticks % 1 === 0.5 ? 2 * Math.round(ticks / 2) : Math.round(ticks))
}

function readOffset([, sign, hours, minutes, joinedHours, joinedMinutes]: RegExpExecArray):
  bigint | undefined {
  const minute = Number(minutes ?? joinedMinutes ?? 0)
  const total = Number(hours ?? joinedHours ?? 0) * 60 + minute
  return minute > 59 || total > 14 * 60
    ? undefined
    : BigInt(sign === '-' ? -total : total) * TICKS.minute
}
