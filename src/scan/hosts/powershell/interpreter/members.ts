// Reading and writing properties and elements.
import type { Span } from '../../../../text/position.js'
import { becomes, factsAbout } from '../../../engine/conditions.js'
import {
  anyKey,
  anyMember,
  getMember,
  holdsTaint,
  isArray,
  ITEMS,
  keysOf,
  listsOf,
  orElse,
  present,
  REST,
  REST_KEYS,
  setAnyMember,
  setMember,
} from '../../../engine/heap.js'
import { eachOf, join, list } from '../../../engine/join.js'
import {
  ABSENT,
  data,
  FALSE,
  isTainted,
  literal,
  NOTHING,
  NULL,
  NUMBER,
  ofKind,
  rootOf,
  string,
  unrelated,
  type Atom,
  type Data,
  type Entity,
  type List,
  type Owner,
  type Value,
} from '../../../engine/value.js'
import type { OriginKind } from '../../../flow/origin.js'
import { constantOf, constantsOf, holesOf } from '../../../flow/text.js'
import { fragment } from '../../../flow/transform.js'
import { HARMLESS_MEMBERS } from '../../../models/powershell/sanitizers.js'
import { words } from '../../../words.js'
import { shortType } from '../names.js'
import type { Class } from '../program/outline.js'
import type { Script } from '../script.js'
import type { Context } from './context.js'
import { memberFromService, memberOfControl } from './limited-members.js'
import { leafOf, parentPath } from './strings.js'
import { constrained } from './types.js'
import {
  array,
  arrayOf,
  blocksOf,
  collected,
  elementAt,
  elementOf,
  hasName,
  isNull,
  isNumber,
  isTestOnly,
  mapItems,
  objectsOf,
  SAFE,
  table,
  textsOf,
  withTest,
} from './values.js'
import { PARENT, readVariable, referredCell } from './variables.js'

/** These give the text that the object is. */
const SAME_TEXT = words('value content rawcontent result line')
/** Text of these kinds is the fields of a record, which can have any name. */
const RECORDS: readonly OriginKind[] = [
  'file',
  'web',
  'request',
  'database',
  'message',
  'ticket',
  'parameter',
  'declared',
]

export function member(cx: Context, owner: Value, name: string): Value {
  const value = eachOf(owner, atom => memberOfAtom(cx, atom, name))
  return value.length > 0 ? value : NULL
}

function memberOfAtom(cx: Context, atom: Atom, name: string): Value {
  if (atom.kind === 'data') return memberOfData(cx, atom, name)
  if (atom.kind === 'flag') return name === 'ispresent' ? [atom] : atom.isAside ? NOTHING : SAFE
  if (atom.kind === 'block') return name === 'scriptblock' ? [atom] : SAFE
  if (atom.kind !== 'object') return NOTHING
  if (!atom.isArray) return orElse(ownMember(cx, atom, name), () => builtInMember(cx, atom, name))
  if (name === 'count' || name === 'length') return NUMBER
  const own = atom.cells.has(name) ? present(cx.store.get(atom, name)) : NOTHING
  const lists = listsOf(cx.store, atom).map(({ items, exact }) => {
    const elements = items.map(item => cx.store.latest(item).filter(each => !isArray(each)))
    const parts = elements.map(item => member(cx, item, name))
    return parts.some(part => part.some(isArray))
      ? list(
          parts.map(part => elementOf(cx, part)),
          false,
        )
      : list(parts, exact)
  })
  // The members of one object are no array.
  const isOne = lists.length === 1 && lists[0].items.length === 1
  return join(
    own,
    isOne && !lists[0].items[0].some(({ kind }) => kind === 'object')
      ? lists[0].items[0]
      : collected(cx, lists),
  )
}

function ownMember(cx: Context, owner: Entity, name: string): Value {
  const { store } = cx
  const referred = name === 'value' ? referredCell(cx, owner) : undefined
  if (referred) return orElse(store.latest(store.read(referred)), () => NULL)
  const value = getMember(store, owner, name)
  const getters = blocksOf(
    owner.cells.has(GETTER + name) ? store.get(owner, GETTER + name) : NOTHING,
  )
  if (getters.length === 0) return value
  const span = { start: 0, end: 0 }
  return join(
    present(value),
    cx.callBlocks(span, getters, { positional: [], named: new Map([[THIS, [owner]]]) }),
  )
}

/** The prefixes of the cells that hold a script property's blocks. */
export const GETTER = '\0get '
export const SETTER = '\0set '
/** The name under which a block that is a member is given its object. */
export const THIS = '\0this'

function builtInMember(cx: Context, owner: Entity, name: string): Value {
  const { store } = cx
  if (name === 'count' || name === 'length') return NUMBER
  if (name === 'keys') return arrayOf(cx, anyKey(store, owner))
  if (name === 'values') return arrayOf(cx, anyMember(store, owner))
  if (name === 'psobject')
    return table(cx, [
      ['properties', propertiesOf(cx, owner)],
      ['baseobject', [owner]],
    ])
  // Each node of a document stands for the whole of it.
  if (
    owner.name === 'xml' ||
    name === 'psbase' ||
    (owner.name === 'powershell' && name === 'commands')
  )
    return [owner]
  if (owner.name === 'groups' || owner.name === 'match') return anyMember(store, owner)
  return NULL
}

/** To set the value of one sets the property. */
function propertiesOf(cx: Context, owner: Entity): Value {
  const property = (key: string): Value =>
    table(
      cx,
      [
        [PARENT, [owner]],
        ['name', literal(key)],
      ],
      `ref ${key}`,
    )
  const rest = present(cx.store.get(owner, REST))
  const others =
    rest.length > 0
      ? [
          table(cx, [
            ['name', anyKey(cx.store, owner)],
            ['value', rest],
          ]),
        ]
      : []
  return array(cx, [...keysOf(cx.store, owner).map(property), ...others], false)
}

/** The entries as `GetEnumerator` gives them. Each known key keeps its own value. */
export function entriesOf(cx: Context, owner: Entity): Value {
  const { store } = cx
  const entry = (key: Value, value: Value): Value =>
    table(cx, [
      ['key', key],
      ['name', key],
      ['value', value],
    ])
  const known = keysOf(store, owner).map(key => entry(literal(key), present(store.get(owner, key))))
  const rest = present(store.get(owner, REST))
  const others =
    rest.length > 0
      ? [
          entry(
            orElse(store.get(owner, REST_KEYS), () => rest),
            rest,
          ),
        ]
      : []
  return array(cx, [...known, ...others], false)
}

function memberOfData(cx: Context, owner: Data, name: string): Value {
  const { store } = cx
  if (owner.name === 'invocationinfo') return invocationMember(cx, owner, name)
  if (rootOf(owner).cells?.has(name)) return getMember(store, owner, name)
  if (name === 'length' || name === 'count') return NUMBER
  if (owner.name === 'commandinfo') return [owner]
  if (!isTainted(owner)) return SAME_TEXT.has(name) ? [owner] : join(SAFE, addedMembers(cx, owner))
  const origins = holesOf(owner.texts).map(({ origin }) => origin)
  const isRecord = origins.some(({ trust, kind }) => trust === 'outside' && RECORDS.includes(kind))
  if (name === 'statuscode' || name === 'thumbprint' || (HARMLESS_MEMBERS.has(name) && !isRecord))
    return NUMBER
  const limited = memberOfControl(cx, owner, name) ?? memberFromService(cx, owner, name)
  if (limited) return limited
  if (origins.every(({ kind, trust }) => kind === 'folder' || trust === 'trusted'))
    return pathMember(owner, name)
  if (SAME_TEXT.has(name) && (owner.is !== 'anything' || origins.some(({ url }) => url)))
    return [owner]
  return declared(
    cx,
    owner.type as Class | undefined,
    name,
    getMember(store, owner, name),
    owner.name,
  )
}

const addedMembers = ({ store }: Context, owner: Data): Value =>
  rootOf(owner).cells?.has(REST) ? present(store.get(rootOf(owner), REST)) : NOTHING

function pathMember(owner: Data, name: string): Value {
  if (/^(?:parent|directory|directoryname)$/.test(name)) return string(parentPath(owner.texts))
  return /^(?:path|fullname|providerpath)$/.test(name) ? [owner] : string(leafOf(owner.texts))
}

function invocationMember(cx: Context, owner: Data, name: string): Value {
  const { script, span } = owner.type as { script: Script; span: Span }
  const { start, end } = script === cx.script ? span : { start: 0, end: 0 }
  const variable = (key: string): Value => readVariable(cx, { name: key, scope: null, start, end })
  if (name === 'boundparameters') return variable('psboundparameters')
  if (name === 'unboundarguments') return variable('args')
  if (/^(?:path|definition|source|scriptname|pscommandpath)$/.test(name))
    return variable('pscommandpath')
  return name === 'psscriptroot' ? variable(name) : name === 'mycommand' ? [owner] : SAFE
}

/** What a class's declaration of a property leaves of a value. */
function declared(
  cx: Context,
  type: Class | undefined,
  name: string,
  value: Value,
  kind?: string,
): Value {
  for (const { node, outline } of type && kind === 'instance' ? lineageOf(cx, type) : []) {
    const property = node.members.find(
      each => each.kind === 'PropertyMember' && each.name.toLowerCase() === name,
    )
    if (property?.kind !== 'PropertyMember') continue
    const code = [...property.attributes, ...(property.propertyType ? [property.propertyType] : [])]
    return constrained(cx, { code, script: outline.script }, value)
  }
  return value
}

/** The class and its bases, as far as the project has them. */
export function lineageOf(cx: Context, type: Class): Class[] {
  const lineage = new Set([type])
  for (const { node, outline } of lineage) {
    const base =
      node.baseTypes[0] &&
      cx.run.workspace.classNamed(outline, shortType(node.baseTypes[0].typeName))
    if (base) lineage.add(base)
  }
  return [...lineage]
}

export function memberByKey(cx: Context, owner: Value, key: Value): Value {
  const names = constantsOf(textsOf(cx, key))
  if (names) return eachOf(names, name => member(cx, owner, name.toLowerCase()))
  const any = eachOf(elementOf(cx, owner), atom =>
    atom.kind === 'data' || atom.kind === 'object' ? anyMember(cx.store, atom) : NOTHING,
  )
  // Only a key that the table has gives anything.
  const tables = objectsOf(owner)
  const isClosed = tables.length > 0 && tables.length === owner.filter(atom => !isNull(atom)).length
  if (!isClosed || !key.some(isTainted)) return any.length > 0 ? any : NULL
  const facts = factsAbout(key, becomes(eachOf(tables, each => anyKey(cx.store, each))))
  return withTest(any, [{ kind: 'flag', truth: true, facts }, ...FALSE])
}

export function indexed(cx: Context, owner: Value, index: Value): Value {
  if (index.some(isArray))
    return mapItems(cx, index, one =>
      indexed(
        cx,
        owner,
        one.filter(atom => !isArray(atom)),
      ),
    )
  const keys = constantsOf(textsOf(cx, index))
  const positions = keys?.every(key => /^-?\d+$/.test(key)) ? keys.map(Number) : undefined
  const value = eachOf(owner, atom => {
    if (isArray(atom)) {
      if (positions) return eachOf(positions, at => elementAt(cx, [atom], at))
      return unrelated(elementOf(cx, [atom]))
    }
    if (atom.kind === 'object')
      return join(
        memberByKey(cx, [atom], index),
        !isNumber(index) || atom.name === 'groups'
          ? NOTHING
          : atom.name === 'hashtable'
            ? byPosition(cx, atom, keys)
            : [atom],
      )
    if (atom.kind !== 'data') return isNull(atom) || isTestOnly(atom) ? NOTHING : [atom]
    if (atom.is === 'anything')
      return isTainted(atom) && keys
        ? eachOf(keys, key => getMember(cx.store, atom, key.toLowerCase()))
        : anyMember(cx.store, atom)
    const char = positions?.length === 1 ? constantOf(atom.texts)?.at(positions[0]) : undefined
    return char === undefined
      ? [data('string', fragment(atom.texts), { name: 'char' })]
      : literal(char)
  })
  return value.length > 0 ? value : NULL
}

/** An ordered table can be read by position too. */
function byPosition({ store }: Context, owner: Entity, keys: readonly string[] | undefined): Value {
  return keys?.every(key => store.get(owner, key) !== ABSENT) ? NOTHING : anyMember(store, owner)
}

/** `key` is a member's name, or an index. */
export function storeIn(
  cx: Context,
  target: Value,
  key: Value,
  value: Value,
  isIndex: boolean,
): void {
  const { store } = cx
  noteStored(cx, target, value)
  const names = constantsOf(textsOf(cx, key))?.map(name => name.toLowerCase())
  // A constant shared by many values cannot be changed for one of them.
  const owners = target.filter((atom): atom is Owner => atom.kind === 'object' || isTainted(atom))
  const isSure = owners.length === 1 && names?.length === 1
  for (const owner of owners) {
    const referred = names?.[0] === 'value' ? referredCell(cx, owner) : undefined
    if (referred) store[isSure ? 'write' : 'add'](referred, value)
    else if (isArray(owner) && isIndex)
      storeElement(cx, owner, isSure ? Number(names[0]) : NaN, value)
    else if (!names || hasName(owner, 'xml')) setAnyMember(store, owner, ofKind(key, 'data'), value)
    else {
      for (const name of names) {
        const setters = owner.cells?.has(SETTER + name) ? store.get(owner, SETTER + name) : NOTHING
        if (setters.length > 0)
          cx.callBlocks({ start: 0, end: 0 }, setters, {
            positional: [value],
            named: new Map([[THIS, [owner]]]),
          })
        const kept = declared(cx, owner.type as Class | undefined, name, value, owner.name)
        if (isSure) setMember(store, [owner], name, kept)
        else store.add(store.cell(owner.kind === 'data' ? rootOf(owner) : owner, name), kept)
      }
    }
  }
}

/** The name of the origin of an unfollowed call's result, where that may be an object which other code holds. */
export const SHARED = 'held elsewhere'

/** To store text in such an object makes the call matter. */
export function noteStored({ engine, store }: Context, target: Value, value: Value): void {
  const shared = target.filter(
    atom => isTainted(atom) && holesOf(atom.texts).some(({ origin }) => origin.name === SHARED),
  )
  if (shared.length > 0 && holdsTaint(store, value)) engine.demand.need(shared)
}

function storeElement({ store }: Context, owner: Entity, index: number, value: Value): void {
  const changed = ({ items, exact }: List): List =>
    exact && items.at(index) && !Number.isNaN(index)
      ? list(items.with(index, value), true)
      : list(
          items.length > 0 ? items.map(item => join(item, value)) : [value],
          exact && items.length > 0 && Number.isNaN(index),
        )
  store.set(owner, ITEMS, listsOf(store, owner).map(changed))
}
