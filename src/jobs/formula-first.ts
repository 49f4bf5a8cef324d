// Most expressions are plain arithmetic, which the math profile runs six times as fast, with the same answers.
import type { Value } from '../dotnet/value.js'
import { compileExpression } from '../sandbox/expression/program.js'
import type { Data, TypedResult } from '../sandbox/host-values.js'
import { Formula } from '../sandbox/math/compile.js'
import type { Plan } from '../sandbox/math/plan.js'
import type { Settings, Vars } from '../sandbox/options.js'
import type { PowerShellProgram } from '../sandbox/program.js'
import { NoiexError } from '../text/error.js'

/** A cheap look, to spare most other expressions a failed attempt: no text, list, range, property or index. */
const NO_FORMULA = /['"@{|]|\.[.A-Za-z]|[\w)]\[/

/** For the expression profile. */
export function compileFormulaFirst(source: string, settings: Settings): PowerShellProgram {
  // The two profiles call functions, and fill in missing variables, each in its own way.
  if (
    settings.functions === undefined &&
    settings.missing === 'error' &&
    !NO_FORMULA.test(source)
  ) {
    try {
      return new FormulaFirst(new Formula(source, settings), source, settings)
    } catch (error) {
      if (!(error instanceof NoiexError)) throw error
    }
  }
  return compileExpression(source, settings)
}

/** A formula has no effects, so when it fails (a variable holds text, say) the whole profile can start afresh, and stays. */
class FormulaFirst implements PowerShellProgram {
  constructor(
    private program: PowerShellProgram,
    private readonly source: string,
    private readonly settings: Settings,
  ) {}

  get plan(): Plan | undefined {
    return this.program.plan
  }

  raw(vars?: Vars): Value {
    return this.attempt(raw, vars)
  }

  value(vars?: Vars): Data | undefined {
    return this.attempt(value, vars)
  }

  typed(vars?: Vars): TypedResult {
    return this.attempt(typed, vars)
  }

  private attempt<Result>(
    run: (program: PowerShellProgram, vars?: Vars) => Result,
    vars: Vars | undefined,
  ): Result {
    try {
      return run(this.program, vars)
    } catch (error) {
      if (!(error instanceof NoiexError && this.program instanceof Formula)) throw error
      this.program = compileExpression(this.source, this.settings)
      return run(this.program, vars)
    }
  }
}

const raw = (program: PowerShellProgram, vars?: Vars) => program.raw(vars)
const value = (program: PowerShellProgram, vars?: Vars) => program.value(vars)
const typed = (program: PowerShellProgram, vars?: Vars) => program.typed(vars)
