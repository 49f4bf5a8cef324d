// What can be told of a file from its text alone, before it is parsed.
import type { Extensions } from '../../host.js'

const STARTS_PROCESSES = /child[_-]process|['"](?:execa|shelljs(?:\/global)?|cross-spawn|@actions\/exec|node-powershell|sudo-prompt|node-pty)['"]/

const SINK_WORDS = [
  STARTS_PROCESSES,
  /\beval\b|\bFunction\s*\(|[=,(]\s*Function\s*[;,)\n]|\.constructor\b|['"](?:node:)?vm['"]|\bexecScript\b/,
  /(?<![.\w])(?:exec|spawn)\w*\s*\(|\b(?:exec|spawn)(?:File)?(?:Sync|Async)\b|\bsendText\b|\bstdin\??\.(?:write|end)\b/,
  /powershell|pwsh|sudo-prompt|noiex/i,
]

/** A timer whose first argument is not plainly a function. */
const TIMER = /\bset(?:Timeout|Interval)\s*\((?!\s*(?:async\b|function\b|\([^()]{0,80}\)\s*(?:=>|:)|\w+\s*=>|(?:resolve|res|r|done|reject)\s*,))/

export function mayHoldSink(text: string, extensions: Extensions): boolean {
  if (TIMER.test(text) || SINK_WORDS.some(words => words.test(text))) return true
  const lowered = extensions.sinks.length > 0 ? text.toLowerCase() : ''
  return extensions.sinks.some(({ name }) => lowered.includes(name.toLowerCase().replace(/^.*[.:]/, '')))
}

export function startsProcesses(text: string): boolean {
  return STARTS_PROCESSES.test(text)
}

const LONG_LINE = 1000

/** Most of the text stands in very long lines that are dense with code. A long string or a long sum is not that. */
export function isMinified(path: string, text: string): boolean {
  if (/[.-]min\.[mc]?js$/i.test(path)) return true
  let dense = 0
  for (let start = 0, end; start < text.length; start = end + 1) {
    end = text.indexOf('\n', start)
    if (end < 0) end = text.length
    if (end - start > LONG_LINE && isDense(text.slice(start, end))) dense += end - start
  }
  return dense > text.length / 2
}

function isDense(line: string): boolean {
  const tight = line.match(/[;{}][a-zA-Z]|\)\{|\w=\w|,\w[,)=.]/g)?.length ?? 0
  return tight > line.length / 100
}

/** A bundler's output: its sources are scanned where they stand, and the packages in it are someone else's. */
export function isBundle(text: string): boolean {
  return /^(?:\/\*{6}\/|\s*)\s?(?:function __(?:webpack|nccwpck)_require__\(|var __commonJS = )/m.test(text.replace(/\n\s*\n/g, '\n'))
}
