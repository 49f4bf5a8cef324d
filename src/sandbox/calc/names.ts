import { fail } from '../../dotnet/failure.js'
import { parseLiteral } from '../../dotnet/numbers/literal.js'
import type { Operand } from '../../dotnet/numbers/types.js'
import { operandFromHost } from '../math/host.js'
import type { Settings } from '../options.js'
import { suggestion } from '../permits.js'
import { Scope } from '../scope.js'
import { NAMED_CONSTANTS, SHORT_CALLS } from './short-calls.js'

/** Stands for the result of a line that failed, so that no later line uses an older value in its place. */
class Failed {
  constructor(readonly line: number) {}
}

// The search for a near name is cut off, so that a file of many names and many bad lines is still quick.
const MOST_COMPARED = 1000
const MOST_SEARCHES = 100

/** A name that is given a value again and again must not be held once for each. */
const MOST_WAITING = 250_000
const NAMES_PER_BUNDLE = 256

/** An accent may be typed as one character or as two. */
function keyOf(name: string): string {
  return (/[^\0-\xff]/.test(name) ? name.normalize() : name).toLowerCase()
}

/** A long slice of a string points into it, so keeping the name would keep the whole block of input that it came from. */
function detached(name: string): string {
  return name.length < 13 ? name : ` ${name}`.slice(1)
}

/** What the names in a file mean: earlier results, then the host's variables. Case is ignored. */
export class Names {
  private readonly indexed = new Map<string, Operand | Failed>()
  /** Results wait here until a name is looked up. In many files none ever is, and indexing is a sixth of the work. */
  private readonly waitingNames: string[] = []
  /** The older of those, many to a string, since the collector would copy each by itself. No name holds a line end. */
  private readonly bundles: string[] = []
  private readonly waitingValues: (Operand | Failed)[] = []
  /** The latest names, as they were written. */
  private readonly recent: string[] = []
  private defined = 0
  private searches = 0
  private readonly scope: Scope

  constructor(
    private readonly settings: Settings,
    private readonly decimalMark: string,
  ) {
    this.scope = new Scope(settings)
  }

  set(name: string, value: Operand): void {
    const kept = detached(name)
    this.keep(kept, value)
    this.recent[this.defined++ % MOST_COMPARED] = kept
  }

  setFailed(name: string, line: number): void {
    this.keep(detached(name), new Failed(line))
  }

  private keep(name: string, value: Operand | Failed): void {
    if (this.waitingNames.push(name) === NAMES_PER_BUNDLE)
      this.bundles.push(this.waitingNames.splice(0).join('\n'))
    if (this.waitingValues.push(value) === MOST_WAITING) this.results()
  }

  private results(): ReadonlyMap<string, Operand | Failed> {
    const { indexed, waitingNames, waitingValues } = this
    if (waitingValues.length === 0) return indexed
    let at = 0
    for (const bundle of this.bundles)
      for (const name of bundle.split('\n')) indexed.set(keyOf(name), waitingValues[at++])
    for (const name of waitingNames) indexed.set(keyOf(name), waitingValues[at++])
    this.bundles.length = waitingNames.length = waitingValues.length = 0
    return indexed
  }

  has(name: string): boolean {
    return this.results().has(keyOf(name)) || this.scope.hostVariable(name) !== undefined
  }

  read(name: string): Operand {
    const { settings } = this
    const result = this.results().get(keyOf(name))
    if (result instanceof Failed) fail(`'${name}' has no value, as line ${result.line} failed`)
    if (result !== undefined) return result
    const given = this.scope.hostVariable(name)
    if (given !== undefined)
      return typeof given === 'string'
        ? this.fromText(name, given)
        : operandFromHost(given, `'${name}'`, settings)
    if (settings.missing === 'empty') return null
    return fail(
      `there is no result or variable '${name.slice(0, 80)}'${this.advice(name)}`,
      'unknown-name',
    )
  }

  private advice(name: string): string {
    if (SHORT_CALLS.find(name)) return `; to call the function, write ${name}(...)`
    if (++this.searches > MOST_SEARCHES) return ''
    const known = [...this.recent, ...this.scope.variableNames().slice(0, MOST_COMPARED)]
    // Any short name is near to e or pi.
    return suggestion(name, name.length > 2 ? [...known, ...NAMED_CONSTANTS.keys()] : known)
  }

  /** A variable from a command line or a .env file is text. It is read as a number in the file would be. */
  private fromText(name: string, text: string): Operand {
    const { decimalMark } = this
    const misread = decimalMark !== '.' && text.includes('.')
    const value = misread
      ? undefined
      : parseLiteral(text.trim().replace(decimalMark, '.').replace('−', '-'), this.settings.decimal)
    if (value !== undefined) return value
    if (/^\$?(?:true|false)$/i.test(text)) return /true/i.test(text)
    const advice = /\d[.,]\d/.test(text)
      ? ` with '${decimalMark}' as its decimal mark; see --culture`
      : ''
    return fail(`the variable '${name}' is not a number${advice}`)
  }
}
