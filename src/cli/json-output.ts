// JSON on standard output. Escaping can make a text six times as long, and a reply holds it twice, so it is never held whole.
import { located } from '../dotnet/failure.js'
import { Budget } from '../sandbox/budget.js'
import { resolveOptions, type Options } from '../sandbox/options.js'
import { printJson } from './io/terminal.js'

const SLICE = 2 ** 20
const ESCAPED = /["\\\0-\x1f\ud800-\udfff]/

/** An object with its keys in the order written. A JavaScript object would move keys such as "10" and "2" to the front. */
export class Ordered {
  constructor(readonly entries: readonly (readonly [key: string, value: unknown])[]) {}
}

/** Text that is JSON already. */
export class Verbatim {
  constructor(readonly json: string) {}
}

function entriesOf(value: object): Ordered['entries'] {
  return value instanceof Ordered
    ? value.entries
    : Object.entries(value).filter(([, item]) => item !== undefined)
}

/** What stands between the quotes of a JSON string, a slice at a time. */
export function forEachEscapedSlice(text: string, take: (escaped: string) => void): void {
  for (let start = 0, end; start < text.length; start = end) {
    end = start + SLICE + Number(text.codePointAt(start + SLICE - 1)! > 0xffff)
    take(JSON.stringify(text.slice(start, end)).slice(1, -1))
  }
}

/** What escapes add to a result counts as allocation. It is charged here, before any of the result is written. */
export function payForEscapes(result: unknown, { limits }: Options): void {
  let budget: Budget | undefined
  function visit(value: unknown): void {
    if (Array.isArray(value)) value.forEach(visit)
    else if (typeof value === 'object' && value !== null) entriesOf(value).forEach(visit)
    else if (typeof value === 'string' && ESCAPED.test(value)) {
      let added = -value.length
      forEachEscapedSlice(value, escaped => (added += escaped.length))
      ;(budget ??= new Budget(resolveOptions({ limits }).limits)).allocate(added)
    }
  }
  try {
    visit(result)
  } catch (error) {
    throw located(error, '', { start: 0, end: 0 })
  }
}

/** As JSON.stringify writes it, and a line feed. */
export function printAsJson(root: unknown, indent = ''): void {
  let pending = ''
  function add(text: string): void {
    pending += text
    if (pending.length < SLICE) return
    printJson(pending)
    pending = ''
  }
  function addString(text: string): void {
    if (text.length < SLICE) return add(JSON.stringify(text))
    add('"')
    forEachEscapedSlice(text, add)
    add('"')
  }
  function addValue(value: unknown, margin: string): void {
    if (typeof value === 'string') return addString(value)
    if (value instanceof Verbatim) return add(value.json)
    if (typeof value !== 'object' || value === null) return add(JSON.stringify(value ?? null))
    const inner = margin + indent
    const isList = Array.isArray(value)
    const parts: readonly unknown[] = isList ? value : entriesOf(value)
    add(isList ? '[' : '{')
    parts.forEach((part, at) => {
      add(at === 0 ? inner : `,${inner}`)
      if (isList) return addValue(part, inner)
      const [key, item] = part as Ordered['entries'][number]
      addString(key)
      add(indent ? ': ' : ':')
      addValue(item, inner)
    })
    add(`${parts.length === 0 ? '' : margin}${isList ? ']' : '}'}`)
  }
  addValue(root, indent && '\n')
  printJson(`${pending}\n`)
}
