import { fail } from '../../dotnet/failure.js'
import { parseLiteral } from '../../dotnet/numbers/literal.js'
import type { Operand } from '../../dotnet/numbers/types.js'
import { operandFromHost } from '../math/host.js'
import type { Settings } from '../options.js'
import { suggestion } from '../permits.js'
import { findVariable } from '../scope.js'
import { NAMED_CONSTANTS, SHORT_CALLS } from './short-calls.js'

/** Stands for the result of a line that failed, so that no later line uses an older value in its place. */
class Failed {
  constructor(readonly line: number) {}
}

/** Each search for a near name is cut off here, so that many bad lines among many names stay linear. */
const MOST_COMPARED = 500

/** What the names in a file mean: earlier results, then the host's variables. Case is ignored. */
export class Names {
  private readonly results = new Map<string, Operand | Failed>()
  /** The latest names, as they were written. */
  private readonly recent: string[] = []
  private defined = 0

  constructor(
    private readonly settings: Settings,
    private readonly decimalMark: string,
  ) {}

  set(name: string, value: Operand): void {
    this.results.set(name.toLowerCase(), value)
    this.recent[this.defined++ % MOST_COMPARED] = name
  }

  setFailed(name: string, line: number): void {
    this.results.set(name.toLowerCase(), new Failed(line))
  }

  has(name: string): boolean {
    const { vars } = this.settings
    return this.results.has(name.toLowerCase()) || (vars !== undefined && findVariable(name, undefined, this.settings) !== undefined)
  }

  read(name: string): Operand {
    const { settings } = this
    const result = this.results.get(name.toLowerCase())
    if (result instanceof Failed) fail(`'${name}' has no value, as line ${result.line} failed`)
    if (result !== undefined) return result
    const given = findVariable(name, undefined, settings)
    if (given !== undefined) return typeof given === 'string' ? this.fromText(name, given) : operandFromHost(given, `'${name}'`, settings)
    return settings.missing === 'empty' ? null : fail(`there is no result or variable '${name.slice(0, 80)}'${this.advice(name)}`, 'unknown-name')
  }

  private advice(name: string): string {
    if (SHORT_CALLS.find(name)) return `; to call the function, write ${name}(...)`
    const known = [...this.recent, ...Object.keys(this.settings.vars ?? {}).slice(0, MOST_COMPARED)]
    // Any short name is near to e or pi.
    return suggestion(name, name.length > 2 ? [...known, ...NAMED_CONSTANTS.keys()] : known)
  }

  /** A variable from a command line or a .env file is text. It is read as a number in the file would be. */
  private fromText(name: string, text: string): Operand {
    const { decimalMark } = this
    const misread = decimalMark !== '.' && text.includes('.')
    const value = misread ? undefined : parseLiteral(text.trim().replace(decimalMark, '.').replace('−', '-'), this.settings.decimal)
    if (value !== undefined) return value
    if (/^\$?(?:true|false)$/i.test(text)) return /true/i.test(text)
    return fail(`the variable '${name}' is not a number${/\d[.,]\d/.test(text) ? ` with '${decimalMark}' as its decimal mark; see --culture` : ''}`)
  }
}
