// Who can choose the text of a flow, and how severe that makes it.
import { isRunAsScript } from './flow/files.js'
import type { Hole } from './flow/hole.js'
import { whoOf, type Origin, type OriginKind, type Who } from './flow/origin.js'
import type { Sink } from './flow/sink.js'
import type { Text } from './flow/text.js'
import { isAmongTests, isTest } from './paths.js'
import type { Flow, Severity } from './rule.js'

const SEVERITY_OF: Readonly<Record<Who, Severity>> = {
  stranger: 'error',
  user: 'error',
  unknown: 'warning',
  maintainer: 'note',
}

/** `strangers` are the kinds that noiex.json counts as a stranger's. */
export function gradeOf(
  hole: Hole,
  text: Text,
  sink: Sink,
  strangers: readonly OriginKind[],
): Pick<Flow, 'who' | 'severity'> {
  const { origin, isFaint } = hole
  const who = strangers.includes(origin.kind) ? 'stranger' : chooserOf(hole, text, sink)
  if (who === 'unknown' && (isFaint || isFixture(origin, sink))) return { who, severity: 'note' }
  return {
    who,
    severity: who === 'user' && origin.kind === 'folder' ? 'warning' : SEVERITY_OF[who],
  }
}

function chooserOf(hole: Hole, text: Text, sink: Sink): Who {
  const { origin, defence } = hole
  // Whoever checks or escapes the text of a file that ships with the script does not trust it.
  const isDistrusted = origin.kind === 'file' && origin.trust === 'local' && defence !== undefined
  const who = isDistrusted ? 'stranger' : whoOf(origin)
  return who === 'stranger' && (isStaged(origin) || isRunAsScript(hole, text, sink)) ? 'user' : who
}

/** What a test reads, it has as a rule set up itself. */
function isStaged({ kind, site }: Origin): boolean {
  const path = site?.file.path ?? ''
  return kind === 'file' || kind === 'file-name'
    ? isAmongTests(path)
    : kind !== 'declared' && isTest(path)
}

/** A guess: text that could not be traced, and that starts or is run in a test, is the test's own. */
function isFixture({ site }: Origin, sink: Sink): boolean {
  return [site, sink.site].some(each => isTest(each?.file.path ?? ''))
}
