// The cmdlets that filter or reshape what comes down a pipeline.
import type { Span } from '../../../../text/position.js'
import { applyFacts, truthOf } from '../../../engine/conditions.js'
import {
  anyKey,
  contentsOf,
  getMember,
  isArray,
  keysOf,
  REST,
  REST_KEYS,
  setMember,
} from '../../../engine/heap.js'
import { eachOf, join } from '../../../engine/join.js'
import {
  ABSENT,
  BOOLEAN,
  isTainted,
  literal,
  memberOf,
  NOTHING,
  NULL,
  ofKind,
  partOf,
  rootOf,
  string,
  unrelated,
  type Entity,
  type Owner,
  type Value,
} from '../../../engine/value.js'
import { literalPattern } from '../../../flow/pattern.js'
import { holesOf } from '../../../flow/text.js'
import { argument } from '../interpreter/arguments.js'
import { forEachItem } from '../interpreter/blocks.js'
import { compare, filtered, truth, widened } from '../interpreter/conditions.js'
import type { Context } from '../interpreter/context.js'
import { GETTER, member, memberByKey, SETTER, storeIn } from '../interpreter/members.js'
import { capture, emit } from '../interpreter/output.js'
import { matchObject, notePattern, regexOf, testPattern } from '../interpreter/regexes.js'
import { copyOf } from '../interpreter/types.js'
import {
  arrayOf,
  asString,
  blocksOf,
  constantIn,
  elementOf,
  hasName,
  isNull,
  objectsOf,
  partsOf,
  reshaped,
  SAFE,
  table,
  textsOf,
  withTest,
} from '../interpreter/values.js'
import { has, piped, type CmdletCall, type MethodCall } from './call.js'
import { noteChosenName } from './generated.js'
import { fileContents } from './sources.js'

/** Some of the items, in any order. */
export function someOf({ cx }: CmdletCall | MethodCall, items: Value): Value {
  const elements = elementOf(cx, items)
  return items.some(isArray) ? arrayOf(cx, elements) : elements.length > 0 ? elements : NULL
}

/** The member of each item, or with arguments its method: `ForEach-Object Name` and `.ForEach('Name')`. */
export type MemberCaller = (items: Value, name: string, args: readonly Value[]) => Value

export function forEach(call: CmdletCall, callMember: MemberCaller): Value {
  const { cx, command, args } = call
  const process = argument(args, ['process', 'parallel', 'membername'])
  const given = [...(process ? [process] : []), ...args.positional]
  const [first = NULL] = given
  const name = constantIn(cx, blocksOf(first).length > 0 ? undefined : first)
  if (name !== undefined)
    return callMember(piped(call), name.toLowerCase(), [
      ...given.slice(1),
      ...partsOf(cx, argument(args, ['argumentlist']) ?? NULL),
    ])
  const blocks = given.flatMap(value => partsOf(cx, value))
  if (!blocks.some(value => blocksOf(value).length > 0)) {
    cx.engine.demand.need(first)
    if (!first.every(atom => hasName(atom, 'scriptblock')))
      noteChosenName(cx, 'ForEach-Object', command, undefined, textsOf(cx, first))
    return join(someOf(call, piped(call)), memberByKey(cx, elementOf(cx, piped(call)), first))
  }
  // Of several blocks the first runs before the items, and of three the last after them.
  const begin =
    argument(args, ['begin']) ?? (blocks.length > 1 && !process ? blocks.shift() : undefined)
  const end = argument(args, ['end']) ?? (blocks.length > 1 ? blocks.pop() : undefined)
  const once = (inner: Context, block: Value | undefined): void =>
    block && emit(inner, inner.callBlocks(command, block, { positional: [] }, true))
  if (!begin && !end && blocks.length === 1)
    return forEachItem(cx, command, blocks[0], piped(call), !args.named?.has('parallel'))
  return capture(cx, inner => {
    once(inner, begin)
    for (const block of blocks) emit(inner, forEachItem(inner, command, block, piped(call)))
    once(inner, end)
  })
}

export function whereItems(cx: Context, span: Span, block: Value, items: Value): Value {
  return keptItems(cx, items, item => {
    let answer = BOOLEAN
    // A filter that always throws lets nothing through, but an empty input never meets it.
    cx.store.maybe(
      () => (answer = truth(cx, cx.callBlocks(span, block, { positional: [], item }, true))),
    )
    return answer
  })
}

/** Each item that passes is a copy with what the test has shown of its members. */
function keptItems(cx: Context, items: Value, testOf: (item: Value) => Value): Value {
  const { store } = cx
  let answer = BOOLEAN
  const [, ...flags] = filtered(cx, items, item => (answer = widened(testOf(item))))
  const facts = ofKind(answer, 'flag').find(flag => flag.truth)?.facts ?? []
  let kept = NOTHING
  const shown: [Owner, string, Value][] = []
  store.attempt(() => {
    applyFacts(store, facts)
    kept = eachOf(elementOf(cx, items), atom => {
      if (isNull(atom)) return NOTHING
      const keys =
        facts.length === 0
          ? []
          : atom.kind === 'data'
            ? [...(rootOf(atom).members?.keys() ?? [])]
            : atom.kind === 'object'
              ? keysOf(store, atom)
              : []
      const isChecked = (key: string): boolean =>
        (atom.kind === 'data'
          ? [memberOf(atom, key)]
          : store.read(store.cell(atom as Entity, key))
        ).some(
          held =>
            held.kind === 'data' && facts.some(({ subject }) => rootOf(subject) === rootOf(held)),
        )
      const checkedKeys = keys.filter(isChecked)
      const [copy] =
        atom.kind === 'object'
          ? checkedKeys.length > 0
            ? copyOf(cx, atom)
            : [atom]
          : atom.kind === 'data' &&
              rootOf(atom).cells?.size &&
              checkedKeys.length === 0 &&
              !facts.length
            ? [atom]
            : unrelated(store.latest([atom]))
      for (const key of checkedKeys)
        shown.push([copy as Owner, key, unrelated(getMember(store, atom as Owner, key))])
      return copy ? [copy] : NOTHING
    })
  })
  for (const [owner, key, value] of shown)
    if (owner.kind === 'object' || isTainted(owner)) setMember(store, [owner], key, value)
  const result = items.some(isArray) ? arrayOf(cx, kept) : kept.length > 0 ? kept : NULL
  return withTest(result, flags)
}

export function where(call: CmdletCall): Value {
  const { cx, command, args } = call
  const block = argument(args, ['filterscript'], 0) ?? NULL
  if (blocksOf(block).length > 0) return whereItems(cx, command, block, piped(call))
  const name = constantIn(cx, argument(args, ['property'], 0))?.toLowerCase()
  const [operator, operand] =
    [...(args.named ?? [])].find(([each]) =>
      /^[ci]?(?:eq|ne|(?:not)?(?:match|like|in))$/.test(each),
    ) ?? []
  if (name === undefined || !operator || !operand) return someOf(call, piped(call))
  const right = argument(args, ['value']) ?? operand
  return keptItems(cx, piped(call), item =>
    truth(
      cx,
      compare(cx, command, `-${operator.replace(/^i(?!n$)/, '')}`, member(cx, item, name), right),
    ),
  )
}

export function select(call: CmdletCall): Value {
  const { cx, command, args } = call
  const expanded = constantIn(cx, argument(args, ['expandproperty']))
  const isOne = constantIn(cx, argument(args, ['first', 'last'])) === '1' || has(call, 'index')
  let element = elementOf(cx, piped(call))
  const computed = partsOf(cx, argument(args, ['property'], 0) ?? NULL).filter(
    property => objectsOf(property).length > 0,
  )
  if (computed.length > 0) {
    const item = element
    const made = cx.store.object('object')
    for (const original of objectsOf(item))
      for (const key of keysOf(cx.store, original))
        cx.store.add(cx.store.cell(made, key), cx.store.get(original, key))
    cx.store.set(
      made,
      REST,
      join(
        ABSENT,
        ofKind(item, 'data').filter(({ is }) => is === 'anything'),
      ),
    )
    for (const property of computed) {
      const field = (...names: string[]): Value => eachOf(names, name => member(cx, property, name))
      const expression = field('e', 'expression')
      const value =
        blocksOf(expression).length > 0
          ? cx.callBlocks(command, expression, { positional: [], item })
          : memberByKey(cx, item, expression)
      storeIn(cx, [made], field('n', 'name', 'l', 'label'), value, false)
    }
    element = [made]
  }
  if (expanded) element = elementOf(cx, member(cx, element, expanded.toLowerCase()))
  else if (argument(args, ['expandproperty'])) element = memberByKey(cx, element, SAFE)
  return isOne || !(expanded || piped(call).some(isArray))
    ? join(unrelated(element), NULL)
    : arrayOf(cx, element)
}

export function groups(call: CmdletCall): Value {
  const { cx, command, args } = call
  const element = elementOf(cx, piped(call))
  const by = elementOf(cx, argument(args, ['property'], 0) ?? NULL)
  const key =
    blocksOf(by).length > 0
      ? cx.callBlocks(command, by, { positional: [], item: element })
      : by.length > 0
        ? memberByKey(cx, element, by)
        : element
  const members = arrayOf(cx, element)
  if (has(call, 'ashashtable'))
    return table(
      cx,
      [
        [REST, members],
        [REST_KEYS, key],
      ],
      'hashtable',
    )
  return arrayOf(
    cx,
    table(cx, [
      ['name', key],
      ['values', arrayOf(cx, key)],
      ['group', members],
    ]),
  )
}

export function selectString(call: CmdletCall): Value {
  const { cx, command, args } = call
  const given = argument(args, ['pattern'], 0) ?? NULL
  const path = argument(args, ['path', 'literalpath'], args.named?.has('pattern') ? 0 : 1)
  const isFiles = holesOf(contentsOf(cx.store, piped(call))).some(
    ({ origin }) => origin.kind === 'file-name',
  )
  const lines =
    path || isFiles ? fileContents(cx, command, path ?? piped(call), 'string') : piped(call)
  const plain = has(call, 'simplematch') ? constantIn(cx, given) : undefined
  if (!has(call, 'simplematch')) notePattern(cx, 'regex', command, given)
  const pattern =
    plain === undefined
      ? regexOf(cx, given, { ignoreCase: !has(call, 'casesensitive') })
      : literalPattern(plain)
  const passes = (item: Value): Value =>
    truthOf(
      testPattern(cx, command, item, () => pattern),
      has(call, 'notmatch'),
    )
  const [kept, ...flags] = filtered(cx, lines, passes)
  const answer = lines.some(isArray) ? flags : passes(lines)
  if (has(call, 'quiet')) return truthOf(answer)
  const line = asString(cx, elementOf(cx, [kept]))
  const matches = arrayOf(
    cx,
    matchObject(cx, command, elementOf(cx, lines), () => pattern),
  )
  const found = table(
    cx,
    [
      ['line', line],
      ['matches', matches],
    ],
    'matchinfo',
  )
  return withTest(arrayOf(cx, has(call, 'raw') ? line : found), answer)
}

export function addMember(call: CmdletCall): Value {
  const { cx, args } = call
  const isType = (value: Value | undefined): boolean =>
    /(?:property|method)$/i.test(constantIn(cx, value) ?? '')
  const positional = args.positional.slice(
    Number(isType(args.positional[0]) && args.positional.length > 2),
  )
  const type = constantIn(
    cx,
    argument(args, ['membertype', 'type']) ??
      (positional.length < args.positional.length ? args.positional[0] : undefined),
  )
  const name =
    args.named?.get('name') ?? args.named?.get('notepropertyname') ?? positional.shift() ?? NULL
  const value =
    args.named?.get('value') ?? args.named?.get('notepropertyvalue') ?? positional.shift() ?? NULL
  const members = objectsOf(args.named?.get('notepropertymembers') ?? name)
  const given = piped(call).some(isArray) && args.input ? elementOf(cx, piped(call)) : piped(call)
  // A plain value is shared with others, so one that gets members is made anew.
  const owners = eachOf(given, atom =>
    atom.kind === 'data' && !isTainted(atom) ? table(cx, [[REST, [atom]]]) : [atom],
  )
  for (const each of members)
    for (const key of keysOf(cx.store, each))
      storeIn(cx, owners, literal(key), cx.store.get(each, key), false)
  const key = constantIn(cx, name)?.toLowerCase()
  if (key && /^scriptproperty$/i.test(type ?? '')) {
    setMember(cx.store, objectsOf(owners), GETTER + key, value)
    setMember(
      cx.store,
      objectsOf(owners),
      SETTER + key,
      argument(args, ['secondvalue']) ?? positional.shift() ?? NULL,
    )
  } else if (members.length === 0)
    storeIn(
      cx,
      owners,
      name,
      /^alias/i.test(type ?? '') ? memberByKey(cx, owners, value) : value,
      false,
    )
  return has(call, 'passthru') ? owners : NULL
}

/** `Get-Member`. Only data and tables have members whose names someone has chosen. */
export function membersOf(call: CmdletCall): Value {
  const { cx } = call
  const items = elementOf(cx, piped(call))
  const names = eachOf(items, atom =>
    atom.kind === 'object'
      ? anyKey(cx.store, atom)
      : isTainted(atom) && atom.is === 'anything'
        ? string(partOf(atom.texts))
        : NOTHING,
  )
  const described = table(cx, [
    ['name', join(names, SAFE)],
    ['definition', reshaped(cx, items)],
    [REST, SAFE],
  ])
  return arrayOf(cx, described)
}
