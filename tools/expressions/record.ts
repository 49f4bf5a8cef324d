// Records PowerShell's answers for the tests: to each line of a file of questions, and to a seeded sample of generated text.
import { readFileSync, writeFileSync } from 'node:fs'
import { Random } from '../random.js'
import { GENERATORS } from './generate.js'
import { askNoiex, askReal, type Question } from './oracle.js'

type Sample = Partial<Record<keyof typeof GENERATORS, number>>

/** A date that leaves out its year or its day falls on each day of the week in one of these. */
const OTHER_DAYS = Array.from({ length: 12 }, (_, at) => `${2001 + at}-02-03`)

/** Not what noiex refuses on purpose, nor a date such as '1:30' that depends on the day. */
function isLasting(question: Question): boolean {
  const { shape, code } = askNoiex(question)
  return (
    code !== 'limit' &&
    code !== 'not-allowed' &&
    OTHER_DAYS.every(day => shape === askNoiex(question, day).shape)
  )
}

function record(name: string, file: string, sample: Sample, profile?: 'extended'): void {
  const written = readFileSync(new URL(file, import.meta.url), 'utf8')
    .split('\n')
    .filter(line => line && !line.startsWith('#'))
  const random = new Random(4)
  const generated = Object.entries(sample).flatMap(([kind, count]) =>
    random.list(count, count, () => GENERATORS[kind as keyof Sample](random)),
  )
  const questions = [
    ...written.map((source): Question => ({ op: 'eval', source, profile })),
    ...generated.filter(isLasting),
  ]
  const lines = askReal(questions).map(
    ({ shape = null }, i) => `${JSON.stringify({ ...questions[i], shape })}\n`,
  )
  writeFileSync(new URL(`../../test/recordings/${name}.jsonl`, import.meta.url), lines.join(''))
}

record('expressions', 'questions.txt', { expressions: 900, templates: 150, data: 100 })
record(
  'extended',
  'extended-questions.txt',
  { extended: 700, reports: 60, localized: 60 },
  'extended',
)
