import type { Value } from '../../dotnet/value.js'
import { Instruction, Op, type Cells } from './plan.js'

/** Searching a few names is faster than a Map. Any more are simply loaded again. */
const REMEMBERED_LOADS = 16

/** Collects the instructions of a plan. Each method that adds a value returns its cell. */
export class PlanBuilder {
  readonly code: Instruction[] = []
  readonly cells: Cells = []
  /** Those that have surely run by now. */
  private readonly loads: Instruction[] = []
  private openJumps = 0

  cell(value?: Value): number {
    return this.cells.push(value) - 1
  }

  emit(op: Op, left: number, right: number, detail: Instruction['detail'], start: number, end: number, target: number = this.cell()): number {
    this.code.push(new Instruction(op, target, left, right, detail, start, end))
    return target
  }

  load(name: string, start: number, end: number): number {
    const { loads } = this
    for (let i = 0; i < loads.length; i++) if (loads[i].detail === name) return loads[i].target
    const target = this.emit(Op.Load, 0, 0, name, start, end)
    if (this.openJumps === 0 && loads.length < REMEMBERED_LOADS) loads.push(this.code[this.code.length - 1])
    return target
  }

  /** Jumps to wherever `land` is called. */
  jump(op: Op, test: number): Instruction {
    this.openJumps++
    this.emit(op, test, test, undefined, 0, 0, 0)
    return this.code[this.code.length - 1]
  }

  land(jump: Instruction): void {
    this.openJumps--
    jump.target = this.code.length
  }
}
