import { adviceFor, passage, type Flow, type Rule, type Severity } from '../../src/scan/rule.js'

export const rule: Rule = {
  id: 'sql-injection',
  summary: 'Outside text is built into SQL',
  cwe: 89,
  severity: 'error',

  flow(flow) {
    if (flow.sink.kind !== 'sql') return undefined
    return {
      severity: severityOf(flow),
      message: `${passage(flow)}, and can change the query`,
      help: adviceFor(flow),
    }
  },
}

function severityOf({ text, hole, severity }: Flow): Severity {
  // To run a whole query, from a file or a parameter, is such a script's purpose.
  const isBuilt = text.some(piece =>
    typeof piece === 'string'
      ? piece.trim() !== ''
      : // A value that is put into such a query stands beside trusted text.
        piece.origin.trust === 'trusted' && hole.origin.kind !== 'file',
  )
  if (!isBuilt) return 'note'
  // Names read back from the server or from other objects fill most queries in administration scripts.
  return severity === 'warning' && hole.origin.kind !== 'parameter' ? 'note' : severity
}
