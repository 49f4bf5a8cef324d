import { whereItLands, type Rule } from '../../src/scan/rule.js'

export const rule: Rule = {
  id: 'template-injection',
  summary: 'A CI service pastes text into a script before PowerShell parses it',
  cwe: 1336,
  severity: 'error',

  flow(flow) {
    if (flow.sink.kind !== 'template') return undefined
    return {
      severity: flow.severity,
      message: `${flow.hole.origin.what} is pasted in ${whereItLands(flow)} before PowerShell parses the script, so no quoting helps`,
      help: "pass it through the step's env: and read it as $env:NAME",
    }
  },
}
