// The same questions as answer.ps1 takes, put to our own code and to PowerShell.
import type { Context } from '../../src/dotnet/context.js'
import { cultureNamed, INVARIANT } from '../../src/dotnet/culture/culture.js'
import { Failure } from '../../src/dotnet/failure.js'
import { formatComposite } from '../../src/dotnet/format/composite.js'
import { formatDate } from '../../src/dotnet/format/date.js'
import { parseDecimal } from '../../src/dotnet/numbers/decimal.js'
import { escapeRegex } from '../../src/dotnet/regex/escape.js'
import { compileRegex } from '../../src/dotnet/regex/regex.js'
import { matchesWildcard } from '../../src/dotnet/regex/wildcard.js'
import { dotnetText } from '../../src/dotnet/text.js'
import { addMonths, dateFromJs, addUnits, TICKS } from '../../src/dotnet/time/date-time.js'
import { parseDateTime } from '../../src/dotnet/time/parse-date.js'
import { parseTimeSpan, spanText } from '../../src/dotnet/time/time-span.js'
import { parseVersion, versionText } from '../../src/dotnet/time/version.js'
import { UTC } from '../../src/dotnet/time/zone.js'
import {
  DateTime,
  double,
  integer,
  Single,
  TimeSpan,
  type DateTimeKind,
  type IntegerType,
  type Value,
} from '../../src/dotnet/value.js'
import { Budget, DEFAULT_LIMITS } from '../../src/sandbox/budget.js'
import { askPowerShell } from '../pwsh.js'

export type Question = readonly [kind: string, ...fields: string[]]

/** Null when it is an error. */
export type Answer = string | null

/** We refuse what PowerShell does, by name or by a limit. */
export const REFUSED = 'refused'
const GAVE_UP = 'gave up'

function valueOf(type: string, text: string): Value {
  switch (type) {
    case 'String':
      return text
    case 'Double':
      return double(Number(text))
    case 'Single':
      return new Single(Math.fround(Number(text)))
    case 'Decimal':
      return parseDecimal(text)!
    case 'TimeSpan':
      return new TimeSpan(BigInt(text))
    case 'DateTime':
      return new DateTime(BigInt(text.split(' ')[0]), text.split(' ')[1] as DateTimeKind)
    default:
      return integer(type as IntegerType, BigInt(text))
  }
}

function regex(pattern: string, options: string, budget: Budget) {
  const on = (name: string) => options.includes(name)
  const modes = {
    ignoreCase: on('IgnoreCase'),
    multiline: on('Multiline'),
    singleline: on('Singleline'),
    rightToLeft: on('RightToLeft'),
  }
  return compileRegex(
    pattern,
    { ...modes, explicitCapture: on('ExplicitCapture'), ignoreWhitespace: on('Whitespace') },
    budget,
  )
}

function runsOfUnits(pattern: string, options: string, budget: Budget): string {
  const units = Array.from({ length: 0x10000 }, (_, unit) => String.fromCharCode(unit)).join('')
  const runs = regex(`(${pattern})`, options, budget)
    .split(units, 0, budget)
    .filter((_, index) => index % 2 === 1)
  return runs.map(run => `${run.charCodeAt(0)}+${run.length}`).join(' ')
}

function contextOf(budget: Budget, culture = INVARIANT): Context {
  return { budget, culture, separator: ' ', zone: UTC, now: dateFromJs(new Date()) }
}

const roundTrip = (date: DateTime | undefined, budget: Budget) =>
  date && formatDate(date, 'o', contextOf(budget))

const ANSWERS: Record<string, (budget: Budget, ...fields: string[]) => string | undefined> = {
  format(budget, template, name, type, text) {
    const context = contextOf(budget, cultureNamed(name))
    return formatComposite(template, [valueOf(type, text)], context, value =>
      dotnetText(value, context),
    )
  },
  replace: (budget, pattern, options, text, replacement) =>
    regex(pattern, options, budget).replace(text, replacement, budget),
  split: (budget, pattern, options, text, count) =>
    regex(pattern, options, budget).split(text, Number(count), budget).join('¦'),
  units: (budget, pattern, options) => runsOfUnits(pattern, options, budget),
  escape: (_, text) => escapeRegex(text),
  like: (budget, pattern, text) =>
    [true, false]
      .map(fold => (matchesWildcard(text, pattern, fold, budget) ? 'True' : 'False'))
      .join(' '),
  date: (budget, text) => roundTrip(parseDateTime(text, contextOf(budget)), budget),
  span: (_, text) => [parseTimeSpan(text)].map(span => span && spanText(span))[0],
  version: (_, text) => [parseVersion(text)].map(version => version && versionText(version))[0],
  add(budget, ticks, unit, amount) {
    const date = new DateTime(BigInt(ticks))
    const size = TICKS[unit.toLowerCase().slice(0, -1) as keyof typeof TICKS]
    return roundTrip(
      unit === 'Months' ? addMonths(date, Number(amount)) : addUnits(date, Number(amount), size),
      budget,
    )
  },
}

export function ourAnswer([kind, ...fields]: Question): Answer {
  try {
    return ANSWERS[kind](new Budget(DEFAULT_LIMITS), ...fields) ?? null
  } catch (error) {
    if (!(error instanceof Failure)) throw error
    return error.code === 'evaluation' ? null : REFUSED
  }
}

export function powerShellAnswers(questions: readonly Question[]): Answer[] {
  // By UTF-16 unit, since PowerShell's JSON reader would mend half a surrogate pair and turn some text into dates.
  const encode = (field: string) =>
    field.replace(/\W/g, unit => `%${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
  return askPowerShell<Answer>(
    'tools/dotnet/answer.ps1',
    questions.map(question => question.map(encode).join(' ')),
  )
}

/**
 * The same regex, with a test that always holds after each repeat. That keeps .NET from rewriting the pattern, which it
 * sometimes does wrongly, and compiling it avoids the interpreter's faults with a lazy loop that matches nothing.
 */
function withoutShortcuts([kind, pattern, options, ...rest]: Question): Question {
  return [
    kind,
    pattern.replace(/(?<![(\\])(?:[*+?]|\{\d[\d,]*\})\??/g, '$&(?!\\b\\B)'),
    `${options},Compiled`,
    ...rest,
  ]
}

export interface Comparison {
  readonly agreed: (readonly [Question, Answer])[]
  /** Refused by us, or given up by PowerShell. */
  readonly skipped: number
  /** Where .NET answers as we do only for an equivalent regex. */
  readonly inconsistent: number
  readonly differences: string[]
}

export function compare(questions: readonly Question[]): Comparison {
  const answered = powerShellAnswers(questions).map((theirs, index) => ({
    question: questions[index],
    theirs,
    ours: ourAnswer(questions[index]),
  }))
  const compared = answered.filter(({ ours, theirs }) => ours !== REFUSED && theirs !== GAVE_UP)
  const differing = compared.filter(({ ours, theirs }) => ours !== theirs)
  const regexes = differing.filter(
    ({ question: [kind], ours }) => ours !== null && (kind === 'replace' || kind === 'split'),
  )
  const secondOpinions =
    regexes.length > 0
      ? powerShellAnswers(regexes.map(({ question }) => withoutShortcuts(question)))
      : []
  const inconsistent = regexes.filter(({ ours }, index) => ours === secondOpinions[index])
  return {
    agreed: compared
      .filter(({ ours, theirs }) => ours === theirs)
      .map(({ question, theirs }) => [question, theirs]),
    skipped: answered.length - compared.length,
    inconsistent: inconsistent.length,
    differences: differing
      .filter(difference => !inconsistent.includes(difference))
      .map(
        ({ question, theirs, ours }) =>
          `${JSON.stringify(question)}: PowerShell ${JSON.stringify(theirs)}, noiex ${JSON.stringify(ours)}`,
      ),
  }
}
