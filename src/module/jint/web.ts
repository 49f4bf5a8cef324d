// The globals of the web platform that our code uses, and Jint lacks. The build puts these in their place.
import { host } from './host.js'

export function atob(text: string): string {
  const packed = text.replace(/[\t\n\f\r ]/g, '')
  // Unlike .NET, the web does not insist on the padding.
  const padded = packed.includes('=') ? packed : packed.padEnd((packed.length + 3) & ~3, '=')
  const bytes = host.fromBase64(padded)
  if (bytes === null) throw new TypeError('this text is not Base64')
  return bytes
}

export const btoa = (text: string): string => host.toBase64(text)

export class TextDecoder {
  constructor(
    private readonly encoding: string = 'utf-8',
    private readonly options: { fatal?: boolean; ignoreBOM?: boolean } = {},
  ) {}

  decode(bytes: Uint8Array): string {
    const text = host.decode(bytes, this.encoding, this.options.fatal ?? false)
    if (text === null) throw new TypeError(`these bytes are not ${this.encoding}`)
    return !this.options.ignoreBOM && text.startsWith('\ufeff') ? text.slice(1) : text
  }
}

export class TextEncoder {
  encode(text: string): Uint8Array {
    return host.encode(text)
  }
}
