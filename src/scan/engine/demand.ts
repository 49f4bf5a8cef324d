// Most calls have no bearing on any sink. A run leaves them unfollowed and marks all that they could
// have changed. Only where a mark turns up is the callee followed, in the next run.
import { holesIn } from '../flow/hole.js'
import type { Origin } from '../flow/origin.js'
import type { Sink } from '../flow/sink.js'
import type { Site } from '../flow/site.js'
import { isMark } from '../flow/text.js'
import { meets, runsCode, type Leak, type Threshold } from './sensitivity.js'
import { isTainted, type Value } from './value.js'

/** After this many runs every short callee is followed, so that a deep chain takes no run for each level. */
const MAX_RUNS = 6
/** In characters. A longer callee is followed only if its result is run as code. */
const SHORT = 3_000

export class Demand {
  /** To follow them has proved too dear, so the callees that matter are taken to give back what they are handed. */
  assumesWorst = false
  private runs = 0
  private readonly followed = new Set<object>()
  private readonly needed = new Set<object>()
  private readonly launchers = new Set<object>()
  private readonly newLaunchers = new Set<object>()
  private readonly helpful = new Set<object>()
  /** The callees that can refuse a text, or whose answer a condition has used. */
  private readonly checks = new Set<object>()
  /** By where a text comes in, the unfollowed callees that were handed it. */
  private readonly handedTo = new Map<Site | undefined, Set<object>>()
  /** The entry's parameters that choose what it calls. */
  readonly chosenBy: NonNullable<Origin['input']>[] = []

  /** Without `sizeOf`, every call is followed. */
  constructor(private readonly sizeOf?: (callee: object) => number) {}

  follows(callee: object): boolean {
    return (
      !this.sizeOf ||
      this.followed.has(callee) ||
      this.sizeOf(callee) <= (this.runs >= MAX_RUNS ? SHORT : 0)
    )
  }

  /** Whether all that the callee is handed matters, and not only what is known to reach a sink. */
  takesArguments(callee: object): boolean {
    return this.follows(callee) || this.launchers.has(callee)
  }

  /** The callee has been handed a program that takes code. Says whether this run knows its other arguments. */
  needArguments(callee: object): boolean {
    if (!this.takesArguments(callee)) this.newLaunchers.add(callee)
    return this.takesArguments(callee)
  }

  /** False for a mark that will never be followed, and that is no finding as it is. */
  mayLearn({ pending }: Origin, threshold: Threshold): boolean {
    return !pending || threshold === 'any' || this.sizeOf!(pending) <= SHORT
  }

  /** The value decides what is run, so whatever it came from must be followed. */
  need(value: Value): void {
    for (const { pending } of originsOf(value)) if (pending) this.needed.add(pending)
  }

  /** The value names a program that is handed text. */
  needProgram(value: Value): void {
    this.need(value)
    for (const { input } of originsOf(value)) if (input?.parameter) this.chosenBy.push(input)
  }

  /** The value may decide whether a check is enough. That matters only if something leaks. */
  consult(value: Value): void {
    for (const { pending } of originsOf(value)) if (pending) this.helpful.add(pending)
  }

  /** The callee may end the path, which may be what a check does. */
  consultCallee(callee: object): void {
    this.helpful.add(callee)
  }

  /** The value is a condition, so whatever it came from may be a check. */
  test(value: Value): void {
    for (const { pending } of originsOf(value)) if (pending) this.checks.add(pending)
  }

  /** A check of text that is put together on the spot would tell nothing about its parts. */
  hand(value: Value, callee: object, mayRefuse: boolean): void {
    if (mayRefuse) this.checks.add(callee)
    const named = value.filter(atom => isTainted(atom) && (atom.of || atom.texts[0].length === 1))
    for (const { site } of originsOf(named)) {
      this.handedTo.set(site, (this.handedTo.get(site) ?? new Set<object>()).add(callee))
    }
  }

  /** Takes what a run has found, and says whether to run again. */
  refine(sinks: readonly Sink[], leaks: readonly Leak[]): boolean {
    const marksAt = (some: readonly Sink[]): object[] =>
      some.flatMap(({ code }) => holesIn(code)).flatMap(({ origin }) => origin.pending ?? [])
    const isShort = (callee: object): boolean =>
      this.follows(callee) || this.sizeOf!(callee) <= SHORT
    const found = leaks.filter(
      ({ origin, threshold }) => !origin.pending && meets(origin, threshold),
    )
    const checks = leaks
      .flatMap(({ origin }) => [...(this.handedTo.get(origin.site) ?? [])])
      .filter(callee => this.checks.has(callee))
    const wanted = [
      ...marksAt(sinks.filter(runsCode)),
      ...[
        ...marksAt(sinks),
        ...this.needed,
        ...checks,
        ...(found.length > 0 ? this.helpful : []),
      ].filter(isShort),
    ].filter(callee => !this.follows(callee))
    for (const callee of wanted) this.followed.add(callee)
    this.runs++
    const before = this.launchers.size
    for (const callee of this.newLaunchers) this.launchers.add(callee)
    return wanted.length > 0 || this.launchers.size > before
  }
}

/** Whether the value is, in part, all that some unfollowed call may have given. */
export function isMarked(value: Value): boolean {
  return value.some(atom => isTainted(atom) && atom.texts.some(isMark))
}

function originsOf(value: Value): Origin[] {
  if (!value.some(isTainted)) return []
  return value
    .flatMap(atom => (isTainted(atom) ? holesIn(atom.texts) : []))
    .map(hole => hole.origin)
}
