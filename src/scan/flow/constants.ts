// What a constant piece means for the holes after it. Texts share their long pieces, so each is read once.

interface Reading {
  /** The quote that is open after it, by the one that was open before. */
  readonly quotes: Map<number, number>
  readonly announcesCode: boolean
}

/** In characters. A shorter piece is read faster than it is looked up. */
const LONG = 48
const MAX_REMEMBERED = 4 << 20
const SHELL_SWITCH = /[-/](?:[ck]|command|enc\w*) /i

const readings = new Map<string, Reading>()
let remembered = 0

function readingOf(text: string): Reading {
  let reading = readings.get(text)
  if (!reading) {
    if ((remembered += text.length) > MAX_REMEMBERED) {
      readings.clear()
      remembered = text.length
    }
    readings.set(text, (reading = { quotes: new Map(), announcesCode: SHELL_SWITCH.test(text) }))
  }
  return reading
}

/** The code of the quote that is open after the text, or 0. */
export function quoteAfter(text: string, open: number): number {
  if (text.length < LONG) return readQuotes(text, open)
  const { quotes } = readingOf(text)
  let quote = quotes.get(open)
  if (quote === undefined) quotes.set(open, (quote = readQuotes(text, open)))
  return quote
}

function readQuotes(text: string, open: number): number {
  let quote = open
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code === 34 || code === 39) quote = quote === code ? 0 : quote || code
  }
  return quote
}

/** On a command line, a hole means more after a shell's switch than without one. */
export function announcesCode(text: string): boolean {
  return text.length < LONG ? SHELL_SWITCH.test(text) : readingOf(text).announcesCode
}
