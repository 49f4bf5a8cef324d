// The order in which people read findings: by who can choose the text, and one entry for each source.
import { SEVERITY_RANK, type Finding, type Who } from '../scan/finding.js'
import { WHO } from '../scan/flow/origin.js'
import { groupBy } from '../scan/group.js'

export interface Section {
  /** Undefined for the findings that are not flows. */
  readonly who: Who | undefined
  readonly count: number
  /** Findings that share a source, the worst first. */
  readonly entries: readonly (readonly Finding[])[]
}

export function sectionsOf(findings: readonly Finding[]): Section[] {
  return [...WHO, undefined].flatMap(who => {
    const own = findings
      .filter(({ origin }) => origin?.who === who)
      .sort((a, b) => SEVERITY_RANK[b.severity] - SEVERITY_RANK[a.severity])
    const entries = [...groupBy(own, sourceOf).values()]
    return own.length > 0 ? [{ who, count: own.length, entries }] : []
  })
}

/** For services that show only the first ten of a severity. */
export function worstFirst(findings: readonly Finding[]): Finding[] {
  const turnOf = ({ origin }: Finding): number => (origin ? WHO.indexOf(origin.who) : WHO.length)
  return findings.toSorted(
    (a, b) => SEVERITY_RANK[b.severity] - SEVERITY_RANK[a.severity] || turnOf(a) - turnOf(b),
  )
}

/** What a stranger reaches is never folded away: each place is a way in. */
function sourceOf({ origin, trace, fingerprint }: Finding): string {
  const source = trace.at(0)
  if (!origin || !source || origin.who === 'stranger') return fingerprint
  return [source.line, source.column, source.endColumn, source.file].join(' ')
}
