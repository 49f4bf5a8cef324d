// --fix and --diff: the files' side of it.
import { resolve } from 'node:path'
import { forLog } from '../../report/escape.js'
import { forTerminal, patchOf } from '../../report/patch.js'
import { counted } from '../../report/summary.js'
import { FIXERS, fixFile, type Fixed } from '../../scan/fix-file.js'
import { SourceFile } from '../../scan/flow/site.js'
import type { Detection } from '../../scan/rule.js'
import { locate } from '../../scan/runner.js'
import { decode, encode, type Decoded } from '../../text/decode.js'
import { visible } from '../../text/frame.js'
import { onInterrupt } from '../io/interrupt.js'
import { isStandardStream } from '../io/read.js'
import { isTerminal, printError, useColor } from '../io/terminal.js'
import { writeAtomic } from '../io/write.js'
import type { ScanFlags } from './commands.js'
import { bytesOf, causeOf, type Target } from '../../run/project.js'
import type { Session } from '../../run/session.js'

export interface Change {
  readonly path: string
  readonly bytes: Uint8Array
  readonly before: Decoded
  readonly after: string
  readonly fixed: number
  readonly notices: ReadonlySet<string>
}

/** Works out each file's change just before it is asked for. */
export function* changesOf(session: Session, unsafe: boolean): Generator<Change> {
  const analysed = session.outcomes.filter(({ unparsed }) => !unparsed)
  const open = new Set(
    analysed
      .filter(({ path, findings }) => session.unknown(path, findings).length > 0)
      .map(({ path }) => path),
  )
  let withheld = 0
  for (const target of session.selection.targets) {
    if (!open.has(target.path) || !FIXERS[target.host]) continue
    const bytes = contentsOf(session, target.path)
    const before = decode(bytes)
    const { text, fixed, notices } = fixText(session, target, before.text, unsafe)
    if (fixed > 0) yield { path: target.path, bytes, before, after: text, fixed, notices }
    if (!unsafe) withheld += fixText(session, target, text, true).fixed
  }
  if (withheld > 0)
    printError(
      `--unsafe-fixes would mend ${counted(withheld, 'more finding')}, and may change what the code does.\n`,
    )
}

/** A file that cannot be written is left as it was, and the others are still fixed. */
export async function writeChanges(
  changes: Iterable<Change>,
  session: Session,
  cwd: string,
): Promise<{ fixed: number; failed: boolean }> {
  const result = { fixed: 0, failed: false }
  // It listens throughout. A signal that came just as one file's own listener was leaving would be lost.
  const stopListening = onInterrupt(() =>
    printError(
      `noiex: interrupted after ${counted(result.fixed, 'fix', 'fixes')}: every file is whole\n`,
    ),
  )
  try {
    for (const change of changes) {
      try {
        await writeChange(change, session, cwd)
        result.fixed += change.fixed
        printNotices(change, 'now')
      } catch (error) {
        printError(forLog(`noiex: cannot fix ${visible(`${change.path}: ${causeOf(error)}`)}\n`))
        result.failed = true
      }
    }
    await new Promise(turn => setImmediate(turn))
    return result
  } finally {
    stopListening()
  }
}

async function writeChange(
  { path, bytes, before, after }: Change,
  session: Session,
  cwd: string,
): Promise<void> {
  if (before.damaged || Buffer.compare(encode(before.text, before), bytes) !== 0) {
    throw new Error(
      `it holds bytes that are not valid ${before.encoding.toUpperCase()}, which would be lost`,
    )
  }
  if (Buffer.compare(contentsOf(session, path), bytes) !== 0)
    throw new Error('another program has just changed it')
  await writeAtomic(resolve(cwd, path), encode(after, before))
}

export async function printChanges(
  changes: readonly Change[],
  { output }: ScanFlags,
): Promise<void> {
  const isForReading = isStandardStream(output) && isTerminal('stdout')
  const patches = changes.map(({ path, before, after }) => {
    if (isForReading)
      return Buffer.from(forTerminal(patchOf(path, before.text, after), useColor('stdout')))
    // To apply, a patch must hold the file's own bytes. No tool applies one to UTF-16, which is shown as UTF-8.
    const form = /^utf-(?:16|32)/.test(before.encoding)
      ? ({ encoding: 'utf-8', bom: false } as const)
      : before
    const raw = (bytes: Uint8Array) => Buffer.from(bytes).toString('latin1')
    return Buffer.from(
      patchOf(raw(Buffer.from(path)), raw(encode(before.text, form)), raw(encode(after, form))),
      'latin1',
    )
  })
  await writeAtomic(output, Buffer.concat(patches))
  for (const change of changes) printNotices(change, 'then')
  const fixed = changes.reduce((sum, change) => sum + change.fixed, 0)
  printError(
    fixed > 0
      ? `--fix would mend ${counted(fixed, 'finding')} in ${counted(changes.length, 'file')}.\n`
      : 'Nothing to fix.\n',
  )
}

function printNotices({ path, notices }: Change, when: 'now' | 'then'): void {
  for (const notice of notices) printError(forLog(`${visible(path)} ${when} ${notice}.\n`))
}

function contentsOf({ scanner }: Session, path: string): Uint8Array {
  return bytesOf(scanner.storage, path) ?? new Uint8Array()
}

function fixText(
  { scanner, unknown }: Session,
  { path, host }: Target,
  text: string,
  unsafe: boolean,
): Fixed {
  const choose = (detections: readonly Detection[]) => {
    const findings = locate(detections)
    const open = new Set(unknown(path, findings))
    return detections.filter((_, index) => open.has(findings[index]))
  }
  return fixFile(new SourceFile(path, text), host, scanner.scannerFor(host), { unsafe, choose })
}
