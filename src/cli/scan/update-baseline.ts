// --update-baseline.
import { existsSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { moved, readBaseline } from '../../run/baseline-file.js'
import type { Plan } from '../../run/plan.js'
import type { Session } from '../../run/session.js'
import { relativePath } from '../../run/tree.js'
import {
  byFile,
  entryOf,
  formatBaseline,
  newFindings,
  parseBaseline,
  type BaselineEntry,
} from '../../scan/baseline.js'
import { SEVERITY_RANK } from '../../scan/finding.js'
import { ioError } from '../exit.js'
import { refuseLinksOutOf } from '../io/links.js'
import { whileLocked } from '../io/lock.js'
import { writeAtomic } from '../io/write.js'

/** Replaces the entries for the files and rules of this scan, and keeps the others. Returns how many there now are. */
export function updateBaseline(path: string, session: Session, plan: Plan): Promise<number> {
  const name = relativePath(plan.cwd, path)
  try {
    refuseLinksOutOf(plan.cwd, path)
  } catch (error) {
    throw ioError('write', name, error)
  }
  // Shards may share one baseline, and each must start from what the last one wrote.
  return whileLocked(path, name, async () => {
    const entries = updatedEntries(path, session, plan)
    await writeAtomic(path, formatBaseline(entries))
    return entries.length
  })
}

/** With paths relative to the baseline's folder. */
export function updatedEntries(
  path: string,
  { outcomes, elsewhere, concerns }: Session,
  { cwd, settings }: Plan,
): BaselineEntry[] {
  const scanned = new Set(outcomes.map(outcome => outcome.path))
  const wasLookedFor = ({ rule, severity }: BaselineEntry) => {
    const threshold = settings.thresholds.get(rule)
    return threshold && SEVERITY_RANK[severity] >= SEVERITY_RANK[threshold]
  }
  // Writing it afresh is the way out of a merge conflict. Any other file that is not a baseline is left alone.
  const isStale = (text: string) =>
    text.trim() === '' || (/^<{7} /m.test(text) && text.includes('"findings"'))
  const old = existsSync(path)
    ? readBaseline(path, cwd, text => (isStale(text) ? [] : parseBaseline(text)))
    : []
  const kept = old.filter(entry =>
    scanned.has(entry.file) ? !wasLookedFor(entry) : existsSync(resolve(cwd, entry.file)),
  )
  const keptIn = byFile(kept)
  const found = [
    ...outcomes.flatMap(outcome => outcome.findings),
    // Only a part of what stands in these files was looked for, so their entries stay.
    ...elsewhere.flatMap(each => newFindings(each.findings, keptIn(each.path)).filter(concerns)),
  ]
  return moved([...kept, ...found.map(entryOf)], cwd, dirname(path))
}
