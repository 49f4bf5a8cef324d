// Puts the recorded expressions, templates and formulas to the installed module, and compares with what PowerShell gave.
import { EXTENDED_RECORDINGS, RECORDINGS } from '../../test/expression/recordings.js'
import { VARS } from '../expressions/oracle.js'
import { readRecordings } from '../formulas/recordings.js'
import { askPowerShell } from '../pwsh.js'

interface Case {
  readonly op: string
  readonly source: string
  readonly parameters: Readonly<Record<string, string>>
  readonly timeZone?: string
  /** Null where PowerShell fails. */
  readonly shape: string | null
  readonly exact?: string
}

interface Reply {
  readonly shape?: string
  readonly exact?: string | null
  readonly error?: string
  readonly code?: string | null
}

const cases: Case[] = [
  ...[...RECORDINGS, ...EXTENDED_RECORDINGS]
    .filter(({ op }) => op === 'eval' || op === 'expand')
    .map(({ culture = '', profile = 'expression', ...recording }) => ({
      ...recording,
      parameters: { Culture: culture, Missing: 'empty', Profile: profile },
    })),
  ...readRecordings().map(answer => ({
    op: 'eval',
    source: answer.formula,
    parameters: { Culture: '', Profile: 'math' },
    ...('error' in answer
      ? { shape: null }
      : { shape: answer.type ? `${answer.type}:${answer.text}` : 'null', exact: answer.exact }),
  })),
]

/**
 * A list comes down the pipeline item by item, the classes of commands' results come as arrays and custom objects, and a
 * recording does not tell $null from no output.
 */
function piped(shape: string): string {
  const plain = shape
    .replace(/\b(?:Collection`1|ArrayList)\(/g, 'Object[](')
    .replace(/\b(?:GroupInfo\w*|\w+MeasureInfo|DictionaryEntry)\{/g, 'PSCustomObject{')
  return (/^[\w[\]]+\((.*)\)$/s.exec(plain)?.[1] ?? plain).replace(/^null$/, '')
}

function agrees({ shape, exact }: Case, reply: Reply): boolean {
  if (shape === null) return Boolean(reply.code) && !reply.error!.includes('internal error')
  return (
    reply.shape?.replace(/^null$/, '') === piped(shape) &&
    (exact === undefined || exact === reply.exact)
  )
}

let failures = 0
for (const timeZone of new Set(cases.map(each => each.timeZone))) {
  const asked = cases.filter(each => each.timeZone === timeZone)
  const requests = asked.map((each, at) => (at === 0 ? { ...each, vars: VARS } : each))
  askPowerShell<Reply>('tools/module/answer.ps1', requests, timeZone).forEach((reply, at) => {
    if (agrees(asked[at], reply)) return
    failures++
    console.error(`${JSON.stringify(asked[at])}\n  gave ${JSON.stringify(reply)}`)
  })
}
console.log(`${cases.length - failures} of ${cases.length} recorded cases agree`)
process.exitCode = Number(failures > 0)
