import type { Rule } from '../../src/scan/rule.js'

export const rule: Rule = {
  id: 'unparsed',
  summary: 'A file, or part of one, could not be analysed',
  cwe: 1286,
  severity: 'warning',

  observed(observation) {
    if (observation.kind !== 'unparsed') return undefined
    return {
      severity: 'warning',
      message: `this could not be analysed: ${observation.reason}`,
      help: 'mend the cause, or leave the file out with --exclude',
    }
  },
}
