import {
  adviceFor,
  holdsAny,
  listChars,
  whatGetsOut,
  whereItLands,
  type Flow,
  type Rule,
} from '../../src/scan/rule.js'

export const rule: Rule = {
  id: 'incomplete-escape',
  summary: 'An escape does not fit the place where the text lands',
  cwe: 116,
  severity: 'error',
  isAboutLeak: true,

  flow(flow) {
    if (flow.hole.defence?.kind !== 'escape' || flow.sink.kind === 'pattern') return undefined
    return {
      severity: flow.severity,
      message: `the escape is not enough for ${flow.sink.name}: ${shortfall(flow)}`,
      help: wayOut(flow),
    }
  },
}

function shortfall(flow: Flow): string {
  const { hole, leak } = flow
  if (leak.place === 'command' && leak.chars === '')
    return 'the text is run as a command, where no escape helps'
  const through = `${whereItLands(flow)}, it lets through ${whatGetsOut(flow)}`
  if (hole.defence?.flaw) return `${through}, as ${hole.defence.flaw}`
  if (leak.chars !== '' && !holdsAny(hole.chars, leak.chars)) {
    return `${whereItLands(flow)}, what it writes makes ${listChars(leak.chars)} live again; check the order of the escapes`
  }
  return through
}

function wayOut(flow: Flow): string {
  const { sink, leak } = flow
  if (leak.place === 'single-quoted' && leak.chars === '(')
    return "keep the value out of a string's $( ), where even a quoted ( counts"
  if (sink.language !== 'powershell' || leak.place !== 'single-quoted') return adviceFor(flow)
  if (sink.host === 'javascript')
    return "escape all five single quotes with escape('single-quoted', text) from noiex, or use its ps tag"
  if (flow.hole.pastedAt) return adviceFor(flow)
  return 'escape all five single quotes with [Management.Automation.Language.CodeGeneration]::EscapeSingleQuotedStringContent($text)'
}
