// What the analysis knows of a value: a short list of the things that it can be.
import { asMemberNamed, inPlainVariable, isPlainVariable } from '../flow/guess.js'
import { asPart } from '../flow/hole.js'
import type { Step } from '../flow/site.js'
import {
  anyOf,
  constant,
  constantOf,
  faint,
  HARMLESS,
  isHole,
  isSuspect,
  mapHoles,
  traced,
  type Text,
  type Texts,
} from '../flow/text.js'
import { fragment } from '../flow/transform.js'

export type Value = readonly Atom[]

/** A host adds its own kinds by declaration merging. The engine takes those for truthy. */
export interface Atoms {
  data: Data
  flag: Flag
  nullish: Nullish
  absent: { readonly kind: 'absent' }
  unsure: { readonly kind: 'unsure' }
  object: Entity
  list: List
}

export type Atom = Atoms[keyof Atoms]

/** A string, a number, or anything whose shape is not known. */
export interface Data {
  readonly kind: 'data'
  readonly is: 'string' | 'number' | 'bytes' | 'anything'
  readonly texts: Texts
  /** What the host knows it to be: a .NET type, or the path to a package's function. */
  readonly name?: string
  /** A declared type, for the host's own use. */
  readonly type?: object
  /** The value that this is a view of. A check on any view of a value is a check on all. */
  readonly of?: Data
  /** Where it was found, if it is a member of other data. */
  readonly member?: { readonly owner: Data; readonly key: string }
  /** Of data that is no view: what was stored in its members, and what checks have shown. */
  cells?: Map<string, Cell>
  /** Of data that is no view: its members, each made when it is first read. */
  members?: Map<string, Data>
}

/** What must be so of `subject` where a condition has the value that carries this. */
export interface Fact {
  readonly subject: Data
  readonly narrow: (subject: Data) => Value
}

export interface Flag {
  readonly kind: 'flag'
  readonly truth: boolean
  /** It stands beside a value that is no Boolean, and says what that value means as a condition. */
  readonly isAside?: boolean
  readonly facts?: readonly Fact[]
}

export interface Nullish {
  readonly kind: 'nullish'
  readonly facts?: readonly Fact[]
}

/** Something with identity that can be changed in place: an object, an array or a scope. */
export interface Entity {
  readonly kind: 'object'
  readonly born: number
  /** What the host knows it to be. */
  readonly name: string
  /** Whatever else the host keeps with it, such as its class. It must not change. */
  readonly type?: object
  readonly isArray: boolean
  readonly cells: Map<string, Cell>
}

/** The elements of an array at one time. */
export interface List {
  readonly kind: 'list'
  readonly items: readonly Value[]
  /** When false, an item stands for any number of elements. */
  readonly exact: boolean
}

export type Owner = Entity | Data

export interface Binding {
  readonly value: Value
  /** When the oldest write that has a part in the value was made. */
  readonly since: number
}

/** A variable or a member. Only the store reads and writes it. */
export interface Cell {
  readonly owner: Owner
  readonly key: string
  readonly born: number
  binding: Binding
}

/** No value at all: that of a path which is never taken. */
export const NOTHING: Value = []
export const NULL: Value = [{ kind: 'nullish' }]
/** What a cell holds before anything is stored in it. */
export const ABSENT: Value = [{ kind: 'absent' }]
/** Stands beside a value that unseen code may have changed, so that it rules no branch out. */
export const UNSURE: Value = [{ kind: 'unsure' }]
export const TRUE: Value = [{ kind: 'flag', truth: true }]
export const FALSE: Value = [{ kind: 'flag', truth: false }]
export const BOOLEAN: Value = [...TRUE, ...FALSE]
export const NUMBER: Value = [data('number', HARMLESS)]

/** Every Data is made here, with its fields in one order, which keeps property reads quick. */
export function data(is: Data['is'], texts: Texts, more?: Partial<Data>): Data {
  return {
    kind: 'data',
    is,
    texts,
    name: more?.name,
    type: more?.type,
    of: more?.of,
    member: more?.member,
    cells: undefined,
    members: undefined,
  }
}

export const string = (texts: Texts): Value => [data('string', texts)]
export const literal = (text: string): Value => string(constant(text))
export const numeral = (text: string): Value => [data('number', constant(text))]
export const opaque = (texts: Texts, name?: string): Value => [data('anything', texts, { name })]

export function rootOf(view: Data): Data {
  return view.of ?? view
}

export function viewOf(original: Data, changes: Partial<Data>): Data {
  const { is = original.is, texts = original.texts } = changes
  return data(is, texts, {
    name: original.name,
    type: original.type,
    ...changes,
    of: rootOf(original),
  })
}

/** The same text as another value, which no check on the first says anything about. */
export function unrelated(value: Value): Value {
  return value.map(atom =>
    isTainted(atom) ? data(atom.is, atom.texts, { name: atom.name, type: atom.type }) : atom,
  )
}

/** A member of unknown data is the same value each time it is read, so that it can be checked. */
export function memberOf(owner: Data, key: string): Data {
  const root = rootOf(owner)
  let member = (root.members ??= new Map()).get(key)
  if (!member) {
    member = data('anything', partNamed(root.texts, key), { member: { owner: root, key } })
    root.members.set(key, member)
  }
  return owner === root ? member : viewOf(member, { texts: partNamed(owner.texts, key) })
}

const partNamed = (texts: Texts, key: string): Texts => asMemberNamed(partOf(texts), key)

/** The text of something inside a value whose own text is `texts`. */
export function partOf(texts: Texts): Texts {
  if (!isSuspect(texts)) return HARMLESS
  const whole = texts.every(text => text.length === 1) ? texts : fragment(texts)
  const isWhole = ([piece]: Text): boolean =>
    isHole(piece) && Boolean(piece.origin.url ?? piece.origin.mayBeScript)
  if (!whole.some(isWhole)) return whole
  return mapHoles(whole, hole => {
    if (!hole.origin.url) return asPart(hole)
    return { ...hole, origin: { ...hole.origin, what: 'a value from a web reply', url: undefined } }
  })
}

export function isTainted(atom: Atom): atom is Data {
  return atom.kind === 'data' && isSuspect(atom.texts)
}

export function ofKind<Kind extends keyof Atoms>(value: Value, kind: Kind): Atoms[Kind][] {
  return value.filter((atom): atom is Atoms[Kind] => atom.kind === kind)
}

/** Adds a step to the trace of the text in the value. */
export function withTrace(value: Value, step: Step): Value {
  if (!value.some(isTainted)) return value
  return mapTainted(value, texts => traced(texts, step.site, step.message))
}

/** The same value, in which text of unknown origin is no more than a note. */
export function fainted(value: Value): Value {
  return mapTainted(value, faint)
}

/** The value as a variable of this name holds it. */
export function inVariable(value: Value, name: string): Value {
  return value.some(isTainted) && isPlainVariable(name) ? mapTainted(value, inPlainVariable) : value
}

/** The same things, with other texts in those that are tainted. */
export function mapTainted(value: Value, change: (texts: Texts) => Texts): Value {
  return value.map(atom => (isTainted(atom) ? viewOf(atom, { texts: change(atom.texts) }) : atom))
}

/** The one string or number that the value is, if that is known. */
export function knownText(value: Value): string | undefined {
  const present = value.length === 1 ? value : value.filter(atom => atom.kind !== 'unsure')
  const [only] = present
  return present.length === 1 && only.kind === 'data' ? constantOf(only.texts) : undefined
}

/** The texts of the strings and numbers in a value. */
export function dataTexts(value: Value): Texts {
  return anyOf(ofKind(value, 'data').map(atom => atom.texts))
}

/** Roughly how much work an operation on the value is, in steps. */
export function weightOf(value: Value): number {
  let weight = value.length
  for (const atom of value) {
    if (atom.kind === 'list') weight += atom.items.length
    else if (atom.kind === 'data') for (const text of atom.texts) weight += weightOfText(text)
  }
  return weight >> 1
}

/** Beside holes, long constants are read again whenever they are built on. */
function weightOfText(text: Text): number {
  let weight = text.length
  if (weight > 1) for (const piece of text) if (!isHole(piece)) weight += piece.length >> 9
  return weight
}
