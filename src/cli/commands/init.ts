// `noiex init`.
import { join } from 'node:path'
import { forLog } from '../../report/escape.js'
import { counted, renderSummary } from '../../report/summary.js'
import { readBaseline } from '../../run/baseline-file.js'
import { planOf, type Plan } from '../../run/plan.js'
import { reportOfSession, type Session } from '../../run/session.js'
import { relativePath, repositoryOf } from '../../run/tree.js'
import { formatBaseline } from '../../scan/baseline.js'
import { paint, visible } from '../../text/frame.js'
import { CliError } from '../exit.js'
import { proposeCi } from '../init/ci.js'
import { proposeHook } from '../init/hook.js'
import { installationFor, type Installation } from '../init/installation.js'
import { Questions } from '../init/questions.js'
import { carryOut, isThere, NOTHING, type Proposal, type Step } from '../init/step.js'
import { print, useColor } from '../io/terminal.js'
import { printReport, scanShowingProgress } from '../scan/run.js'
import { updatedEntries } from '../scan/update-baseline.js'

const CONFIG = 'noiex.json'
const BASELINE = 'noiex-baseline.json'
const TEXT = { format: 'text' } as const

export async function runInit({ yes = false }: { readonly yes?: boolean }): Promise<void> {
  const repository = repositoryOf(process.cwd())
  const plan = await planOf({ cwd: repository })
  const questions = new Questions()
  try {
    const root = plan.cwd
    const installation = installationFor(root)
    // A noiex.json that is there is not edited. If it names no baseline, each command must.
    const flags = !plan.baseline && isThere(join(root, CONFIG)) ? ` --baseline ${BASELINE}` : ''
    const session = await scanShowingProgress(['.'], TEXT, { ...plan, baseline: undefined })
    const core = together([
      proposeConfig(root, installation, flags),
      proposeBaseline(session, plan),
      repository
        ? proposeHook(root, installation, flags)
        : {
            steps: [],
            leftOver: [
              'This is no git repository. For a hook, run "git init" and then this again.',
            ],
          },
    ])
    await showFindings(session, plan)

    const leftOver: string[] = []
    const written: Step[] = []
    for (const proposal of [core, ...proposeCi(root, flags)]) {
      const { steps } = proposal
      if (steps.length > 0) {
        show(steps, root)
        const answer =
          yes || (await questions.confirm(proposal === core ? 'Go ahead?' : 'Add this too?'))
        if (!answer && proposal !== core) continue
        if (answer === undefined)
          throw new CliError(
            'there was no answer, so nothing was written. --yes goes ahead without asking',
          )
        if (!answer) return print('Nothing was written.\n')
      }
      for (const step of steps) await carryOut(step, root)
      written.push(...steps)
      leftOver.push(...proposal.leftOver)
    }
    conclude(written, leftOver, root)
  } finally {
    plan.custom?.close()
    await questions.close()
  }
}

function proposeConfig(root: string, { isInProject }: Installation, flags: string): Proposal {
  const path = join(root, CONFIG)
  if (flags)
    return {
      steps: [],
      leftOver: [`For every scan to use the baseline, add to ${CONFIG}: "baseline": "${BASELINE}"`],
    }
  if (isThere(path)) return NOTHING
  const $schema = isInProject ? './node_modules/noiex/schema/noiex.schema.json' : undefined
  const text = `${JSON.stringify({ $schema, version: 1, baseline: BASELINE }, undefined, 2)}\n`
  return { steps: [{ path, purpose: 'the settings', text }], leftOver: [] }
}

function proposeBaseline(session: Session, plan: Plan): Proposal {
  const path = plan.baseline ?? join(plan.cwd, BASELINE)
  if (isThere(path)) {
    // One that cannot be read would stop every commit.
    readBaseline(path, plan.cwd)
    return NOTHING
  }
  const entries = updatedEntries(path, session, plan)
  const purpose = `${counted(entries.length, 'known finding')}, which later scans do not report`
  return { steps: [{ path, purpose, text: formatBaseline(entries) }], leftOver: [] }
}

/** What a stranger can reach should be mended, so it is not recorded unseen. */
async function showFindings(session: Session, plan: Plan): Promise<void> {
  const report = reportOfSession(session)
  const findings = report.findings.filter(({ origin }) => origin?.who === 'stranger')
  await printReport({ ...report, findings }, session, TEXT, plan)
  print(renderSummary(report, useColor('stdout')))
  print(
    findings.length > 0
      ? `A stranger can reach ${counted(findings.length, 'finding')}, shown above. To look again: noiex scan --from stranger --no-baseline\n`
      : 'Nothing was found that a stranger can reach.\n',
  )
}

function show(steps: readonly Step[], root: string): void {
  const names = steps.map(({ path }) => visible(relativePath(root, path)))
  const width = Math.max(...names.map(name => name.length))
  const rows = steps.map(({ before, purpose }, index) => {
    const name = paint(names[index].padEnd(width), 'bold', useColor('stdout'))
    return `  ${before === undefined ? 'create' : 'add to'} ${name}  ${purpose}\n`
  })
  print(forLog(`\n${rows.join('')}`))
}

function conclude(written: readonly Step[], leftOver: readonly string[], root: string): void {
  const shared = written
    .map(({ path }) => relativePath(root, path))
    .filter(name => !/^\.\.\/|(?:^|\/)\.git\//.test(name))
  const lines = [
    written.length > 0 ? 'Done.' : 'There is nothing to write.',
    ...(shared.length > 0 ? [`Commit ${shared.join(', ')}.`] : []),
  ]
  const tasks = leftOver.map(task => `  - ${visible(task)}\n`).join('')
  print(forLog(`\n${visible(lines.join(' '))}\n${tasks && `Left for you:\n${tasks}`}`))
}

function together(proposals: readonly Proposal[]): Proposal {
  return {
    steps: proposals.flatMap(({ steps }) => steps),
    leftOver: proposals.flatMap(({ leftOver }) => leftOver),
  }
}
