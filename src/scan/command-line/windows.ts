// On Windows a program gets its command line whole, and its C runtime splits it.
import type { Span } from '../../text/position.js'
import { Excerpt } from './excerpt.js'

export interface Argument {
  readonly value: Excerpt
  /** As it stands on a Windows command line, quotes and all. cmd.exe reads this and not the value. */
  readonly raw?: Excerpt
}

export function splitWindows(line: Excerpt): Argument[] {
  const { text } = line
  const found: Argument[] = []
  let isOldRuntime = false
  for (let at = 0; at < text.length; at++) {
    if (isBlank(text[at])) continue
    const { kept, end } = readArgument(text, at, isOldRuntime)
    const value = line.pick(kept)
    found.push({ value, raw: line.slice(at, end) })
    isOldRuntime ||= /(?:^|[\\/])powershell(?:\.exe)?$/i.test(value.text)
    at = end
  }
  return found
}

function isBlank(char: string): boolean {
  return char === ' ' || char === '\t'
}

/** Inside quotes, two quotes are one. To the old runtime of powershell.exe they also end the quoting. */
function readArgument(
  text: string,
  start: number,
  isOldRuntime: boolean,
): { kept: Span[]; end: number } {
  const kept: Span[] = []
  let from = start
  let quoted = false
  let backslashes = 0
  let at = start
  for (; at < text.length && (quoted || !isBlank(text[at])); at++) {
    if (text[at] === '"') {
      // Before a quote, each pair of backslashes is one backslash, and an odd one makes the quote a plain character.
      kept.push({ start: from, end: at - Math.ceil(backslashes / 2) })
      if (backslashes % 2 === 1) from = at
      else if (quoted && text[at + 1] === '"') {
        from = ++at
        quoted = !isOldRuntime
      } else {
        quoted = !quoted
        from = at + 1
      }
    }
    backslashes = text[at] === '\\' ? backslashes + 1 : 0
  }
  kept.push({ start: from, end: at })
  return { kept, end: at }
}

/** The command line that these arguments came from, or that a runtime would build of them. */
export function joinWindows(args: readonly Argument[]): Excerpt {
  return Excerpt.join(
    args.map(({ value, raw }) => raw ?? quoted(value)),
    ' ',
  )
}

function quoted(value: Excerpt): Excerpt {
  if (value.text !== '' && !/[ \t"]/.test(value.text)) return value
  const parts = [Excerpt.of('"')]
  let from = 0
  for (const { index } of value.text.matchAll(/"/g)) {
    parts.push(value.slice(from, index), Excerpt.of('\\'))
    from = index
  }
  return Excerpt.join([...parts, value.slice(from), Excerpt.of('"')])
}
