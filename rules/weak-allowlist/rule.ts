import {
  adviceFor,
  listChars,
  whatGetsOut,
  whereItLands,
  type Flow,
  type Rule,
} from '../../src/scan/rule.js'

export const rule: Rule = {
  id: 'weak-allowlist',
  summary: 'A check lets through characters that run code where the text lands',
  cwe: 625,
  severity: 'error',
  isAboutLeak: true,

  flow(flow) {
    const { hole, sink, severity } = flow
    if (hole.defence?.kind !== 'guard' || sink.kind === 'pattern' || sink.kind === 'invocation')
      return undefined
    const { flaw } = hole.defence
    return {
      severity,
      message: `the check is not enough for ${sink.name}: ${shortfall(flow)}${flaw ? `, as ${flaw}` : ''}`,
      help: flaw
        ? `make the pattern cover the whole text, as in ^(?:...)$, or ${adviceFor(flow)}`
        : adviceFor(flow),
    }
  },
}

function shortfall(flow: Flow): string {
  const { place, chars } = flow.leak
  if (place !== 'command') return `${whereItLands(flow)}, it lets through ${whatGetsOut(flow)}`
  return chars === ''
    ? 'it lets through letters, and any word is a command here'
    : `it lets through ${listChars(chars)}, enough to run a program such as ./1`
}
