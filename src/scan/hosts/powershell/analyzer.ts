// The project's PowerShell as the engine sees it, and which of its routines a file's findings start from.
import { Demand } from '../../engine/demand.js'
import { Engine } from '../../engine/engine.js'
import { attempt, Entries, type Program } from '../../engine/entries.js'
import { Sensitivity } from '../../engine/sensitivity.js'
import type { SourceFile } from '../../flow/site.js'
import { memo } from '../../group.js'
import type { Analysis } from '../../host.js'
import { isTest } from '../../paths.js'
import type { Project } from '../../project/project.js'
import { runEntry } from './entry.js'
import type { Surroundings } from './interpreter/context.js'
import { isTestOf, pathOf } from './program/links.js'
import { codeSizeOf, sizeOf, type Outline, type Routine } from './program/outline.js'
import { Workspace } from './program/workspace.js'
import type { Script } from './script.js'
import { Graph } from './slicing/graph.js'

/** The trees that are kept may stand for this much text, or more in a large heap. All that was learnt is then dropped. */
const ALWAYS_KEPT_CHARACTERS = 16_000_000
/** What is known of a script takes about a third of this. */
const HEAP_PER_CHARACTER = 64

export class Analyzer {
  private kept: { workspace: Workspace; entries: Entries<Routine> }

  constructor(private readonly project: Project) {
    this.kept = this.afresh({ host: 'powershell' })
  }

  /** What is known of the project, or a new start where it does not hold for this text of the file. */
  workspaceFor(file: SourceFile): Workspace {
    const { workspace } = this.kept
    const isStale = workspace.has(file.path) && !workspace.known(file)
    const isFull =
      workspace.characters > ALWAYS_KEPT_CHARACTERS &&
      workspace.characters * HEAP_PER_CHARACTER > this.project.heapLimit
    if (isStale || isFull) this.kept = this.afresh({ host: 'powershell' })
    return this.kept.workspace
  }

  follow(analysis: Analysis, outline: Outline): void {
    const { workspace, entries } = this.kept
    const starts = outline.routines.filter(routine => isStart(workspace, routine))
    const hasPatterns = analysis.pedantic && outline.routines.some(({ hasPattern }) => hasPattern)
    if ((starts.length > 0 || hasPatterns) && !workspace.has(analysis.file.path))
      workspace.keep(outline)
    report(analysis, entries, starts)
    if (hasPatterns) findPatterns(analysis, { host: 'powershell', workspace }, outline)
  }

  /** A script inside another file has no neighbours. */
  followEmbedded(analysis: Analysis, script: Script, surroundings: Surroundings): void {
    const { workspace, entries } = this.afresh(surroundings)
    const outline = workspace.outlineOf(script)
    report(
      analysis,
      entries,
      outline.routines.filter(routine => surroundings.written || isStart(workspace, routine)),
    )
    if (analysis.pedantic)
      findPatterns(
        analysis,
        { host: surroundings.host, environment: surroundings.environment, workspace },
        outline,
      )
  }

  private afresh(surroundings: Surroundings): { workspace: Workspace; entries: Entries<Routine> } {
    const workspace = new Workspace(this.project)
    const graphOf = memo((routine: Routine) => new Graph(workspace, routine, false))
    const setting = { ...surroundings, workspace, graphOf, findsPatterns: false }
    const program: Program<Routine> = {
      callersOf: workspace.callersOf,
      exposureOf: workspace.exposureOf,
      isShared: (routine, variable, threshold) => workspace.isShared(routine, variable, threshold),
      sizeOf,
      costOf: (callee, entry) => costOf(workspace, callee, entry),
      addsTo: (caller, callee) => workspace.addsTo(caller, callee),
      leadsToSink: routine => workspace.leadsToSink(routine),
      run: (routine, engine, state, sensitivityOf) =>
        runEntry({ ...setting, sensitivityOf }, routine, engine, state),
    }
    const entries = new Entries(program, this.project.shortcuts, surroundings.written !== undefined)
    return { workspace, entries }
  }
}

export const analyzerOf = (project: Project): Analyzer => new Analyzer(project)

/** Loops are what takes the time. A file's own functions are worth more of it, and what a test calls none. */
function costOf(workspace: Workspace, callee: Routine, entry: Routine): number {
  if (isTestOf(entry, callee)) return Infinity
  if (workspace.isSmallHelper(callee)) return 0
  const size = codeSizeOf(callee)
  return callee.hasLoop && callee.outline !== entry.outline ? size : size / 10
}

function isStart(workspace: Workspace, routine: Routine): boolean {
  return (
    !workspace.project.shortcuts ||
    workspace.sinkOf(routine) !== undefined ||
    (!isTest(pathOf(routine.outline) ?? '') && workspace.callsWrapper(routine, routine.calls))
  )
}

function report(analysis: Analysis, entries: Entries<Routine>, starts: readonly Routine[]): void {
  const reported = new Set<Routine>()
  for (const start of starts) {
    for (const [entry, { sinks, failure }] of entries.through(start)) {
      if (reported.has(entry)) continue
      reported.add(entry)
      for (const sink of sinks.get(analysis.file.path) ?? []) analysis.sink(sink)
      if (!failure) continue
      const { outline, body } = entry.outline === start.outline ? entry : start
      analysis.observe({
        kind: 'unparsed',
        site: outline.script.site({ start: body.start, end: body.start }),
        reason: failure,
      })
    }
  }
}

/** Regexes and formats give only notes, so each routine that has one is run once, on its own. */
function findPatterns(
  analysis: Analysis,
  given: Surroundings & { workspace: Workspace },
  outline: Outline,
): void {
  const setting = {
    ...given,
    findsPatterns: true,
    graphOf: memo((routine: Routine) => new Graph(given.workspace, routine, true)),
    sensitivityOf: () => new Sensitivity(),
  }
  const callsPattern = ({ calls }: Routine): boolean =>
    [...calls].some(name => outline.functions.get(name)?.[0].hasPattern)
  for (const routine of outline.routines.filter(each => each.hasPattern || callsPattern(each))) {
    const engine = new Engine(true, new Demand(() => Infinity))
    attempt(() => runEntry(setting, routine, engine, new Set()))
    for (const sink of engine.sinks.all) analysis.sink(sink)
  }
}
