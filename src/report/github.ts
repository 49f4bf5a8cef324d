// Workflow commands, which GitHub Actions turns into annotations.
import type { Finding, ScanReport } from '../scan/finding.js'
import { visible } from '../text/frame.js'
import { forLog } from './escape.js'
import { detailsOf, placeOf } from './details.js'
import { worstFirst } from './order.js'

const COMMANDS = { error: 'error', warning: 'warning', note: 'notice' }

export function github({ findings }: ScanReport): Iterable<string> {
  return worstFirst(findings).map(annotation)
}

function annotation(finding: Finding): string {
  const { file, line, endLine, column, endColumn, rule, severity } = finding
  // GitHub refuses columns on an annotation of several lines.
  const columns = line === endLine ? { col: column, endColumn } : {}
  const properties = Object.entries({ file, line, endLine, ...columns, title: `noiex ${rule}` })
    .map(([name, value]) => `${name}=${forLog(visible(escape(String(value), /[%\r\n:,]/g)))}`)
    .join(',')
  // The log shows the message alone, and most findings of a long list are seen only there.
  const headline = `${placeOf(finding)}: ${finding.message} [${rule}]`
  const message = [headline, ...detailsOf(finding)].map(visible).join('\n')
  return `::${COMMANDS[severity]} ${properties}::${forLog(escape(message, /[%\n]/g))}\n`
}

function escape(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent)
}
