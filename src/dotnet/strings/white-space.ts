/** The characters for which Char.IsWhiteSpace holds. Unlike JavaScript's \s, they include U+0085 and not U+FEFF. */
export const WHITE_SPACE =
  '\t\n\v\f\r \x85\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000'

export type Side = 'start' | 'end' | 'both'

export function trim(text: string, side: Side = 'both', characters: string = WHITE_SPACE): string {
  const unwanted = characters.length > 32 ? new Set(characters.split('')) : undefined
  const drops = (index: number) => unwanted?.has(text[index]) ?? characters.includes(text[index])
  let start = 0
  let end = text.length
  if (side !== 'end') while (start < end && drops(start)) start++
  if (side !== 'start') while (end > start && drops(end - 1)) end--
  return text.slice(start, end)
}
