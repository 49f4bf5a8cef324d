// Runs generated scripts in real PowerShell before and after their fixes: npm run compare:fixes -- [COUNT] [SEED]
import { pathToFileURL } from 'node:url'
import { fixed, WORKFLOW } from '../../test/scan/fixed.js'
import { lint } from '../../test/scan/lint.js'
import { Random } from '../random.js'
import { generateScript, generateUse, generateWorkflow, type Generated } from './generate.js'
import { pastedInto, resultsOf, type Run } from './run.js'

/** No kind of fix may change what these do. */
const WORDS = ['report', 'C:\\temp\\a.txt']
/** No safe fix may change what these do. */
const ORDINARY = [
  ...WORDS,
  '',
  'a b',
  ' ',
  'p,q',
  '007',
  '1kb',
  '1.10',
  '-v q',
  '-Force',
  '*',
  'Zoë',
  ['p', 'q'],
]
/** Each would call `mark` from one of the places where a value can land. */
export const MARKERS = [
  'a; mark',
  '$(mark)',
  '(mark)',
  "a'; mark; tool '",
  'a\u2019; mark; tool \u2019',
  'a"; mark; "',
  'a\u201d; mark; \u201d',
  '`$(mark)',
  "a\n'@\nmark\n@'",
  'a\nmark',
  'a | mark',
  '-Name { mark } -Value @{ a = mark }',
]

export interface Comparison {
  /** How many of the scripts each kind of fix changed. */
  readonly safe: number
  readonly unsafe: number
  /** How many of those ran a marker before. */
  readonly closed: number
  readonly failures: readonly string[]
}

export function compareFixes(count: number, seed: number): Comparison {
  const random = new Random(seed)
  const changes = Array.from({ length: count }, () => {
    const file = random.chance(0.2) ? WORKFLOW : 'script.ps1'
    const isDoubleQuoted = random.chance(0.5)
    const { script: before, values: meant }: Generated =
      file !== WORKFLOW && random.chance(0.3)
        ? generateUse(random)
        : {
            script: (file === WORKFLOW ? generateWorkflow : generateScript)(random, isDoubleQuoted),
          }
    const change = { file, before, meant, isDoubleQuoted }
    const [safe, unsafe] = [false, true].map(unsafe => fixed(before, { file, unsafe }))
    return [
      ...(safe === before ? [] : [{ ...change, after: safe, isSafe: true }]),
      ...(unsafe === safe ? [] : [{ ...change, after: unsafe, isSafe: false }]),
    ]
  }).flat()

  const trials = changes.flatMap(change => {
    const { file, before, after, meant, isSafe, isDoubleQuoted } = change
    // A step is mended word by word, and what is left of it is still reported.
    const isMended = file !== WORKFLOW || lint(after, file).length === 0
    // Inside double quotes $true is code, which a fix is there to stop.
    const values = isSafe ? [...ORDINARY, ...(isDoubleQuoted ? [] : ['$true'])] : (meant ?? WORDS)
    return [...values, ...(isMended ? MARKERS : [])].map(value => {
      const runOf = (script: string): Run =>
        file === WORKFLOW ? pastedInto(script, String(value)) : { script, x: value }
      return {
        change,
        value,
        isMarker: MARKERS.includes(value as string),
        runs: [runOf(before), runOf(after)],
      }
    })
  })
  const results = resultsOf(trials.flatMap(({ runs }) => runs))
  const failures = new Map<object, string>()
  const closed = new Set<object>()
  trials.forEach(({ change, value, isMarker }, index) => {
    const [before, after] = results.slice(2 * index, 2 * index + 2)
    if (before.marked) closed.add(change)
    const fails = isMarker ? after.marked : !agree(before.output, after.output, change.isSafe)
    if (fails)
      failures.set(
        change,
        `${change.isSafe ? 'safe' : 'unsafe'} fix, with ${JSON.stringify(value)}:\n${change.before}gave ${before.output}\n${change.after}gave ${after.output}\n`,
      )
  })
  const safe = changes.filter(({ isSafe }) => isSafe).length
  return {
    safe,
    unsafe: changes.length - safe,
    closed: closed.size,
    failures: [...failures.values()],
  }
}

/** An unsafe fix may mend what failed, and may show its escapes in the logged command. */
function agree(before: string, after: string, isSafe: boolean): boolean {
  const unlogged = (output: string) => output.replace(/^String<log .*/, '')
  return isSafe
    ? before === after
    : before.includes('error') || unlogged(before) === unlogged(after)
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  const [count = 1000, seed = 1] = process.argv.slice(2).map(Number)
  const { safe, unsafe, closed, failures } = compareFixes(count, seed)
  console.log(failures.join('\n'))
  console.log(
    `${safe} safe and ${unsafe} unsafe fixes, ${closed} of code that ran a marker; ${failures.length} failed`,
  )
  process.exitCode = failures.length > 0 ? 1 : 0
}
