import type { Rule } from '../../src/scan/rule.js'

// Its findings come from src/scan/suppression.ts, once the other rules have had their say.
export const rule: Rule = {
  id: 'unused-suppression',
  summary: 'A noiex-ignore comment hides nothing',
  cwe: 1164,
  severity: 'warning',
}
