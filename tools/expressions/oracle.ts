// Puts the same question to noiex and to real PowerShell.
import { fileURLToPath } from 'node:url'
import { itemText } from '../../src/dotnet/text.js'
import { ArrayValue, DateTime, Dictionary, typeName, type Value } from '../../src/dotnet/value.js'
import { readData } from '../../src/jobs/data.js'
import { evaluateValue } from '../../src/jobs/evaluate.js'
import { expand } from '../../src/jobs/expand.js'
import { Budget, DEFAULT_LIMITS } from '../../src/sandbox/budget.js'
import { NoiexError, type ErrorCode } from '../../src/text/error.js'
import { askPowerShell } from '../pwsh.js'

export interface Question {
  readonly op: 'eval' | 'expand' | 'data' | 'localized'
  readonly source: string
  readonly culture?: string
  readonly timeZone?: string
  readonly profile?: 'extended'
  /** For PowerShell: the variables from this question on. */
  readonly vars?: object
}

/** `shape` holds the type and the text of the result, and of all inside it. */
export interface Answer {
  readonly shape?: string
  readonly error?: string
  readonly code?: ErrorCode
}

export const VARS = {
  name: 'Ada',
  n: 42,
  big: 5_000_000_000,
  price: 19.99,
  flag: true,
  nothing: null,
  empty: '',
  secret: 'pa$$word $(1+1) `n',
  'a b': 'spaced',
  größe: 'XL',
  path: 'C:\\Program Files\\tool.exe',
  list: [1, 2, 3],
  none: [],
  words: ['pear', 'Apple', 'fig'],
  mixed: [1, 'two', null, 2.5, [3, 4], false],
  user: {
    Name: 'Ada',
    Age: 36,
    Tags: ['admin', 'dev'],
    Address: { City: 'Zürich' },
    Manager: null,
  },
  rows: [
    { Id: 1, Host: 'web01', Ports: [80, 443] },
    { Id: 2, Host: 'db02', Ports: [5432] },
    { Id: 3 },
  ],
  disks: [
    { Name: 'C', Free: 12, Kind: 'ssd' },
    { Name: 'D', Free: 80, Kind: 'hdd' },
    { Name: 'e', Free: 7.5, Kind: 'SSD' },
    { Name: 'F', Free: 12, Kind: 'nvme' },
    { Name: 'G', Free: null, Kind: 'hdd' },
  ],
}

const SCRIPT = fileURLToPath(new URL('answer.ps1', import.meta.url))

export function askNoiex(
  { op, source, culture, timeZone, profile }: Question,
  now?: string,
): Answer {
  const options = { vars: VARS, missing: 'empty', culture, timeZone, profile, now } as const
  try {
    return {
      shape: shapeOf(
        op === 'data' || op === 'localized'
          ? readData(source)
          : op === 'eval'
            ? evaluateValue(source, options)
            : expand(source, options),
      ),
    }
  } catch (error) {
    if (error instanceof NoiexError) return { error: error.message, code: error.code }
    throw new Error(`${JSON.stringify(source)} threw`, { cause: error })
  }
}

export function askReal(questions: readonly Question[]): Answer[] {
  const answers = new Map<Question, Answer>()
  for (const timeZone of new Set(questions.map(question => question.timeZone))) {
    const asked = questions.filter(question => question.timeZone === timeZone)
    const requests = asked.map((question, i) => (i === 0 ? { vars: VARS, ...question } : question))
    askPowerShell<Answer>(SCRIPT, requests, timeZone).forEach((real, i) =>
      answers.set(asked[i], real),
    )
  }
  return questions.map(question => answers.get(question)!)
}

export interface Outcome {
  readonly same: number
  readonly bothFail: number
  /** PowerShell has an answer, and noiex refuses. */
  readonly refused: string[]
  /** noiex has an answer, and PowerShell has another or none. */
  readonly different: string[]
}

export function compareAnswers(all: readonly Question[]): Outcome {
  // What is over our limits would exhaust PowerShell too.
  const asked = all
    .map(question => ({ question, ours: askNoiex(question) }))
    .filter(({ ours }) => ours.code !== 'limit')
  const outcome = { same: 0, bothFail: 0, refused: [] as string[], different: [] as string[] }
  askReal(asked.map(({ question }) => question)).forEach((real, i) => {
    const { question, ours } = asked[i]
    const show = (answer: Answer) =>
      JSON.stringify(answer.shape ?? `error: ${answer.error}`).slice(0, 160)
    const line = `${JSON.stringify(question.source).slice(0, 300)} ${question.culture ?? ''} ${question.timeZone ?? ''}\n  PowerShell ${show(real)}\n  noiex      ${show(ours)}`
    if (ours.shape === real.shape) outcome[ours.shape === undefined ? 'bothFail' : 'same']++
    else outcome[ours.shape === undefined ? 'refused' : 'different'].push(line)
  })
  return outcome
}

function shapeOf(value: Value): string {
  if (value === null) return 'null'
  if (value instanceof ArrayValue) return `${value.type}(${value.items.map(shapeOf).join()})`
  if (value instanceof DateTime) return `DateTime:${value.ticks} ${value.kind}`
  if (!(value instanceof Dictionary))
    return `${typeName(value)}:${itemText(value, new Budget(DEFAULT_LIMITS))}`
  const entries = value.entries().map(entry => `${shapeOf(entry.key)}=${shapeOf(entry.value)}`)
  return `${typeName(value)}{${(value.type === 'Hashtable' ? entries.sort() : entries).join(';')}}`
}
