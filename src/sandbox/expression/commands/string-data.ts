import { addEntry, dictionaryOf } from '../../../dotnet/collections.js'
import { scan, type Context } from '../../../dotnet/context.js'
import { toChar } from '../../../dotnet/convert.js'
import { fail } from '../../../dotnet/failure.js'
import { unescapeRegex } from '../../../dotnet/regex/escape.js'
import { trim } from '../../../dotnet/strings/white-space.js'
import type { Value } from '../../../dotnet/value.js'
import type { Filter } from './cmdlet.js'
import { inputText } from './input-text.js'

const STEPS_PER_LINE = 4

function readStringData(text: string, delimiter: string, { budget }: Context): Value {
  scan(text.length * 4, budget)
  budget.allocate(text.length + 200)
  const table = dictionaryOf('Hashtable', [], budget)
  for (let start = 0, number = 1; start < text.length; number++) {
    budget.step(STEPS_PER_LINE)
    const end = (text.indexOf('\n', start) + 1 || text.length + 1) - 1
    const line = trim(text.slice(start, end))
    start = end + 1
    if (line === '' || line[0] === '#') continue
    const at = line.indexOf(delimiter)
    if (at <= 0) fail(`line ${number} of the string data is not name ${delimiter} value`)
    const name = trim(line.slice(0, at))
    if (table.get(name) !== undefined)
      fail(`line ${number} of the string data defines '${name.slice(0, 80)}' again`)
    const value = unescapeRegex(trim(line.slice(at + 1)), budget)
    addEntry(
      table,
      name,
      value ?? fail(`line ${number} of the string data has a \\ that escapes nothing; write \\\\`),
      budget,
    )
  }
  return table
}

export const CONVERT_FROM_STRING_DATA: Filter = {
  doc: '`-StringData`, `-Delimiter`. A backslash escapes, as in a regex.',
  parameters: {
    StringData: { kind: 'text', position: 'next' },
    Delimiter: { kind: 'value', position: 'next' },
  },
  leftOut: [],
  inputs: ['StringData'],
  start(args, next, runtime) {
    const delimiter = toChar(args.values.get('Delimiter') ?? '=').text
    return {
      process: item =>
        next.push(readStringData(inputText(item ?? '', runtime), delimiter, runtime)),
    }
  },
}
