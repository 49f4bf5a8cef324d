import { addEntry, dictionaryOf, isCustomObject, isTable } from '../../../dotnet/collections.js'
import type { Context } from '../../../dotnet/context.js'
import { fail } from '../../../dotnet/failure.js'
import { hostOf } from '../../../dotnet/hosted.js'
import { CaseSensitiveTable, ResultList, ResultObject } from '../../../dotnet/results.js'
import { dotnetText, joinTexts } from '../../../dotnet/text.js'
import { ArrayValue, type Value } from '../../../dotnet/value.js'
import { SWITCH, VALUE, type Filter } from './cmdlet.js'
import { groupRows, hasOneTypeEach, rowOf, rowOrder, type Row, type RowOrder } from './ordering.js'

function nameOf({ keys }: Row, context: Context): string {
  const present = keys.filter(key => key !== undefined && key !== null)
  return joinTexts(present, key => dotnetText(key, context), ', ', context.budget)
}

/** Keys of one type are sorted, and mixed ones are not. A missing property sorts last, but then joins the $nulls. */
function groupsOf(rows: readonly Row[], order: RowOrder): Row[][] {
  const isSorted = hasOneTypeEach(rows)
  if (!rows.some(({ keys }) => keys.includes(undefined))) return groupRows(rows, order, isSorted)
  const filled = (isSorted ? [...rows].sort(order) : rows).map(({ item, keys }, place) => ({
    item,
    keys: keys.map(key => key ?? null),
    place,
  }))
  return groupRows(filled, order, false)
}

export const GROUP_OBJECT: Filter = {
  doc: 'Also `group`. `-Property`, `-NoElement`, `-CaseSensitive`, `-AsHashTable`, `-AsString`. A group has `Name`, `Count`, `Group` and `Values`.',
  aliases: ['group'],
  parameters: {
    Property: { kind: 'properties', position: 'next', keys: ['Expression'] },
    NoElement: SWITCH,
    CaseSensitive: SWITCH,
    AsHashTable: { kind: 'switch', aliases: ['AHT'] },
    AsString: SWITCH,
    InputObject: VALUE,
  },
  leftOut: ['Culture'],
  inputs: ['InputObject'],
  start(args, next, runtime) {
    const { budget } = runtime
    const [isCounted, caseCounts, asTable, asString] = [
      'NoElement',
      'CaseSensitive',
      'AsHashTable',
      'AsString',
    ].map(name => args.isSet(name))
    const rows: Row[] = []
    const members = (group: Row[]) =>
      new ResultList(isCounted ? [] : group.map(row => row.item), budget)

    function groupObject(group: Row[]): Value {
      const keys = group[0].keys.map(key => key ?? null)
      const properties = {
        Values: new ResultList(keys, budget, 'System.Collections.ArrayList'),
        Count: group.length,
        Group: members(group),
        Name: nameOf(group[0], runtime),
      }
      return new ResultObject(isCounted ? 'GroupInfoNoElement' : 'GroupInfo', properties, budget)
    }

    function table(groups: Row[][]): Value {
      const result = caseCounts
        ? new CaseSensitiveTable('Hashtable')
        : dictionaryOf('Hashtable', [], budget)
      for (const group of groups)
        addEntry(
          result,
          asString ? nameOf(group[0], runtime) : (group[0].keys[0] ?? null),
          members(group),
          budget,
        )
      return result
    }

    return {
      process(item) {
        if (item === null) return
        if (asString && !asTable) fail('-AsString goes only with -AsHashTable')
        if (asTable && !asString && (args.selectors?.length ?? 0) > 1)
          fail('-AsHashTable takes one property, or -AsString')
        const row = rowOf(item, rows.length, args.selectors, runtime)
        // PowerShell would take all lists, or all objects, for equal, by the name of their type.
        if (
          row.keys.some(
            (key = null) =>
              key instanceof ArrayValue || isTable(key) || (isCustomObject(key) && !hostOf(key)),
          )
        )
          fail(
            'the key of a group must be a single value; name a property, or join a list into text',
            'not-allowed',
          )
        rows.push(row)
      },
      end() {
        const groups = groupsOf(rows, rowOrder(!caseCounts, runtime))
        if (!asTable) for (const group of groups) next.push(groupObject(group))
        else if (groups.length > 0) next.push(table(groups))
      },
    }
  },
}
