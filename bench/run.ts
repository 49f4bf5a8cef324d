// Measures each row beside its peer, in one run: npm run bench -- DIR [ROW...]
// DIR holds real scripts for the parse and scan rows. The rows are once, compiled, object, calc, parse, scan and startup,
// and, only when it is named and after npm run build:module, module.
import { cpus, totalmem } from 'node:os'
import { measureCalc } from './calc.js'
import { callCompiled, parseAndEvaluateOnce, type Timing } from './formula.js'
import { measureModule } from './module.js'
import { measureParse } from './parse.js'
import { measureScan } from './scan.js'
import { measureStartup } from './startup.js'

type Row = [work: string, noiex: string, peer: string, ratio: string]

const [folder, ...chosen] = process.argv.slice(2)
if (folder === undefined) {
  console.error('usage: npm run bench -- DIR [ROW...], where DIR holds PowerShell scripts')
  process.exit(2)
}

const figure = (value: number): string => String(Number(value.toPrecision(3)))
const faster = (ratio: number): string => `${figure(ratio)}× as fast`
const seconds = (milliseconds: number): string => `${figure(milliseconds / 1000)} s`

function besideFastest(work: string, [ours, ...peers]: Timing[]): Row[] {
  const best = peers.reduce((a, b) => (b.nanoseconds < a.nanoseconds ? b : a))
  console.error(
    peers.map(({ name, nanoseconds }) => `${name} ${figure(nanoseconds)} ns`).join(', '),
  )
  return [
    [
      work,
      `${figure(ours.nanoseconds)} ns`,
      `${best.name}, ${figure(best.nanoseconds)} ns`,
      faster(best.nanoseconds / ours.nanoseconds),
    ],
  ]
}

const ROWS: Readonly<Record<string, () => Row[] | Promise<Row[]>>> = {
  once: async () =>
    besideFastest('parse and evaluate a formula once', await parseAndEvaluateOnce()),
  compiled: async () =>
    besideFastest('call a compiled formula with `parameters`', await callCompiled(true)),
  object: async () =>
    besideFastest('call a compiled formula with an object', await callCompiled(false)),
  calc() {
    const { noiexMs, powerShellMs = NaN } = measureCalc()
    return [
      [
        '`calc` on 100,000 lines',
        seconds(noiexMs),
        `\`Select-String\` and \`iex\`, ${seconds(powerShellMs)}`,
        faster(powerShellMs / noiexMs),
      ],
    ]
  },
  async parse() {
    const { megabytes, ours, powerShell } = await measureParse(folder)
    return [
      [
        `parse ${figure(megabytes)} MB of scripts`,
        `${figure(ours)} MB/s`,
        `\`ParseInput\`, ${figure(powerShell)} MB/s`,
        faster(ours / powerShell),
      ],
    ]
  },
  scan() {
    const { files, megabytes, noiexMs, powershellMs, peakMb } = measureScan(folder)
    const work = `\`scan\` of ${figure(megabytes)} MB in ${files} files`
    return [
      [
        work,
        `${seconds(noiexMs)}, ${figure(peakMb)} MB`,
        `PowerShell only parsing, ${seconds(powershellMs)}`,
        faster(powershellMs / noiexMs),
      ],
    ]
  },
  startup() {
    const { nodeMs, calcMs, scanMs } = measureStartup()
    const row = (work: string, ms: number): Row => [
      work,
      `${figure(ms)} ms`,
      `\`node -e 0\`, ${figure(nodeMs)} ms`,
      `${figure(ms / nodeMs)}× its time`,
    ]
    return [row('`calc` of three lines', calcMs), row('`scan` of one script', scanMs)]
  },
  module() {
    const { onJint, onNode } = measureModule()
    return Object.entries({
      firstMs: 'the module on Jint: import and first answer',
      formulaMs: 'the module on Jint: a formula',
      templateMs: 'the module on Jint: a template',
    }).map(([name, work]) => [
      work,
      `${figure(onJint[name])} ms`,
      `on Node, ${figure(onNode[name])} ms`,
      faster(onNode[name] / onJint[name]),
    ])
  },
}

console.log(
  `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}\n`,
)
console.log('| Work | noiex | Beside | Ratio |\n|---|---|---|---|')
for (const name of chosen.length > 0 ? chosen : Object.keys(ROWS).filter(row => row !== 'module')) {
  for (const row of await ROWS[name]()) console.log(`| ${row.join(' | ')} |`)
}
