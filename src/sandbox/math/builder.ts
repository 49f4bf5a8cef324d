import type { Value } from '../../dotnet/value.js'
import { Instruction, Op, type Detail } from './plan.js'

/** A variable is loaded once, if it is among the first few: searching those is faster than a Map. */
const REMEMBERED = 32

/** Collects the instructions of a plan. */
export class PlanBuilder {
  readonly code: Instruction[] = []
  /** Operations that needed no instruction. */
  folded = 0
  /** The instructions before this index run whichever way the jumps go. */
  private certain = REMEMBERED

  constant(value: Value, start: number = 0, end: number = 0): Instruction {
    const constant = new Instruction(Op.Constant, undefined, undefined, undefined, start, end)
    constant.set(value)
    return constant
  }

  emit(
    op: Op,
    left: Instruction | undefined,
    right: Instruction | undefined,
    detail: Detail,
    start: number,
    end: number,
  ): Instruction {
    const instruction = new Instruction(op, left, right, detail, start, end)
    this.code.push(instruction)
    return instruction
  }

  /** Works out arithmetic on two constants at once, in the place of the left one. */
  fold(op: Op, left: Instruction, right: Instruction): boolean {
    const isDone = left.calculate(op, left, right)
    if (isDone) this.folded++
    return isDone
  }

  load(name: string, start: number, end: number): Instruction {
    const { code } = this
    for (let i = Math.min(code.length, this.certain) - 1; i >= 0; i--)
      if (code[i].op === Op.Load && code[i].detail === name) return code[i]
    return this.emit(Op.Load, undefined, undefined, name, start, end)
  }

  /** Where two branches meet: each copies its value here. */
  junction(): Instruction {
    return this.constant(null)
  }

  copy(from: Instruction, to: Instruction): void {
    this.emit(Op.Copy, from, from, to, 0, 0)
  }

  /** Jumps to wherever `land` is called. */
  jump(op: Op, test?: Instruction): Instruction {
    this.certain = Math.min(this.certain, this.code.length)
    return this.emit(op, test, test, undefined, 0, 0)
  }

  land(jump: Instruction): void {
    jump.detail = this.code.length
  }
}
