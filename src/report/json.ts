import type { ScanReport } from '../scan/finding.js'
import { jsonList, toJson } from './escape.js'

export function* json({ version, findings, summary }: ScanReport): Iterable<string> {
  yield `{"version":${version},"findings":`
  yield* jsonList(findings)
  yield `,"summary":${toJson(summary)}}\n`
}
