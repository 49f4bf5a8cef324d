// Logging commands, which Azure Pipelines lists on the page of a run. Its agent puts the place before each message in the log.
import type { Finding, ScanReport } from '../scan/finding.js'
import { visible } from '../text/frame.js'
import { detailsOf } from './details.js'
import { forLog } from './escape.js'
import { worstFirst } from './order.js'

export function azure({ findings }: ScanReport): Iterable<string> {
  return worstFirst(findings).map(issue)
}

function issue(finding: Finding): string {
  const { file, line, column, rule, severity, message } = finding
  const properties = Object.entries({
    // Azure has no third kind.
    type: severity === 'error' ? 'error' : 'warning',
    sourcepath: file,
    linenumber: line,
    columnnumber: column,
    code: rule,
  }).map(
    ([name, value]) => `${name}=${escape(String(value)).replace(/[;\]]/g, encodeURIComponent)};`,
  )
  const lines = [severity === 'note' ? `note: ${message}` : message, ...detailsOf(finding)]
  return `##vso[task.logissue ${properties.join('')}]${lines.map(escape).join('%0A')}\n`
}

function escape(text: string): string {
  return forLog(visible(text)).replaceAll('%', '%AZP25')
}
