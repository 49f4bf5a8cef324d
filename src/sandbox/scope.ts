import { fail } from '../dotnet/failure.js'
import type { Value } from '../dotnet/value.js'
import { Budget } from './budget.js'
import { fromHost } from './host-values.js'
import { OptionError, type HostFunction, type Settings, type Vars } from './options.js'
import { suggestion } from './permits.js'
import { Properties } from './plain-data.js'
import { Session } from './session.js'

/** One evaluation: what it may read, and what it has spent. */
export class Scope {
  readonly budget: Budget
  private sources: Properties[] | undefined
  private environment: Properties | undefined
  /** By the host's own value, so that `$user` and `$USER` are one object. */
  private converted: Map<unknown, Value> | undefined

  /** `vars` are those of this call. They hide the ones in the options. */
  constructor(
    readonly settings: Settings,
    private readonly vars?: Vars,
  ) {
    this.budget = new Budget(settings.limits)
    checkVars(vars)
  }

  get session(): Session | undefined {
    return Session.is(this.settings.vars) ? this.settings.vars : undefined
  }

  /** A variable as the host gave it, for `readData`. Undefined when there is none. */
  hostVariable(name: string, scope: string | null = null): unknown {
    if (this.session) return this.session.variable(name, scope)
    for (const source of this.variableSources()) {
      const given = source.get(name, this.settings.lang === 'powershell')
      if (given !== undefined) return given
    }
    return undefined
  }

  /** A PowerShell variable, converted once. Undefined when there is none. */
  variable(name: string, scope: string | null = null): Value | undefined {
    const given = this.hostVariable(name, scope)
    if (given === undefined) return undefined
    if (typeof given !== 'object') return fromHost(given, this.budget, this.settings.decimal)
    const converted = (this.converted ??= new Map<unknown, Value>())
    if (!converted.has(given))
      converted.set(given, fromHost(given, this.budget, this.settings.decimal))
    return converted.get(given)
  }

  /** Undefined when it is not set, or may not be read. */
  environmentVariable(name: string): string | undefined {
    if (this.session) return this.session.environmentVariable(name)
    const value = (this.environment ??= new Properties(this.settings.env ?? {})).get(name, true)
    if (value === undefined || typeof value === 'string') return value
    throw new OptionError(`the option env.${name} must be a string`)
  }

  variableNames(): string[] {
    return this.variableSources().flatMap(source => source.keys())
  }

  unknownVariable(name: string): never {
    if (this.session) fail(this.session.whyMissing(name), 'unknown-name')
    const known = this.variableNames()
    if (known.includes(name))
      fail(`the variable '${name}' has no value: it is undefined or a getter`, 'unknown-name')
    return fail(
      `there is no variable '${name.slice(0, 80)}'${suggestion(name, known)}`,
      'unknown-name',
    )
  }

  private variableSources(): Properties[] {
    return (this.sources ??= [this.vars, this.settings.vars]
      .filter(vars => vars !== undefined)
      .map(vars => new Properties(vars)))
  }
}

export function checkVars(vars: unknown): void {
  if (vars !== undefined && (typeof vars !== 'object' || vars === null))
    throw new OptionError('the variables must be an object')
}

export function findFunction(
  name: string,
  { functions, lang }: Settings,
): HostFunction | undefined {
  return (
    functions &&
    (new Properties(functions).get(name, lang === 'powershell') as HostFunction | undefined)
  )
}

/** Calls with no `this`. What the function throws becomes a Failure that carries only its message. */
export function callHost(name: string, host: HostFunction, args: readonly unknown[]): unknown {
  try {
    return Reflect.apply(host, undefined, args)
  } catch (error) {
    return fail(`${name} failed${error instanceof Error ? `: ${error.message}` : ''}`)
  }
}
