// Runs one host over one file, judges the sinks that it finds, and asks the rules.
import { RULES } from '../../rules/index.js'
import type { Span } from '../text/position.js'
import { aboutFolder, whereItLands } from './advice.js'
import { stepsOf } from './flow/hole.js'
import { placeOf, type Sink } from './flow/sink.js'
import { judge } from './flow/judge.js'
import { placeKey, type Site, type SourceFile, type Step } from './flow/site.js'
import { gradeOf } from './grade.js'
import type { Analysis, Observation, Project } from './host.js'
import { analyzeGeneratedCode } from './hosts/powershell/index.js'
import { Place } from './place.js'
import type { Detection, Flow, Report, Rule } from './rule.js'

export interface ForeignSuppression {
  readonly foreignRule: string
  readonly attribute: Site
  readonly reach: Site
  readonly justification: string
}

export interface FileResult {
  readonly detections: readonly Detection[]
  /** Flows that end in this file, and whose findings stand at a call in another. */
  readonly elsewhere: readonly Detection[]
  readonly comments: readonly Span[]
  readonly foreignSuppressions: readonly ForeignSuppression[]
  readonly skipped?: string
}

/** Never throws: a file that cannot be analysed is an `unparsed` finding, beside whatever was found before that. */
export function analyzeFile(
  file: SourceFile,
  project: Project,
  analyze: (analysis: Analysis) => void,
  { pedantic }: { readonly pedantic: boolean },
): FileResult {
  const analysis = new FileAnalysis(file, project, pedantic)
  try {
    analyze(analysis)
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error)
    analysis.observe({
      kind: 'unparsed',
      site: file.site(0, 0),
      reason: `noiex failed on this file (${cause})`,
    })
  }
  return analysis.finish()
}

class FileAnalysis implements Analysis {
  private readonly atSinks = new Map<string, Place>()
  /** By offset, the sinks that nothing has got out at. Null where that is not all there is to say. */
  private readonly safeSinks = new Map<number, Sink | null>()
  private readonly others = new Map<string, Detection>()
  private readonly comments: Span[] = []
  private readonly foreignSuppressions: ForeignSuppression[] = []
  private skipped: string | undefined

  constructor(
    readonly file: SourceFile,
    readonly project: Project,
    readonly pedantic: boolean,
  ) {}

  sink(sink: Sink): void {
    const { strangers } = this.project.extensions
    let isSafe = !sink.isPartial
    for (const text of sink.code) {
      for (const { hole, leak } of judge(sink.language, text)) {
        isSafe = false
        const flow: Flow = { sink, text, hole, leak, ...gradeOf(hole, text, sink, strangers) }
        const answer = firstAnswer(rule => rule.flow?.(flow))
        const site = hole.pastedAt ?? placeOf(sink, text)
        if (answer)
          this.keepWorst({ who: flow.who, ...answer, ...aboutFolder(flow), site, trace: [], flow })
      }
    }
    const { file, start } = sink.site
    if (file.path === this.file.path && this.safeSinks.get(start) !== null)
      this.safeSinks.set(start, isSafe ? sink : null)
    if (sink.language === 'powershell' && !sink.scannedByHost) analyzeGeneratedCode(this, sink)
  }

  observe(observation: Observation): void {
    const answer = firstAnswer(rule => rule.observed?.(observation))
    if (answer) this.add({ ...answer, site: observation.site, trace: [] })
  }

  comment(start: number, end: number): void {
    this.comments.push({ start, end })
  }

  suppressMessage(foreignRule: string, attribute: Site, reach: Site, justification: string): void {
    this.foreignSuppressions.push({ foreignRule, attribute, reach, justification })
  }

  skip(reason: string): void {
    this.skipped = reason
  }

  finish(): FileResult {
    for (const rule of this.skipped === undefined ? RULES : []) {
      for (const report of rule.source?.(this.file) ?? [])
        this.add({ ...report, rule: rule.id, trace: [] })
    }
    for (const sink of this.pedantic ? this.safeSinks.values() : []) {
      const note = sink && firstAnswer(rule => rule.safeSink?.(sink))
      if (note) this.keepWorst({ ...note, site: sink.site, trace: [] })
    }
    const flows = Array.from(this.atSinks.values(), place => place.finding()).map(found =>
      found.flow ? { ...found, trace: traceOf(found.flow) } : found,
    )
    const isHere = ({ site }: Detection): boolean => site.file.path === this.file.path
    return {
      detections: [...flows.filter(isHere), ...this.others.values()].sort(
        (a, b) => a.site.start - b.site.start,
      ),
      elsewhere: flows.filter(found => !isHere(found)),
      comments: this.comments,
      foreignSuppressions: this.foreignSuppressions,
      skipped: this.skipped,
    }
  }

  private isWanted({ site, severity, flow }: Detection): boolean {
    const isOurs = site.file.path === this.file.path || flow?.sink.site.file.path === this.file.path
    return isOurs && (this.pedantic || severity !== 'note')
  }

  private add(detection: Detection): void {
    if (this.isWanted(detection))
      this.others.set(`${detection.rule} ${detection.site.start}`, detection)
  }

  private keepWorst(detection: Detection): void {
    if (!this.isWanted(detection)) return
    const place = placeKey(detection.site)
    const known = this.atSinks.get(place)
    if (known) known.add(detection)
    else this.atSinks.set(place, new Place(detection))
  }
}

function firstAnswer(
  ask: (rule: Rule) => Report | undefined,
): (Report & { rule: string }) | undefined {
  for (const rule of RULES) {
    const report = ask(rule)
    if (report) return { ...report, rule: rule.id }
  }
  return undefined
}

function traceOf(flow: Flow): Step[] {
  const { hole, sink } = flow
  const site = hole.pastedAt ?? sink.site
  const verb = hole.pastedAt
    ? 'is pasted in'
    : sink.kind === 'pattern' || sink.kind === 'invocation' || sink.kind === 'filter'
      ? 'is used'
      : 'runs'
  const where = sink.kind === 'pattern' ? '' : `, ${whereItLands(flow)}`
  const steps = stepsOf(hole).filter(
    step =>
      step.site.start !== site.start || step.site.end !== site.end || step.site.file !== site.file,
  )
  return [
    ...steps,
    { site, message: `${steps.length > 0 ? 'and' : hole.origin.what} ${verb} here${where}` },
  ]
}
