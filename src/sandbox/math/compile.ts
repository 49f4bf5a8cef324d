import { fail } from '../../dotnet/failure.js'
import { fromHostNumber } from '../../dotnet/numbers/host.js'
import type { Operand } from '../../dotnet/numbers/types.js'
import { Budget } from '../budget.js'
import { toTyped, type Data, type TypedResult } from '../host-values.js'
import type { Settings, Vars } from '../options.js'
import { suggestion } from '../permits.js'
import { isProxy, ownValue } from '../plain-data.js'
import type { PowerShellProgram } from '../program.js'
import { checkVars, findVariable, unknownVariable } from '../scope.js'
import { checkCharacters } from './characters.js'
import type { Dialect } from './dialect.js'
import { hostCallable, operandFromHost, operandText, operandToHost } from './host.js'
import { MATH_METHODS } from './members.js'
import { parseFormula } from './parser.js'
import { run, type Callable, type Plan } from './plan.js'

/** A formula in the math profile. */
export class Formula implements PowerShellProgram, Dialect {
  readonly decimal: boolean
  readonly limits: Settings['limits']
  readonly extras = undefined
  private readonly plan: Plan
  private callsHost = false

  constructor(
    source: string,
    private readonly settings: Settings,
  ) {
    this.decimal = settings.decimal
    this.limits = settings.limits
    checkCharacters(source, 0, this)
    this.plan = parseFormula(source, 0, this)
  }

  callable(name: string): Callable {
    this.callsHost = true
    const known = Object.keys(this.settings.functions ?? {})
    const advice = MATH_METHODS.find(name) ? `; write [math]::${name}(...), as only calc has short calls` : suggestion(name, known)
    return hostCallable(name, this.settings) ?? fail(`there is no function '${name.slice(0, 40)}'${advice}`, 'not-allowed')
  }

  raw(vars?: Vars): Operand {
    checkVars(vars)
    const { plan } = this
    // A host function may call this same formula, which must then not write to the cells in use.
    return run(plan, this.callsHost ? [...plan.cells] : plan.cells, readVariable, new Variables(vars, this.settings))
  }

  value(vars?: Vars): Data {
    return operandToHost(this.raw(vars))
  }

  typed(vars?: Vars): TypedResult {
    return toTyped(this.raw(vars), operandText, new Budget(this.limits))
  }
}

class Variables {
  /** The object that is searched first, once it is known to be no proxy. */
  first: Vars | undefined = undefined

  constructor(
    readonly vars: Vars | undefined,
    readonly settings: Settings,
  ) {}
}

function readVariable(name: string, from: Variables): Operand {
  const { vars, settings } = from
  if (from.first === undefined) {
    const first = vars ?? settings.vars
    if (first !== undefined && !isProxy(first)) from.first = first
  }
  const exact = from.first && ownValue(from.first, name)
  if (typeof exact === 'number') return fromHostNumber(exact, settings.decimal)
  const given = findVariable(name, vars, settings)
  if (given !== undefined) return operandFromHost(given, `$${name}`, settings)
  return settings.missing === 'empty' ? null : unknownVariable(name, vars, settings)
}
