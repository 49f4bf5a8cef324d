import type { Exchange } from '../message.js'

/** What ../engine/Engine.cs gives every script. */
interface Host {
  readonly exchange: Exchange
  /** The table of root-order.ts. */
  weights(): string
  /** By the machine's rules. Null if it has none for this culture, or for these texts. */
  compare(a: string, b: string, culture: string, ignoreCase: boolean): number | null
  /** One character for each byte. Null for text that is not Base64. */
  fromBase64(text: string): string | null
  toBase64(text: string): string
  /** Null for bytes that the encoding does not allow, if that is `fatal`. */
  decode(bytes: Uint8Array, encoding: string, fatal: boolean): string | null
  encode(text: string): Uint8Array
}

export const host = (globalThis as unknown as { host: Host }).host
