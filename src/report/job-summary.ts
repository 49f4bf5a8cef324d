// Every finding as a Markdown table, for the summary page of a GitHub job.
import type { Finding, ScanReport } from '../scan/finding.js'
import { visible } from '../text/frame.js'
import { placeOf } from './details.js'
import { worstFirst } from './order.js'
import { renderSummary } from './summary.js'

const COLUMNS = '| Severity | Who | Rule | Place | Finding |\n|---|---|---|---|---|\n'
const ROOM_FOR_LAST_LINE = 100

export function jobSummary(report: ScanReport, maxBytes: number): string {
  const { findings } = report
  const totals = renderSummary(report, false).trimEnd().split('\n').map(asText).join('  \n')
  const parts = [`\n## noiex\n\n${totals}\n\n${findings.length > 0 ? COLUMNS : ''}`]
  const encoder = new TextEncoder()
  let room = maxBytes - ROOM_FOR_LAST_LINE - encoder.encode(parts[0]).length
  if (room < 0) return ''
  for (const [index, finding] of worstFirst(findings).entries()) {
    const row = rowOf(finding)
    if ((room -= encoder.encode(row).length) < 0)
      return `${parts.join('')}\nThere is no room for ${findings.length - index} more. The log has them all.\n`
    parts.push(row)
  }
  return parts.join('')
}

function rowOf(finding: Finding): string {
  const { severity, origin, rule, message } = finding
  const cells = [severity, origin?.who ?? '', rule, placeOf(finding), message]
  return `| ${cells.map(asText).join(' | ')} |\n`
}

/** A character reference is never markup. Without its `:` or `www.`, an address is no link. */
function asText(text: string): string {
  return visible(text).replace(
    /[\\`*_[\]<>&|~$#@]|:(?=\/\/|[a-z+])|(?<=www)\./gi,
    char => `&#${char.charCodeAt(0)};`,
  )
}
