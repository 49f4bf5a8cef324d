import { fail } from '../../dotnet/failure.js'
import type { Expansion } from '../expression/nodes/literals.js'
import { escapeValue, type ValueEscape } from './escapes.js'
import type { Template } from './template.js'

/** The comma, and the separators that other cultures and tools use instead. */
const NEEDS_QUOTES = /[",;\t\r\n]/
const FIELD_START = /[,;\t\r\n]$/
const FIELD_END = /^[,;\t\r\n]/

/** Where an expansion stands in a CSV file. */
type Field = 'quoted' | 'whole' | 'part'

/** The same template, with each inserted value escaped. An expansion that is kept as written is left alone. */
export function escaping(template: Template, escape: ValueEscape): Template {
  const fields = escape === 'csv' ? fieldsOf(template.literals) : undefined
  const expansions = template.expansions.map((expansion, i): Expansion => runtime => {
    const text = expansion(runtime)
    if (text === undefined) return undefined
    runtime.at = template.spans[i]
    const escaped = escapeValue(text, escape, runtime.budget)
    if (!fields || fields[i] === 'quoted' || !NEEDS_QUOTES.test(text)) return escaped
    return fields[i] === 'whole'
      ? `"${escaped}"`
      : fail('this value needs quotes, and is only part of its field; put the field in quotes')
  })
  return { ...template, expansions }
}

function fieldsOf(literals: readonly string[]): Field[] {
  let quoted = false
  return literals.slice(0, -1).map((before, i) => {
    for (let at = before.indexOf('"'); at >= 0; at = before.indexOf('"', at + 1)) quoted = !quoted
    const after = literals[i + 1]
    const starts = FIELD_START.test(before.slice(-1)) || (i === 0 && before === '')
    const ends = FIELD_END.test(after) || (i === literals.length - 2 && after === '')
    return quoted ? 'quoted' : starts && ends ? 'whole' : 'part'
  })
}
