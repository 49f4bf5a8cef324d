// Which other files a file's sinks need. It is first run nearly alone, and then again with the imports and
// importers that could tell more of the text which gets out.
import type { Data } from '../../engine/value.js'
import type { Hole, Trail } from '../../flow/hole.js'
import { leakingHoles } from '../../flow/judge.js'
import { whoOf, type Origin } from '../../flow/origin.js'
import { placeOf, type Sink } from '../../flow/sink.js'
import { placeKey, type Site, type SourceFile } from '../../flow/site.js'
import { HARMLESS, holesOf, mapHoles, type Texts } from '../../flow/text.js'
import { groupBy } from '../../group.js'
import { isAmongTests } from '../../paths.js'
import { exposureOf } from './interpreter/entries.js'
import { interpret, SMALL_FILE } from './interpreter/index.js'
import { Callers, FUNCTION_KEY, type Run, type Surroundings } from './interpreter/run.js'
import { placed } from './interpreter/wrappers.js'
import type { SyntaxFailure } from './parse.js'
import { namesShell } from './prefilter.js'
import type { Workspace } from './workspace.js'

const MAX_ROUNDS = 8
/** After this many runs every function is followed, so that a deep chain takes no run for each level. */
const MAX_DEMANDS = 6
/** The characters of other files that one run takes in. What lies beyond stays unknown, which is a warning. */
const MAX_SURROUNDINGS = 320_000
/** No round starts once this many characters of importers have been run, over all rounds. */
const MAX_REREAD = 320_000
/** Nor once the runs for one file have taken this many steps. */
const MAX_STEPS = 300_000
/** Imports that are opened unasked, because they start processes and may export the means to. */
const MAX_EAGER = 12
/** From this round on, a chain of small files without sinks is taken in at once. */
const CHAIN_ROUND = 5

export interface FileSinks {
  readonly text: string
  readonly sinks: readonly Sink[]
  /** It exports a sink of the library, so the sinks stand in its importers. */
  readonly exportsSink: boolean
  readonly failure?: SyntaxFailure
}

/** Depends on the project alone, so it is the same whichever file asks. */
export function sinksIn(workspace: Workspace, file: SourceFile): FileSinks {
  const { text, path } = file
  const syntax = workspace.parse(file)
  if (!('program' in syntax)) return { text, sinks: [], exportsSink: false, failure: syntax }
  const isEager = (each: string): boolean =>
    workspace.outlineOf(each).startsProcesses && workspace.holdsSink(each)
  const leadsToEager = (each: string): boolean =>
    workspace.outlineOf(each).passesOn && workspace.importedBy(each).some(isEager)
  const eager = workspace
    .importedBy(path)
    .filter(each => each !== path && (isEager(each) || leadsToEager(each)))
  const followed = workspace.project.shortcuts ? new Set<string>() : 'all'
  const first = settled(workspace, file, {
    opened: new Set(eager.slice(0, isAmongTests(path) ? 0 : MAX_EAGER)),
    callers: new Set(),
    names: new Set(),
    followed,
  })
  let { run, sinks, steps } = first
  const gradedSinks = (): Sink[] => sinks.map(sink => ({ ...sink, code: graded(run, sink.code) }))
  const stranded: Sink[] = []
  for (
    let round = 1, spent = 0;
    round < MAX_ROUNDS &&
    spent < MAX_REREAD &&
    !first.failure &&
    (round === 1 || steps < MAX_STEPS);
    round++
  ) {
    const surroundings = widened(run, sinks, round >= CHAIN_ROUND)
    const next = surroundings && settled(workspace, file, surroundings)
    if (!next || next.failure) break
    // A wider run that has spent its budget may not get to a sink at all. That clears nothing.
    if (next.run.budget.isSpent) stranded.push(...missingFrom(next.sinks, gradedSinks()))
    run = next.run
    sinks = next.sinks
    steps += next.steps
    for (const caller of surroundings.callers) spent += workspace.outlineOf(caller).size
  }
  const failure = first.failure === undefined ? undefined : { offset: 0, reason: first.failure }
  return {
    text,
    sinks: [...gradedSinks(), ...missingFrom(sinks, stranded)],
    exportsSink: first.run.exportsSink,
    failure,
  }
}

/** Those of the earlier sinks at whose place there is no later one. */
function missingFrom(later: readonly Sink[], earlier: readonly Sink[]): Sink[] {
  const places = new Set(later.map(({ site }) => placeKey(site)))
  return earlier.filter(({ site }) => !places.has(placeKey(site)))
}

/** Runs the files until no function that was left out could change a finding. */
function settled(
  workspace: Workspace,
  file: SourceFile,
  surroundings: Surroundings,
): { run: Run; sinks: Sink[]; steps: number; failure?: string } {
  const first = interpret(workspace, file, surroundings)
  const { failure } = first
  let { run } = first
  let sinks = ownSinks(run)
  let steps = run.budget.taken
  for (let count = 1; !failure; count++) {
    const { followed } = run.surroundings
    const leaking = sinks.flatMap(({ language, code: [text] }) =>
      leakingHoles(language, text).map(({ origin }) => origin),
    )
    const wanted = [
      ...run.needed,
      ...run.wantedFor(leaking),
      ...run.checksOf(leaking.filter(({ pending }) => !pending)),
    ]
    const added = wanted.filter(
      key => key.startsWith(FUNCTION_KEY) && followed !== 'all' && !followed.has(key),
    )
    if (added.length === 0 || steps > MAX_STEPS) break
    const next = interpret(workspace, file, {
      ...surroundings,
      followed: count < MAX_DEMANDS ? new Set([...followed, ...added]) : 'all',
    })
    steps += next.run.budget.taken
    // What could not be followed stays unknown text.
    if (next.failure) break
    const found = ownSinks(next.run)
    // To follow more with no budget left can cut off a flow that the earlier run saw to its end.
    if (run.budget.isSpent && countProven(next.run, found) < countProven(run, sinks)) break
    run = next.run
    sinks = found
  }
  return { run, sinks, steps, failure }
}

/** How many sinks outside text gets out at. */
function countProven(run: Run, sinks: readonly Sink[]): number {
  const isProven = ({ language, code }: Sink): boolean =>
    leakingHoles(language, graded(run, code)[0]).some(({ origin }) => origin.trust === 'outside')
  return new Set(sinks.filter(isProven).map(({ site }) => site.start)).size
}

/** One for each text. A launch that the file hands to a function in another is its own too. */
function ownSinks(run: Run): Sink[] {
  const { workspace, file } = run
  const mayStandAt = ({ file: { path } }: Site): boolean =>
    path === file.path || workspace.wrappersNear(path).has(file.path)
  const isLaunchedHere = ({ code }: Sink): boolean =>
    holesOf(code).some(hole =>
      stepsBack(hole).some(
        ({ site, handed }) => site.file === file && handed && run.handedLaunches.has(handed.text),
      ),
    )
  const sinks = run.sinks.all.filter(
    sink => sink.site.file === file || (run.handedLaunches.size > 0 && isLaunchedHere(sink)),
  )
  return placed(run, sinks, mayStandAt).filter(
    sink => sink.site.file === file || placeOf(sink, sink.code[0]).file === file,
  )
}

function stepsBack({ trail }: Hole): Trail[] {
  const steps: Trail[] = []
  for (let step = trail; step; step = step.previous) steps.push(step)
  return steps
}

/** The run's surroundings and the files that its findings lead to, or undefined when they lead to no others. */
function widened(run: Run, sinks: readonly Sink[], takesChains: boolean): Surroundings | undefined {
  const { workspace, file, modules } = run
  const origins = openQuestions(run, sinks).filter(
    ({ trust }) => trust === 'outside' || !isAmongTests(file.path),
  )
  const called = new Set(origins.flatMap(({ input }) => (input instanceof Callers ? [input] : [])))
  const usersOf = ({ exportedBy }: Callers): string[] =>
    [...exportedBy].flatMap(([path, name]) => [path, ...workspace.usersOf(path, name)])
  const launchers = [...run.launchers].map(each => ({
    each,
    users: usersOf(each).filter(path => path !== file.path && namesShell(workspace.codeOf(path))),
  }))
  const imports = run.wantedFor(origins).filter(key => !key.startsWith(FUNCTION_KEY))

  let room = [...modules.values()].reduce(
    (left, { outline }) => left - outline.size,
    MAX_SURROUNDINGS + workspace.outlineOf(file.path).size,
  )
  const adding = (
    known: ReadonlySet<string>,
    paths: readonly string[],
    next: (path: string) => readonly string[],
  ): Set<string> => {
    const [all, wanted] = [new Set(known), new Set(paths)]
    for (const path of wanted) {
      const { size, skipped, mayHoldSink: holds } = workspace.outlineOf(path)
      const cost = modules.has(path) ? 0 : size
      if (all.has(path) || path === file.path || skipped || cost > room) continue
      room -= cost
      all.add(path)
      if (takesChains && size < SMALL_FILE / 4 && !holds)
        for (const each of next(path)) wanted.add(each)
    }
    return all
  }
  const { opened, callers, names, followed } = run.surroundings
  const users = [...[...called].flatMap(usersOf), ...launchers.flatMap(launcher => launcher.users)]
  const wider = {
    followed,
    callers: adding(callers, [...users, ...imports.flatMap(path => writersOf(run, path))], path =>
      workspace.callersOf(path),
    ),
    opened: adding(opened, imports, path => workspace.outlineOf(path).imports),
    names: new Set([
      ...names,
      ...[
        ...called,
        ...launchers.flatMap(({ each, users: found }) => (found.length > 0 ? [each] : [])),
      ].flatMap(namesOf),
    ]),
  }
  const isFocused = [...modules.values()].some(module => module.isStudied && module.focus)
  const isNew = (path: string): boolean => !modules.get(path)?.isStudied && !callers.has(path)
  const isWider = wider.opened.size > opened.size || [...wider.callers].some(isNew)
  return isWider || (wider.names.size > names.size && isFocused) ? wider : undefined
}

function namesOf({ name, exportedBy }: Callers): string[] {
  return exportedBy.size > 0 ? [...exportedBy.values()] : [name]
}

/** The other importers of a file that assign to a property which the run has read from it. */
function writersOf({ unopened, workspace }: Run, path: string): string[] {
  const keysIn = ({ members }: Data, depth: number): string[] =>
    [...(members ?? [])].flatMap(([key, inner]) => [
      key,
      ...(depth > 0 ? keysIn(inner, depth - 1) : []),
    ])
  const keys = unopened
    .flatMap(([each, exports]) => (each === path ? keysIn(exports, 2) : []))
    .filter(key => /^\w+$/.test(key))
  if (keys.length === 0) return []
  const writes = new RegExp(
    `(?<!this|exports)\\.(?:${keys.join('|')})(?:\\s*(?:\\+|\\|\\||\\?\\?)?=[^=>]|\\.(?:push|unshift)\\()`,
  )
  return workspace
    .callersOf(path)
    .filter(
      importer =>
        writes.test(workspace.read(importer)?.text ?? '') &&
        writes.test(workspace.codeOf(importer)),
    )
}

/** The origins of text that can get out, but for places where more files could not change the finding. */
function openQuestions(run: Run, sinks: readonly Sink[]): Origin[] {
  const isWorst = (origin: Origin): boolean =>
    whoOf(origin) === 'stranger' && !origin.input && run.wantedFor([origin]).length === 0
  const byPlace = groupBy(sinks, sink => placeKey(placeOf(sink, sink.code[0])))
  return [...byPlace.values()].flatMap(here => {
    const origins = here.flatMap(({ language, code: [text] }) =>
      leakingHoles(language, text).map(({ origin }) => origin),
    )
    // Each caller of a wrapper may have a finding of its own.
    return origins.some(isWorst) ? origins.filter(({ input }) => input) : origins
  })
}

/** The calls of a closed function were followed one by one, so the text that stood for any argument no longer counts. */
function graded(run: Run, texts: Texts): Texts {
  return mapHoles(texts, hole => {
    const { input } = hole.origin
    const origin = { ...hole.origin, input: undefined, pending: undefined }
    const decoded = hole.decoded && graded(run, hole.decoded)
    // What a test passes around, and what its tools give it, is its own.
    if (isAmongTests(run.file.path) && (origin.trust === 'unknown' || input))
      return { ...hole, origin: { ...origin, trust: 'local' }, decoded }
    const exposure = input instanceof Callers ? exposureOf(run, input) : 'unseen'
    if (exposure === 'closed') return holesOf(HARMLESS)[0]
    return {
      ...hole,
      origin: exposure === 'open' ? { ...origin, trust: 'outside' } : origin,
      decoded,
    }
  })
}
