// The .NET classes in which commands and methods give their results. Each answers as an object of a session does.
import { fail } from './failure.js'
import type { Host } from './hosted.js'
import type { Meter } from './meter.js'
import { ArrayValue, Dictionary, type Value } from './value.js'

const METHODS = /^(?:GetType|GetHashCode|Equals|ToString|Deconstruct|[gs]et_\w+)$/i
const LIST_MEMBERS =
  /^(?:Add|Capacity|Clear|Contains|CopyTo|GetEnumerator|IndexOf|Insert|Is(?:FixedSize|ReadOnly|Synchronized)|Item|Remove(?:At)?|SyncRoot)$/i

/** With its host, a result takes about as much room as this many items of a list. */
const ITEMS_PER_RESULT = 32

class ResultHost implements Host {
  constructor(
    private readonly self: ArrayValue | Dictionary,
    readonly className: string,
    readonly text: () => string,
  ) {}

  get isList(): boolean {
    return this.self instanceof ArrayValue
  }

  property(name: string): undefined {
    if (METHODS.test(name) || (this.isList && LIST_MEMBERS.test(name)))
      fail(`${this.className}.${name.slice(0, 60)} is not allowed as a property`, 'not-allowed')
  }

  element(): undefined {}

  equals(other: Value): boolean {
    return other === this.self
  }

  compare(): never {
    return fail(`a ${this.className} has no order, so it cannot be compared`)
  }
}

/** What `.Where()` gives, and a group's `Group` and `Values`. */
export class ResultList extends ArrayValue {
  readonly host: Host

  constructor(
    items: readonly Value[],
    meter: Meter,
    fullName = collectionName('System.Management.Automation.PSObject'),
  ) {
    meter.allocateItems(ITEMS_PER_RESULT)
    super(items)
    this.host = new ResultHost(this, /([\w`]+)(?:\[.*)?$/.exec(fullName)![1], () => fullName)
  }

  override get type(): string {
    return this.host.className
  }
}

export function collectionName(itemType: string): string {
  return `System.Collections.ObjectModel.Collection\`1[${itemType}]`
}

/** A group, a measurement, or an entry of a hashtable. */
export class ResultObject extends Dictionary {
  readonly host: Host

  constructor(
    className: string,
    properties: Readonly<Record<string, Value>>,
    meter: Meter,
    text = () => `Microsoft.PowerShell.Commands.${className}`,
  ) {
    meter.allocateItems(ITEMS_PER_RESULT * 3)
    super('PSCustomObject')
    this.host = new ResultHost(this, className, text)
    for (const [name, value] of Object.entries(properties)) this.add(name, value)
  }

  override get className(): string {
    return this.host.className
  }
}

/** A Hashtable in whose keys case counts. */
export class CaseSensitiveTable extends Dictionary {
  constructor(private readonly name: 'Hashtable' | 'OrderedHashtable') {
    super('Hashtable')
  }

  override get className(): string {
    return this.name
  }

  protected override slotOf(key: Value): unknown {
    return typeof key === 'string' ? `:${key}` : super.slotOf(key)
  }
}

export function isResult(value: Value): boolean {
  return value instanceof ResultList || value instanceof ResultObject
}
