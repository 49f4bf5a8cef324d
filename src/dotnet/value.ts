// The values of the sandbox. Null, Boolean, String, Int32 and most Doubles are JavaScript primitives, so everyday
// arithmetic allocates nothing. Every other value knows its own .NET type, and only a dictionary can change.

/** A bare `number` is an Int32 when `isInt32` says so, and otherwise a Double. Make them with `int32` and `double`. */
export type Numeric = number | WholeDouble | Single | Integer | Decimal

export type Value =
  | null
  | boolean
  | string
  | Numeric
  | Char
  | EnumValue
  | ArrayValue
  | Dictionary
  | DateTime
  | TimeSpan
  | Version

export type IntegerType =
  'SByte' | 'Byte' | 'Int16' | 'UInt16' | 'Int32' | 'UInt32' | 'Int64' | 'UInt64' | 'BigInteger'
export type NumberType = IntegerType | 'Single' | 'Double' | 'Decimal'

/** A Double that would pass for an Int32 if it were bare: 2.0, or -0. */
export class WholeDouble {
  readonly type = 'Double'
  constructor(readonly value: number) {}
}

export class Single {
  readonly type = 'Single'
  /** `value` has been through Math.fround. */
  constructor(readonly value: number) {}
}

/** Every whole-number type but Int32. */
export class Integer {
  constructor(
    readonly type: Exclude<IntegerType, 'Int32'>,
    readonly value: bigint,
  ) {}
}

/** `units / 10 ** scale`, where |units| < 2 ** 96 and scale is 0 to 28. The scale shows: 1.50 is not written as 1.5. */
export class Decimal {
  readonly type = 'Decimal'
  constructor(
    readonly units: bigint,
    readonly scale: number,
    /** A zero has a sign too. It is never written, but a conversion to Double keeps it. */
    readonly negative: boolean = units < 0n,
  ) {}
}

export class Char {
  readonly type = 'Char'
  /** `text` is one UTF-16 unit. */
  constructor(readonly text: string) {}
}

/** A member of an enum, such as DayOfWeek's Monday, 1. */
export class EnumValue {
  constructor(
    readonly type: string,
    readonly name: string,
    readonly value: number,
    /** Only for an enum of the caller's, whose other members the sandbox does not know. */
    readonly enumeration?: Enumeration,
  ) {}
}

export interface Enumeration {
  /** As PowerShell converts text to the enum. Undefined where that fails. */
  parse(text: string): number | undefined
  member(value: number): EnumValue
}

export class ArrayValue {
  constructor(
    readonly items: readonly Value[],
    /** The short name: `Int32` for an Int32[]. */
    readonly elementType: string = 'Object',
  ) {}

  get type(): string {
    return `${this.elementType}[]`
  }

  /** With `at`, for what needs only one item or none: a list that a session holds can answer without fetching them all. */
  get count(): number {
    return this.items.length
  }

  at(place: number): Value | undefined {
    return this.items.at(place)
  }
}

export type DictionaryType = 'Hashtable' | 'OrderedDictionary' | 'PSCustomObject'

export interface Entry {
  readonly key: Value
  readonly value: Value
}

/** `@{}`, `[ordered]` and `[pscustomobject]`. Entries keep their order, and text keys ignore case. */
export class Dictionary {
  private readonly slots = new Map<unknown, Entry>()
  /** The budget of the evaluation that made it, which alone may change it. The host's data has none. */
  maker: object | undefined
  /** How often it has been changed since it was made. */
  changes = 0

  constructor(
    readonly type: DictionaryType,
    /** A [pscustomobject] cannot be indexed by key, unless it came from the host's variables. */
    readonly indexable: boolean = type !== 'PSCustomObject',
  ) {}

  /** The short name of its .NET class. */
  get className(): string {
    return this.type
  }

  get size(): number {
    return this.slots.size
  }

  get(key: Value): Value | undefined {
    return this.slots.get(this.slotOf(key))?.value
  }

  /** Only for whoever is building the dictionary. Returns false, and changes nothing, when the key is taken. */
  add(key: Value, value: Value): boolean {
    const slot = this.slotOf(key)
    if (this.slots.has(slot)) return false
    this.slots.set(slot, { key, value })
    return true
  }

  /** Only an [ordered] dictionary takes the key's new spelling. */
  set(key: Value, value: Value): void {
    const slot = this.slotOf(key)
    const kept = this.type === 'OrderedDictionary' ? undefined : this.slots.get(slot)?.key
    this.slots.set(slot, { key: kept ?? key, value })
    this.changes++
  }

  /** The key as it was first written. */
  spelling(key: string): string | undefined {
    return this.slots.get(this.slotOf(key))?.key as string | undefined
  }

  entries(): Entry[] {
    return [...this.slots.values()]
  }

  protected slotOf(key: Value): unknown {
    return slotOf(key)
  }
}

/** Keys of different types never meet (1, 1l and '1' are three keys), and arrays and dictionaries are keys by identity. */
function slotOf(key: Value): unknown {
  if (typeof key === 'string') return `:${key.toLowerCase()}`
  if (
    typeof key !== 'object' ||
    key === null ||
    key instanceof ArrayValue ||
    key instanceof Dictionary
  )
    return key
  return Object.values(key).join()
}

export type DateTimeKind = 'Unspecified' | 'Utc' | 'Local'

export class DateTime {
  readonly type = 'DateTime'
  /** `ticks` counts 100 ns from 0001-01-01 00:00, on the clock that `kind` names. */
  constructor(
    readonly ticks: bigint,
    readonly kind: DateTimeKind = 'Unspecified',
    /** A local time that the clocks show twice, on its first showing. Arithmetic keeps the mark, as in .NET. */
    readonly isFirstOfTwo: boolean = false,
  ) {}
}

export class TimeSpan {
  readonly type = 'TimeSpan'
  constructor(readonly ticks: bigint) {}
}

export class Version {
  readonly type = 'Version'
  /** A part that was not given is -1. */
  constructor(
    readonly major: number,
    readonly minor: number,
    readonly build: number = -1,
    readonly revision: number = -1,
  ) {}
}

export function isInt32(value: Value): value is number {
  return typeof value === 'number' && (value | 0) === value
}

/** For a whole number that is known to fit. It turns -0 into 0. */
export function int32(value: number): number {
  return value | 0
}

export function double(value: number): number | WholeDouble {
  return (value | 0) === value ? new WholeDouble(value) : value
}

/** For a value that is known to fit the type. */
export function integer(type: IntegerType, value: bigint): number | Integer {
  return type === 'Int32' ? Number(value) : new Integer(type, value)
}

export function isNumeric(value: Value): value is Numeric {
  return (
    typeof value === 'number' ||
    value instanceof WholeDouble ||
    value instanceof Integer ||
    value instanceof Decimal ||
    value instanceof Single
  )
}

export function numberType(value: Numeric): NumberType {
  if (typeof value !== 'number') return value.type
  return (value | 0) === value ? 'Int32' : 'Double'
}

/** The short name of the .NET type, or null for $null. */
export function typeName(value: Value): string | null {
  if (value instanceof Dictionary) return value.className
  if (typeof value === 'object') return value === null ? null : value.type
  if (typeof value === 'number') return numberType(value)
  return typeof value === 'string' ? 'String' : 'Boolean'
}
