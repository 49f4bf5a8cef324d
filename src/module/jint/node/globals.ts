import { host } from '../host.js'
import { files } from './files.js'
import { createRequire } from './module.js'

export const process = {
  platform: files.isWindows() ? 'win32' : files.isMac() ? 'darwin' : 'linux',
  env: { HOME: files.home() },
  getBuiltinModule: createRequire(),
}

export function setImmediate(action: () => void): void {
  void Promise.resolve().then(action)
}

class Bytes extends Uint8Array {
  readUInt16BE(at: number): number {
    return (this[at] << 8) | this[at + 1]
  }

  readUInt32BE(at: number): number {
    return this.readUInt16BE(at) * 2 ** 16 + this.readUInt16BE(at + 2)
  }

  override toString(encoding?: 'latin1', start?: number, end?: number): string {
    const bytes = this.subarray(start, end)
    return encoding
      ? Array.from(bytes, byte => String.fromCharCode(byte)).join('')
      : host.decode(bytes, 'utf-8', false)!
  }
}

export const Buffer = {
  alloc: (size: number): Bytes => new Bytes(size),
  concat: (parts: readonly Bytes[]): Bytes => new Bytes(parts.flatMap(part => [...part])),
  from: (from: string | ArrayBuffer, start?: number, size?: number): Bytes =>
    typeof from === 'string' ? new Bytes(host.encode(from)) : new Bytes(from, start, size),
}
