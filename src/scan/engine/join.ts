// Where two paths meet, a value is either of what it was on each. No text and no object is dropped.
import { either, isMark } from '../flow/text.js'
import {
  data,
  dataTexts,
  isTainted,
  NOTHING,
  ofKind,
  rootOf,
  type Atom,
  type Data,
  type Fact,
  type Flag,
  type List,
  type Nullish,
  type Value,
} from './value.js'

const MAX_DATA = 8
const MAX_LISTS = 4
const MAX_ITEMS = 64

export function join(a: Value, b: Value): Value {
  if (a === b || b.length === 0) return a
  if (a.length === 0) return b
  let atoms: Atom[] | undefined
  for (const atom of b) {
    const current: Value = atoms ?? a
    if (current.includes(atom)) continue
    const index = current.findIndex(other => areAlike(other, atom))
    const added = index < 0 ? atom : fused(current[index], atom)
    if (index >= 0 && added === current[index]) continue
    atoms ??= a.slice()
    atoms[index < 0 ? atoms.length : index] = added
  }
  return !atoms ? a : atoms.length > MAX_LISTS ? shortened(atoms) : atoms
}

export function joinAll(values: Iterable<Value>): Value {
  let result = NOTHING
  for (const value of values) result = join(result, value)
  return result
}

/** Applies `change` to each thing that the value can be. */
export function eachOf<Each>(atoms: readonly Each[], change: (atom: Each) => Value): Value {
  return atoms.length === 1 ? change(atoms[0]) : joinAll(atoms.map(atom => change(atom)))
}

function areAlike(a: Atom, b: Atom): boolean {
  if (a.kind === 'data' && b.kind === 'data') {
    if (a.is !== b.is || a.name !== b.name || a.type !== b.type) return false
    // Data of unknown shape has members, so two stay apart unless they are one value.
    return (
      a.is !== 'anything' ||
      rootOf(a) === rootOf(b) ||
      (isInert(a) && isInert(b)) ||
      (isOnlyMarks(a) && isOnlyMarks(b))
    )
  }
  if (a.kind === 'flag' && b.kind === 'flag') return a.truth === b.truth && a.isAside === b.isAside
  if (a.kind === 'list' && b.kind === 'list') return a.items.length + b.items.length === 0
  if (a.kind === b.kind && 'shape' in a && a.shape !== undefined)
    return 'shape' in b && a.shape === b.shape
  return a.kind === 'nullish' && b.kind === 'nullish'
}

const isInert = (atom: Data): boolean => !rootOf(atom).cells && !isTainted(atom)

/** It stands for calls that have not been followed, and a run that needs more of it is made again. */
const isOnlyMarks = (atom: Data): boolean => atom.texts.every(isMark)

function fused(a: Atom, b: Atom): Atom {
  if (a.kind === 'data' && b.kind === 'data') {
    const texts = either(a.texts, b.texts)
    const isOneValue = rootOf(a) === rootOf(b)
    if (texts === a.texts && (isOneValue || !isTainted(a))) return a
    return data(a.is, texts, { name: a.name, type: a.type, of: isOneValue ? rootOf(a) : undefined })
  }
  const [first, second] = [a, b] as (Flag | Nullish)[]
  return first.facts?.length ? { ...first, facts: commonFacts(first.facts, second.facts) } : a
}

function commonFacts(first: readonly Fact[], second: readonly Fact[] = []): Fact[] {
  return first.flatMap(({ subject, narrow }) => {
    const other = second.find(fact => rootOf(fact.subject) === rootOf(subject))
    const narrowed = other && join(narrow(subject), other.narrow(other.subject))
    return narrowed ? [{ subject, narrow: () => narrowed }] : []
  })
}

function shortened(atoms: Value): Value {
  const [lists, all] = [ofKind(atoms, 'list'), ofKind(atoms, 'data')]
  if (lists.length <= MAX_LISTS && all.length <= MAX_DATA) return atoms
  return [
    ...atoms.filter(({ kind }) => kind !== 'list' && kind !== 'data'),
    ...(lists.length > MAX_LISTS ? [fusedLists(lists)] : lists),
    ...(all.length > MAX_DATA ? [data('anything', dataTexts(all))] : all),
  ]
}

/** One list with every item in order: the paths through a run of `if (...) add(...)` are too many. */
function fusedLists(lists: readonly List[]): List {
  const longestFirst = lists.toSorted((a, b) => b.items.length - a.items.length)
  return list([...new Set(longestFirst.flatMap(({ items }) => items))], false)
}

/** Order matters among the words of a command line, and not among these. */
const isUnordered = (item: Value): boolean =>
  item.some(atom => atom.kind === 'object' || (atom.kind === 'data' && isOnlyMarks(atom)))

export function list(items: readonly Value[], exact: boolean): List {
  if (!exact && items.length > MAX_LISTS && items.filter(isUnordered).length > 2) {
    const first = items.findIndex(isUnordered)
    const all = joinAll(items.filter(isUnordered))
    return list(
      items.flatMap((item, index) => (index === first ? [all] : isUnordered(item) ? [] : [item])),
      false,
    )
  }
  if (items.length <= MAX_ITEMS) return { kind: 'list', items, exact }
  const last = joinAll(items.slice(MAX_ITEMS - 1))
  return { kind: 'list', items: [...items.slice(0, MAX_ITEMS - 1), last], exact: false }
}
