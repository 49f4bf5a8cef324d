/** Each row lists the cultures that share it, in lower case and between spaces, and then its fields, between bars. */
export type Table = readonly (readonly [cultures: string, fields: string])[]

export function fieldsOf(table: Table, culture: string): string[] | undefined {
  const key = ` ${culture.toLowerCase() || 'invariant'} `
  return table.find(([cultures]) => cultures.includes(key))?.[1].split('|')
}
