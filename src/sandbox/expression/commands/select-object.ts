import { dictionaryOf, itemsOf } from '../../../dotnet/collections.js'
import { reserve } from '../../../dotnet/context.js'
import { INTRINSIC_MEMBERS, toInt } from '../../../dotnet/convert.js'
import { fail } from '../../../dotnet/failure.js'
import { matchesWildcard } from '../../../dotnet/regex/wildcard.js'
import { toText } from '../../../dotnet/text.js'
import type { Dictionary, Entry, Value } from '../../../dotnet/value.js'
import { hasWildcard, namesLike, selected, type Selector } from '../extended/properties.js'
import { propertyName } from '../members/instance.js'
import type { Runtime } from '../runtime.js'
import type { Arguments } from './arguments.js'
import { SWITCH, VALUE, type Filter, type Stage } from './cmdlet.js'
import { groupRows, newRow, rowOrder, type Row } from './ordering.js'

type Take = (item: Value) => void

const STEPS_PER_OBJECT = 10
/** An empty object takes about as much room as this many items of a list. */
const ITEMS_PER_OBJECT = 24

/** `-Index` and `-SkipIndex`. */
function byPlace(args: Arguments, take: Take, runtime: Runtime): Stage {
  const skips = args.has('SkipIndex')
  const given = itemsOf(args.values.get(skips ? 'SkipIndex' : 'Index'))
  reserve(given.length * 4, runtime.budget)
  const places = new Set(given.map(place => (place === null ? -1 : toInt(place, runtime))))
  if ([...places].some(place => place < 0)) fail('an index must be 0 or more')
  let place = 0
  return {
    process(item) {
      if (places.delete(place++) !== skips) take(item)
      return !skips && places.size === 0 && !args.isSet('Wait') ? 'enough' : undefined
    },
  }
}

/** `-First`, `-Last`, `-Skip` and `-SkipLast`. With `-Last` alone, `-Skip` counts from the end. */
function byCount(args: Arguments, take: Take): Stage {
  const [first, last, skip = 0, skipLast] = ['First', 'Last', 'Skip', 'SkipLast'].map(name =>
    args.count(name),
  )
  const skipsEnd = Boolean(last) && !first
  const leading = first ?? (last === undefined ? Infinity : 0)
  const held: Value[] = []
  let seen = 0
  return {
    process(item) {
      const place = seen++ - (skipsEnd ? 0 : skip)
      if (place < 0) return undefined
      if (skipLast) {
        if (held.push(item) > skipLast) take(held[place - skipLast])
      } else if (place < leading) take(item)
      else if (last) held.push(item)
      return first && !last && place + 1 === first && !args.isSet('Wait') ? 'enough' : undefined
    },
    end() {
      const end = Math.max(0, held.length - (skipsEnd ? skip : 0))
      if (last) for (const item of held.slice(Math.max(0, end - last), end)) take(item)
    },
  }
}

function entriesFor(
  item: Value,
  selector: Selector,
  isExcluded: (name: string) => boolean,
  runtime: Runtime,
): Entry[] {
  const { source, label } = selector
  if (typeof source !== 'string') {
    const key = label || source.text || fail('an empty block needs a Name')
    return isExcluded(source.text)
      ? []
      : [{ key, value: selected(item, selector, runtime) ?? null }]
  }
  if (!hasWildcard(source, runtime)) {
    if (isExcluded(source)) return []
    const value = selected(item, selector, runtime)
    return [
      {
        key: label || (value === undefined ? source : propertyName(item, source)),
        value: value ?? null,
      },
    ]
  }
  return namesLike(item, source, runtime)
    .filter(name => !isExcluded(name))
    .map(name => ({ key: label || name, value: (item as Dictionary).get(name) ?? null }))
}

/** What becomes of each item that is chosen. An object that is made here comes with its properties. */
function shaping(
  args: Arguments,
  emit: (item: Value, made?: readonly Entry[]) => void,
  runtime: Runtime,
): Take {
  const { budget } = runtime
  const expanded = args.text('ExpandProperty')
  const given = itemsOf(args.values.get('ExcludeProperty'))
  reserve(given.length, budget)
  const excluded = given.map(name => toText(name, runtime))
  const selectors = args.selectors?.length
    ? args.selectors
    : args.has('ExcludeProperty')
      ? [{ source: '*' }]
      : undefined
  if (expanded) {
    if (selectors)
      fail(
        '-ExpandProperty with other properties would change the values, which is not allowed',
        'not-allowed',
      )
    return item => {
      const value = selected(item, { source: expanded }, runtime)
      if (value === undefined) fail(`an item has no property '${expanded.slice(0, 80)}'`)
      budget.step(itemsOf(value).length)
      for (const each of itemsOf(value)) if (each !== null) emit(each)
    }
  }
  if (!selectors) return emit
  const isExcluded = (name: string) =>
    excluded.some(pattern => matchesWildcard(name, pattern, true, budget))
  return item => {
    budget.step(STEPS_PER_OBJECT + selectors.length)
    budget.allocateItems(ITEMS_PER_OBJECT)
    const entries = selectors.flatMap(selector => entriesFor(item, selector, isExcluded, runtime))
    const object = dictionaryOf('PSCustomObject', entries, budget)
    const reserved = INTRINSIC_MEMBERS.find(name => object.get(name) !== undefined)
    if (reserved) fail(`a property cannot be called '${reserved}'`)
    emit(object, entries)
  }
}

export const SELECT_OBJECT: Filter = {
  doc: 'Also `select`. `-Property`, `-ExcludeProperty`, `-ExpandProperty`, `-First`, `-Last`, `-Skip`, `-SkipLast`, `-Index`, `-SkipIndex`, `-Unique`, `-CaseInsensitive`, `-Wait`.',
  aliases: ['select'],
  parameters: {
    Property: { kind: 'properties', position: 'next', keys: ['Expression', 'Name', 'Label'] },
    ExcludeProperty: { kind: 'text' },
    ExpandProperty: { kind: 'text' },
    First: VALUE,
    Last: VALUE,
    Skip: VALUE,
    SkipLast: VALUE,
    Index: VALUE,
    SkipIndex: VALUE,
    Unique: SWITCH,
    CaseInsensitive: SWITCH,
    Wait: SWITCH,
    InputObject: VALUE,
  },
  leftOut: [],
  inputs: ['InputObject'],
  start(args, next, runtime) {
    args.exclusive(['Index'], ['SkipIndex'], ['SkipLast'], ['First', 'Last'])
    args.exclusive(['Index', 'SkipIndex'], ['Skip', 'ExpandProperty', 'ExcludeProperty'])
    args.exclusive(['Wait'], ['SkipLast', 'SkipIndex'])
    const isByPlace = args.has('Index') || args.has('SkipIndex')
    if (isByPlace && args.selectors) fail('give either -Property or an index')
    const rows: Row[] = []
    let names: string | undefined

    function keep(item: Value, made?: readonly Entry[]): void {
      const own = made
        ?.map(({ key }) => key as string)
        .join('\0')
        .toLowerCase()
      if ((names ??= own) !== own)
        fail('-Unique is allowed only for objects with the same properties', 'not-allowed')
      rows.push(newRow(item, made?.map(({ value }) => value) ?? [item], rows.length, runtime))
    }

    const take = shaping(args, args.isSet('Unique') ? keep : item => next.push(item), runtime)
    const chooser = isByPlace ? byPlace(args, take, runtime) : byCount(args, take)
    return {
      process: item => (item === null ? undefined : chooser.process(item)),
      end() {
        chooser.end?.()
        const order = rowOrder(args.isSet('CaseInsensitive'), runtime)
        for (const [{ item }] of groupRows(rows, (kept, row) => -order(row, kept), false))
          next.push(item)
      },
    }
  },
}
