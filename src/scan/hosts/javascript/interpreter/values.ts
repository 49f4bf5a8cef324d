// JavaScript's own kinds of value, and how the engine's objects stand for its objects and arrays.
import {
  isHidden,
  keysOf,
  listsOf,
  newArray,
  newObject,
  orElse,
  present,
} from '../../../engine/heap.js'
import { eachOf, list } from '../../../engine/join.js'
import {
  dataTexts,
  isTainted,
  NOTHING,
  NULL,
  ofKind,
  type Atom,
  type Entity,
  type Fact,
  type List,
  type Value,
} from '../../../engine/value.js'
import { holesIn } from '../../../flow/hole.js'
import type { Origin } from '../../../flow/origin.js'
import { anyOf, constant, constantsOf, HARMLESS, type Texts } from '../../../flow/text.js'
import { joined } from '../../../flow/transform.js'
import type { ClassNode, FunctionNode, Node } from '../ast.js'
import type { Call, Context } from './context.js'

declare module '../../../engine/value.js' {
  interface Atoms {
    closure: Closure
    native: Native
    regexp: Regex
    annotation: Annotation
    live: LiveBinding
    schema: Schema
    validator: Validator
  }
}

/** A function or a class, with the scope that it was made in. */
export interface Closure {
  readonly kind: 'closure'
  readonly code: FunctionNode | ClassNode
  readonly born: number
  readonly cx: Context
  readonly statics: Entity
  prototype?: Entity
  /** The variable or property that it was first stored in. */
  name?: string
  /** The class or object that it is a method of. */
  owner?: Closure | Entity
  isStatic?: boolean
  isPrivate?: boolean
  isGetter?: boolean
  /** Of a class: what it extends. */
  parent?: Value
  /** Of a class: the instances that were seen to be made, and one that is made of any arguments. */
  instances?: Value
  anyInstance?: Value
  hasRun?: boolean
  reachesSink?: boolean
}

/** A function or an object of the library, whose behaviour is modelled. */
export interface Native {
  readonly kind: 'native'
  readonly born: number
  readonly call?: (call: Call) => Value
  /** To call it only stores its argument. */
  readonly isPassive?: boolean
  readonly member?: (key: string) => Value
  readonly facts?: readonly Fact[]
}

export interface Regex {
  readonly kind: 'regexp'
  readonly source: string
  readonly flags: string
}

/** A TypeScript type, with the scope that its names are looked up in. */
export interface Annotation {
  readonly kind: 'annotation'
  readonly node: Node
  readonly cx: Context
}

/** What an import or an export holds: it is looked up when it is read, so files can import each other. */
export interface LiveBinding {
  readonly kind: 'live'
  readonly read: () => Value
}

/** A zod schema. */
export interface Schema {
  readonly kind: 'schema'
  /** What is left of a value that it accepts. */
  readonly parse: (call: Call, value: Value) => Value
  readonly shape?: ReadonlyMap<string, Value>
}

/** A chain of express-validator. */
export interface Validator {
  readonly kind: 'validator'
  /** From the request to the fields that it checks. */
  readonly paths: readonly (readonly string[])[]
  /** What is left of a field that it accepts. */
  readonly narrow?: Fact['narrow']
}

export const UNDEFINED = NULL

export const PROTOTYPE = '\0prototype'
/** What was copied into an object without its keys being known. The engine looks into it as into a member. */
export const SPREAD = '...'
/** The key of any element. Other keys that are not known also start with `[`. */
export const ELEMENT = '[]'

export const isKnownKey = (key: string): boolean => !key.startsWith('[')
export const isIndex = (key: string): boolean => /^(\d+$|\[)/.test(key)
/** An element of something else. If it is a string it is one character, and otherwise it may be. */
export const isElement = (atom: Atom): boolean => atom.kind === 'data' && atom.name === ELEMENT
export const isVoid = ({ kind }: Atom): boolean => kind === 'nullish' || kind === 'unsure'
export const mayBeAnything = (atom: Atom): boolean =>
  atom.kind === 'unsure' || (atom.kind === 'data' && atom.is === 'anything')

/** Types have names of their own, which no variable can have. */
export const typeKey = (name: string): string => `\0type ${name}`
export const setterKey = (name: string): string => `\0set ${name}`

export const annotation = (cx: Context, node: Node): Annotation => ({
  kind: 'annotation',
  node,
  cx,
})

export function native({ store }: Context, parts: Omit<Native, 'kind' | 'born'>): Value {
  return [{ kind: 'native', born: store.now, ...parts }]
}

export function arrayOf({ store }: Context, lists: Value): Value {
  return [newArray(store, lists)]
}

export function array(cx: Context, items: readonly Value[], exact = true): Value {
  return arrayOf(cx, [list(items, exact)])
}

export function objectOf(
  { store }: Context,
  members: Readonly<Record<string, Value>> = {},
  name = 'object',
): Value {
  return [newObject(store, name, Object.entries(members))]
}

export function ownKeys({ store }: Context, holder: Entity): string[] {
  return keysOf(store, holder).filter(key => key !== SPREAD)
}

/** What a cell holds, without making one for a key that the object never had. */
export function held({ store }: Context, holder: Entity, key: string): Value {
  return holder.cells.has(key) ? present(store.get(holder, key)) : NOTHING
}

export function prototypeOf(cx: Context, closure: Closure): Value {
  closure.prototype ??= { ...cx.store.object('object'), born: closure.born }
  return orElse(cx.store.get(closure.statics, 'prototype'), () => [closure.prototype!])
}

export function resolved(value: Value): Value {
  return value.some(({ kind }) => kind === 'live')
    ? eachOf(value, atom => (atom.kind === 'live' ? atom.read() : [atom]))
    : value
}

/** As `String(value)`. What is absent is left out where the value can be anything else. */
export function textsOf(cx: Context, value: Value, depth = 0): Texts {
  const atoms = cx.store.latest(value).filter(atom => !isVoid(atom))
  const textsOfAtom = (atom: Atom): Texts => {
    if (atom.kind === 'data') return atom.texts
    if (depth > 1) return HARMLESS
    if (atom.kind === 'native') return textsOf(cx, atom.member?.('0') ?? NOTHING, depth + 1)
    if (atom.kind !== 'object') return HARMLESS
    if (atom.isArray) {
      const line = ({ items }: List): Texts =>
        joined(
          items.map(item => textsOf(cx, item, depth + 1)),
          constant(','),
        )
      return anyOf(listsOf(cx.store, atom).map(line))
    }
    const site = cx.module.file.site(0, 0)
    const [own] = ofKind(cx.member([atom], 'toString', site), 'closure')
    const call = own && {
      cx,
      site: own.cx.site(own.code),
      label: 'toString',
      self: [atom],
      args: [],
    }
    return textsOf(cx, call ? cx.invoke([own], call) : held(cx, atom, SPREAD), depth + 1)
  }
  return atoms.length === 0 ? HARMLESS : anyOf(atoms.map(textsOfAtom))
}

/** The keys that a computed key can be, or one that stands for it as written. */
export function keysFor(key: Value, written: string): string[] {
  const isCertain = key.length > 0 && key.every(atom => atom.kind === 'data')
  const known = isCertain ? constantsOf(dataTexts(key)) : undefined
  return known?.every(each => isKnownKey(each) && each !== SPREAD && !isHidden(each))
    ? known
    : [`[${written}]`]
}

export function originsIn(value: Value): Origin[] {
  return value.flatMap(atom =>
    isTainted(atom) ? holesIn(atom.texts).map(({ origin }) => origin) : [],
  )
}
