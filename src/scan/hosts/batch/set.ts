import type { Excerpt } from '../../command-line/excerpt.js'
import type { Site } from '../../flow/site.js'
import { HARMLESS, traced } from '../../flow/text.js'
import { textsOf } from '../embedded/embedding.js'
import { ONE_LINE, source } from '../embedded/sources.js'
import type { Variables } from '../embedded/variables.js'

/** `text` is what follows `set`. */
export function runSet(text: Excerpt, now: Variables, site: Site): Variables {
  if (/^\/a/i.test(text.text)) {
    const names = text.text
      .slice(2)
      .split(',')
      .map(part => /^[\s"]*([^\s"=+*/%&|^<>-]*)/.exec(part)?.[1] ?? '')
    return names.reduce((variables, name) => variables.with(name.toLowerCase(), HARMLESS), now)
  }
  const match = /^(\/p\s*)?("?)([^=]+)=/i.exec(text.text)
  if (!match) return now
  const [head, prompts, quote, name] = match
  const close = quote ? text.text.lastIndexOf('"') : -1
  const value = prompts
    ? source('outside', 'prompt', 'what set /p reads', site, ONE_LINE)
    : textsOf([text.slice(head.length, close >= head.length ? close : undefined)])
  return now.with(name.toLowerCase(), traced(value, site, `is stored in %${name}%`))
}
