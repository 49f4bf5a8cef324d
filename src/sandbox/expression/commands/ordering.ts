// How Sort-Object, Group-Object and Select-Object -Unique compare. Unlike -lt it follows the culture, and never fails.
import type { Output } from '../../../dotnet/collections.js'
import { reserve, type Context } from '../../../dotnet/context.js'
import { attempt, toNumber } from '../../../dotnet/convert.js'
import { fail } from '../../../dotnet/failure.js'
import { hostOf } from '../../../dotnet/hosted.js'
import { compare } from '../../../dotnet/operators/compare.js'
import { compareText } from '../../../dotnet/strings/collation.js'
import { itemText, joinedText, toText } from '../../../dotnet/text.js'
import {
  ArrayValue,
  Dictionary,
  isNumeric,
  numberType,
  typeName,
  type Value,
} from '../../../dotnet/value.js'
import { selected, type Selector } from '../extended/properties.js'
import type { Runtime } from '../runtime.js'

export interface Row {
  readonly item: Value
  /** Undefined where the item lacks the property. */
  readonly keys: readonly Output[]
  readonly place: number
}

export type RowOrder = (a: Row, b: Row) => number

/** A row takes about as much room as this many items of a list. */
const ITEMS_PER_ROW = 12

export function newRow(
  item: Value,
  keys: readonly Output[],
  place: number,
  { budget }: Context,
): Row {
  budget.allocateItems(ITEMS_PER_ROW)
  reserve(keys.length, budget)
  return { item, keys, place }
}

/** With no selectors, the item is its own key. */
export function rowOf(
  item: Value,
  place: number,
  selectors: readonly Selector[] | undefined,
  runtime: Runtime,
): Row {
  const keys = selectors?.length
    ? selectors.map(selector => selected(item, selector, runtime))
    : [item]
  return newRow(item, keys, place, runtime)
}

export function rowOrder(
  ignoreCase: boolean,
  context: Context,
  isDescending: (column: number) => boolean = () => false,
): RowOrder {
  return (a, b) => {
    for (let column = 0; column < a.keys.length; column++) {
      const [left, right] = [a.keys[column], b.keys[column]]
      context.budget.step()
      // What lacks the property comes last, in either direction.
      const order =
        left === undefined || right === undefined
          ? Number(left === undefined) - Number(right === undefined)
          : compareValues(left, right, ignoreCase, context) * (isDescending(column) ? -1 : 1)
      if (order !== 0) return order
    }
    return 0
  }
}

/** The right one is converted to the type of the left. Where that fails, both are compared as text. */
export function compareValues(
  left: Value,
  right: Value,
  ignoreCase: boolean,
  context: Context,
): number {
  const asTexts = (a: string, b: string) =>
    compareText(a, b, { ignoreCase, culture: context.culture.name }, context.budget)
  if (left === null || right === null)
    return left === right ? 0 : left === null ? -nullSide(right, context) : nullSide(left, context)
  if (typeof left === 'string') return asTexts(left, sortText(right, context))
  const order = isContainer(left)
    ? attempt(() => (left === right ? 0 : hostOf(left)?.compare(right)), context)
    : attempt(
        () =>
          compare(
            left,
            isNumeric(left) && !isNumeric(right)
              ? toNumber(right, numberType(left), context)
              : right,
            ignoreCase,
            context,
          ),
        context,
      )
  if (Number.isNaN(order)) fail('NaN has no order', 'not-allowed')
  return order ?? asTexts(sortText(left, context), sortText(right, context))
}

/** $null lies below everything but the negative numbers. */
function nullSide(value: Value, context: Context): number {
  return isNumeric(value) && compare(value, 0, false, context) < 0 ? -1 : 1
}

function isContainer(value: Value): value is ArrayValue | Dictionary {
  return value instanceof ArrayValue || value instanceof Dictionary
}

function sortText(value: Value, context: Context): string {
  if (value instanceof ArrayValue) return toText(value, context)
  return value instanceof Dictionary ? itemText(value, context.budget) : joinedText(value, context)
}

/** Whether each column holds one type only, apart from $null. `kindOf` names the type. */
function isUniform(rows: readonly Row[], kindOf: (value: Value) => string | null): boolean {
  const kinds: (string | null)[] = []
  return rows.every(({ keys }) =>
    keys.every(
      (key = null, column) => key === null || (kinds[column] ??= kindOf(key)) === kindOf(key),
    ),
  )
}

/** Among mixed types there is no one order: 10 < '9' as text, and '9' < 10 as numbers. */
export function hasOneOrder(rows: readonly Row[]): boolean {
  return isUniform(rows, value => (isNumeric(value) ? 'number' : typeName(value)))
}

export function hasOneTypeEach(rows: readonly Row[]): boolean {
  return isUniform(rows, typeName)
}

/** The rows that are equal, together. The groups are sorted, or else in the order in which they first appear. */
export function groupRows(rows: readonly Row[], order: RowOrder, isSorted: boolean): Row[][] {
  const groups: Row[][] = []
  const hasOrder = hasOneOrder(rows)
  for (const row of hasOrder ? [...rows].sort(order) : rows) {
    const fits = (group: Row[]) => order(group[0], row) === 0
    const group = hasOrder ? groups.slice(-1).find(fits) : groups.find(fits)
    if (group) group.push(row)
    else groups.push([row])
  }
  return isSorted ? groups : groups.sort(([a], [b]) => a.place - b.place)
}
