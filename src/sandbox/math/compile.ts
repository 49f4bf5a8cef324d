import { fail } from '../../dotnet/failure.js'
import type { Operand } from '../../dotnet/numbers/types.js'
import { Budget, type Limits } from '../budget.js'
import { toTyped, type Data, type TypedResult } from '../host-values.js'
import type { Settings, Vars } from '../options.js'
import { suggestion } from '../permits.js'
import { isProxy } from '../plain-data.js'
import type { PowerShellProgram } from '../program.js'
import { checkVars, Scope } from '../scope.js'
import { checkCharacters } from './characters.js'
import type { Dialect } from './dialect.js'
import { hostCallable, operandFromHost, operandText, operandToHost } from './host.js'
import { MATH_METHODS } from './members.js'
import { parseFormula } from './parser.js'
import { run, type Callable, type Instruction, type Plan, type Variables } from './plan.js'

/** A formula in the math profile. */
export class Formula implements PowerShellProgram, Dialect, Variables {
  readonly decimal: boolean
  readonly limits: Limits
  readonly extras = undefined
  readonly plan: Plan
  private running = false
  /** Those of the call in progress. */
  private vars: Vars | undefined
  /** Made only when a variable is not simply a number under its exact name. */
  private scope: Scope | undefined

  constructor(
    source: string,
    private readonly settings: Settings,
  ) {
    this.decimal = settings.decimal
    this.limits = settings.limits
    checkCharacters(source, 0, this)
    this.plan = parseFormula(source, 0, this)
  }

  raw(vars?: Vars): Operand {
    return this.run(vars).get()
  }

  value(vars?: Vars): Data {
    const result = this.run(vars)
    return result.isBoxed ? operandToHost(result.get()) : result.real
  }

  typed(vars?: Vars): TypedResult {
    return toTyped(this.raw(vars), operandText, new Budget(this.limits))
  }

  private run(vars: Vars | undefined): Instruction {
    const { plan, settings } = this
    // A host function may call this same formula, whose instructions still hold the values of the outer call.
    if (this.running) return new Formula(plan.source, settings).run(vars)
    checkVars(vars)
    const first = vars ?? settings.vars
    this.running = true
    this.vars = vars
    try {
      return run(
        plan,
        this,
        first === undefined || this.decimal || isProxy(first) ? undefined : first,
      )
    } finally {
      this.running = false
      this.vars = this.scope = undefined
    }
  }

  read(name: string): Operand {
    const { settings } = this
    const scope = (this.scope ??= new Scope(settings, this.vars))
    const given = scope.hostVariable(name)
    if (given !== undefined) return operandFromHost(given, `$${name}`, settings)
    return settings.missing === 'empty' ? null : scope.unknownVariable(name)
  }

  callable(name: string): Callable {
    const host = hostCallable(name, this.settings)
    if (host !== undefined) return host
    const known = Object.keys(this.settings.functions ?? {})
    const advice = MATH_METHODS.find(name)
      ? `; write [math]::${name}(...), as only calc has short calls`
      : suggestion(name, known)
    return fail(`there is no function '${name.slice(0, 40)}'${advice}`, 'not-allowed')
  }
}
