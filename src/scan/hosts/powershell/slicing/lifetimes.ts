// Which statements can bear on a variable where it is read. A name is often used for one thing after
// another, and an assignment that surely comes first hides all those before it.
import type { Span } from '../../../../text/position.js'
import { groupBy } from '../../../group.js'
import type { Dependence } from './dependences.js'

export const EVERYWHERE: Span = { start: 0, end: Infinity }

/** Past this many assignments that do not surely come first, none is taken to. */
const MAX_TRIED = 16

const contains = (outer: Span, inner: Span): boolean =>
  outer.start <= inner.start && inner.end <= outer.end

export class Lifetimes {
  /** By name, in the order in which they are written. */
  private readonly replacing: ReadonlyMap<string | undefined, readonly Dependence[]>

  /** `steps` are in the order in which they are written. */
  constructor(
    steps: readonly Dependence[],
    private readonly isExempt: (name: string) => boolean,
  ) {
    this.replacing = groupBy(
      steps.filter(({ replaces }) => replaces),
      ({ replaces }) => replaces,
    )
  }

  /** From the assignment that surely comes before the reader to the one that surely comes after. */
  at(reader: Dependence, name: string): Span {
    const first = this.surelyBefore(reader, name)
    return first ? this.between(first, reader, name) : EVERYWHERE
  }

  /** As long as the variable may hold what the statement, or one in it, gives it. */
  after(giver: Dependence, name: string): Span {
    const isSure = giver.replaces === name && giver.block && !this.isExempt(name)
    return isSure ? this.between(giver, giver, name) : this.at(giver, name)
  }

  /** Whether the variable belongs to the script block that the statement stands in. */
  isLocal(step: Dependence, name: string): boolean {
    return this.isExempt(name)
      ? false
      : step.replaces === name || this.surelyBefore(step, name) !== undefined
  }

  private between(first: Dependence, reader: Dependence, name: string): Span {
    const all = this.replacing.get(name)!
    const from = firstFrom(all, reader.node.end)
    const next = all
      .slice(from, from + MAX_TRIED)
      .find(step => step.block === first.block && step.node.kind !== 'ForEachStatement')
    const end = next?.node.start ?? (name === 'matches' ? first.block : first.deferredIn)?.end
    return { start: first.node.start, end: end ?? Infinity }
  }

  private surelyBefore(reader: Dependence, name: string): Dependence | undefined {
    const all = this.isExempt(name) ? [] : (this.replacing.get(name) ?? [])
    const { node } = reader
    const last = firstFrom(all, node.start) - 1
    for (let index = last; index >= 0 && index > last - MAX_TRIED; index--) {
      const step = all[index]
      if (step.deferredIn !== reader.deferredIn || !step.block) continue
      const isAfter = contains(step.block, node) && step.node.end <= node.start
      const { kind } = step.node
      // A loop over nothing leaves its variable as it was.
      const isSet =
        kind === 'AssignmentStatement'
          ? isAfter
          : contains(step.node, node) || (isAfter && kind !== 'ForEachStatement')
      if (isSet) return step
    }
    return undefined
  }
}

/** The offset up to which code may run before the statement does. */
export function reachOf(step: Dependence): number {
  if (step.deferredIn) return Infinity
  let { end } = step.node
  for (let at = step.parent; at?.parent; at = at.parent) {
    if (at.node.kind === 'TrapStatement') return Infinity
    if (at.makesBlock || /^(?:For|While|Do|Switch)/.test(at.node.kind)) end = at.node.end
  }
  return end
}

/** Those of the ordered steps that start between the offsets. */
export function within(steps: readonly Dependence[], start: number, end: number): Dependence[] {
  return steps.slice(firstFrom(steps, start), firstFrom(steps, end))
}

/** The index of the first of the ordered steps that starts at the offset or after it. */
function firstFrom(steps: readonly Dependence[], offset: number): number {
  let [low, high] = [0, steps.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (steps[middle].node.start < offset) low = middle + 1
    else high = middle
  }
  return low
}
