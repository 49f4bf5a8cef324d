// One scan, from its options to its outcomes. The command, the library and `batch` all come through here.
import { dirname, resolve } from 'node:path'
import type { BaselineEntry } from '../scan/baseline.js'
import { hash } from '../scan/fingerprint.js'
import { hostOf, START_LENGTH } from '../scan/hosts/index.js'
import type { ScanOptions } from '../scan/options.js'
import { skippedFile, type IdentifiedFinding, type Outcome } from '../scan/runner.js'
import { reportOf } from '../scan/summary.js'
import type { Finding, ScanReport } from '../scan/finding.js'
import { decode } from '../text/decode.js'
import { CliError } from '../system/errors.js'
import { discover, type Selection } from './discover.js'
import { planOf, type Plan } from './plan.js'
import { scanTargets, type Progress } from './pool.js'
import { Disk, overlay } from './project.js'
import { passesThrough, relatedTargets } from './related.js'
import { Spelling } from './spelling.js'
import { filesAround } from './surroundings.js'
import { TargetScanner } from './target.js'
import { isInside, relativePath, repositoryOf, treeOf } from './tree.js'
import { SKIPPED } from './walk.js'

/** Paths, or a text that stands in for the file of that name. */
export type Subject = readonly string[] | { readonly name: string; readonly bytes: Uint8Array }

export interface Session {
  readonly selection: Selection
  readonly scanner: TargetScanner
  /** With every finding, known or not. */
  readonly outcomes: readonly Outcome[]
  /** Of the files that were not chosen, but hold a finding that `concerns` the scan. */
  readonly elsewhere: readonly Outcome[]
  /** Whether it stands in a chosen file, or its trace passes through one. */
  concerns(finding: Finding): boolean
  /** Those of a file's findings that neither the baseline nor `since` accounts for. */
  unknown(path: string, findings: readonly IdentifiedFinding[]): readonly IdentifiedFinding[]
}

export async function scanSubject(subject: Subject, options: ScanOptions): Promise<ScanReport> {
  const plan = await planOf(options)
  try {
    return reportOfSession(await runSession(subject, options, plan))
  } finally {
    plan.custom?.close()
  }
}

export async function runSession(
  subject: Subject,
  options: ScanOptions,
  plan: Plan,
  progress?: Progress,
): Promise<Session> {
  const { since: ref, staged = false } = options
  const since =
    ref === undefined
      ? undefined
      : new (await import('./since.js')).Since(
          repositoryFor('--since', subject, plan),
          ref,
          plan.cwd,
        )
  const baseline = plan.baseline
    ? (await import('./baseline-file.js')).readBaseline(plan.baseline, plan.cwd)
    : undefined
  const isInShard = shardOf(options.shard)
  const chosen = await select(subject, staged, plan)
  const scanner = await TargetScanner.load(chosen, plan)
  const related = chosen.followsTraces
    ? await relatedTargets(chosen.targets, scanner.project, plan)
    : []
  const selection = {
    ...chosen,
    targets: chosen.targets.filter(isInShard),
    settled: chosen.settled.filter(isInShard),
  }
  const widened = { ...selection, targets: [...selection.targets, ...related.filter(isInShard)] }
  const scanned = await scanTargets(widened, scanner, plan, options.jobs, progress)
  const concerns = passesThrough(chosen.targets)
  const outcomes = [...selection.settled, ...scanned.slice(0, selection.targets.length)]
  const elsewhere = scanned
    .slice(selection.targets.length)
    .filter(({ findings }) => findings.some(concerns))
  const before = await since?.known([...outcomes, ...elsewhere], widened, plan)
  const unknown = await unknownTo(baseline, before)
  return { selection, scanner, outcomes, elsewhere, concerns, unknown }
}

export function reportOfSession(session: Session, fixed = 0): ScanReport {
  const { outcomes, elsewhere, concerns, unknown } = session
  const shown = outcomes.map(outcome => ({
    ...outcome,
    findings: unknown(outcome.path, outcome.findings),
  }))
  // Entries are matched against all of a file's findings, as in a whole scan.
  const others = elsewhere.map(({ path, findings }) => ({
    path,
    findings: unknown(path, findings).filter(concerns),
  }))
  const count = (all: readonly Pick<Outcome, 'findings'>[]) =>
    all.reduce((sum, { findings }) => sum + findings.length, 0)
  const found = count(outcomes) + elsewhere.flatMap(each => each.findings).filter(concerns).length
  return reportOf(shown, { baselined: found - count(shown) - count(others), fixed }, others)
}

async function select(subject: Subject, staged: boolean, plan: Plan): Promise<Selection> {
  if (!('bytes' in subject)) {
    if (!staged) return discover(subject, plan)
    return (await import('./staged.js')).discoverStaged(
      subject,
      repositoryFor('--staged', subject, plan),
      plan,
    )
  }
  const absolute = new Spelling().of(resolve(plan.cwd, subject.name))
  const path = relativePath(plan.cwd, absolute)
  const storage = overlay(new Disk(plan.cwd, [treeOf(plan.cwd)]), path, subject.bytes)
  const host =
    hostOf(path, () => decode(subject.bytes.subarray(0, START_LENGTH)).text) ?? 'powershell'
  const { cwd, gitignore, settings } = plan
  const folders = [isInside(cwd, absolute) ? dirname(absolute) : cwd]
  const files = () => filesAround({ cwd, gitignore, settings, chosen: [path], folders })
  // An editor shows every finding in the text that it sent, so none may stand in another file.
  const common = { storage, files, followsTraces: false }
  return plan.excludes(absolute, false)
    ? { ...common, targets: [], settled: [skippedFile(path, SKIPPED.excluded)] }
    : { ...common, targets: [{ path, host }], settled: [] }
}

function repositoryFor(flag: string, subject: Subject, { cwd }: Plan): string {
  const first =
    'bytes' in subject ? dirname(resolve(cwd, subject.name)) : resolve(cwd, subject[0] ?? '.')
  const repository = repositoryOf(new Spelling().of(first))
  if (!repository) throw new CliError(`${flag} works only in a git repository`)
  return repository
}

/** A file's shard depends on its path alone, so the shards agree even if one of them sees a file that the others lack. */
function shardOf(shard: string | undefined): (file: { path: string }) => boolean {
  if (shard === undefined) return () => true
  const [index, count] = /^(\d{1,6})\/(\d{1,6})$/.exec(shard)?.slice(1).map(Number) ?? [0, 0]
  if (index < 1 || index > count)
    throw new CliError(`--shard ${shard}: write it as I/N, with I from 1 to N, as in 2/4`)
  return ({ path }) => parseInt(hash(path).slice(-8), 16) % count === index - 1
}

/** Each list is matched on its own: a finding that is in both must not make room for a new copy. */
async function unknownTo(
  baseline: readonly BaselineEntry[] | undefined,
  before: readonly BaselineEntry[] | undefined,
): Promise<Session['unknown']> {
  if (!baseline && !before) return (_, findings) => findings
  const { byFile, newFindings, newToBaseline } = await import('../scan/baseline.js')
  const [recorded, earlier] = [byFile(baseline ?? []), byFile(before ?? [])]
  return (path, findings) => {
    // This release made the earlier findings, so a new call of an old wrapper is new.
    const isNew = new Set(newFindings(findings, earlier(path)))
    return newToBaseline(path, findings, recorded).filter(finding => isNew.has(finding))
  }
}
