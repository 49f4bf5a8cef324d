import { readRegularFile } from '../../system/read.js'

/** Undefined unless it is a file in UTF-8, which can be added to without changing a byte of it. */
export function textOf(path: string): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(readRegularFile(path))
  } catch {
    return undefined
  }
}

/** Undefined for a file that is missing or is not JSON. */
export function jsonOf<Shape>(path: string): Partial<Shape> | undefined {
  try {
    return JSON.parse(textOf(path)!.replace(/^\ufeff/, '')) as Partial<Shape>
  } catch {
    return undefined
  }
}

export function lineEndOf(text: string): string {
  return text.includes('\r\n') ? '\r\n' : '\n'
}
