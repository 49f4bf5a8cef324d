// The math profile's own allowlist, which a formula passes before it is parsed. It is not enough by itself: ./1 would run
// a program and 1..2000000000 would fill the memory. The grammar is what refuses those.
import { unexpected } from './causes.js'
import type { Dialect } from './dialect.js'

/** Most formulas have none of these, and need no closer look. */
const UNUSUAL = /[^\w .,+\-*/%^()[\]:?!$]/g

/** Comments, braced names and the name of a rounding mode are passed over whole. What the group catches is not allowed. */
const FORBIDDEN =
  /\$\{[^}]*\}|<#[^]*?#>|#[^\r\n]*|'[A-Za-z]+'|"[A-Za-z]+"|([^\p{L}\p{M}\p{Nd}\p{Z}_\t-\r\x85.,;+\-–—―−*×/÷%^()[\]:?!$`])/gu

export function checkCharacters(source: string, start: number, dialect: Dialect): void {
  UNUSUAL.lastIndex = start
  if (!UNUSUAL.test(source)) return
  FORBIDDEN.lastIndex = start
  for (let match = FORBIDDEN.exec(source); match !== null; match = FORBIDDEN.exec(source)) {
    if (match[1] !== undefined) throw unexpected(source, match.index, '', dialect)
  }
}
