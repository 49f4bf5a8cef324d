// The one budget. It grows with the code that is read, so the time is linear however calls fan out.

const BASE_STEPS = 15_000
const STEPS_PER_CHARACTER = 0.5
/** Past the budget nothing more is followed. Past this many times the budget, the run stops. */
const OVERDRAFT = 12
/** Nested nodes, across calls, that fit on Node's stack. Calls are followed up to half of it. */
const MAX_DEPTH = 500

/** The code cannot be analysed. The message says why, for an `unparsed` finding. */
export class Exhausted extends Error {}

export class Budget {
  private allowed = BASE_STEPS
  private spent = 0
  private depth = 0
  private overdraft = OVERDRAFT
  private readonly granted = new Set<object>()

  constructor(private readonly stepsPerCharacter = STEPS_PER_CHARACTER) {}

  /** Allows for a piece of code of this many characters, once. */
  grant(code: object, characters: number): void {
    if (this.granted.has(code)) return
    this.granted.add(code)
    if (this.overdraft > 1) this.allowed += characters * this.stepsPerCharacter
  }

  spend(steps: number): void {
    this.spent += steps
    if (this.spent > this.allowed * this.overdraft) {
      throw new Exhausted('following its values takes too many steps')
    }
  }

  /** There is a result to fall back on. What refines it has an allowance of its own, and no overdraft. */
  endOverdraft(steps: number): void {
    if (this.overdraft > 1)
      [this.overdraft, this.spent, this.allowed] = [1, 0, steps + Math.min(this.spent, steps) * 2]
  }

  /** The same allowance again, after a run that has failed. */
  renew(): void {
    this.spent = this.depth = 0
  }

  /** Counts one step, and levels of nesting. Each call is paired with `ascend`. */
  descend(levels = 1): void {
    this.spend(1)
    if ((this.depth += levels) > MAX_DEPTH) throw new Exhausted('it is nested too deeply')
  }

  ascend(levels = 1): void {
    this.depth -= levels
  }

  get taken(): number {
    return this.spent
  }

  get isSpent(): boolean {
    return this.spent > this.allowed
  }

  get isDeep(): boolean {
    return this.depth > MAX_DEPTH / 2
  }
}
