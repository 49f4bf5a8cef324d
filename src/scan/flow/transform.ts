// What the string functions of every host do to text with holes.
import { DOUBLE_QUOTES, SINGLE_QUOTES } from '../../powershell/chars.js'
import { ALPHABET, charsWhere, DIGITS, holdsAny, LETTERS, union, without } from './alphabet.js'
import { asPart, withStep, type Hole } from './hole.js'
import { DISTRUST } from './origin.js'
import type { Pattern } from './pattern.js'
import type { Site } from './site.js'
import {
  anyOf,
  bounded,
  concat,
  concatAll,
  condensed,
  isSuspectHole,
  constant,
  HARMLESS,
  holesOf,
  isHole,
  isSuspect,
  mapHoles,
  stringOf,
  textOf,
  type Text,
  type Texts,
} from './text.js'

interface Escape {
  readonly label: string
  /** What one character becomes. */
  readonly apply: (char: string) => string
  readonly quote?: string
}

const prefixing = (prefix: string, chars: string) => (char: string) =>
  chars.includes(char) ? prefix + char : char
const doubling = (chars: string) => (char: string) => (chars.includes(char) ? char + char : char)
const REGEX_CONTROLS: Readonly<Record<string, string>> = {
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  '\f': '\\f',
}

const ESCAPES = {
  'single-quoted': { label: 'single quotes', apply: doubling(SINGLE_QUOTES) },
  'double-quoted': { label: 'double quotes', apply: prefixing('`', '`$' + DOUBLE_QUOTES) },
  regex: {
    label: 'a regex',
    apply: char => REGEX_CONTROLS[char] ?? prefixing('\\', '\\*+?|{[()^$.# ')(char),
  },
  replacement: { label: 'a replacement', apply: doubling('$') },
  wildcard: { label: 'a wildcard', apply: prefixing('`', '*?[]`') },
  format: { label: 'a format string', apply: doubling('{}') },
  'block-comment': { label: 'a comment', apply: char => (char === '#' ? '#`' : char) },
  json: { label: 'JSON', apply: char => JSON.stringify(char).slice(1, -1), quote: '"' },
  uri: {
    label: 'a URL',
    apply: char =>
      /[\w.~!*'()-]/.test(char)
        ? char
        : `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  },
  html: {
    label: 'HTML',
    apply: char => ('<>&"\''.includes(char) ? `&#${char.charCodeAt(0)};` : char),
  },
  'sh-word': { label: 'sh', apply: char => (char === "'" ? "'\\''" : char), quote: "'" },
} satisfies Record<string, Escape>

export type EscapeName = keyof typeof ESCAPES

/** `json` and `sh-word` add their enclosing quotes. */
export function escapedFor(texts: Texts, name: EscapeName, site: Site): Texts {
  const { label, apply, quote = '' }: Escape = ESCAPES[name]
  const applyAll = (text: string): string => text.split('').map(apply).join('')
  const escaped = mapHoles(mapConstants(texts, applyAll), hole => {
    const chars = charsWhere(char => apply(char) === char, hole.chars)
    const sequences = [
      ...hole.sequences.map(applyAll),
      ...Array.from(without(hole.chars, chars), apply),
    ]
    const defence =
      hole.defence?.kind === 'placeholder' ? hole.defence : { kind: 'escape' as const, site }
    const changed = withStep(
      { ...hole, chars, sequences, defence },
      site,
      `is escaped for ${label} here`,
    )
    return sequences.some(sequence => sequence.length > 64) ? loosened(changed) : changed
  })
  return concat(constant(quote), escaped, constant(quote))
}

function mapConstants(texts: Texts, change: (text: string) => string): Texts {
  return texts.map(text => textOf(text.map(piece => (isHole(piece) ? piece : change(piece)))))
}

/** The hole, once its escapes may have been cut in two or read away. */
export function loosened(hole: Hole): Hole {
  return hole.sequences.length === 0
    ? hole
    : { ...hole, chars: union(hole.chars, hole.sequences.join('')), sequences: [] }
}

/** Any part of the text: a substring, a character, a piece between unknown separators. */
export function fragment(texts: Texts): Texts {
  const suspects = texts.flat().filter(isSuspectHole)
  const alone = (hole: Hole): Text => [
    asPart(hole.decoded ? { ...loosened(hole), decoded: undefined } : loosened(hole)),
  ]
  return suspects.length === 0
    ? HARMLESS
    : suspects.length > 2
      ? condensed(suspects.map(alone))
      : anyOf(suspects.map(hole => [alone(hole)]))
}

/** Any one of the parts between separators. */
export function splitPart(texts: Texts, separator: Pattern | undefined): Texts {
  if (!separator) return fragment(texts)
  return anyOf(
    texts.map(text => {
      const known = stringOf(text)
      const parts = known === undefined ? undefined : splitConstant(known, separator)
      if (parts) return bounded(parts.map(part => textOf([part])))
      const holes = text
        .filter(isHole)
        .map(hole =>
          holdsAny(separator.groupChars(0), hole.sequences.join('')) ? loosened(hole) : hole,
        )
      const rest = anyOf(
        holes.map(hole => [
          [{ ...hole, chars: without(hole.chars, separator.sufficient), decoded: undefined }],
        ]),
      )
      return isSuspect(rest) ? rest : HARMLESS
    }),
  )
}

export function splitConstant(text: string, separator: Pattern): string[] | undefined {
  const matches = separator.findAll(text)
  return (
    matches &&
    [...matches, { start: text.length }].map(({ start }, index) =>
      text.slice(matches[index - 1]?.end ?? 0, start),
    )
  )
}

const beforePadding = new WeakMap<Texts, Texts>()

/** Any text that trims to this one. A line break at its start is as live as any other, until it is trimmed again. */
export function untrimmed(texts: Texts): Texts {
  const padded = mapHoles(texts, hole => ({ ...hole, chars: union(hole.chars, ' \t\r\n') }))
  if (padded !== texts) beforePadding.set(padded, texts)
  return padded
}

export function trimmed(texts: Texts): Texts {
  const trim = (text: Text): Text =>
    textOf(
      text.map((piece, index) => {
        if (isHole(piece)) return piece
        const started = index === 0 ? piece.trimStart() : piece
        return index === text.length - 1 ? started.trimEnd() : started
      }),
    )
  return beforePadding.get(texts) ?? texts.map(trim)
}

export function recased(texts: Texts, to: 'upper' | 'lower'): Texts {
  return mapConstants(texts, text => (to === 'upper' ? text.toUpperCase() : text.toLowerCase()))
}

export function joined(items: readonly Texts[], separator: Texts): Texts {
  return concatAll(items.flatMap((item, index) => (index === 0 ? [item] : [separator, item])))
}

const BASE64 = without(LETTERS, '\u00e9') + DIGITS + '+/='

/** Safe to quote, and still the same code to whatever decodes it. */
export function base64Encoded(texts: Texts): Texts {
  const worst = holesOf([...texts, ...HARMLESS]).reduce((a, b) =>
    DISTRUST[b.origin.trust] > DISTRUST[a.origin.trust] ? b : a,
  )
  return [[{ ...worst, chars: BASE64, sequences: [], defence: undefined, decoded: texts }]]
}

export function base64Decoded(texts: Texts, encoding: 'utf16' | 'utf8'): Texts {
  return anyOf(
    texts.map(text => {
      const known = stringOf(text)
      if (known !== undefined) return decodeConstant(known, encoding)
      const holes = text.filter(isHole)
      return anyOf(holes.map(hole => hole.decoded ?? unconstrained([[hole]])))
    }),
  )
}

function decodeConstant(base64: string, encoding: 'utf16' | 'utf8'): Texts {
  const compact = base64.replace(/\s+/g, '')
  if (!/^[A-Za-z0-9+/]*={0,2}$/.test(compact) || compact.replace(/=+$/, '').length % 4 === 1)
    return HARMLESS
  const bytes = Uint8Array.from(atob(compact.replace(/=+$/, '')), char => char.charCodeAt(0))
  return constant(new TextDecoder(encoding === 'utf16' ? 'utf-16le' : 'utf-8').decode(bytes))
}

/** Text that was worked out from this in a way that keeps no check or escape: decoded, parsed, looked up. */
export function unconstrained(texts: Texts): Texts {
  return mapHoles(fragment(texts), hole => ({ ...hole, chars: ALPHABET, defence: undefined }))
}

/** The same texts, in whose holes none of `chars` can stand. */
export function lacking(texts: Texts, chars: string): Texts {
  return mapHoles(texts, hole => ({ ...hole, chars: without(hole.chars, chars) }))
}
