// A file that a script has written itself holds no stranger's text, unless the script has some to write.
import { sourceOf, type Site } from './site.js'

/** The first argument of a read, as it is written. */
const PATH = /^[^\s(]+(?:\s+(?:-\w+\s+)*|\()("[^"\n]+"|'[^'\n]+'|[^\s,()|]+)/
const WRITES_TO =
  /(?:[^=-]>>?|\b(?:out-file|set-content|export-csv|export-clixml)(?:\s+-\w*path)?|\b(?:writeall(?:text|lines)|writefile(?:sync)?)\()\s*$/i
const READS =
  /\b(?:get-content|gc|cat|type|import-(?:csv|clixml|excel)|get-childitem|gci|dir|ls|readall\w+|read(?:file|dir)(?:sync)?)[\s(]/gi
const FETCHES =
  /\b(?:invoke-(?:web|rest|sql|mg)\w*|i[rw][mr]|curl|wget|download\w*|fetch|axios|req(?:uest)?|get-(?:q?ad|mg|azuread|entra|exo|mailbox|recipient|winevent|eventlog)\w*)\b/i

/** In characters. */
const NEARBY = 5_000
const LONGEST_WRITE = 40

export function isWrittenEarlier(read: Site): boolean {
  const path = PATH.exec(sourceOf(read))?.[1]
  if (!path) return false
  const before = read.file.text.slice(Math.max(0, read.start - NEARBY), read.start)
  const parts = before.split(path)
  const isWritten = parts
    .slice(0, -1)
    .some(
      (part, at) => WRITES_TO.test(part.slice(-LONGEST_WRITE)) && !/^[\w.\\/]/.test(parts[at + 1]),
    )
  if (!isWritten) return false
  const readsOthers = Array.from(before.matchAll(READS)).some(
    ({ index }) => PATH.exec(before.slice(index))?.[1] !== path,
  )
  return !readsOthers && !FETCHES.test(read.file.text)
}
