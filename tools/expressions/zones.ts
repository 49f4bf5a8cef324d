// Seeded dates in time zones, most of them within hours of a change of the clocks.
import type { Random } from '../random.js'
import { derive, lines, words, type Grammar } from './grammar.js'
import type { Question } from './oracle.js'

/** Days on which each zone's clocks change, or once did. */
const CHANGES: Readonly<Record<string, string>> = {
  'America/New_York':
    '2024-03-10 2024-11-03 2006-04-02 2006-10-29 1974-01-06 2050-03-13 2050-11-06',
  'Europe/Berlin': '2024-03-31 2024-10-27 1995-09-24 1980-04-06 2045-10-29',
  'Europe/London': '2025-03-30 2025-10-26 1990-10-28',
  'Australia/Lord_Howe': '2024-04-06 2024-04-07 2024-10-05 2024-10-06',
  'America/Sao_Paulo': '2017-10-15 2018-02-17 2018-02-18 2024-02-18',
  'America/St_Johns': '2024-03-10 2024-11-03',
  'Asia/Kathmandu': '2024-03-10 2000-01-01',
  'Pacific/Auckland': '2024-04-06 2024-04-07 2024-09-28 2024-09-29',
}

const GRAMMAR: Grammar = {
  clock: [words('00 00 01 01 01 02 02 02 03 04 05 06 07 13 14 15 23')],
  minute: [words('00:00 00:00 15:00 30:00 45:10 59:59')],
  mark: [['', '', '', 'Z', 'Z', '+00:00', '-05:00', '+02:00', '+05:30']],
  text: [["'<day>T<clock>:<minute><mark>'"]],
  date: [
    lines(`<date>.ToUniversalTime() ¦ <date>.ToLocalTime() ¦ <date>.AddHours(1) ¦ <date>.AddMinutes(-30) ¦ <date>.AddMonths(6) ¦ <date>.Date
    (<date> + [timespan]'0:10') ¦ (Get-Date (<date>) -AsUTC) ¦ (Get-Date (<date>) -Hour 1 -Minute 30) ¦ [datetime]::FromFileTime(<date>.ToFileTimeUtc())
    (Get-Date -UnixTimeSeconds (Get-Date (<date>) -UFormat %s)) ¦ ([datetime]<date>.ToString('o'))`),
    lines(
      `([datetime]<text>) ¦ ([datetime]<text>) ¦ (Get-Date <text>) ¦ [datetime]::Parse(<text>)`,
    ),
  ],
  format: [words('o u U r s zzz zz %z %K HH:mmK yyyy-MM-ddTHH:mm:sszzz')],
  question: [
    lines(`<date> ¦ <date>.ToUniversalTime() ¦ <date>.ToString('<format>') ¦ '{0:<format>}' -f <date> ¦ <date>.IsDaylightSavingTime() ¦ <date>.ToFileTime()
    Get-Date (<date>) -UFormat '%Z %s' ¦ Get-Date (<date>) -Format FileDateTimeUniversal ¦ Get-Date (<date>) -Format o ¦ <date> - <date> ¦ <date> -lt <text>`),
  ],
}

export function zoneQuestion(random: Random): Question {
  const [timeZone, days] = random.pick(Object.entries(CHANGES))
  const grammar = { ...GRAMMAR, day: [[...words(days), '2024-07-01']] }
  return { op: 'eval', source: derive(grammar, 'question', random.int(0, 2), random), timeZone }
}
