import { expect, test } from 'vitest'
import { TimeZone } from '../../src/dotnet/time/zone.js'
import { evaluate, evaluateTyped, expand, format } from '../../src/index.js'
import { failure } from './failure.js'

const NEW_YORK = { timeZone: 'America/New_York', now: '2024-07-01T02:30:00Z' }

test.each([
  ['Get-Date -Format o', '2024-06-30T22:30:00.0000000-04:00'],
  ["[datetime]::UtcNow.ToString('o')", '2024-07-01T02:30:00.0000000Z'],
  ["[datetime]::Today.ToString('o')", '2024-06-30T00:00:00.0000000-04:00'],
  ["([datetime]'3:00').ToString('o')", '2024-06-30T03:00:00.0000000'],
  ["[datetime]::MinValue.ToString('HH zzz')", '00 -04:00'],
  ["([datetime]'2024-03-10 02:30').ToUniversalTime().Hour", 7],
  ["([datetime]'2024-11-03 01:30').ToUniversalTime().Hour", 6],
  ["([datetime]'2024-11-03T05:30Z').ToUniversalTime().Hour", 5],
])('in New York, %s is %s', (source, value) => {
  expect(evaluate(source, NEW_YORK)).toBe(value)
})

test('the default is UTC', () => {
  expect(expand('$(Get-Date -Format HH:mmzzz)', { now: NEW_YORK.now })).toBe('02:30+00:00')
})

test('a local date leaves as the instant that it names', () => {
  expect(evaluate('Get-Date', NEW_YORK)).toEqual(new Date(NEW_YORK.now))
  expect(evaluateTyped('Get-Date', NEW_YORK).value).toBe('2024-06-30T22:30:00-04:00')
})

test('a clock with no offset shows local time', () => {
  const options = { ...NEW_YORK, now: '2024-01-05T14:30:00' }
  expect(evaluate('Get-Date -Format HH:mmK', options)).toBe('14:30-05:00')
  expect(evaluate('(Get-Date).Day', { ...options, now: '2024-01-05' })).toBe(5)
})

test('a date among the variables is in UTC', () => {
  const date = new Date(NEW_YORK.now)
  expect(format('{0:HH K}', [date], NEW_YORK)).toBe('02 Z')
  expect(evaluate('$date.ToLocalTime().Hour', { ...NEW_YORK, vars: { date } })).toBe(22)
})

test('a host can supply the zone', () => {
  const timeZone = new TimeZone(() => 345)
  expect(evaluate('Get-Date -Format HH:mmK', { ...NEW_YORK, timeZone })).toBe('08:15+05:45')
})

test('an unknown zone is refused', () => {
  expect(failure(() => evaluate('1', { timeZone: 'Mars/Olympus' }))).toMatch(
    /there is no time zone 'Mars\/Olympus'/,
  )
  expect(failure(() => evaluate('1', { timeZone: { offsetAt: () => 0 } }))).toMatch(/a string/)
})
