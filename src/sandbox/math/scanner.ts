// The tokens of a formula. Wherever PowerShell could read the text in another way, it is refused.
import { located } from '../../dotnet/failure.js'
import { parseLiteral } from '../../dotnet/numbers/literal.js'
import { double, type Numeric, type Value } from '../../dotnet/value.js'
import {
  isDash,
  isDigit,
  isLetter,
  isNewline,
  isSpace,
  isWordChar,
} from '../../powershell/chars.js'
import { errorAt, type ErrorCode } from '../../text/error.js'
import { unexpected } from './causes.js'
import type { Dialect } from './dialect.js'
import { CONSTANTS } from './members.js'

export const enum Code {
  End = -1,
  Space = 0x20,
  Bang = 0x21,
  DoubleQuote = 0x22,
  Hash = 0x23,
  Dollar = 0x24,
  Percent = 0x25,
  Quote = 0x27,
  Open = 0x28,
  Close = 0x29,
  Star = 0x2a,
  Plus = 0x2b,
  Comma = 0x2c,
  Minus = 0x2d,
  Dot = 0x2e,
  Slash = 0x2f,
  Zero = 0x30,
  Colon = 0x3a,
  Semicolon = 0x3b,
  Less = 0x3c,
  Question = 0x3f,
  Bracket = 0x5b,
  CloseBracket = 0x5d,
  Caret = 0x5e,
  Backtick = 0x60,
  Brace = 0x7b,
  Times = 0xd7,
  Obelus = 0xf7,
  PrintedMinus = 0x2212,
}

/** Up to this many digits, dividing by a power of ten gives the nearest Double. */
const EXACT_DIGITS = 15

const COMMENT = /#[^\r\n]*|<#[^]*?#>|`(?:\r\n?|\n)/y
const NUMBER_TAIL = /(?:e[+\-–—―]\d|\w)*/iy
const ROUNDING_MODE =
  /(['"])([a-z]+)\1|\[(?:system\.)?midpointrounding\](?:::(\w+)|(['"])([a-z]+)\4)/iy

export class Scanner {
  protected hasRadix = false
  private readonly decimalMark: number

  constructor(
    readonly source: string,
    public at: number,
    protected readonly dialect: Dialect,
  ) {
    this.decimalMark =
      dialect.extras === undefined ? Code.Dot : dialect.extras.decimalMark.charCodeAt(0)
  }

  protected codeAt(offset: number): number {
    return offset < this.source.length ? this.source.charCodeAt(offset) : Code.End
  }

  /** Skips spaces and comments, and gives the next character, with each kind of dash as a minus. */
  protected peek(): number {
    let code = this.codeAt(this.at)
    if (code === Code.Space) code = this.codeAt(++this.at)
    if (code === Code.End) return code
    return code > Code.Hash && code < 0x7f && code !== Code.Less && code !== Code.Backtick
      ? code
      : this.peekPastSpace()
  }

  private peekPastSpace(): number {
    do {
      while (this.at < this.source.length && isSpace(this.source.charCodeAt(this.at))) this.at++
    } while (this.at < this.source.length && this.skipComment())
    return this.plain(this.codeAt(this.at))
  }

  /** Or a line continuation. PowerShell first reads what touches a token as part of a command name, so these must stand apart. */
  private skipComment(): boolean {
    if (!this.followsSpace()) return false
    COMMENT.lastIndex = this.at
    if (!COMMENT.test(this.source)) return false
    this.at = COMMENT.lastIndex
    return true
  }

  protected followsSpace(): boolean {
    const before = this.at === 0 ? Code.Space : this.codeAt(this.at - 1)
    return isSpace(before) || isNewline(before)
  }

  private plain(code: number): number {
    if (isDash(code)) return Code.Minus
    if (this.dialect.extras === undefined) return code
    return code === Code.PrintedMinus
      ? Code.Minus
      : code === Code.Times
        ? Code.Star
        : code === Code.Obelus
          ? Code.Slash
          : code
  }

  /** Where the expression is plainly unfinished, it goes on past a line end. */
  protected peekAcrossLines(): number {
    let code = this.peek()
    while (isNewline(code)) {
      this.at++
      code = this.peek()
    }
    return code
  }

  protected expect(code: Code, expected: string): void {
    if (this.peekAcrossLines() !== code) this.unexpected(expected)
    this.at++
  }

  /** At a sign: ++ and -- are single tokens. */
  protected refuseDoubled(sign: number): void {
    const next = this.codeAt(this.at + 1)
    if (next === sign || (next > 0x7f && this.plain(next) === sign)) this.unexpected('a value')
  }

  protected startsNumber(offset: number): boolean {
    const code = this.codeAt(offset)
    return (
      isDigit(code) ||
      (code === Code.Dot && code === this.decimalMark && isDigit(this.codeAt(offset + 1)))
    )
  }

  /** The token starts at `this.at`, and its digits at `from`: a sign before them is part of it. */
  protected number(from: number): Numeric {
    let end = from
    let digits = 0
    let divisor = 1
    let code = this.codeAt(end)
    for (; isDigit(code); code = this.codeAt(++end)) digits = digits * 10 + (code - Code.Zero)
    const whole =
      code !== this.decimalMark ||
      !(code === Code.Dot ? this.codeAt(end + 1) !== code : isDigit(this.codeAt(end + 1)))
    if (!whole) {
      for (code = this.codeAt(++end); isDigit(code); code = this.codeAt(++end)) {
        digits = digits * 10 + (code - Code.Zero)
        divisor *= 10
      }
    }
    const simple =
      code < Code.Question &&
      (whole ? digits <= 0x7fffffff : end - from <= EXACT_DIGITS && !this.dialect.decimal)
    if (!simple) return this.unusualNumber(from, end)
    const negative = from !== this.at && this.codeAt(this.at) !== Code.Plus
    this.at = end
    return whole
      ? (negative ? -digits : digits) | 0
      : double((negative ? -digits : digits) / divisor)
  }

  private unusualNumber(from: number, digitsEnd: number): Numeric {
    const start = this.at
    NUMBER_TAIL.lastIndex = digitsEnd
    NUMBER_TAIL.test(this.source)
    // In 0x1e+2 the e is a digit.
    const hex = /^0x\w*/i.exec(this.source.slice(from, NUMBER_TAIL.lastIndex))
    this.at = hex ? from + hex[0].length : NUMBER_TAIL.lastIndex
    const text = this.source.slice(from, this.at)
    if (/^0[xb]/i.test(text)) this.hasRadix = true
    const sign = from !== start && this.codeAt(start) !== Code.Plus ? '-' : ''
    if (this.codeAt(this.at) === Code.Question && this.dialect.extras === undefined) {
      this.refuse(
        'syntax',
        'put a space before this ?, or PowerShell may take the number for a command',
        this.at,
        this.at + 1,
      )
    }
    const invariant = sign + text.replace(String.fromCharCode(this.decimalMark), '.')
    const value = this.located(start, () => parseLiteral(invariant, this.dialect.decimal))
    const product =
      /^[\d.,]+[a-z]/i.test(text) && !/^0[xb]/i.test(text) ? '; a product needs a *' : ''
    return value ?? this.refuse('syntax', `${text.slice(0, 40)} is not a number${product}`, start)
  }

  protected wordEnd(from: number): number {
    for (let code = this.codeAt(from); code > Code.Space; code = this.codeAt(++from)) {
      // calc's names may hold the combining marks that many scripts need. PowerShell's may not.
      if (
        !isWordChar(code) &&
        !(code > 0xff && this.dialect.extras !== undefined && /\p{M}/u.test(this.source[from]))
      )
        break
    }
    return from
  }

  protected lettersEnd(from: number): number {
    while (from < this.source.length && isLetter(this.source.charCodeAt(from))) from++
    return from
  }

  protected word(): string {
    const start = this.at
    this.at = this.wordEnd(start)
    return this.source.slice(start, this.at)
  }

  /** At a `$`. */
  protected variableName(): string {
    const start = this.at++
    if (this.codeAt(this.at) === Code.Brace) return this.bracedName(start)
    const name = this.word()
    const next = this.codeAt(this.at)
    if (name === '') this.unexpected('a value', start)
    if (next === Code.Colon || next === Code.Question) {
      const qualified = next === Code.Colon && isLetter(this.codeAt(this.at + 1))
      const advice = qualified ? 'a formula reads no drives or scopes' : 'put a space before it'
      this.refuse(
        'not-allowed',
        `PowerShell takes this ${this.source[this.at]} as part of the name; ${advice}`,
        start,
        this.at + 1,
      )
    }
    return name
  }

  private bracedName(start: number): string {
    const close = this.source.indexOf('}', start)
    const name = close < 0 ? '' : this.source.slice(start + 2, close)
    if (!/^[^:`{]+$/.test(name))
      this.refuse(
        'not-allowed',
        'a formula reads only plain variables',
        start,
        Math.max(start + 2, close + 1),
      )
    this.at = close + 1
    return name
  }

  /** At a `[`. Gives the name without its brackets. */
  protected typeName(): string {
    this.at++
    this.peek()
    const start = this.at
    for (this.word(); this.codeAt(this.at) === Code.Dot; this.word()) this.at++
    const name = this.source.slice(start, this.at)
    if (!isLetter(this.codeAt(start)))
      this.refuse('syntax', 'square brackets hold a type; group with ( and )', start - 1, start)
    if (this.peek() !== Code.CloseBracket) this.unexpected("']'")
    this.at++
    return name
  }

  /** The one kind of text or enum that a formula may hold. Undefined when something else comes next. */
  protected roundingMode(): Value | undefined {
    const code = this.peekAcrossLines()
    if (code !== Code.Quote && code !== Code.DoubleQuote && code !== Code.Bracket) return undefined
    const start = (ROUNDING_MODE.lastIndex = this.at)
    const match = ROUNDING_MODE.exec(this.source)
    if (match === null) return undefined
    this.at = ROUNDING_MODE.lastIndex
    return (
      match[2] ??
      this.located(
        start,
        () => CONSTANTS.require(`[MidpointRounding]::${match[3] ?? match[5]}`).value,
      )
    )
  }

  /** Passes what separates two arguments. Where the comma is the decimal mark, ; does too, and a comma between digits never. */
  protected separator(): boolean {
    const code = this.peek()
    if (this.decimalMark !== Code.Comma) {
      if (code !== Code.Comma) return false
    } else if (code !== Code.Semicolon) {
      if (
        code !== Code.Comma ||
        (isDigit(this.codeAt(this.at - 1)) && isDigit(this.codeAt(this.at + 1)))
      )
        return false
    }
    this.at++
    return true
  }

  /** Gives a Failure the position of the text from `start` to here. */
  protected located<Result>(start: number, work: () => Result): Result {
    try {
      return work()
    } catch (error) {
      throw located(error, this.source, { start, end: this.at })
    }
  }

  protected refuse(code: ErrorCode, message: string, start: number, end: number = this.at): never {
    throw errorAt(code, message, this.source, { start, end })
  }

  protected unexpected(expected: string, offset: number = this.at): never {
    throw unexpected(this.source, offset, expected, this.dialect)
  }
}
