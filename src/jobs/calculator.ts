// calc, a line at a time, so that a file of any size can stream through it.
import { cultureNamed } from '../dotnet/culture/culture.js'
import { fail } from '../dotnet/failure.js'
import type { Operand } from '../dotnet/numbers/types.js'
import { typeName } from '../dotnet/value.js'
import { compileAllow } from '../sandbox/allow.js'
import { Budget, DEFAULT_LIMITS } from '../sandbox/budget.js'
import { power } from '../sandbox/calc/exact.js'
import { splitLine, type LineParts } from '../sandbox/calc/line.js'
import { Names } from '../sandbox/calc/names.js'
import { NAMED_CONSTANTS, SHORT_CALLS } from '../sandbox/calc/short-calls.js'
import { findTraps } from '../sandbox/calc/traps.js'
import { passGate, type Gate } from '../sandbox/gate.js'
import { toJson, type Json } from '../sandbox/host-values.js'
import { checkCharacters } from '../sandbox/math/characters.js'
import type { Dialect } from '../sandbox/math/dialect.js'
import { hostCallable, operandText } from '../sandbox/math/host.js'
import { parseFormula } from '../sandbox/math/parser.js'
import { run } from '../sandbox/math/plan.js'
import { OptionError, resolveOptions, type Options, type Settings } from '../sandbox/options.js'
import { suggestion } from '../sandbox/permits.js'
import { checkSource } from '../sandbox/program.js'
import { NoiexError } from '../text/error.js'

export interface CalcWarning {
  readonly message: string
  readonly line: number
  readonly column: number
  readonly length: number
}

/** `output` is the line to write in this one's place. Only a result's differs from the input. */
export type CalcLine =
  | { readonly kind: 'blank' | 'comment'; readonly line: number; readonly output: string }
  | CalcResult
  | CalcError

export interface CalcError {
  readonly kind: 'error'
  readonly line: number
  readonly output: string
  readonly name: string | undefined
  readonly error: NoiexError
}

export interface CalcResult {
  readonly kind: 'result'
  readonly line: number
  readonly output: string
  readonly name: string | undefined
  readonly formula: string
  readonly type: string | null
  /** With the culture's decimal mark. */
  readonly text: string
  readonly value: Json
  readonly warnings: readonly CalcWarning[]
}

export class Calculator {
  private readonly settings: Settings
  private readonly gate: Gate | undefined
  private readonly decimalMark: string
  private readonly names: Names
  private readonly dialect: Dialect
  private line = 0
  /** The line on which the block comment that is still open began, or 0. */
  private openComment = 0

  constructor(options?: Options) {
    const settings = (this.settings = resolveOptions(options, 'math'))
    if (settings.lang !== 'powershell' || settings.profile !== 'math') {
      throw new OptionError('calc takes only PowerShell and the math profile')
    }
    this.gate = compileAllow(settings.allow)
    this.decimalMark = cultureNamed(settings.culture).number.decimalMark
    this.names = new Names(settings, this.decimalMark)
    this.dialect = calcDialect(settings, this.decimalMark, this.names)
  }

  /** Takes every line in order, without its line end. A bad line is returned as an error, never thrown. */
  next(text: string): CalcLine {
    const line = ++this.line
    let parts: LineParts | undefined
    try {
      checkSource(text, 'length', this.settings.limits)
      if (this.inBlockComment(text)) return { kind: 'comment', line, output: text }
      parts = splitLine(text)
      if (parts.name === undefined && parts.start === parts.end)
        return { kind: parts.comment ? 'comment' : 'blank', line, output: text }
      return this.calculate(text, parts)
    } catch (error) {
      if (!(error instanceof NoiexError)) throw error
      const name = parts?.name
      if (name !== undefined) this.names.setFailed(name, line)
      const placed = new NoiexError(
        error.code,
        error.message,
        { line, column: error.column },
        error.length,
      )
      return { kind: 'error', line, output: text, name, error: placed }
    }
  }

  /** Call after the last line. A comment that is never closed has hidden lines, and that must not pass in silence. */
  finish(): NoiexError | undefined {
    const line = this.openComment
    return line === 0
      ? undefined
      : new NoiexError('syntax', 'this <# is never closed by #>', { line, column: 1 }, 2)
  }

  /** For the lines from one that starts with <# to one that ends with #>. */
  private inBlockComment(text: string): boolean {
    const inside = this.openComment !== 0
    if (!inside && !(text.includes('<#') && text.trimStart().startsWith('<#'))) return false
    const close = text.indexOf('#>', inside ? 0 : text.indexOf('<#') + 2)
    this.openComment = close < 0 ? this.openComment || this.line : 0
    if (close < 0 || text.slice(close + 2).trim() === '') return true
    throw new NoiexError(
      'syntax',
      'start a new line after this comment',
      { line: 1, column: close + 1 },
      2,
    )
  }

  private calculate(text: string, parts: LineParts): CalcResult {
    const { name, start, end } = parts
    const { line, dialect } = this
    const source = text.slice(0, end)
    passGate(this.gate, source, parts)
    checkCharacters(source, start, dialect)
    const plan = parseFormula(source, start, dialect)
    const result = run(plan, this.names).get()
    if (name !== undefined) this.names.set(name, result)
    const traps = findTraps(plan)
    if (typeof result === 'number' && !Number.isFinite(result))
      traps.push({ message: notFinite(result), start, end })
    const invariant = operandText(result)
    const shown = this.decimalMark === '.' ? invariant : invariant.replace('.', this.decimalMark)
    return {
      kind: 'result',
      line,
      output: parts.prefix + shown + parts.comment,
      name,
      formula: source.slice(start),
      type: typeName(result),
      text: shown,
      value: jsonOf(result),
      warnings: traps.map(trap => ({
        message: trap.message,
        line,
        column: trap.start + 1,
        length: trap.end - trap.start,
      })),
    }
  }
}

function jsonOf(result: Operand): Json {
  return typeof result === 'number' && Number.isFinite(result)
    ? result
    : toJson(result, operandText, new Budget(DEFAULT_LIMITS))
}

function notFinite(result: number): string {
  return Number.isNaN(result)
    ? 'the result is not a number (NaN)'
    : 'the result is infinite: something is divided by zero, or too large'
}

function calcDialect(settings: Settings, decimalMark: string, names: Names): Dialect {
  function unknownFunction(name: string): never {
    const known = [...Object.keys(settings.functions ?? {}), ...Object.keys(SHORT_CALLS.entries)]
    const advice = names.has(name) ? '; a product needs a *' : suggestion(name, known)
    return fail(`there is no function '${name.slice(0, 80)}'${advice}`, 'unknown-name')
  }
  return {
    decimal: settings.decimal,
    limits: settings.limits,
    callable: name =>
      hostCallable(name, settings) ?? SHORT_CALLS.find(name) ?? unknownFunction(name),
    extras: {
      decimalMark,
      power,
      isVariable: name => names.has(name),
      constant(name) {
        const value = NAMED_CONSTANTS.get(name.toLowerCase())
        return value === undefined || names.has(name) ? undefined : value
      },
    },
  }
}
