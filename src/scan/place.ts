// All the flows that end at one place make one finding: the worst.
import { RULES } from '../../rules/index.js'
import { SEVERITY_RANK } from './finding.js'
import { WHO } from './flow/origin.js'
import { placeKey } from './flow/site.js'
import { isSuspectHole } from './flow/text.js'
import type { Detection } from './rule.js'

const LEAK_RULES = RULES.filter(({ isAboutLeak }) => isAboutLeak).map(({ id }) => id)

export class Place {
  private worst: Detection
  /** By severity, the rules that the flows fit. */
  private readonly rules = { error: new Set<string>(), warning: new Set<string>() }
  private readonly sources = new Set<string>()

  constructor(first: Detection) {
    this.worst = first
    this.add(first)
  }

  add(detection: Detection): void {
    if (isWorse(detection, this.worst)) this.worst = detection
    const { rule, severity, flow } = detection
    if (severity === 'note' || !flow) return
    this.rules[severity].add(rule)
    const ofSink =
      LEAK_RULES.includes(rule) && RULES.find(each => !each.isAboutLeak && each.flow?.(flow))
    if (ofSink) this.rules[severity].add(ofSink.id)
    // A text that no longer gets out may have led in an earlier release.
    for (const { origin } of [flow.hole, ...flow.text.filter(isSuspectHole)])
      if (origin.site) this.sources.add(placeKey(origin.site))
  }

  /** A stored comment or entry names the rule of whichever text led when it was written. */
  finding(): Detection {
    const { rule, severity } = this.worst
    const fitting = [
      ...(severity === 'note' ? [] : this.rules[severity]),
      ...(this.sources.size > 1 ? LEAK_RULES : []),
    ]
    return { ...this.worst, otherRules: [...new Set(fitting)].filter(each => each !== rule) }
  }
}

/** Of equals, the one that is met first leads. */
function isWorse(a: Detection, b: Detection): boolean {
  // A call that was not followed says least about where the text is from.
  const rank = ({ severity, who, flow }: Detection): number =>
    SEVERITY_RANK[severity] * 10 -
    (who ? WHO.indexOf(who) : WHO.length) -
    (flow?.hole.origin.pending && who === 'unknown' ? 0.5 : 0)
  return rank(a) > rank(b)
}
