// The PowerShell session that made one request, as the sandbox sees it. powershell/Answers.ps1 is the other side.
import { isScalarType, tagScalar, untagScalar } from '../cli/batch/tagged-scalars.js'
import { asVariable } from '../cli/options/argument.js'
import type { Output } from '../dotnet/collections.js'
import { fail } from '../dotnet/failure.js'
import { TimeZone } from '../dotnet/time/zone.js'
import { ArrayValue, Dictionary, EnumValue, type Enumeration, type Value } from '../dotnet/value.js'
import { Budget, DEFAULT_LIMITS } from '../sandbox/budget.js'
import { suggestion } from '../sandbox/permits.js'
import { Session } from '../sandbox/session.js'
import { Handle, handleOf, standInFor, withheld, type Kind, type Owner } from './held.js'
import type { Exchange, Message } from './message.js'

export class Caller extends Session implements Owner {
  // Private names, since a formula looks among the own properties of its `vars` first.
  readonly #exchange: Exchange
  readonly #answers = new Map<string, Message>()
  readonly #standIns = new Map<string, Value>()
  /** By the note's name, then by the tag of the value that has it. Any other answer may bring more values. */
  readonly #notes = new Map<string, Map<string, Set<string>>>()
  #usedCulture = false
  #readNothing = false

  constructor(exchange: Exchange) {
    super()
    this.#exchange = exchange
  }

  get usedCulture(): boolean {
    return this.#usedCulture
  }

  get zone(): TimeZone {
    return new TimeZone(
      instant => this.#value('offset', String(instant)) as number,
      instant => this.#value('daylight', String(instant)) as boolean,
    )
  }

  variable(name: string, scope: string | null): Value | undefined {
    const value = this.#value('variable', name, scope ?? '')
    return value === undefined ? undefined : asVariable(value)
  }

  environmentVariable(name: string): string | undefined {
    return this.#value('environment', name) as string | undefined
  }

  whyMissing(listed: string): string {
    const [reason, ...visible] = this.ask(['missing', listed])
    const name = listed.slice(0, 84)
    const subject = name.startsWith('env:')
      ? `the environment variable '${name.slice(4)}'`
      : `the variable '${name}'`
    if (reason === 'withheld') return `${subject} is a ${visible[0]}, which no text may read`
    const meant = suggestion(listed, visible)
    if (reason === 'unset')
      return `${subject} is not set${meant || '; to read it as empty, add -Missing empty'}`
    const argument = /^[\w:]+$/.test(name) ? name : `'${name.replaceAll("'", "''")}'`
    return `${subject} is not visible: add -Allow ${argument}${meant}`
  }

  addedProperty(value: Value, name: string): Value | undefined {
    if (value instanceof ArrayValue || value instanceof Dictionary) return undefined
    if (name === '' || /^(?:count|length)$/i.test(name)) return undefined
    const [tag, other] = this.#notesCalled(name).get(this.tagOf(value)!) ?? []
    if (other !== undefined)
      fail(`equal values differ in their ${name}, and cannot be told apart here`, 'not-allowed')
    return tag === undefined ? undefined : this.read(tag)
  }

  asOutput(read: Output): Output {
    const isNothing = read === null && this.#readNothing
    this.#readNothing = false
    return isNothing ? undefined : read
  }

  noteCulture(): void {
    this.#usedCulture = true
  }

  ask(question: Message): Message {
    this.#notes.clear()
    return this.#exchange(question)
  }

  read(tag: string): Value | undefined {
    this.#readNothing = tag === 'Nothing:'
    if (tag.startsWith('String:')) return tag.slice('String:'.length)
    const colon = tag.indexOf(':')
    const text = tag.slice(colon + 1)
    switch (tag.slice(0, colon)) {
      case 'Null':
      case 'Nothing':
        return null
      case 'None':
        return undefined
      case 'Refused':
        return fail(text, 'not-allowed')
      case 'Failed':
        return fail(text)
      case 'Held':
        return this.#standIn(text)
      case 'Withheld':
        return standInFor(new Handle(this, '', 'Withheld', text), 'Object')
      case 'Member':
        return this.#member(text)
      default:
        return untagScalar(tag) ?? fail(`this ${tag.slice(0, colon)} is too large`, 'limit')
    }
  }

  tagOf(value: Value): string | undefined {
    if (value === null) return 'Null:'
    if (typeof value === 'string') return `String:${value}`
    if (value instanceof EnumValue && value.enumeration)
      return `Member:${value.type} ${value.value} ${value.name}`
    if (!(value instanceof ArrayValue || value instanceof Dictionary))
      return tagScalar(value, new Budget(DEFAULT_LIMITS))
    const handle = handleOf(value)
    if (handle?.kind === 'Withheld') withheld(handle)
    return handle && `Held:${handle.id}`
  }

  /** No question is put twice, so a second run of the text sees what the first did. */
  #value(...question: string[]): Value | undefined {
    const topic = question.join('\0')
    let answer = this.#answers.get(topic)
    if (!answer) this.#answers.set(topic, (answer = this.ask(question)))
    return this.read(answer[0])
  }

  #notesCalled(name: string): Map<string, Set<string>> {
    let notes = this.#notes.get(name)
    if (notes) return notes
    this.#notes.set(name, (notes = new Map<string, Set<string>>()))
    const pairs = this.#exchange(['notes', name])
    for (let at = 0; at + 1 < pairs.length; at += 2) {
      // The two sides may spell one number differently.
      const owner = this.tagOf(this.read(pairs[at]) ?? null)!
      notes.set(owner, (notes.get(owner) ?? new Set<string>()).add(pairs[at + 1]))
    }
    return notes
  }

  /** One object of the session's is one value here, so that -eq and -contains know it again. */
  #standIn(text: string): Value {
    let value = this.#standIns.get(text)
    if (value === undefined) {
      const [id, kind, className] = text.split(' ')
      const element = className.slice(0, -2)
      const isTyped = kind === 'Array' && isScalarType(element) && element !== 'Enum'
      value = standInFor(
        new Handle(this, id, kind as Kind, className),
        isTyped ? element : 'Object',
      )
      this.#standIns.set(text, value)
    }
    return value
  }

  #member(text: string): EnumValue {
    const [type, number, ...name] = text.split(' ')
    if (!Number.isSafeInteger(Number(number)))
      fail(`this member of ${type} has too large a number`, 'not-allowed')
    const enumeration: Enumeration = {
      parse: written => (this.#value('parse', type, written) as EnumValue | undefined)?.value,
      member: value => this.#value('member', type, String(value)) as EnumValue,
    }
    return new EnumValue(type, name.join(' '), Number(number), enumeration)
  }
}
