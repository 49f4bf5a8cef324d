// Scanned text stays text, wherever a report is shown.
import { visible } from '../text/frame.js'

/** CI agents obey these anywhere in a line of their log, also in a line of quoted code. */
const LOG_COMMAND = /##(?=(?:vso|teamcity)?\[)/gi

/** What JSON allows unescaped, but a terminal obeys or hides. */
const UNSEEN = /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g

/** For text whose control characters have already been made visible. */
export function forLog(text: string): string {
  return text.replace(LOG_COMMAND, '#<U+0023>')
}

export function toJson(value: unknown): string {
  const escaped = (char: string) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`
  return JSON.stringify(value).replace(UNSEEN, escaped).replace(LOG_COMMAND, '#\\u0023')
}

/** A JSON array with an item on each line. */
export function* jsonList<Item>(
  items: readonly Item[],
  convert: (item: Item) => unknown = item => item,
): Iterable<string> {
  yield '['
  for (const [index, item] of items.entries())
    yield `${index > 0 ? ',' : ''}\n${toJson(convert(item))}`
  yield items.length > 0 ? '\n]' : ']'
}

/** For an element's text or an attribute's value, in ASCII, which no shell garbles. XML 1.0 has no way to write most control characters. */
export function forXml(text: string): string {
  return visible(text)
    .replace(/[\ufffe\uffff\ud800-\udfff]/gu, '\ufffd')
    .replace(/[&<>"']|[^\0-\x7f]/gu, char => `&#${char.codePointAt(0)};`)
    .replace(LOG_COMMAND, '#&#35;')
}
