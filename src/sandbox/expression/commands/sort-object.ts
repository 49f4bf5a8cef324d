import { fail } from '../../../dotnet/failure.js'
import { introSort } from '../../../dotnet/sort.js'
import type { Value } from '../../../dotnet/value.js'
import { SWITCH, VALUE, type Filter } from './cmdlet.js'
import { groupRows, hasOneOrder, rowOf, rowOrder, type Row } from './ordering.js'

export const SORT_OBJECT: Filter = {
  doc: 'Also `sort`. `-Property`, `-Descending`, `-Unique`, `-CaseSensitive`, `-Stable`, `-Top`, `-Bottom`.',
  aliases: ['sort'],
  parameters: {
    Property: {
      kind: 'properties',
      position: 'next',
      keys: ['Expression', 'Ascending', 'Descending'],
    },
    Descending: SWITCH,
    Unique: SWITCH,
    CaseSensitive: SWITCH,
    Stable: SWITCH,
    Top: VALUE,
    Bottom: VALUE,
    InputObject: VALUE,
  },
  leftOut: ['Culture'],
  inputs: ['InputObject'],
  start(args, next, runtime) {
    args.exclusive(['Stable'], ['Top'], ['Bottom'])
    const [top, bottom] = [args.count('Top', 1), args.count('Bottom', 1)]
    // PowerShell then passes over some of the items.
    if ((top ?? bottom) && args.isSet('Unique'))
      fail('-Unique is not allowed with -Top or -Bottom; add | Select-Object -First', 'not-allowed')
    const { selectors } = args
    const descending = args.isSet('Descending')
    const order = rowOrder(
      !args.isSet('CaseSensitive'),
      runtime,
      column => selectors?.[column]?.descending ?? descending,
    )
    const items: Value[] = []

    function sortedUnstably(rows: Row[]): Row[] {
      introSort(rows, order)
      if (!args.isSet('Unique')) return rows
      const kept: Row[] = []
      for (const row of rows)
        if (kept.length === 0 || order(kept.at(-1)!, row) !== 0) kept.push(row)
      return kept
    }

    function sortedStably(rows: Row[]): Row[] {
      if (!hasOneOrder(rows))
        fail('-Stable, -Top and -Bottom are allowed only for values of one type', 'not-allowed')
      const distinct = args.isSet('Unique')
        ? groupRows(rows, order, false).map(([first]) => first)
        : rows
      return distinct
        .sort(order)
        .slice(-(bottom ?? 0))
        .slice(0, top)
    }

    return {
      process: item => void (item !== null && items.push(item)),
      end() {
        const rows = items.map((item, place) => rowOf(item, place, selectors, runtime))
        const isStable = args.isSet('Stable') || top || bottom
        for (const { item } of isStable ? sortedStably(rows) : sortedUnstably(rows)) next.push(item)
      },
    }
  },
}
