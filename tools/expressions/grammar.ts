import type { Random } from '../random.js'

/** In a rule, `<name>` stands for one choice from that rule. Of two lists, the second is used once the depth runs out. */
export type Grammar = Record<string, readonly (readonly string[])[]>

export const words = (text: string) => text.trim().split(/\s+/)
export const lines = (text: string) => text.trim().split(/\s*(?:\n| ¦ )\s*/)

export function derive(grammar: Grammar, name: string, depth: number, random: Random): string {
  const [choices, last = choices] = grammar[name]
  const choice = random.pick(depth > 0 ? choices : last)
  // A rule that names only itself asks for one of its plain choices.
  if (choice === `<${name}>`) return derive(grammar, name, 0, random)
  const deeper = grammar[name].length > 1 ? depth - 1 : depth
  return choice.replace(/(?<!\(\?)<([a-z][\w ]*)>/gi, (_, inner: string) =>
    derive(grammar, inner, inner === 'atom' ? 0 : deeper, random),
  )
}
