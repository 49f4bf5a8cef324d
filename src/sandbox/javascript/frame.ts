import { fail } from '../../dotnet/failure.js'
import { Scope } from '../scope.js'
import { fromHost, type JsValue } from './value.js'

/** One evaluation of JavaScript. */
export class Frame extends Scope {
  /** Whether a variable was missing since this was last cleared. */
  metMissing = false
  /** A list or an object is copied once, so that `a === a`. */
  private copies: Map<string, JsValue> | undefined

  read(name: string): JsValue {
    const given = this.hostVariable(name)
    if (typeof given === 'number' || typeof given === 'string') return given
    if (given === undefined) {
      if (this.settings.missing === 'error') this.unknownVariable(name)
      this.metMissing = true
    }
    this.copies ??= new Map()
    if (!this.copies.has(name)) this.copies.set(name, fromHost(given, this.budget))
    return this.copies.get(name)
  }

  readNumber(name: string): JsValue {
    const value = this.read(name)
    return typeof value === 'number' || typeof value === 'bigint' || value === undefined
      ? value
      : fail(`the variable '${name}' is not a number`)
  }
}

/** A compiled expression. */
export type Run = (frame: Frame) => JsValue
