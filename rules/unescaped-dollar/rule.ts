import { adviceFor, passage, type Rule } from '../../src/scan/rule.js'

const EXPANDING = ['double-quoted', 'double-here', 'template']

export const rule: Rule = {
  id: 'unescaped-dollar',
  summary: 'Text is expanded while $ is still live in it',
  cwe: 94,
  severity: 'error',
  isAboutLeak: true,

  flow(flow) {
    const { sink, hole, leak, severity } = flow
    const isExpanded =
      sink.kind === 'expand' ||
      (EXPANDING.includes(leak.place) && hole.chars.includes('$') && leak.chars.includes('$'))
    if (!isExpanded || sink.language === 'sh' || sink.language === 'csharp') return undefined
    // With no attempt at escaping, the shell or the eval is the mistake, and the quotes are beside the point.
    if (!hole.defence && (sink.kind === 'shell' || sink.kind === 'eval')) return undefined
    if (!hole.chars.includes('$') && hole.defence) return undefined
    const live = sink.language === 'javascript' ? '${...}' : '$(...)'
    const cause = hole.defence ? `the escape leaves $ as it is` : passage(flow)
    return { severity, message: `${live} in this text still runs: ${cause}`, help: adviceFor(flow) }
  },
}
