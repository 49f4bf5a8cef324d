// Failing safe: what code that is not followed may have done.
import { isSuspectHole, signaturesOf } from '../flow/text.js'
import { unconstrained } from '../flow/transform.js'
import { ITEMS, keysOf, listsOf, reachable, REST, taintIn } from './heap.js'
import { join, list } from './join.js'
import type { Store } from './store.js'
import { dataTexts, NOTHING, ofKind, opaque, type Cell, type Value } from './value.js'

/** What unseen code can make of these values: their text, with no escape or check left. */
export function derivedFrom(store: Store, values: readonly Value[]): Value {
  const taint = taintIn(store, values.flat())
  return taint ? opaque(unconstrained(taint)) : NOTHING
}

/** The same, where the code only may pass them on. A folder that it is handed is a place to work in, and no such text. */
export function spilledFrom(store: Store, values: readonly Value[]): Value {
  const texts = dataTexts(derivedFrom(store, values)).filter(text =>
    text.some(piece => isSuspectHole(piece) && piece.origin.kind !== 'folder'),
  )
  return texts.length > 0 ? opaque(texts) : NOTHING
}

/** Any member and any element of what can be reached from `objects` may now be `added`. */
export function mixInto(store: Store, objects: Value, added: Value): void {
  if (added.length === 0) return
  const kinds = dataTexts(added).flatMap(signaturesOf)
  const isText = added.every(({ kind }) => kind === 'data')
  // More of the same kind would show nothing, and make every later step dearer.
  const lacks = (value: Value): boolean => {
    const held = isText && kinds.length > 0 ? dataTexts(value).flatMap(signaturesOf) : []
    return held.length === 0 || kinds.some(kind => !held.includes(kind))
  }
  for (const owner of ofKind(reachable(store, objects), 'object')) {
    if (owner.isArray) {
      const lists = listsOf(store, owner)
      if (lists.every(({ items, exact }) => !exact && items.length > 0 && !items.some(lacks)))
        continue
      const mixed = lists.map(({ items }) =>
        list([...items.map(item => (lacks(item) ? join(item, added) : item)), added], false),
      )
      store.set(owner, ITEMS, mixed)
    } else {
      for (const key of [...keysOf(store, owner), REST]) {
        const cell = store.cell(owner, key)
        if (lacks(store.latest(store.read(cell)))) store.add(cell, added)
      }
    }
  }
}

/** The cell may now hold `added`, and so may anything that it leads to. */
export function mixIntoCell(store: Store, cell: Cell, added: Value): void {
  if (cell.key === ITEMS) return mixInto(store, [cell.owner], added)
  mixInto(store, store.read(cell), added)
  store.add(cell, added)
}

/** A call that is not modelled may put each of its arguments into each of the others. */
export function mixArguments(store: Store, values: readonly Value[]): void {
  values.forEach((value, index) => {
    if (!value.some(({ kind }) => kind === 'object')) return
    mixInto(store, value, spilledFrom(store, values.toSpliced(index, 1)))
  })
}
