// The rule API: all that a file in rules/ may import.
import type { Hole } from './flow/hole.js'
import type { Leak } from './flow/judge.js'
import type { Who } from './flow/origin.js'
import type { Sink } from './flow/sink.js'
import type { Site, SourceFile, Step } from './flow/site.js'
import type { Text } from './flow/text.js'
import type { Observation } from './host.js'

export { adviceFor, isFromDownload, outline, passage, whatGetsOut, whereItLands } from './advice.js'
export { holdsAny, listChars } from './flow/alphabet.js'
export { whoOf } from './flow/origin.js'

export type Severity = 'error' | 'warning' | 'note'

/** A hole that can get out of the place where it lands. */
export interface Flow {
  readonly sink: Sink
  /** The alternative of the sink's code that the hole is in. */
  readonly text: Text
  readonly hole: Hole
  readonly leak: Leak
  /** Who can choose the hole's text. */
  readonly who: Who
  /** What that makes it. A rule may know better. */
  readonly severity: Severity
}

export interface Report {
  readonly severity: Severity
  /** The problem and what it leads to. */
  readonly message: string
  /** The way out. */
  readonly help: string
  /** Who can choose the text, where the rule knows better than the flow. */
  readonly who?: Who
}

export interface Rule {
  readonly id: string
  /** One line, for lists. */
  readonly summary: string
  readonly cwe: number
  /** The worst that it reports. */
  readonly severity: Severity
  /** It says how text gets out, at any kind of sink. Which such rule leads can change from one release to the next. */
  readonly isAboutLeak?: boolean
  /** Rules are asked in the order of rules/index.ts, and the first that answers takes the flow. */
  flow?(flow: Flow): Report | undefined
  /** A sink that no hole can get out at. */
  safeSink?(sink: Sink): Report | undefined
  observed?(observation: Observation): Report | undefined
  source?(file: SourceFile): (Report & { readonly site: Site })[]
}

/** A finding before suppression, fingerprints and lines and columns. */
export interface Detection extends Report {
  readonly rule: string
  readonly site: Site
  /** From the source to the sink, both included. Empty where there is no flow. */
  readonly trace: readonly Step[]
  readonly flow?: Flow
  /** The other rules that the place could be reported under. What hides one of them hides this. */
  readonly otherRules?: readonly string[]
}
