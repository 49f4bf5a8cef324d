import { Excerpt } from '../../command-line/excerpt.js'
import type { Analysis } from '../../host.js'
import { fitsShellParser } from '../../size.js'
import { MENTIONS_POWERSHELL } from '../embedded/embedding.js'
import { runScript } from '../embedded/launch.js'

export function analyze(analysis: Analysis): void {
  const { text } = analysis.file
  if (!MENTIONS_POWERSHELL.test(text) || !fitsShellParser(analysis)) return
  runScript({ analysis, host: 'batch' }, 'cmd', [Excerpt.verbatim(text, 0)])
}
