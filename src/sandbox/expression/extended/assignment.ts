import {
  addEntry,
  DictionaryView,
  isCustomObject,
  isTable,
  itemsOf,
  lookUp,
  type Output,
} from '../../../dotnet/collections.js'
import { reserve } from '../../../dotnet/context.js'
import { describe } from '../../../dotnet/convert.js'
import { fail } from '../../../dotnet/failure.js'
import { hostOf } from '../../../dotnet/hosted.js'
import { add, append } from '../../../dotnet/operators/arithmetic.js'
import { toText } from '../../../dotnet/text.js'
import { ArrayValue, Dictionary, isNumeric, type Value } from '../../../dotnet/value.js'
import type {
  AssignmentStatement,
  Expression,
  IndexExpression,
  MemberExpression,
  UnaryExpression,
  VariableExpression,
} from '../../../powershell/ast.js'
import type { Compiler } from '../compiler.js'
import { checkPropertyName, readProperty } from '../members/instance.js'
import { typeOf } from '../nodes/operations.js'
import { BINARY_OPERATORS } from '../operators.js'
import type { Run, Runtime } from '../runtime.js'
import type { Type } from '../types.js'
import { assignedName, Locals, type Local } from './locals.js'

/** Where a value is kept. */
interface Place {
  get(): Output
  /** Gives the value as it was stored. */
  set(value: Output): Output
  /** The variable, if this scope has it already. */
  readonly local?: Local
}

type Target = (runtime: Runtime) => Place

/** Appending to a string links a piece to it, which takes the room of this many items of a list. */
const ITEMS_PER_LINK = 4

export function compileAssignment(
  node: AssignmentStatement,
  compiler: Compiler,
  isRead = true,
): Run<Output> {
  const { left, operator } = node
  const right = compiler.output(node.right)
  if (left.kind === 'ArrayLiteral' && operator === '=') {
    const targets = left.elements.map(element => compileTarget(element, compiler, false))
    return runtime => spread(right(runtime), targets, runtime)
  }
  const target = compileTarget(left, compiler, operator !== '=')
  if (operator === '=') {
    return runtime => {
      const value = right(runtime)
      return target(runtime).set(value)
    }
  }
  if (operator === '??=') {
    return runtime => {
      const place = target(runtime)
      return place.set(place.get() ?? right(runtime))
    }
  }
  const { run } = BINARY_OPERATORS.require(operator[0])
  const grows = operator === '+=' && !isRead
  return runtime => {
    const place = target(runtime)
    const { local } = place
    const old = grows && local ? local.value : place.get()
    const isNested = local?.isPending
    if (local) local.isPending = true
    const other = right(runtime)
    if (local) local.isPending = isNested!
    runtime.at = node
    if (grows && local?.isUnshared && !isNested && local.value === old)
      return grow(local, other, runtime)
    const result = place.set(run!(old, other, runtime))
    if (grows && local && !local.type)
      local.isUnshared = typeof old === 'string' || old instanceof ArrayValue
    return result
  }
}

/** `$text += ...` and `$list += ...` in a loop would otherwise pay for a copy of the whole each time. */
function grow(local: Local, more: Output, runtime: Runtime): undefined {
  const { value } = local
  if (value instanceof ArrayValue) {
    reserve(itemsOf(more).length, runtime.budget)
    for (const item of itemsOf(more)) (value.items as Value[]).push(item)
  } else {
    runtime.budget.allocateItems(ITEMS_PER_LINK)
    local.value = append(value as string, more ?? null, runtime)
  }
}

/** `$a, $b = ...`: the last one takes all that are left. */
function spread(value: Output, targets: readonly Target[], runtime: Runtime): Output {
  const hasPlaces =
    value instanceof DictionaryView
      ? value.owner.type !== 'Hashtable'
      : hostOf(value ?? null)?.isList !== false
  const items = hasPlaces ? itemsOf(value) : [value!]
  reserve(items.length, runtime.budget)
  targets.forEach((target, at) => {
    const takesRest = at === targets.length - 1 && items.length > targets.length
    target(runtime).set(takesRest ? new ArrayValue(items.slice(at)) : (items[at] ?? null))
  })
  return value
}

export function compileIncrement(node: UnaryExpression, compiler: Compiler): Run {
  const target = compileTarget(node.child, compiler, true)
  const step = node.operator === '++' ? 1 : -1
  return runtime => {
    const place = target(runtime)
    const old = place.get() ?? null
    runtime.at = node
    if (old !== null && !isNumeric(old))
      fail(`${node.operator} works only on numbers, and this is a ${describe(old)}`)
    const changed = add(old ?? 0, step, runtime)
    place.set(changed)
    return node.postfix ? (old ?? 0) : changed
  }
}

function compileTarget(node: Expression, compiler: Compiler, isRead: boolean): Target {
  if (node.kind === 'VariableExpression') return compileVariableTarget(node, compiler, isRead)
  if (node.kind === 'ConvertExpression' && node.child.kind === 'VariableExpression' && !isRead) {
    const type = typeOf(node.type.typeName, compiler)
    return compileVariableTarget(node.child, compiler, false, type)
  }
  const isEntry =
    node.kind === 'IndexExpression' || (node.kind === 'MemberExpression' && !node.static)
  return isEntry && !node.nullConditional
    ? compileEntry(node, compiler)
    : compiler.refuse('this cannot be assigned to', node)
}

export function compileVariableTarget(
  node: VariableExpression,
  compiler: Compiler,
  isRead: boolean,
  type?: Type,
): Target {
  const name = assignedName(node, compiler)
  if (name === 'null') return () => ({ get: () => null, set: value => value })
  const read = isRead ? compiler.output(node) : () => null
  compiler.assigned.add(name)
  return runtime => ({
    local: runtime.locals?.own(name),
    // A total may start from nothing, unless it could be a variable that a session hides.
    get: () =>
      runtime.session || runtime.locals?.find(name) || runtime.hostVariable(node.name) !== undefined
        ? read(runtime)
        : null,
    set(value) {
      runtime.at = node
      const scope = (runtime.locals ??= new Locals())
      const wanted = type ?? scope.own(name)?.type
      // Unlike a cast, a [bool] variable takes no text.
      if (wanted?.name === 'Boolean' && typeof value !== 'boolean' && !isNumeric(value ?? null))
        fail('a [bool] variable takes only $true, $false or a number')
      const stored = wanted ? wanted.cast(value ?? null, runtime) : value
      const local = scope.declare(name)
      local.type = wanted
      local.isUnshared = false
      return (local.value = stored)
    },
  })
}

function compileEntry(node: IndexExpression | MemberExpression, compiler: Compiler): Target {
  const isIndex = node.kind === 'IndexExpression'
  const owner = compiler.value(isIndex ? node.target : node.expression)
  const keyNode = isIndex ? node.index : node.member
  const keyOf = compiler.value(keyNode)
  if (!isIndex && keyNode.kind === 'StringConstantExpression') checkPropertyName(keyNode.value)
  return runtime => {
    const [table, given] = [owner(runtime), keyOf(runtime)]
    const { budget } = runtime
    runtime.at = node
    if (table instanceof ArrayValue)
      fail('an item of a list cannot be assigned; build a new list', 'not-allowed')
    if (!(table instanceof Dictionary) || table.maker !== budget)
      return fail(
        'only a hashtable or an object that the text itself made can be changed',
        'not-allowed',
      )
    // For `$table.1 = x`, PowerShell sets now the key 1 and now the key '1'.
    if (!isIndex && isTable(table) && typeof given !== 'string')
      fail('put this key in [ ]', 'not-allowed')
    const key = isIndex ? given : toText(given, runtime)
    const isPlace = table.type === 'OrderedDictionary' && isNumeric(key)
    if (key === null || key instanceof ArrayValue || isPlace || (isIndex && !table.indexable))
      fail(`${describe(given)} is not allowed as a key here`, 'not-allowed')
    if (!isIndex && typeof key === 'string') checkPropertyName(key.slice(0, 20))
    return {
      get: () =>
        isIndex ? (lookUp(table, key, budget) ?? null) : readProperty(table, key, runtime),
      set(value) {
        runtime.at = node
        if (lookUp(table, key, budget) === undefined) {
          if (isCustomObject(table))
            fail(`this object has no property '${toText(key, runtime).slice(0, 80)}'`)
          addEntry(table, key, null, budget)
        }
        table.set(key, value ?? null)
        return value
      },
    }
  }
}
