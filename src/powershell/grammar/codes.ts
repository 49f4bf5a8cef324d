import { isLetter, isSpace, isWordChar } from '../chars.js'

/** What reading past the end gives. A NUL in the text ends most tokens as well. */
export const END = 0
export const TAB = 0x09
export const LF = 0x0a
export const CR = 0x0d
export const SPACE = 0x20
export const BANG = 0x21
export const QUOTE = 0x22
export const HASH = 0x23
export const DOLLAR = 0x24
export const PERCENT = 0x25
export const AMPERSAND = 0x26
export const APOSTROPHE = 0x27
export const OPEN_PAREN = 0x28
export const CLOSE_PAREN = 0x29
export const STAR = 0x2a
export const PLUS = 0x2b
export const COMMA = 0x2c
export const MINUS = 0x2d
export const DOT = 0x2e
export const SLASH = 0x2f
export const COLON = 0x3a
export const SEMICOLON = 0x3b
export const LESS = 0x3c
export const EQUALS = 0x3d
export const GREATER = 0x3e
export const QUESTION = 0x3f
export const AT = 0x40
export const OPEN_BRACKET = 0x5b
export const CLOSE_BRACKET = 0x5d
export const CARET = 0x5e
const UNDERSCORE = 0x5f
export const BACKTICK = 0x60
export const OPEN_BRACE = 0x7b
export const PIPE = 0x7c
export const CLOSE_BRACE = 0x7d

/** A look-up table of ASCII characters: 1 for each of those given. */
export function asciiSet(characters: string): Uint8Array {
  const set = new Uint8Array(0x80)
  for (let i = 0; i < characters.length; i++) set[characters.charCodeAt(i)] = 1
  return set
}

export const WORD_ENDS = '\0\t\n\v\f\r &(),;{|}'
export const NAME_CHARS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_'

const WORD_END = asciiSet(WORD_ENDS)
const NAME_CHAR = asciiSet(NAME_CHARS)

/** Whether a bare word stops before this character. `>` and `#` do not stop one: `a>b#c` is one word. */
export function endsWord(code: number): boolean {
  return code < 0x80 ? WORD_END[code] === 1 : isSpace(code)
}

export function startsName(code: number): boolean {
  return code === UNDERSCORE || isLetter(code)
}

export function isNameChar(code: number): boolean {
  return code < 0x80 ? NAME_CHAR[code] === 1 : isWordChar(code)
}

export function isAsciiLetter(code: number): boolean {
  return (code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a
}
