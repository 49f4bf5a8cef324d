// What --fix mends in real projects, which are only read: npx tsx tools/fixes/survey.ts FOLDER... > fixes.patch
import { readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { patchOf } from '../../src/report/patch.js'
import { isFromDownload } from '../../src/scan/advice.js'
import { fixFile, type Fixed } from '../../src/scan/fix-file.js'
import { SourceFile } from '../../src/scan/flow/site.js'
import { ALL_HOSTS } from '../../src/scan/hosts/all.js'
import { memoryProject } from '../../src/scan/memory.js'
import type { Detection } from '../../src/scan/rule.js'
import { detect } from '../../src/scan/runner.js'
import { settingsOf } from '../../src/scan/settings.js'
import { decode } from '../../src/text/decode.js'
import { syntaxErrorsOf } from './run.js'

const SINK = /Invoke-Expression|\biex\b|scriptblock\]::Create/i

const choose = (detections: readonly Detection[]) =>
  detections.filter(({ flow }) => flow && SINK.test(flow.sink.name) && !isFromDownload(flow))

const total = { findings: 0, safe: 0, all: 0 }
const changed: { path: string; before: string; after: string }[] = []
for (const folder of process.argv.slice(2)) {
  const scripts = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter(entry => entry.isFile() && /\.ps[dm]?1$/i.test(entry.name))
    .map(({ parentPath, name }) => join(parentPath, name))
  const texts = new Map(
    scripts.map(path => [path.slice(join(folder, '/').length), decode(readFileSync(path)).text]),
  )
  const project = memoryProject(texts, {}, createRequire(import.meta.url))
  const scanner = { project, settings: settingsOf({}), analyze: ALL_HOSTS.powershell }
  const counts = { findings: 0, safe: 0, all: 0 }
  for (const [path, before] of texts) {
    const file = project.read(path)!
    const found = SINK.test(before) ? choose(detect(file, scanner).findings).length : 0
    if (found === 0) continue
    const [safe, all] = [false, true].map(unsafe =>
      fixFile(file, 'powershell', scanner, { unsafe, choose }),
    )
    counts.findings += found
    // One fix can mend several findings, and a later pass can mend one that was not there at first.
    const mended = ({ text }: Fixed) =>
      text === before
        ? 0
        : found - choose(detect(new SourceFile(path, text), scanner).findings).length
    counts.safe += mended(safe)
    counts.all += mended(all)
    if (all.fixed > 0) changed.push({ path: join(folder, path), before, after: all.text })
  }
  for (const key of ['findings', 'safe', 'all'] as const) total[key] += counts[key]
  console.error(`${folder}: ${counts.all} of ${counts.findings}`)
}

const errors = syntaxErrorsOf(changed.flatMap(({ before, after }) => [before, after]))
const broken = changed.filter((_, index) => errors[2 * index + 1] > errors[2 * index])
for (const { path, before, after } of changed) process.stdout.write(patchOf(path, before, after))
console.error(
  `${total.findings} findings: --fix mends ${total.safe}, and with --unsafe-fixes ${total.all}`,
)
console.error(
  `${changed.length} files changed, ${broken.length} with a new syntax error`,
  ...broken.map(({ path }) => path),
)
process.exitCode = broken.length > 0 ? 1 : 0
