// A real .NET object stays in the PowerShell session that owns it. A list or a dictionary stands for it here, and its
// `host` answers what depends on its class.
import type { Output } from './collections.js'
import type { Value } from './value.js'

export interface Host {
  /** The short name. */
  readonly className: string
  /** It has places, as an array has. A set, a queue and a table of rows have none. */
  readonly isList: boolean
  /** Undefined when it has no such property. */
  property(name: string): Value | undefined
  /** What its class's indexer gives. Undefined when it has none for this key. */
  element(key: Value): Output
  /** With no culture, as inside a string. */
  text(format?: string, culture?: string): string
  equals(other: Value): boolean
  compare(other: Value): number
}

export function hostOf(value: Value): Host | undefined {
  return typeof value === 'object' ? (value as { host?: Host } | null)?.host : undefined
}
