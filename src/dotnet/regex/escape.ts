import type { Meter } from '../meter.js'

const NAMED: Readonly<Record<string, string>> = { '\t': 't', '\n': 'n', '\f': 'f', '\r': 'r' }

/** `[regex]::Escape`, which leaves `]` and `}` alone. */
export function escapeRegex(text: string): string {
  return text.replace(/[\t\n\f\r #$()*+.?[\\^{|]/g, char => `\\${NAMED[char] ?? char}`)
}

const ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]{2})|u([\da-fA-F]{4})|c([@-_a-z])|([^]?))/g
const LETTERS: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  e: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
}
const WORD = /^[\p{L}\p{Mn}\p{Mc}\p{Nd}\p{Pc}\u200c\u200d]?$/u
const STEPS_PER_ESCAPE = 4

/** `[regex]::Unescape`. Undefined where a backslash starts no escape. */
export function unescapeRegex(text: string, meter: Meter): string | undefined {
  let result = ''
  let from = 0
  for (const found of text.matchAll(ESCAPE)) {
    meter.step(STEPS_PER_ESCAPE)
    const [written, octal, byte, unit, control, other] = found as (string | undefined)[]
    const code = octal
      ? parseInt(octal, 8) & 0xff
      : control
        ? control.charCodeAt(0) & 0x1f
        : parseInt(byte ?? unit ?? '', 16)
    const char =
      other === undefined ? String.fromCharCode(code) : WORD.test(other) ? LETTERS[other] : other
    if (char === undefined) return undefined
    result += text.slice(from, found.index) + char
    from = found.index + written!.length
  }
  return result + text.slice(from)
}
