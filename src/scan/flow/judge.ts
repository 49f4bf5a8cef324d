// The one judge: can a hole get out of the place where it lands?
import {
  ALPHABET,
  charsWhere,
  holdsAny,
  LETTERS,
  only,
  SYNTAX,
  union,
  without,
} from './alphabet.js'
import type { Hole } from './hole.js'
import { landings, type Landing } from './landing.js'
import { LEXERS, nextState, startsCode, type Lexer, type Place } from './lexers.js'
import type { Language } from './sink.js'
import { isHole, type Text } from './text.js'

export interface Leak {
  readonly place: Place
  /** The characters by which it gets out. Empty where any word is already a command. */
  readonly chars: string
}

export interface Verdict {
  readonly hole: Hole
  readonly leak: Leak
}

/** What a hole can hold. */
type Contents = Pick<Hole, 'chars' | 'sequences'>

/** The holes of a text that are not trusted and can become code. */
export function judge(language: Language, text: Text): Verdict[] {
  const suspects = landings(language, text).filter(({ hole }) => hole.origin.trust !== 'trusted')
  const lastHarmful = suspects.findLastIndex(({ hole }) =>
    leakOf(language, { hole, state: 'bare', startsCommand: false }, false),
  )
  return suspects.flatMap((landing, index) => {
    const leak =
      landing.hole.origin.kind === 'folder'
        ? breakOf(language, landing)
        : leakOf(language, landing, index < lastHarmful)
    return leak ? [{ hole: landing.hole, leak }] : []
  })
}

/** A folder's name is no attack, so what counts is whether a space or an apostrophe breaks PowerShell code. */
function breakOf(language: Language, { hole, state, startsCommand }: Landing): Leak | undefined {
  const { place } = LEXERS[language][state]
  const breaking = place === 'single-quoted' ? "'" : place === 'argument' ? " '" : ''
  const chars = language === 'powershell' ? only(hole.chars, breaking) : ''
  return chars === '' ? undefined : { place: startsCommand ? 'command' : place, chars }
}

/** The same holes without their places, which spares the parse where a hole can hold anything. */
export function leakingHoles(language: Language, text: Text): Hole[] {
  const suspects = text.filter(isHole).filter(hole => hole.origin.trust !== 'trusted')
  return suspects.every(({ chars }) => chars === ALPHABET)
    ? suspects
    : judge(language, text).map(({ hole }) => hole)
}

const MAX_REMEMBERED = 2000
const remembered = new Map<string, Leak | undefined>()

function leakOf(language: Language, landing: Landing, isFollowed: boolean): Leak | undefined {
  const { hole, state, startsCommand } = landing
  const key = [language, state, startsCommand, isFollowed, hole.chars, ...hole.sequences].join(
    '\uffff',
  )
  if (!remembered.has(key)) {
    if (remembered.size >= MAX_REMEMBERED) remembered.clear()
    remembered.set(key, findLeak(language, landing, isFollowed))
  }
  return remembered.get(key)
}

function findLeak(
  language: Language,
  { hole, state, startsCommand }: Landing,
  isFollowed: boolean,
): Leak | undefined {
  const lexer = LEXERS[language]
  const available = hole.chars + hole.sequences.join('')
  if (!canSpellCode(language, available)) return undefined
  if (startsCommand)
    return {
      place: 'command',
      chars: holdsAny(available, LETTERS) ? '' : only('./\\$([', available),
    }

  // An opening parenthesis that nothing can close is a syntax error, and then nothing runs.
  const chars =
    language === 'regex' || language === 'ldap' || available.includes(')')
      ? hole.chars
      : without(hole.chars, '(')
  const getsOut = (contents: Contents): boolean => explore(lexer, state, contents, isFollowed)
  if (!getsOut({ chars, sequences: hole.sequences })) return undefined
  return {
    place: lexer[state].place,
    chars: culprits(lexer, state, { chars, sequences: hole.sequences }, getsOut),
  }
}

/** Digits and operators alone do no harm, until they can spell a path or build a string. */
function canSpellCode(language: Language, chars: string): boolean {
  // Parentheses alone only break an LDAP filter: each further condition takes a `=`.
  if (language === 'ldap')
    return chars.includes('*') || (chars.includes('=') && holdsAny(chars, LETTERS))
  if (
    holdsAny(chars, LETTERS) ||
    language === 'regex' ||
    language === 'replacement' ||
    language === 'format'
  )
    return true
  if (language === 'javascript') return chars.includes('[') && chars.includes('(')
  if (
    language !== 'powershell' &&
    language !== 'powershell-string' &&
    language !== 'cmd' &&
    language !== 'sh' &&
    language !== 'name'
  )
    return false
  return (
    (chars.includes('.') && holdsAny(chars, '/\\')) ||
    (chars.includes('$') && holdsAny(chars, '({'))
  )
}

/** Follows every text that the hole can hold. Ending in other quotes counts when that uncovers a later hole. */
function explore(
  lexer: Lexer,
  start: string,
  { chars, sequences }: Contents,
  isFollowed: boolean,
): boolean {
  const units = [...chars, ...sequences]
  const reached = new Set([start])
  for (const from of reached) {
    for (const unit of units) {
      let state = from
      for (const char of unit) {
        if (startsCode(lexer, state, char)) return true
        state = nextState(lexer, state, char)
      }
      reached.add(state)
    }
  }
  return (
    isFollowed &&
    [...reached].some(
      state => lexer[state].place !== lexer[start].place || lexer[state].then !== undefined,
    )
  )
}

/** The characters that matter at this place and that each open a way out with no help from the others. */
function culprits(
  lexer: Lexer,
  start: string,
  { chars, sequences }: Contents,
  getsOut: (contents: Contents) => boolean,
): string {
  const matters = (char: string): boolean =>
    startsCode(lexer, start, char) || nextState(lexer, start, char) !== nextState(lexer, start, ' ')
  const special = without(charsWhere(matters, chars), LETTERS)
  const plain = without(chars, special)
  const sound = sequences.filter(sequence => !getsOut({ chars: plain, sequences: [sequence] }))
  const broken = charsWhere(
    matters,
    sequences.filter(sequence => !sound.includes(sequence)).join(''),
  )
  return (
    union(
      charsWhere(char => getsOut({ chars: plain + char, sequences: sound }), special),
      broken,
    ) ||
    special ||
    // It takes several of them together, each harmless alone.
    only(SYNTAX, chars + sequences.join(''))
  )
}
