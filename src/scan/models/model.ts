// The rows of the model tables. They have the shape of noiex.json's entries, with more columns.
import type { OriginKind, Trust } from '../flow/origin.js'
import type { Language, SinkKind } from '../flow/sink.js'
import type { EscapeName } from '../flow/transform.js'

interface Row {
  /** A command, a function, `Type::Method` or `.Method`, in any case. `*` stands for any text. */
  readonly name: string
}

export interface SourceModel extends Row {
  /** The default is `declared`. */
  readonly kind?: OriginKind
  /** The default is `outside`. */
  readonly trust?: Trust
  /** A noun phrase for messages. */
  readonly what?: string
}

export interface SinkModel extends Row {
  readonly language: Language
  /** The parameter that takes the code, where it is passed by name. */
  readonly parameter?: string
  /** Its place among the unnamed arguments, from 0. The default is 0, and -1 is none. */
  readonly position?: number
  /** It picks the rule. The default follows from the language. */
  readonly kind?: SinkKind
}

export interface SanitizerModel extends Row {
  /** The default is `anywhere`. */
  readonly safeIn?: 'anywhere' | EscapeName
}

export interface Models {
  readonly sources: readonly SourceModel[]
  readonly sinks: readonly SinkModel[]
  readonly sanitizers: readonly SanitizerModel[]
}

/** Several rows that differ only in their names, which stand between spaces. */
export function rows<const Columns>(names: string, columns: Columns): (Columns & Row)[] {
  return names
    .trim()
    .split(/\s+/)
    .map(name => ({ ...columns, name }))
}

/** Finds rows by name. The rows of an exact name hide those with a wildcard. */
export class Table<Entry extends Row> {
  private readonly exact = new Map<string, Entry[]>()
  private readonly patterns: (readonly [RegExp, Entry])[] = []

  /** `keyOf` turns a row's name into the spelling that is looked up. */
  constructor(entries: readonly Entry[], keyOf = (name: string): string => name.toLowerCase()) {
    for (const entry of entries) {
      const key = keyOf(entry.name)
      const source = key.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*')
      if (key.includes('*')) this.patterns.push([new RegExp(`^${source}$`), entry])
      else this.exact.set(key, [...(this.exact.get(key) ?? []), entry])
    }
  }

  all(key: string): readonly Entry[] {
    return (
      this.exact.get(key) ??
      this.patterns.filter(([names]) => names.test(key)).map(([, entry]) => entry)
    )
  }

  first(key: string): Entry | undefined {
    return this.exact.get(key)?.[0] ?? this.patterns.find(([names]) => names.test(key))?.[1]
  }
}
