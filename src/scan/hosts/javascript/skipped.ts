// Scripts that are not the project's own source: minified, bundled or vendored. `code` is the text without its comments.
import { baseName } from '../../paths.js'
import { codeSize, namesPowerShell, startsProcesses } from './prefilter.js'

export type Skipped = 'minified' | 'bundled' | 'vendored'

export function skippedAs(path: string, text: string, code: string): Skipped | undefined {
  if (isMinified(path, code)) return 'minified'
  if (isBundle(code)) return 'bundled'
  return isVendored(path, text, code) ? 'vendored' : undefined
}

/** Some minifiers break their lines at 500 characters. */
const LONG_LINE = 400

/** Most of the code stands in very long lines that are dense with statements. Data, however long, is not that. */
function isMinified(path: string, text: string): boolean {
  if (/[.-]min\.[mc]?js$/i.test(path)) return true
  // The start alone rules most files out.
  if (isSqueezed(text.trimStart().slice(0, 2 * MIN_SQUEEZED)) && isSqueezed(text)) return true
  let dense = 0
  for (let start = 0, end; start < text.length; start = end + 1) {
    end = text.indexOf('\n', start)
    if (end < 0) end = text.length
    if (end - start > LONG_LINE && isDense(text.slice(start, end))) dense += end - start
  }
  return dense > 0 && dense > codeSize(text) / 2
}

const MIN_SQUEEZED = 8000

/** Other minifiers keep their lines short. They leave hardly a blank, and statements that touch. */
function isSqueezed(code: string): boolean {
  const size = codeSize(code)
  const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0
  return (
    size >= MIN_SQUEEZED &&
    count(code, /\s+/g) < size / 25 &&
    count(withoutStrings(code), /;[a-z}]|\)\{/g) > size / 50
  )
}

const withoutStrings = (code: string): string =>
  code.replace(/"(?:[^"\\]|\\.){0,4000}"|'(?:[^'\\]|\\.){0,4000}'/g, '""')

function isDense(line: string): boolean {
  const tight = withoutStrings(line).match(/[;}][a-zA-Z]|\)\{|\w=[\w([{]|=>/g)?.length ?? 0
  return tight > line.length / 200
}

/** A bundler's output: its sources are scanned where they stand, and the packages in it are someone else's. */
function isBundle(text: string): boolean {
  return (
    /^[ \t]{0,16}(?:function __(?:webpack|nccwpck)_require__\(|var __commonJS = )/m.test(text) ||
    // Browserify's loader.
    /\.code="MODULE_NOT_FOUND"/.test(text.slice(0, BANNER_SIZE))
  )
}

/** Folders and files that are someone else's by their name alone. */
const BORROWED =
  /(?:^|\/)(?:(?:vendors?|third[-_]?party|bower_components|ace|ace[-_]\w+|codemirror|tinymce|ckeditor)\/|(?:vendor|jquery)[.-][^/]*$)/i
const LIBRARY_FOLDER = /(?:^|\/)(?:libs?|plugins|assets|scripts|static|public|wwwroot|dist|js)\//i
const BANNER_SIZE = 2000
const MIN_LIBRARY = 8000

/** A copy of someone's library for browsers. Its place says so, or a banner with its own name, a version and a licence. */
function isVendored(path: string, text: string, code: string): boolean {
  const isBorrowed = BORROWED.test(path)
  if (text.length < MIN_LIBRARY || !(isBorrowed || LIBRARY_FOLDER.test(path))) return false
  const banner = text.slice(0, Math.min(code.search(/\S|$/), BANNER_SIZE)).toLowerCase()
  const names =
    baseName(path)
      .toLowerCase()
      .replace(/\.\w+$/, '')
      .match(/[a-z]{3,}/g) ?? []
  const hasBanner =
    /licen[cs]e|copyright|\(c\)|©/.test(banner) &&
    /\bv\d+\.\d+|\d+\.\d+\.\d+/.test(banner) &&
    names.some(name => banner.includes(name))
  return (
    (hasBanner || isBorrowed) &&
    /\b(?:window|document)\b/.test(code) &&
    !startsProcesses(code) &&
    !namesPowerShell(code)
  )
}
