// Which runs a sink needs. A routine is first run alone, with its inputs standing for anything. Only
// if one of them can become code are its callers run too. Each run depends on the project alone, so
// the verdict is the same whichever file is asked about first.
import { holesIn } from '../flow/hole.js'
import type { Origin } from '../flow/origin.js'
import { placeOf, type Sink } from '../flow/sink.js'
import { placeKey } from '../flow/site.js'
import { HARMLESS, holesOf, mapHoles, type Texts } from '../flow/text.js'
import { groupBy } from '../group.js'
import { Budget, Exhausted } from './budget.js'
import { Closure } from './call-graph.js'
import { Demand } from './demand.js'
import { Engine } from './engine.js'
import {
  leaksAt,
  runsCode,
  Sensitivity,
  type Aim,
  type Leak,
  type Threshold,
} from './sensitivity.js'

/** Who can call a routine: anybody, code that may be out of sight, or only its known callers. */
export type Exposure = 'open' | 'unseen' | 'closed'

export interface Program<Routine> {
  callersOf(routine: Routine): readonly Routine[]
  exposureOf(routine: Routine): Exposure
  /** In characters. */
  sizeOf(routine: Routine): number
  /** How dear it is to follow the callee from this entry, as so many characters of ordinary code. At 0 it is always followed. */
  costOf(callee: Routine, entry: Routine): number
  /** Whether a call can show more than the callee's own run does. This may err towards yes. */
  addsTo(caller: Routine, callee: Routine): boolean
  /** Whether text from outside the routine can matter to a sink. This may err towards yes. */
  leadsToSink(routine: Routine): boolean
  /** Whether what an outer variable holds is a matter for those who write it, and not for callers. */
  isShared(routine: Routine, variable: string, threshold: Threshold): boolean
  /** Gives each input an origin with `input` set. `state` lists outer variables to work out first. */
  run(
    routine: Routine,
    engine: Engine,
    state: ReadonlySet<string>,
    sensitivityOf: (callee: Routine) => Sensitivity,
  ): void
}

export interface EntryResult {
  /** By the path of each file that they, or their findings, stand in. */
  readonly sinks: ReadonlyMap<string, readonly Sink[]>
  readonly sensitiveTo: Sensitivity
  /** Why it could not be run to its end. */
  readonly failure?: string
}

/** What passes through this many public functions has been reported at each of them. */
const MAX_OPEN_LEVELS = 3
const MAX_RUNS = 12
const REFINING_STEPS = { code: 60_000, other: 25_000 }
/** In characters. A longer routine gets a thorough run for the sinks that run code, and a quick one for the rest. */
const SHORT_ROUTINE = 2_000
/** In characters. A routine that calls itself is run until no further input leaks, unless it is longer. */
const SHORT_RECURSION = 10_000
/** Text is followed through this many calls to a sink that runs no code. */
const MAX_LESSER_CALLS = 2

interface Pass {
  readonly sinks: readonly Sink[]
  readonly failure?: string
}

/** An analysis that is under way. */
interface Waiting<Routine> {
  readonly steps: Generator<Routine, EntryResult>
  readonly sensitivity: Sensitivity
  /** The routines whose results rest on its sensitivity so far, and the lowest weight that they used. */
  readonly dependents: Set<Routine>
  usedWeight: number
  callsItself?: boolean
}

export class Entries<Routine extends object> {
  private readonly results = new Map<Routine, EntryResult>()
  /** The analyses under way, each waiting for the one after it. */
  private readonly waiting = new Map<Routine, Waiting<Routine>>()
  /** A long routine in a cycle of calls is analysed again only once. */
  private readonly redone = new Set<Routine>()
  private readonly upwards = new Closure<Routine, Routine>(
    routine => (this.program.exposureOf(routine) === 'open' ? [] : this.callersToRun(routine)),
    routine => {
      const { sinks, failure } = this.resultOf(routine)
      return sinks.size > 0 || failure || this.program.exposureOf(routine) === 'open'
        ? [routine]
        : []
    },
  )

  constructor(
    private readonly program: Program<Routine>,
    private readonly shortcuts: boolean,
    /** Something other than a sink takes an interest in what the code does. */
    private readonly followsAll = false,
  ) {}

  /** The runs that can reach the routine's sinks with text that matters. */
  through(routine: Routine): Map<Routine, EntryResult> {
    const found = new Set<Routine>()
    let starts: readonly Routine[] = [routine]
    for (let level = 0; level <= MAX_OPEN_LEVELS; level++) {
      const added = starts
        .flatMap(start => [...this.upwards.of(start)])
        .filter(each => !found.has(each))
      for (const each of added) found.add(each)
      const open = [...new Set(added)].filter(each => this.program.exposureOf(each) === 'open')
      starts = level < MAX_OPEN_LEVELS ? open.flatMap(each => this.callersToRun(each)) : []
    }
    return new Map(Array.from(found, each => [each, this.resultOf(each)]))
  }

  private callersToRun(routine: Routine): readonly Routine[] {
    if (this.resultOf(routine).sensitiveTo.isEmpty) return []
    return this.program.callersOf(routine).filter(caller => this.program.addsTo(caller, routine))
  }

  private resultOf(routine: Routine): EntryResult {
    try {
      return this.results.get(routine) ?? this.workOut(routine)
    } finally {
      // An analysis that has thrown cannot go on, and must not fail those that are asked for later.
      this.waiting.clear()
    }
  }

  /** A stack of its own, as a chain of calls can be thousands long. */
  private workOut(routine: Routine): EntryResult {
    const stack = [routine]
    for (let next; (next = stack.at(-1)) && !this.results.has(routine);) {
      if (!this.waiting.has(next)) {
        const sensitivity = new Sensitivity()
        this.waiting.set(next, {
          steps: this.analyze(next, sensitivity),
          sensitivity,
          dependents: new Set(),
          usedWeight: Infinity,
        })
      }
      const step = this.waiting.get(next)!.steps.next()
      if (!step.done) stack.push(step.value)
      else {
        this.results.set(next, step.value)
        this.waiting.delete(stack.pop()!)
      }
    }
    return this.results.get(routine)!
  }

  /** Yields each callee whose own result it needs first. */
  private *analyze(routine: Routine, sensitiveTo: Sensitivity): Generator<Routine, EntryResult> {
    const isWhole =
      this.followsAll || !this.shortcuts || this.program.sizeOf(routine) <= SHORT_ROUTINE
    for (;;) {
      const { sinks, failure } = isWhole
        ? yield* this.pass(routine, 'all', sensitiveTo)
        : yield* this.passesForLong(routine, sensitiveTo)
      if (!this.isOutdated(routine)) return { sinks: byFile(sinks), sensitiveTo, failure }
    }
  }

  private *passesForLong(routine: Routine, sensitiveTo: Sensitivity): Generator<Routine, Pass> {
    const code = yield* this.pass(routine, 'code', sensitiveTo)
    const judged = new Set(code.sinks.map(({ site }) => placeKey(site)))
    const isNew = (sink: Sink): boolean => !judged.has(placeKey(sink.site))
    let rest = yield* this.pass(routine, 'other', sensitiveTo)
    // Only a run shows that `& $x` is Invoke-Expression.
    if (rest.sinks.some(sink => runsCode(sink) && isNew(sink))) {
      const thorough = yield* this.pass(routine, 'all', sensitiveTo)
      if (!thorough.failure) rest = thorough
    }
    return {
      sinks: [...code.sinks, ...rest.sinks.filter(isNew)],
      failure: code.failure ?? rest.failure,
    }
  }

  /** Runs the routine until nothing that it has left out can matter. All the runs share one budget. */
  private *pass(routine: Routine, aim: Aim, sensitiveTo: Sensitivity): Generator<Routine, Pass> {
    const sizeOf = (callee: object): number => this.program.costOf(callee as Routine, routine)
    const demand = new Demand(this.followsAll || !this.shortcuts ? undefined : sizeOf)
    const budget = new Budget()
    const state = new Set<string>()
    let whole: { sinks: readonly Sink[]; leaks: readonly Leak[] } | undefined
    for (let runs = 1; ; runs++) {
      const engine = new Engine(this.shortcuts, demand, budget)
      engine.aim = aim
      const unseen = new Set<Routine>()
      const sensitivityOf = (callee: Routine): Sensitivity => {
        if (!this.program.addsTo(routine, callee)) return new Sensitivity()
        const sensitivity = this.sensitivityOf(callee, unseen)
        engine.isWaiting = unseen.size > 0
        return sensitivity.within(aim)
      }
      const failure = attempt(() => this.program.run(routine, engine, state, sensitivityOf))
      // At a sink that runs no code, a mark is no finding.
      if (failure && whole && aim === 'other' && !demand.assumesWorst) {
        demand.assumesWorst = true
        budget.renew()
        continue
      }
      if (failure) {
        // A run that has left calls unfollowed is less exact, but misses nothing.
        const { sinks, leaks } = whole ?? { sinks: aimedAt(engine), leaks: [] }
        this.noteInputs(routine, leaks, sensitiveTo, undefined)
        if (!whole) sensitiveTo.add({}, aim === 'other' ? 'outside' : 'any')
        return {
          sinks: this.withoutLeft(routine, sinks, state),
          failure: whole ? undefined : failure,
        }
      }
      for (const callee of unseen) if (!this.results.has(callee)) yield callee
      if (engine.isWaiting) continue
      const sinks = aimedAt(engine)
      const leaks = [...sinks.flatMap(leaksAt), ...engine.leaksLeft]
      whole = { sinks, leaks }
      budget.endOverdraft(sinks.some(runsCode) ? REFINING_STEPS.code : REFINING_STEPS.other)
      const mayRefine = runs < MAX_RUNS && !budget.isSpent
      if (demand.refine(sinks, leaks) && mayRefine) continue
      for (const input of demand.chosenBy) sensitiveTo.add(input, 'program')
      if (!this.noteInputs(routine, leaks, sensitiveTo, mayRefine ? state : undefined))
        return { sinks: this.withoutLeft(routine, sinks, state) }
    }
  }

  /** A callee that has not been run yet goes into `unseen`, and the run is then made again. */
  private sensitivityOf(callee: Routine, unseen: Set<Routine>): Sensitivity {
    const known = this.results.get(callee)?.sensitiveTo
    const waiting = this.waiting.get(callee)
    if (known) return known
    if (!waiting) {
      if (this.program.leadsToSink(callee)) unseen.add(callee)
      return new Sensitivity()
    }
    const later = [...this.waiting.keys()]
    waiting.callsItself ||= later.at(-1) === callee
    for (const each of later.slice(later.indexOf(callee) + 1)) waiting.dependents.add(each)
    waiting.usedWeight = Math.min(waiting.usedWeight, waiting.sensitivity.weight)
    return waiting.sensitivity
  }

  /** In a cycle of calls, what was worked out from too little is dropped. A short routine is then run again. */
  private isOutdated(routine: Routine): boolean {
    const waiting = this.waiting.get(routine)!
    if (waiting.usedWeight >= waiting.sensitivity.weight) return false
    for (const dependent of waiting.dependents) {
      if (this.redone.has(dependent)) continue
      this.results.delete(dependent)
      if (this.program.sizeOf(dependent) > SHORT_ROUTINE) this.redone.add(dependent)
    }
    waiting.usedWeight = Infinity
    return this.program.sizeOf(routine) <= (waiting.callsItself ? SHORT_RECURSION : SHORT_ROUTINE)
  }

  /** Each input that leaks is left to callers, or goes into `state`. Says whether any has gone there. */
  private noteInputs(
    routine: Routine,
    leaks: readonly Leak[],
    sensitiveTo: Sensitivity,
    state: Set<string> | undefined,
  ): boolean {
    const before = state?.size
    for (const { origin, threshold, calls = 0 } of leaks) {
      const { input } = origin
      const { variable } = input ?? {}
      // To run every caller of a much-used helper is too dear for what is seldom a finding.
      if (threshold !== 'any' && (calls >= MAX_LESSER_CALLS || (variable && calls > 0))) continue
      const isShared =
        variable !== undefined &&
        state !== undefined &&
        this.program.isShared(routine, variable, threshold)
      if (input && !isShared) sensitiveTo.add(input, threshold, calls)
      if (variable && (isShared || this.program.exposureOf(routine) !== 'closed'))
        state?.add(variable)
    }
    return state?.size !== before
  }

  /** The callers' own runs show what the inputs hold that are left to them. */
  private withoutLeft(
    routine: Routine,
    sinks: readonly Sink[],
    state: ReadonlySet<string>,
  ): Sink[] {
    const isLeft = ({ input }: Origin): boolean =>
      input !== undefined &&
      !state.has(input.variable ?? '') &&
      this.program.exposureOf(routine) === 'closed'
    return sinks.map(sink => without(sink, isLeft))
  }
}

/** A run may pass by other sinks, without all that leads to them. */
function aimedAt({ sinks, aim }: Engine): readonly Sink[] {
  return aim === 'code' ? sinks.all.filter(runsCode) : sinks.all
}

/** Gives the reason if the code cannot be analysed. */
export function attempt(run: () => void): string | undefined {
  try {
    run()
    return undefined
  } catch (error) {
    if (error instanceof Exhausted) return error.message
    throw error
  }
}

function without(sink: Sink, isLeft: (origin: Origin) => boolean): Sink {
  const [harmless] = holesOf(HARMLESS)
  const cleared = (texts: Texts): Texts =>
    mapHoles(texts, hole =>
      isLeft(hole.origin) ? harmless : { ...hole, decoded: hole.decoded && cleared(hole.decoded) },
    )
  const isPartial = holesIn(sink.code).some(({ origin }) => isLeft(origin))
  return isPartial ? { ...sink, code: cleared(sink.code), isPartial } : sink
}

function byFile(sinks: readonly Sink[]): Map<string, Sink[]> {
  const parts = sinks.flatMap(sink => sink.code.map(text => ({ ...sink, code: [text] })))
  const homes = parts.flatMap(sink =>
    Array.from(new Set([placeOf(sink, sink.code[0]).file.path, sink.site.file.path]), path => ({
      path,
      sink,
    })),
  )
  return new Map(
    Array.from(
      groupBy(homes, ({ path }) => path),
      ([path, found]) => [path, found.map(({ sink }) => sink)],
    ),
  )
}
