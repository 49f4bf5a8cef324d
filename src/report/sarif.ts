// SARIF 2.1.0, within what GitHub code scanning accepts.
import { SEVERITY_RANK, type Finding, type Location, type ScanReport } from '../scan/finding.js'
import { groupBy } from '../scan/group.js'
import type { RuleInfo } from '../scan/settings.js'
import { visible } from '../text/frame.js'
import { jsonList, toJson } from './escape.js'
import { lineHashes } from './line-hash.js'
import type { ReportContext } from './reporter.js'

const SCHEMA =
  'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json'

/** GitHub refuses a whole upload that has more. */
const MAX_RESULTS = 25_000

/** GitHub shows these as high, medium and low. */
const SECURITY_SEVERITY = { error: '8.8', warning: '5.5', note: '2.0' }

/** Findings about the scan itself, which would be out of place among security alerts. */
const HOUSEKEEPING = ['unparsed', 'unused-suppression']

export function* sarif(
  { findings, summary }: ScanReport,
  context: ReportContext,
): Iterable<string> {
  const { version, rules, page } = context
  const shown = mostSevere(findings)
  const byRule = groupBy(shown, ({ rule }) => rule)
  const driver = {
    name: 'noiex',
    version,
    semanticVersion: version,
    rules: rules.map(rule => descriptor(rule, page(rule.id), byRule.get(rule.id) ?? [])),
  }
  const cut = `Only the ${MAX_RESULTS} most severe of ${findings.length} findings are listed. Use --shard, or another format.`
  const toolExecutionNotifications =
    shown.length < findings.length ? [{ level: 'warning', message: { text: cut } }] : []
  const run = {
    tool: { driver },
    invocations: [{ executionSuccessful: true, toolExecutionNotifications }],
    columnKind: 'utf16CodeUnits',
    newlineSequences: ['\r\n', '\n', '\r'],
    properties: { summary: { ...summary, skipped: summary.skipped.length } },
  }
  const indexes = new Map(rules.map(({ id }, index) => [id, index]))
  const hashes = hashesOf(shown, context)
  yield `{"$schema":"${SCHEMA}","version":"2.1.0","runs":[${toJson(run).slice(0, -1)},"results":`
  yield* jsonList(shown, finding =>
    result(
      finding,
      indexes.get(finding.rule),
      hashes.get(finding.file)?.get(finding.line),
      context,
    ),
  )
  yield '}]}\n'
}

function mostSevere(findings: readonly Finding[]): readonly Finding[] {
  if (findings.length <= MAX_RESULTS) return findings
  return findings
    .toSorted((a, b) => SEVERITY_RANK[b.severity] - SEVERITY_RANK[a.severity])
    .slice(0, MAX_RESULTS)
}

function hashesOf(
  findings: readonly Finding[],
  { bytes }: ReportContext,
): Map<string, ReadonlyMap<number, string>> {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true })
  const hashes = new Map<string, ReadonlyMap<number, string>>()
  for (const [file, own] of groupBy(findings, finding => finding.file)) {
    const contents = bytes(file)
    const lines = new Set(own.map(({ line }) => line))
    if (contents) hashes.set(file, lineHashes(decoder.decode(contents), lines))
  }
  return hashes
}

function descriptor(
  { id, summary, severity, cwe }: RuleInfo,
  markdown: string | undefined,
  findings: readonly Finding[],
): object {
  // GitHub shows a rule's score on each of its results, whatever their levels. Without one, it shows each result's level.
  const [level = severity, ...others] = new Set(findings.map(finding => finding.severity))
  const score = others.length === 0 ? SECURITY_SEVERITY[level] : undefined
  const security = {
    tags: ['security', ...(cwe ? [`external/cwe/cwe-${String(cwe).padStart(3, '0')}`] : [])],
  }
  return {
    id,
    name: id.replace(/(?:^|-)(.)/g, (_, first: string) => first.toUpperCase()),
    shortDescription: { text: summary },
    fullDescription: { text: summary },
    help: { text: markdown ?? summary, markdown },
    defaultConfiguration: { level: severity },
    properties: HOUSEKEEPING.includes(id)
      ? {
          tags: ['maintainability'],
          'problem.severity': level === 'note' ? 'recommendation' : level,
        }
      : { ...security, precision: 'high', 'security-severity': score },
  }
}

function result(
  finding: Finding,
  ruleIndex: number | undefined,
  lineHash: string | undefined,
  context: ReportContext,
): object {
  const { rule, severity, message, help, origin, trace, fingerprint, fix } = finding
  const locationOf = (place: Location) => locationIn(place, context)
  const steps = trace.map(step => ({
    location: { ...locationOf(step), message: messageOf(step.message) },
  }))
  return {
    ruleId: rule,
    ruleIndex,
    level: severity,
    message: messageOf(help ? `${message}. Help: ${help}` : message),
    locations: [locationOf(finding)],
    codeFlows: steps.length > 0 ? [{ threadFlows: [{ locations: steps }] }] : undefined,
    fixes: fix && [
      {
        description: messageOf([help, ...fix.caveats].join('; but ')),
        artifactChanges: [
          {
            artifactLocation: locationOf(finding).physicalLocation.artifactLocation,
            replacements: fix.edits.map(edit => ({
              deletedRegion: locationOf(edit).physicalLocation.region,
              insertedContent: { text: edit.text },
            })),
          },
        ],
      },
    ],
    // The first is the only one that GitHub reads.
    partialFingerprints: { primaryLocationLineHash: lineHash, 'noiex/v1': fingerprint },
    properties: origin && { origin },
  }
}

/** In a SARIF message, `[text](target)` is a link and `{0}` a placeholder. */
function messageOf(text: string): object {
  return {
    text: visible(text)
      .replace(/[[\]]|\\(?=[\\[\]])/g, '\\$&')
      .replace(/[{}]/g, '$&$&'),
  }
}

function locationIn(
  { file, line, column, endLine, endColumn }: Location,
  { absoluteUrl }: ReportContext,
) {
  const uri =
    absoluteUrl(file) ??
    file
      .replace(/[\ud800-\udfff]/gu, '\ufffd')
      .split('/')
      .map(encodeURIComponent)
      .join('/')
  return {
    physicalLocation: {
      artifactLocation: { uri },
      region: { startLine: line, startColumn: column, endLine, endColumn },
    },
  }
}
