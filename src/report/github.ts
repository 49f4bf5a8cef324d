// Workflow commands, which GitHub Actions turns into annotations.
import type { Finding, ScanReport } from '../scan/finding.js'
import { visible } from '../text/frame.js'
import { forLog } from './escape.js'
import { detailsOf } from './details.js'

const COMMANDS = { error: 'error', warning: 'warning', note: 'notice' }

export function github({ findings }: ScanReport): Iterable<string> {
  return findings.map(annotation)
}

function annotation(finding: Finding): string {
  const { file, line, endLine, column, endColumn, rule, severity } = finding
  // GitHub refuses columns on an annotation of several lines.
  const columns = line === endLine ? { col: column, endColumn } : {}
  const properties = Object.entries({ file, line, endLine, ...columns, title: `noiex ${rule}` })
    .map(([name, value]) => `${name}=${forLog(visible(escape(String(value), /[%\r\n:,]/g)))}`)
    .join(',')
  const message = [finding.message, ...detailsOf(finding)].map(visible).join('\n')
  return `::${COMMANDS[severity]} ${properties}::${forLog(escape(message, /[%\n]/g))}\n`
}

function escape(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent)
}
