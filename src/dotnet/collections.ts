import { reserve, scan } from './context.js'
import { fail } from './failure.js'
import type { Meter } from './meter.js'
import { ArrayValue, Dictionary, type DictionaryType, type Entry, type Value } from './value.js'

/** A value, or undefined where statements wrote nothing. That is $null to most operators and an empty list to the rest. */
export type Output = Value | undefined

/** A dictionary's Keys or Values: enumerated like an array, but not one. */
export class DictionaryView extends ArrayValue {
  private readonly changes: number

  constructor(
    readonly owner: Dictionary,
    readonly part: keyof Entry,
    itemOf = (entry: Entry) => entry[part],
  ) {
    super([])
    this.changes = owner.changes
    const items = owner.entries().map(itemOf)
    Object.defineProperty(this, 'items', { get: () => (this.isStale ? stale() : items) })
  }

  get isStale(): boolean {
    return this.owner.changes !== this.changes
  }

  override get type(): string {
    if (this.owner.type === 'OrderedDictionary') return 'OrderedDictionaryKeyValueCollection'
    return this.part === 'key' ? 'KeyCollection' : 'ValueCollection'
  }
}

/** .NET's would follow the change, or fail in the middle of a loop. */
export function stale(): never {
  return fail('this hashtable was changed while it was being listed; copy first: @($table.Keys)')
}

/** `$(if ($false) { 1 }), 2` has two items, but writes only one to a pipeline. */
class ArrayWithGaps extends ArrayValue {
  constructor(readonly outputs: readonly Output[]) {
    super(outputs.map(output => output ?? null))
  }
}

export function arrayOf(outputs: readonly Output[]): ArrayValue {
  return outputs.includes(undefined)
    ? new ArrayWithGaps(outputs)
    : new ArrayValue(outputs as Value[])
}

/** What an operator that takes a list sees. */
export function itemsOf(output: Output): readonly Value[] {
  if (output instanceof ArrayValue) return output.items
  return output === undefined ? [] : [output]
}

/** Takes what statements write: an array that collects it, or the next command of a pipeline. */
export interface Sink {
  push(item: Value): void
}

/** Writes to a pipeline, which unrolls one level of list. */
export function write(output: Output, pipeline: Sink, meter: Meter): void {
  const outputs = output instanceof ArrayWithGaps ? output.outputs : itemsOf(output)
  reserve(outputs.length, meter)
  for (const item of outputs) if (item !== undefined) pipeline.push(item)
  // The commands after it may have changed the dictionary.
  if (output instanceof DictionaryView && output.isStale) stale()
}

/** What a pipeline holds in the end: nothing, its only item, or an array. */
export function collected(pipeline: readonly Value[]): Output {
  return pipeline.length > 1 ? new ArrayValue(pipeline) : pipeline[0]
}

/** What `$( )` makes of one result. */
export function unrolled(output: Output, meter: Meter): Output {
  if (!(output instanceof ArrayValue)) return output
  const pipeline: Value[] = []
  write(output, pipeline, meter)
  return collected(pipeline)
}

export function lookUp(dictionary: Dictionary, key: Value, meter: Meter): Value | undefined {
  scan(typeof key === 'string' ? key.length : 0, meter)
  return dictionary.get(key)
}

/** An entry takes about as much room as this many items of a list. */
const ITEMS_PER_ENTRY = 4

export function addEntry(dictionary: Dictionary, key: Value, value: Value, meter: Meter): void {
  if (key === null) fail('a key cannot be $null')
  const length = typeof key === 'string' ? key.length : 0
  scan(length, meter)
  meter.allocate(length)
  meter.allocateItems(ITEMS_PER_ENTRY)
  if (!dictionary.add(key, value)) fail('a key stands twice, and keys ignore case')
}

export function dictionaryOf(
  type: DictionaryType,
  entries: Iterable<Entry>,
  meter: Meter,
): Dictionary {
  const dictionary = new Dictionary(type)
  dictionary.maker = meter
  for (const { key, value } of entries) addEntry(dictionary, key, value, meter)
  return dictionary
}

export function isCustomObject(value: Value): value is Dictionary & { type: 'PSCustomObject' } {
  return value instanceof Dictionary && value.type === 'PSCustomObject'
}

/** A Hashtable or an OrderedDictionary. */
export function isTable(
  value: Value,
): value is Dictionary & { type: 'Hashtable' | 'OrderedDictionary' } {
  return value instanceof Dictionary && value.type !== 'PSCustomObject'
}
