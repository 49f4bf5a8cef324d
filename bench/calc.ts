// calc on a large file, whole process, beside the Select-String and Invoke-Expression pipeline that it replaces.
import { spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { runPowerShell } from '../tools/pwsh.js'
import { Random } from '../tools/random.js'

export interface CalcTimes {
  readonly noiexMs: number
  /** Undefined when the peer was left out. */
  readonly powerShellMs: number | undefined
}

const BIN = fileURLToPath(new URL('../dist/noiex.js', import.meta.url))
const PIPELINE = fileURLToPath(new URL('calc-with-iex.ps1', import.meta.url))

/** No two lines need be alike, so neither side gains from a cache. */
function formulaFile(lines: number): string {
  const random = new Random(1)
  const number = () =>
    random.chance(0.6) ? String(random.int(1, 9999)) : `${random.int(1, 999)}.${random.int(1, 99)}`
  const operator = () => ` ${random.pick('+-*/')} `
  const pair = () => number() + operator() + number()
  const shapes = [
    pair,
    pair,
    () => pair() + operator() + number(),
    () => `(${pair()})${operator()}${number()}${operator()}${number()}`,
  ]
  return Array.from({ length: lines }, (_, i) => `x${i + 1} = ${random.pick(shapes)()}\n`).join('')
}

/** In milliseconds: what the processes that have ended used, on all their threads. Linux counts it in hundredths of a second. */
function childrenTime(): number {
  const fields = readFileSync('/proc/self/stat', 'utf8')
    .replace(/^.*\) /, '')
    .split(' ')
  return (Number(fields[13]) + Number(fields[14])) * 10
}

function timed(work: () => void): number {
  const start = childrenTime()
  work()
  return childrenTime() - start
}

/** Processor time. noiex's is the median of five runs. The peer runs once, for about a minute, and must write the same file. */
export function measureCalc(lines = 100_000, withPeer = true): CalcTimes {
  const folder = mkdtempSync(join(tmpdir(), 'noiex-calc-'))
  const [input, ours, theirs] = ['formulas.txt', 'noiex.txt', 'iex.txt'].map(name =>
    join(folder, name),
  )
  const runNoiex = () => {
    const { status, stderr } = spawnSync(process.execPath, [BIN, 'calc', input, '-o', ours], {
      encoding: 'utf8',
    })
    if (status !== 0) throw new Error(`calc failed:\n${stderr}`)
  }
  try {
    writeFileSync(input, formulaFile(lines))
    const noiexMs = Array.from({ length: 5 }, () => timed(runNoiex)).sort((a, b) => a - b)[2]
    if (!withPeer) return { noiexMs, powerShellMs: undefined }
    const powerShellMs = timed(() => runPowerShell(PIPELINE, [input, theirs]))
    if (readFileSync(ours, 'utf8') !== readFileSync(theirs, 'utf8').replaceAll('\r\n', '\n'))
      throw new Error('the two outputs differ')
    return { noiexMs, powerShellMs }
  } finally {
    rmSync(folder, { recursive: true })
  }
}
