// A unified diff, as `git apply` and `patch -p1` take it.
import { structuredPatch } from 'diff'
import { paint, visible, type Style } from '../text/frame.js'

const STYLES: Readonly<Record<string, Style>> = { '+': 'added', '-': 'removed', '@': 'margin' }

export function patchOf(path: string, before: string, after: string): string {
  const hunks = structuredPatch('', '', before, after, undefined, undefined, { context: 3 }).hunks.flatMap(hunk => [
    `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
    ...hunk.lines,
  ])
  return [`--- ${nameOf(`a/${path}`)}`, `+++ ${nameOf(`b/${path}`)}`, ...hunks, ''].join('\n')
}

/** A patch for reading only: nothing in it can drive the terminal. */
export function forTerminal(patch: string, color: boolean): string {
  const shown = (line: string) => (line[0] in STYLES ? paint(visible(line), STYLES[line[0]], color) : visible(line))
  return patch.split(/\r?\n/).map(shown).join('\n')
}

/** git quotes a name as C would, and ends one that has a space with a tab. */
function nameOf(path: string): string {
  const escaped = path.replace(/[\0-\x1f"\\\x7f]/g, char => `\\${char.charCodeAt(0).toString(8).padStart(3, '0')}`)
  return escaped !== path ? `"${escaped}"` : path.includes(' ') ? `${path}\t` : path
}
