// What stands, in the sandbox, for a list, a dictionary or an object that the session holds. Each part is asked for when it is
// first read, so what the text does not read is never touched.
import type { Output } from '../dotnet/collections.js'
import { fail } from '../dotnet/failure.js'
import type { Host } from '../dotnet/hosted.js'
import {
  ArrayValue,
  Dictionary,
  isNumeric,
  type DictionaryType,
  type Entry,
  type Value,
} from '../dotnet/value.js'
import type { Message } from './message.js'

/** As powershell/Reach.ps1 sorts types. */
export type Kind =
  'Array' | 'List' | 'Collection' | DictionaryType | 'Dictionary' | 'Object' | 'Withheld'

export interface Owner {
  ask(question: Message): Message
  /** Undefined for the tag that says there is none. */
  read(tag: string): Value | undefined
  /** Undefined for a value that cannot be named to the session. */
  tagOf(value: Value): string | undefined
}

/** Each question about the items of a list covers this many times as many as the last. */
const GROWTH = 8

/** The items of one list. Text that reads a property of two of them is likely to read it of all. */
class Siblings {
  readonly handles: Handle[] = []
  private readonly reaches = new Map<string, number>()

  /** `first`, and those after it that are to be asked with it. */
  from(first: Handle, topic: string): Handle[] {
    const reach = this.reaches.get(topic) ?? 1
    this.reaches.set(topic, reach * GROWTH)
    return this.handles.slice(first.place, first.place + reach)
  }
}

export class Handle implements Host {
  place = 0
  private siblings: Siblings | undefined
  private answers: Map<string, string> | undefined

  constructor(
    private readonly owner: Owner,
    readonly id: string,
    readonly kind: Kind,
    readonly className: string,
  ) {}

  get isList(): boolean {
    return this.kind === 'List'
  }

  property(name: string): Value | undefined {
    return this.answer('property', name)
  }

  element(key: Value): Output {
    if (this.kind === 'Dictionary' || (this.isList && isNumeric(key))) return undefined
    return this.answer('element', this.named(key))
  }

  entry(key: Value): Value | undefined {
    const tag = this.owner.tagOf(key)
    return tag === undefined ? undefined : this.answer('entry', tag)
  }

  count(): number {
    return this.answer('count', '') as number
  }

  item(place: number): Value | undefined {
    return this.answer('item', String(place))
  }

  text(format?: string, culture?: string): string {
    return this.answer('text', culture === undefined ? '' : `${culture}:${format}`) as string
  }

  equals(other: Value): boolean {
    if (handleOf(other)?.kind === 'Withheld') return this.kind === 'Withheld' && withheld(this)
    if (handleOf(other) === this) return true
    const tag = this.kind === 'Object' ? this.owner.tagOf(other) : undefined
    return tag !== undefined && (this.answer('equals', tag) as boolean)
  }

  compare(other: Value): number {
    return this.answer('compare', this.named(other)) as number
  }

  /** A list's items, or a dictionary's keys and values in turn. */
  contents(): Value[] {
    if (this.kind === 'Withheld') withheld(this)
    const values = this.owner.ask(['contents', this.id]).map(tag => this.owner.read(tag) ?? null)
    const siblings = new Siblings()
    for (const value of values) {
      const handle = handleOf(value)
      if (!handle || handle.siblings || handle.kind === 'Withheld') continue
      handle.siblings = siblings
      handle.place = siblings.handles.push(handle) - 1
    }
    return values
  }

  private named(value: Value): string {
    return (
      this.owner.tagOf(value) ??
      fail(`a ${this.className} takes only a single value here`, 'not-allowed')
    )
  }

  private answer(question: string, argument: string): Value | undefined {
    if (this.kind === 'Withheld') withheld(this)
    const topic = `${question} ${argument}`
    if (!this.answers?.has(topic)) {
      const asked = this.siblings?.from(this, topic) ?? [this]
      const tags = this.owner.ask([question, argument, ...asked.map(({ id }) => id)])
      asked.forEach((handle, at) => (handle.answers ??= new Map()).set(topic, tags[at]))
    }
    return this.owner.read(this.answers!.get(topic)!)
  }
}

export function withheld({ className }: Handle): never {
  return fail(`this is a ${className}, which no text may read`, 'not-allowed')
}

/** Text that reads more items than this one by one is likely to read them all. */
const MOST_SINGLES = 8

class HeldList extends ArrayValue {
  readonly host: Host | undefined
  private all: Value[] | undefined
  private singles = 0

  constructor(
    readonly handle: Handle,
    elementType: string,
  ) {
    super([], elementType)
    this.host = handle.kind === 'Array' ? undefined : handle
    Object.defineProperty(this, 'items', { get: () => (this.all ??= handle.contents()) })
  }

  override get count(): number {
    return this.isPiecemeal ? this.handle.count() : this.items.length
  }

  override at(place: number): Value | undefined {
    if (!this.isPiecemeal || this.singles++ >= MOST_SINGLES) return this.items.at(place)
    const { count } = this
    if (place >= count || place < -count) return undefined
    return this.handle.item(place < 0 ? place + count : place)
  }

  private get isPiecemeal(): boolean {
    return this.all === undefined && this.handle.kind !== 'Collection'
  }

  override get type(): string {
    return this.host?.className ?? super.type
  }
}

class HeldDictionary extends Dictionary {
  readonly host: Host | undefined
  private all: Entry[] | undefined

  constructor(
    readonly handle: Handle,
    type: DictionaryType,
  ) {
    super(type)
    this.host = handle.kind === type ? undefined : handle
  }

  override get size(): number {
    return this.listed().length
  }

  override get(key: Value): Value | undefined {
    if (this.type !== 'PSCustomObject') return this.handle.entry(key)
    return typeof key === 'string' ? this.handle.property(key) : undefined
  }

  override entries(): Entry[] {
    return [...this.listed()]
  }

  private listed(): Entry[] {
    if (this.all) return this.all
    const parts = this.handle.contents()
    return (this.all = Array.from({ length: parts.length / 2 }, (_, at) => ({
      key: parts[2 * at],
      value: parts[2 * at + 1],
    })))
  }
}

export function standInFor(handle: Handle, elementType: string): Value {
  switch (handle.kind) {
    case 'Array':
    case 'List':
    case 'Collection':
      return new HeldList(handle, elementType)
    case 'Hashtable':
    case 'Dictionary':
      return new HeldDictionary(handle, 'Hashtable')
    case 'OrderedDictionary':
      return new HeldDictionary(handle, 'OrderedDictionary')
    default:
      return new HeldDictionary(handle, 'PSCustomObject')
  }
}

export function handleOf(value: Value): Handle | undefined {
  return value instanceof HeldList || value instanceof HeldDictionary ? value.handle : undefined
}
