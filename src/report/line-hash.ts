// SARIF's primaryLocationLineHash, by which GitHub follows an alert from one commit to the next.
// Its upload-sarif action works out the same value, and warns of any other.

const WINDOW = 100
const BASE = 37n
const END = '\uffff'

/** `text` is the file read as UTF-8, whatever its encoding, with its byte-order mark. */
export function lineHashes(text: string, wanted: ReadonlySet<number>): Map<number, string> {
  const bare = text.replace(/\r\n?/g, '\n').replace(/[ \t]/g, '') + END
  const hashes = new Map<number, string>()
  const copies = new Map<string, number>()
  for (let line = 1, start = 0; hashes.size < wanted.size; line++) {
    const window = bare.slice(start, start + WINDOW).padEnd(WINDOW, '\0')
    const copy = (copies.get(window) ?? 0) + 1
    copies.set(window, copy)
    if (wanted.has(line)) hashes.set(line, `${polynomial(window).toString(16)}:${copy}`)
    start = bare.indexOf('\n', start) + 1
    if (start === 0) break
  }
  return hashes
}

function polynomial(window: string): bigint {
  let sum = 0n
  for (let index = 0; index < WINDOW; index++)
    sum = BigInt.asUintN(64, sum * BASE + BigInt(window.charCodeAt(index)))
  return sum
}
