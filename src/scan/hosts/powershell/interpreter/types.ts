// What types and validation attributes leave of a value.
import type { Attribute, AttributeBase, TypeName } from '../../../../powershell/ast.js'
import { assume } from '../../../engine/conditions.js'
import { derivedFrom } from '../../../engine/havoc.js'
import { holdsTaint, isArray, newArray } from '../../../engine/heap.js'
import { eachOf, joinAll, list } from '../../../engine/join.js'
import {
  data,
  isTainted,
  knownText,
  literal,
  NOTHING,
  NULL,
  NUMBER,
  ofKind,
  opaque,
  type Data,
  type Entity,
  type Value,
} from '../../../engine/value.js'
import { HARMLESS, holesOf } from '../../../flow/text.js'
import { fragment } from '../../../flow/transform.js'
import { ENUM_NAME, HARMLESS_TYPES, NUMBER_TYPES } from '../../../models/powershell/sanitizers.js'
import { words } from '../../../words.js'
import { shortType } from '../names.js'
import { becomesHarmless, isAmong, truth } from './conditions.js'
import type { Constraint, Context } from './context.js'
import { modesOf, regexOf, testPattern } from './regexes.js'
import {
  arrayOf,
  asString,
  constantIn,
  elementOf,
  hasName,
  isNull,
  isNumber,
  SAFE,
  surviving,
  table,
  textsOf,
  unrolled,
  withTest,
} from './values.js'
import { keyOf, mayFail, scopeOf, type Variable } from './variables.js'

export const EVERYDAY_TYPES =
  words(`object psobject pscustomobject hashtable ordered string array xml regex char
  scriptblock pscredential securestring uri fileinfo directoryinfo ref idictionary`)

export function isHarmlessType(cx: Context, type: string): boolean {
  if (NUMBER_TYPES.has(type) || HARMLESS_TYPES.has(type)) return true
  if (EVERYDAY_TYPES.has(type) || type === '') return false
  const { workspace } = cx.run
  const { outline } = cx.routine
  return (
    workspace.isEnum(outline, type) ||
    (ENUM_NAME.test(type) && !workspace.classNamed(outline, type))
  )
}

/** The name of a collection that turns whatever it is given into a number or the like. */
export const NUMBERS = 'numbers'

/** Short, as `shortType` has it, but for arrays and for collections of numbers. */
export function typeNamed(cx: Context, written: string): string {
  const inner = /^[^[]*\[\[?([\w.]+)\]?\]$/.exec(written)?.[1]
  if (inner && isHarmlessType(cx, shortType(inner))) return NUMBERS
  return /\[,*\]$/.test(written) ? 'array' : shortType(written)
}

export const typeValue = (name: string): Value => opaque(HARMLESS, `[${name}]`)

/** The type that a value such as `[int]` or `'int'` names. */
export function typeIn(cx: Context, value: Value): string {
  const [only] = ofKind(value, 'data')
  return only?.name?.startsWith('[')
    ? only.name.slice(1, -1)
    : shortType(constantIn(cx, value) ?? '')
}

export function converted(cx: Context, typeName: TypeName, value: Value): Value {
  const type = shortType(typeName)
  if (type !== 'string' && value.some(isTainted)) mayFail(cx, () => derivedFrom(cx.store, [value]))
  const isList = type === 'list' || type === 'hashset' || type === 'collection'
  const inner = type === 'nullable' || isList ? typeName.genericArguments[0] : undefined
  const one = (item: Value): Value =>
    inner ? converted(cx, inner, item) : isList ? item : convertedScalar(cx, type, item)
  if (typeName.arrayRanks.length === 0 && !isList) return one(value)
  // Bytes and characters stand for the text that they make up.
  if ((type === 'byte' || type === 'char') && !value.some(isArray)) {
    return type === 'char' && value.some(isTainted) ? arrayOf(cx, one(value)) : value
  }
  return withElements(
    cx,
    value,
    one,
    isList && inner && isHarmlessType(cx, shortType(inner)) ? NUMBERS : undefined,
  )
}

/** The same array where no element changes, as PowerShell then makes no copy. */
function withElements(
  cx: Context,
  value: Value,
  change: (item: Value) => Value,
  name?: string,
): Value {
  let isSame = value.every(atom => isArray(atom) || isNull(atom))
  const lists = unrolled(cx, value).map(({ items, exact }) => {
    const before = items.map(item => cx.store.latest(item))
    const after = before.map(change)
    isSame &&= after.every((item, index) => item.every(atom => before[index].includes(atom)))
    return list(after, exact)
  })
  return isSame && !name ? value : [newArray(cx.store, joinAll(lists.map(each => [each])), name)]
}

export function convertedScalar(cx: Context, type: string, value: Value): Value {
  switch (type) {
    case 'void':
      return NULL
    case 'string':
      return asString(cx, value)
    case 'regex':
      return value.every(atom => hasName(atom, type)) ? value : asString(cx, value, type)
    case 'stringbuilder':
      return value.some(atom => hasName(atom, type))
        ? value
        : table(cx, [['text', asString(cx, value)]], type)
    case 'bool':
    case 'boolean':
    case 'switch':
      return truth(cx, value)
    case 'char': {
      if (value.every(atom => hasName(atom, type))) return value
      const coded = eachOf(ofKind(value, 'data'), ({ name, type }) =>
        name === 'code' ? (type as Value) : NOTHING,
      )
      if (coded.length > 0) return coded
      const text = knownText(value)
      if (text !== undefined)
        return literal(isNumber(value) ? String.fromCharCode(Number(text)) : text)
      return value.some(isTainted)
        ? [data('string', fragment(textsOf(cx, value)), { name: type })]
        : SAFE
    }
    // PowerShell makes no script block of a string: whoever passes one has written code on purpose.
    case 'scriptblock':
      return eachOf(value, atom =>
        isTainted(atom) && !isPending(atom) && atom.name !== COMPILED
          ? opaque(HARMLESS, type)
          : [atom],
      )
    case 'type':
      return typeValue(typeIn(cx, value))
    case 'array':
    case 'arraylist':
      return withElements(cx, value, item => item)
    case 'xml':
    case 'xmldocument':
      return value.some(atom => isTainted(atom) || hasName(atom, 'xml'))
        ? value
        : table(cx, [], 'xml')
    case 'pscustomobject':
    case 'psobject':
      return eachOf(value, atom =>
        hasName(atom, 'hashtable') ? copyOf(cx, atom as Entity, 'object') : [atom],
      )
    default:
      if (NUMBER_TYPES.has(type)) return isNumber(value) ? value : asNumber(value)
      return !isHarmlessType(cx, type)
        ? value
        : value.some(isTainted)
          ? withTest(SAFE, becomesHarmless(value))
          : SAFE
  }
}

/** The name of a script block made from text, until it is checked or used. */
export const COMPILED = 'compiled text'

const isPending = ({ texts }: Data): boolean => holesOf(texts).some(({ origin }) => origin.pending)

/** A number that text was read as. That it is true shows that the text was one. */
function asNumber(value: Value): Value {
  const chars = value.filter(atom => isTainted(atom) && atom.name === 'char')
  if (chars.length > 0) return [data('number', HARMLESS, { name: 'code', type: chars })]
  return value.some(isTainted) ? withTest(NUMBER, becomesHarmless(value)) : NUMBER
}

export function copyOf({ store }: Context, original: Entity, name = original.name): Value {
  const copy = store.object(name, original.type, original.isArray)
  for (const key of store.keys(original)) store.set(copy, key, store.get(original, key))
  return [copy]
}

/** `script` is where the attributes stand, which need not be where the value is given. */
export function constrained(
  outer: Context,
  { code, script }: Pick<Constraint, 'code' | 'script'>,
  given: Value,
): Value {
  const cx = script === outer.script ? outer : outer.with({ script, slice: undefined })
  let value = given
  for (const attribute of code)
    if (attribute.kind === 'TypeConstraint') value = converted(cx, attribute.typeName, value)
  for (const attribute of code) if (attribute.kind === 'Attribute') validate(cx, attribute, value)
  return cx.store.latest(value)
}

/** A value that fails is refused, so what passes is known of it from here on. */
function validate(cx: Context, attribute: Attribute, value: Value): void {
  const name = shortType(attribute.typeName).replace(/attribute$/, '')
  if (!/^validate(?:set|range|script|pattern)$/.test(name) || !holdsTaint(cx.store, value)) return
  const given = attribute.positionalArguments.map(argument =>
    cx.with({ slice: undefined }).evaluate(argument),
  )
  const element = elementOf(cx, value)
  const passes = (): Value => {
    if (name === 'validateset') return isAmong(cx, element, joinAll(given))
    if (name === 'validaterange') return becomesHarmless(element)
    if (name === 'validatescript')
      return truth(
        cx,
        cx.callBlocks(attribute, given[0] ?? NULL, { positional: [], item: element }),
      )
    const options = attribute.namedArguments.find(({ argumentName }) =>
      /^options$/i.test(argumentName),
    )?.argument
    const pattern = regexOf(
      cx,
      given[0] ?? NULL,
      options ? modesOf(cx, cx.evaluate(options)) : { ignoreCase: true },
    )
    return testPattern(cx, attribute, element, () => pattern && { ...pattern, isAllowlist: true })
  }
  surviving(cx, () => assume(cx.store, passes(), true))
}

const CONSTRAINT = '\0declared '

export function declare(
  cx: Context,
  scope: Entity,
  key: string,
  code: readonly AttributeBase[],
): void {
  const shape = code.map(each => cx.script.source(each)).join('')
  cx.store.set(scope, CONSTRAINT + key, [{ kind: 'constraint', code, script: cx.script, shape }])
}

/** A declared type or validation holds for every later assignment too. */
export function writeVariable(
  cx: Context,
  variable: Variable,
  value: Value,
  scope = scopeOf(cx, variable),
): void {
  const key = keyOf(variable)
  if (key === 'null') return
  const [declared, other] = scope.cells.get(CONSTRAINT + key)?.binding.value ?? []
  const isKept = declared?.kind === 'constraint' && !other
  cx.store.set(
    scope,
    key,
    isKept
      ? constrained(cx, declared, value)
      : variable.scope === 'env'
        ? asString(cx, value)
        : value,
  )
}
