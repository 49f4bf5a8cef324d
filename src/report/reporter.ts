import type { ScanReport } from '../scan/finding.js'
import type { SourceFile } from '../scan/flow/site.js'
import type { RuleInfo } from '../scan/settings.js'

export interface ReportContext {
  readonly version: string
  readonly rules: readonly RuleInfo[]
  /** The paths of the files that were scanned, with findings or without. */
  readonly scanned: readonly string[]
  readonly color: boolean
  /** The width of the terminal, or Infinity. */
  readonly columns: number
  /** A rule's page, in Markdown. */
  page(rule: string): string | undefined
  read(path: string): SourceFile | undefined
  /** Undefined for a file that cannot be read. */
  bytes(path: string): Uint8Array | undefined
  /** For a file that no relative path leads to, such as one on another drive. */
  absoluteUrl(path: string): string | undefined
}

/** Gives the report in pieces, so that a long one is never held whole. */
export type Reporter = (report: ScanReport, context: ReportContext) => Iterable<string>
