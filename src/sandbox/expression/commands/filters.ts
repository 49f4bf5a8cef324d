import { permits } from '../members/overloads.js'
import type { Filter } from './cmdlet.js'
import { FOR_EACH_OBJECT, WHERE_OBJECT } from './each.js'
import { GROUP_OBJECT } from './group-object.js'
import { CONVERT_FROM_JSON, CONVERT_TO_JSON } from './json.js'
import { MEASURE_OBJECT } from './measure-object.js'
import { SELECT_OBJECT } from './select-object.js'
import { SORT_OBJECT } from './sort-object.js'
import { SPLIT_PATH } from './split-path.js'
import { CONVERT_FROM_STRING_DATA } from './string-data.js'

export const FILTERS = permits<Filter>(
  'Commands of pipelines',
  'a command',
  {
    'ForEach-Object': FOR_EACH_OBJECT,
    'Where-Object': WHERE_OBJECT,
    'Select-Object': SELECT_OBJECT,
    'Sort-Object': SORT_OBJECT,
    'Group-Object': GROUP_OBJECT,
    'Measure-Object': MEASURE_OBJECT,
    'ConvertTo-Json': CONVERT_TO_JSON,
    'ConvertFrom-Json': CONVERT_FROM_JSON,
    'ConvertFrom-StringData': CONVERT_FROM_STRING_DATA,
    'Split-Path': SPLIT_PATH,
  },
  ['extended'],
)

export function filterNamed(name: string): Filter | undefined {
  const folded = name.toLowerCase()
  return (
    FILTERS.find(name) ??
    Object.values(FILTERS.entries).find(({ aliases }) => aliases?.includes(folded))
  )
}
