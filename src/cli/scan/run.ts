// `noiex scan`.
import { isAbsolute, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { renderNextSteps } from '../../report/next.js'
import type { Reporter } from '../../report/reporter.js'
import { counted, renderSummary } from '../../report/summary.js'
import { SEVERITY_RANK, type ScanReport } from '../../scan/finding.js'
import { visible } from '../../text/frame.js'
import { CliError, EXIT, type ExitCode } from '../exit.js'
import { isStandardStream, readInput } from '../io/read.js'
import { isTerminal, printError, useColor } from '../io/terminal.js'
import { VERSION } from '../version.js'
import type { ScanFlags } from './commands.js'
import { appendJobSummary, checkOutput, writeReport } from './output.js'
import { rulePage } from './pages.js'
import { planOf, type Plan } from '../../run/plan.js'
import { ProgressLine } from './progress.js'
import { bytesOf, MAX_SCANNED_BYTES } from '../../run/project.js'
import { reportOfSession, runSession, type Session, type Subject } from '../../run/session.js'
import { relativePath } from '../../run/tree.js'

const REPORTERS: Readonly<Record<ScanFlags['format'], () => Promise<Reporter>>> = {
  text: async () => (await import('../../report/text.js')).text,
  json: async () => (await import('../../report/json.js')).json,
  sarif: async () => (await import('../../report/sarif.js')).sarif,
  github: async () => (await import('../../report/github.js')).github,
  azure: async () => (await import('../../report/azure.js')).azure,
  gitlab: async () => (await import('../../report/gitlab.js')).gitlab,
  junit: async () => (await import('../../report/junit.js')).junit,
}

export async function runScan(paths: readonly string[], flags: ScanFlags): Promise<ExitCode> {
  const subject = await subjectOf(paths, flags)
  const plan = await planOf(flags)
  try {
    if (flags.updateBaseline) return await writeBaseline(subject, flags, plan)
    const session = await scanShowingProgress(subject, flags, plan)
    checkOutput(flags, session, plan)
    if (flags.fix || flags.diff) return await fix(subject, session, flags, plan)
    return await publish(reportOfSession(session), session, flags, plan)
  } finally {
    plan.custom?.close()
  }
}

async function subjectOf(paths: readonly string[], flags: ScanFlags): Promise<Subject> {
  if (flags.unsafeFixes && !flags.fix && !flags.diff)
    throw new CliError('--unsafe-fixes needs --fix or --diff')
  if (flags.diff && flags.format !== 'text')
    throw new CliError(`--diff prints a patch, so it cannot go with --format ${flags.format}`)
  if (!paths.includes('-') && flags.stdinFilename === undefined)
    return paths.length > 0 ? paths.map(asMeant) : ['.']
  if (paths.some(path => path !== '-') || flags.staged)
    throw new CliError('scan either standard input or files, not both')
  if (flags.fix && !flags.diff)
    throw new CliError('--fix cannot write to standard input: use --diff')
  return { name: flags.stdinFilename ?? '<stdin>', bytes: await readInput('-', MAX_SCANNED_BYTES) }
}

/** cmd and Windows PowerShell pass the folder `.\my scripts\` so that its last backslash becomes a quote, which no name holds. */
function asMeant(path: string): string {
  return process.platform === 'win32' ? path.replace(/(?<=.)"$/, '\\') : path
}

export async function scanShowingProgress(
  subject: Subject,
  flags: ScanFlags,
  plan: Plan,
): Promise<Session> {
  const line =
    isTerminal('stderr') && process.env.TERM !== 'dumb' ? new ProgressLine(printError) : undefined
  const start = Date.now()
  let isLong = false
  try {
    return await runSession(subject, flags, plan, (done, total) => {
      if (!isLong && (total >= MANY_FILES || Date.now() - start > LONG_SCAN_MS)) {
        isLong = true
        compileLess()
      }
      line?.show(done, total)
    })
  } finally {
    line?.clear()
  }
}

const MANY_FILES = 200
const LONG_SCAN_MS = 400

/**
 * A scan has much code and no hot spot, so V8 spends more on inlining than it saves: a third of a large scan's processor time.
 * The setting holds for the whole process, so the library leaves it alone.
 */
function compileLess(): void {
  process.getBuiltinModule('node:v8').setFlagsFromString('--no-turbo-inlining')
}

async function writeBaseline(subject: Subject, flags: ScanFlags, plan: Plan): Promise<ExitCode> {
  if (!plan.baseline)
    throw new CliError('--update-baseline needs --baseline FILE, or "baseline" in noiex.json')
  const session = await scanShowingProgress(subject, flags, { ...plan, baseline: undefined })
  checkOutput(flags, session, plan)
  const count = await (
    await import('./update-baseline.js')
  ).updateBaseline(plan.baseline, session, plan)
  printError(
    `Wrote ${counted(count, 'known finding')} to ${visible(relativePath(plan.cwd, plan.baseline))}.\n`,
  )
  return publish(reportOfSession({ ...session, unknown: () => [] }), session, flags, plan)
}

async function fix(
  subject: Subject,
  session: Session,
  flags: ScanFlags,
  plan: Plan,
): Promise<ExitCode> {
  const { changesOf, printChanges, writeChanges } = await import('./fix.js')
  const changes = changesOf(session, flags.unsafeFixes ?? false)
  if (flags.diff) {
    await printChanges([...changes], flags)
    return conclude(reportOfSession(session), flags, plan)
  }
  const { fixed, failed } = await writeChanges(changes, session, plan.cwd)
  const after = fixed > 0 ? await scanShowingProgress(subject, flags, plan) : session
  const code = await publish(reportOfSession(after, fixed), after, flags, plan)
  return failed ? EXIT.failed : code
}

async function publish(
  report: ScanReport,
  session: Session,
  flags: ScanFlags,
  plan: Plan,
): Promise<ExitCode> {
  await printReport(report, session, flags, plan)
  if (flags.format === 'github') await appendJobSummary(report)
  return conclude(report, flags, plan)
}

export async function printReport(
  report: ScanReport,
  { scanner, outcomes }: Session,
  flags: ScanFlags,
  plan: Plan,
): Promise<void> {
  const reporter = await REPORTERS[flags.format]()
  const chunks = reporter(report, {
    version: VERSION,
    rules: plan.rules,
    page: rulePage,
    scanned: outcomes.filter(({ skipped }) => !skipped).map(({ path }) => path),
    read: scanner.project.read,
    bytes: path => bytesOf(scanner.storage, path),
    absoluteUrl: path => (isAbsolute(path) ? pathToFileURL(resolve(path)).href : undefined),
    color: isStandardStream(flags.output) && useColor('stdout'),
    columns:
      (isStandardStream(flags.output) && isTerminal('stdout') && process.stdout.columns) ||
      Infinity,
  })
  await writeReport(chunks, flags)
}

function conclude(report: ScanReport, flags: ScanFlags, { failOn, baseline }: Plan): ExitCode {
  const color = useColor('stderr')
  // JSON holds its own summary.
  if (flags.format !== 'json' || !isStandardStream(flags.output))
    printError(renderSummary(report, color))
  if (flags.format === 'text' && !flags.diff) {
    const canRecord = !baseline && !flags.staged && flags.since === undefined
    printError(renderNextSteps(report.findings, { canRecord, color }))
  }
  const fails =
    failOn !== 'never' &&
    report.findings.some(({ severity }) => SEVERITY_RANK[severity] >= SEVERITY_RANK[failOn])
  return fails ? EXIT.refused : EXIT.done
}
