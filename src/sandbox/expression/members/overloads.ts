// PowerShell converts arguments to suit whichever .NET overload fits best. Each method here lists the calls whose
// outcome is known, in order, and any other call is refused.
import type { Context } from '../../../dotnet/context.js'
import { describe, toChar, toEnum, toInt, toNumber, wholeValue } from '../../../dotnet/convert.js'
import type { EnumType } from '../../../dotnet/enums.js'
import { fail } from '../../../dotnet/failure.js'
import { toDouble } from '../../../dotnet/numbers/cast.js'
import { toText } from '../../../dotnet/text.js'
import { Char, EnumValue, type Value } from '../../../dotnet/value.js'
import { EXPRESSIONS } from '../../options.js'
import { Permits, type Permit } from '../../permits.js'

/** Converts an argument, or gives undefined when the overload is not for it. */
export type Parameter<Type> = (value: Value, context: Context) => Type | undefined

/** Gives undefined when it is not for these arguments. */
export type Overload<Self> = (
  self: Self,
  args: readonly Value[],
  context: Context,
) => Value | undefined

export interface Method<Self> extends Permit {
  readonly overloads: readonly Overload<Self>[]
}

export interface Property<Self> extends Permit {
  read(self: Self, context: Context): Value
}

type Converted<Parameters> = {
  [Place in keyof Parameters]: Parameters[Place] extends Parameter<infer Type> ? Type : never
}

export function overload<Self, const Parameters extends readonly Parameter<unknown>[]>(
  parameters: Parameters,
  run: (self: Self, args: Converted<Parameters>, context: Context) => Value | undefined,
): Overload<Self> {
  return (self, args, context) => {
    if (args.length !== parameters.length) return undefined
    const converted: unknown[] = []
    for (const parameter of parameters) {
      const value = parameter(args[converted.length], context)
      if (value === undefined) return undefined
      converted.push(value)
    }
    return run(self, converted as Converted<Parameters>, context)
  }
}

export function method<Self>(doc: string, ...overloads: Overload<Self>[]): Method<Self> {
  return { doc, overloads }
}

export function property<Self>(doc: string, read: Property<Self>['read']): Property<Self> {
  return { doc, read }
}

export function invoke<Self>(
  name: string,
  { overloads }: Method<Self>,
  self: Self,
  args: readonly Value[],
  context: Context,
): Value {
  for (const candidate of overloads) {
    const result = candidate(self, args, context)
    if (result !== undefined) return result
  }
  const types = args.slice(0, 8).map(describe).join(', ')
  return fail(
    `${name} cannot be called with (${types}); check the arguments, or cast them`,
    'not-allowed',
  )
}

export function permits<Entry extends Permit>(
  title: string,
  noun: string,
  entries: Record<string, Entry>,
  profiles = EXPRESSIONS,
): Permits<Entry> {
  return new Permits({ title, noun, lang: 'powershell', profiles }, entries)
}

export const ANY: Parameter<Value> = value => value
export const NULL: Parameter<null> = value => (value === null ? null : undefined)
export const STRING: Parameter<string> = value => (typeof value === 'string' ? value : undefined)
export const BOOLEAN: Parameter<boolean> = value => (typeof value === 'boolean' ? value : undefined)

/** Where nothing but a string will do, anything is converted to one. So too for the next three. */
export const AS_TEXT: Parameter<string> = toText
export const AS_INT: Parameter<number> = toInt
export const AS_CHAR: Parameter<string> = value => toChar(value).text
export const AS_DOUBLE: Parameter<number> = (value, context) =>
  toDouble(toNumber(value, 'Double', context))

/** Given the choice of a Char or a String, PowerShell takes a whole number for a character code, and $null for NUL. */
export const CHAR: Parameter<string> = value =>
  value === null || value instanceof Char || wholeValue(value) !== undefined
    ? toChar(value).text
    : undefined

/** A member written as such: `[StringComparison]::Ordinal`. */
export function member(type: EnumType): Parameter<number> {
  return value => (value instanceof EnumValue && value.type === type ? value.value : undefined)
}

/** A member, or where no other overload competes, its name or number. */
export function asMember(type: EnumType): Parameter<number> {
  return (value, context) => toEnum(value, type, context).value
}
