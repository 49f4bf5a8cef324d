// Where a report goes.
import { appendFileSync, statSync } from 'node:fs'
import { resolve } from 'node:path'
import { forLog } from '../../report/escape.js'
import type { Plan } from '../../run/plan.js'
import type { Session } from '../../run/session.js'
import { relativePath } from '../../run/tree.js'
import type { ScanReport } from '../../scan/finding.js'
import { hostOf } from '../../scan/hosts/index.js'
import { visible } from '../../text/frame.js'
import { CliError, ioError, reasonOf } from '../exit.js'
import { refuseCommittedLinks, refuseLinksOutOf, routeTo } from '../io/links.js'
import { isStandardStream } from '../io/read.js'
import { printError, printJson } from '../io/terminal.js'
import { isSameFile, openOutput } from '../io/write.js'
import type { ScanFlags } from './commands.js'

const CHUNK_LENGTH = 2 ** 16
const JSON_FORMATS: readonly ScanFlags['format'][] = ['json', 'sarif', 'gitlab']
/** GitHub drops a step's summary that is larger. */
const MAX_SUMMARY_BYTES = 2 ** 20

/** A report may replace an earlier report, and nothing that a scan reads. This comes before anything is written. */
export function checkOutput({ output }: ScanFlags, { outcomes }: Session, plan: Plan): void {
  if (isStandardStream(output)) return
  const refuse = (what: string): never => {
    throw new CliError(`cannot write ${output}: it is ${what}, and the report would replace it`)
  }
  try {
    refuseCommittedLinks(output)
    refuseLinksOutOf(plan.cwd, output)
    const { target } = routeTo(output)
    const isOutput = (path: string): boolean => isSameFile(resolve(plan.cwd, path), output)
    if (plan.baseline && (routeTo(plan.baseline).target === target || isOutput(plan.baseline)))
      refuse('the baseline')
    if (!statSync(output, { throwIfNoEntry: false })?.isFile()) return
    if (plan.setupFiles.some(isOutput)) refuse("a part of the scan's configuration")
    if (outcomes.some(({ path, skipped }) => !skipped && isOutput(path)))
      refuse('a file that is scanned')
    // `-o *.ps1` takes the first of a shell's matches. Most YAML is no pipeline.
    if ((hostOf(relativePath(plan.cwd, target), () => '') ?? 'ci') !== 'ci') refuse('a script')
  } catch (error) {
    throw ioError('write', output, error)
  }
}

export async function writeReport(
  chunks: Iterable<string>,
  { output: path, format }: ScanFlags,
): Promise<void> {
  const output = openOutput(path)
  const write =
    isStandardStream(path) && JSON_FORMATS.includes(format) ? printJson : output.write.bind(output)
  try {
    let pending = ''
    for (const chunk of chunks) {
      if ((pending += chunk).length < CHUNK_LENGTH) continue
      write(pending)
      pending = ''
    }
    write(pending)
    await output.commit()
  } finally {
    output.discard()
  }
}

/** In GitHub Actions. The log has every finding too, so a failure here does not fail the scan. */
export async function appendJobSummary(report: ScanReport): Promise<void> {
  const path = process.env.GITHUB_STEP_SUMMARY
  if (!path) return
  const { jobSummary } = await import('../../report/job-summary.js')
  try {
    const used = statSync(path, { throwIfNoEntry: false })?.size ?? 0
    appendFileSync(path, jobSummary(report, MAX_SUMMARY_BYTES - used))
  } catch (error) {
    printError(forLog(`noiex: cannot write the job summary: ${visible(reasonOf(error))}\n`))
  }
}
