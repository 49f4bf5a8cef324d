import { fail } from '../dotnet/failure.js'
import type { Value } from '../dotnet/value.js'
import { Budget } from './budget.js'
import { fromHost } from './host-values.js'
import { OptionError, type HostFunction, type Settings, type Vars } from './options.js'
import { suggestion } from './permits.js'
import { ownValue, ownValueIgnoringCase, refuseProxy } from './plain-data.js'

/** One evaluation: what it may read, and what it has spent. */
export class Scope {
  readonly budget: Budget
  private converted: Map<string, Value> | undefined

  /** `vars` are those of this call. They hide the ones in the options. */
  constructor(
    readonly settings: Settings,
    private readonly vars?: Vars,
  ) {
    this.budget = new Budget(settings.limits)
    checkVars(vars)
  }

  /** A variable as the host gave it, for `readData`. Undefined when there is none. */
  hostVariable(name: string): unknown {
    return findVariable(name, this.vars, this.settings)
  }

  /** A PowerShell variable, converted once. Undefined when there is none. */
  variable(name: string): Value | undefined {
    const known = this.converted?.get(name)
    if (known !== undefined) return known
    const given = this.hostVariable(name)
    if (given === undefined) return undefined
    const value = fromHost(given, this.budget, this.settings.decimal)
    ;(this.converted ??= new Map()).set(name, value)
    return value
  }

  /** Undefined when it is not set, or may not be read. */
  environmentVariable(name: string): string | undefined {
    const value = find(this.settings.env, name, true)
    if (value === undefined || typeof value === 'string') return value
    throw new OptionError(`the option env.${name} must be a string`)
  }

  unknownVariable(name: string): never {
    return unknownVariable(name, this.vars, this.settings)
  }
}

export function checkVars(vars: unknown): void {
  if (vars !== undefined && (typeof vars !== 'object' || vars === null)) throw new OptionError('the variables must be an object')
}

export function findVariable(name: string, vars: Vars | undefined, settings: Settings): unknown {
  const ignoreCase = settings.lang === 'powershell'
  const given = find(vars, name, ignoreCase)
  return given === undefined ? find(settings.vars, name, ignoreCase) : given
}

export function unknownVariable(name: string, vars: Vars | undefined, settings: Settings): never {
  const known = [...Object.keys(vars ?? {}), ...Object.keys(settings.vars ?? {})]
  if (known.includes(name)) fail(`the variable '${name}' has no value: it is undefined or a getter`, 'unknown-name')
  return fail(`there is no variable '${name}'${suggestion(name, known)}`, 'unknown-name')
}

export function findFunction(name: string, settings: Settings): HostFunction | undefined {
  return find(settings.functions, name, settings.lang === 'powershell') as HostFunction | undefined
}

/** Calls with no `this`. What the function throws becomes a Failure that carries only its message. */
export function callHost(name: string, host: HostFunction, args: readonly unknown[]): unknown {
  try {
    return Reflect.apply(host, undefined, args)
  } catch (error) {
    return fail(`${name} failed${error instanceof Error ? `: ${error.message}` : ''}`)
  }
}

function find(object: object | undefined, name: string, ignoreCase: boolean): unknown {
  if (object === undefined) return undefined
  refuseProxy(object)
  return ignoreCase ? ownValueIgnoringCase(object, name) : ownValue(object, name)
}
