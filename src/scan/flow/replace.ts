// What a replacement does to text with holes. This is where escapes are recognised, by what they do.
import { DOUBLE_QUOTES, SINGLE_QUOTES } from '../../powershell/chars.js'
import {
  ALPHABET,
  charsWhere,
  holdsAny,
  LETTERS,
  listChars,
  only,
  SYNTAX,
  union,
  without,
} from './alphabet.js'
import { quoteAfter } from './constants.js'
import { withStep, type Defence, type Hole } from './hole.js'
import type { Pattern } from './pattern.js'
import type { Site } from './site.js'
import {
  anyOf,
  concat,
  concatAll,
  constant,
  constantOf,
  either,
  HARMLESS,
  isHole,
  isSuspect,
  mapHoles,
  type Text,
  type Texts,
} from './text.js'
import { loosened } from './transform.js'

export interface GroupReference {
  readonly group: number | string
}

export type Replacement = readonly (Texts | GroupReference)[]

const isGroup = (part: Replacement[number]): part is GroupReference => 'group' in part

/** Reads `$1`, `$&`, `${name}`, `$<name>` and `$$`, which mean the same in .NET and JavaScript. */
export function parseReplacement(texts: Texts): Replacement {
  const source = constantOf(texts)
  if (source === undefined) return [texts]
  return source.split(/(\$(?:\d{1,2}|[&$]|\{\w+\}|<\w+>))/).map((part, index) => {
    if (index % 2 === 0) return constant(part)
    if (part === '$$') return constant('$')
    const name = part === '$&' ? '0' : part.replace(/[${}<>]/g, '')
    return { group: /^\d+$/.test(name) ? Number(name) : name }
  })
}

/** `pattern` is undefined when it is not known. */
export function replaced(
  texts: Texts,
  pattern: Pattern | undefined,
  replacement: Replacement,
  site: Site,
  { firstOnly = false }: { firstOnly?: boolean } = {},
): Texts {
  const inserted = concatAll(replacement.filter((part): part is Texts => !isGroup(part)))
  const anywhere = concat(HARMLESS, inserted)
  if (!pattern)
    return isSuspect(inserted) ? either(texts, anywhere) : isSuspect(texts) ? texts : HARMLESS

  const edit: Edit = { pattern, replacement, site, firstOnly }
  const inConstant = (piece: string, at: number, { length }: Text): Texts => {
    // Between holes, a constant's ends are not the text's, so only a pattern that can match anywhere is applied.
    // The last piece ends the text, and there it is enough that no match touches the hole before it.
    const applies =
      length === 1 ||
      pattern.literal !== undefined ||
      pattern.sufficient !== '' ||
      (at === length - 1 && (pattern.findAll(piece)?.[0]?.start ?? 0) > 0)
    const known = applies ? replaceInConstant(piece, edit) : undefined
    return known ?? (isSuspect(inserted) ? anywhere : constant(piece))
  }
  // A stand-in for `$` is often made up on the spot, from a GUID or a random number.
  const isMadeUp =
    pattern.literal === '$' && !isSuspect(inserted) && inserted.every(text => text.some(isHole))
  const isKnown = isMadeUp || constantOf(inserted) !== undefined
  const inHoles = isMadeUp ? { ...edit, replacement: [constant('standin')] } : edit
  const inHole = (hole: Hole): Texts =>
    isKnown ? mapHoles([[hole]], piece => replaceInHole(piece, inHoles)) : [[hole]]
  const edited = texts.map(text =>
    concatAll(
      text.map((piece, at) => (isHole(piece) ? inHole(piece) : inConstant(piece, at, text))),
    ),
  )
  return anyOf(isSuspect(inserted) ? [...edited, ...insideHoles(texts, anywhere)] : edited)
}

/** A match may lie in any hole. One hole for each kind of quoting shows all that can come of it, and a chain of replacements stays cheap. */
function insideHoles(texts: Texts, inserted: Texts): Texts[] {
  return texts.flatMap(text => {
    const shown = new Set<number>()
    let quote = 0
    return text.flatMap((piece, index): Texts[] => {
      if (!isHole(piece)) quote = quoteAfter(piece, quote)
      const place = index === 0 ? -1 : quote
      if (!isHole(piece) || shown.has(place)) return []
      shown.add(place)
      return [concat([text.slice(0, index)], inserted, [text.slice(index + 1)])]
    })
  })
}

interface Edit {
  readonly pattern: Pattern
  readonly replacement: Replacement
  readonly site: Site
  readonly firstOnly: boolean
}

/** What a match inside a hole turns into. A group holds the match if it can, and is empty otherwise. */
function substitute(match: string, { pattern, replacement }: Edit): Texts {
  const inGroup = (group: number | string): boolean =>
    group === 0 || holdsAny(pattern.groupChars(group), match)
  return concatAll(
    replacement.map(part => (isGroup(part) ? constant(inGroup(part.group) ? match : '') : part)),
  )
}

const MAX_MATCHES = 500

function replaceInConstant(text: string, edit: Edit): Texts | undefined {
  const matches = edit.pattern.findAll(text)?.slice(0, edit.firstOnly ? 1 : MAX_MATCHES)
  if (!matches) return undefined
  const parts: Texts[] = []
  let from = 0
  for (const { start, end, group } of matches) {
    parts.push(
      constant(text.slice(from, start)),
      ...edit.replacement.map(part => (isGroup(part) ? constant(group(part.group)) : part)),
    )
    from = end
  }
  return concatAll([...parts, constant(text.slice(from))])
}

const MAX_SEQUENCES = 400
const MAX_SEQUENCE_LENGTH = 64

function replaceInHole(before: Hole, edit: Edit): Hole {
  const { pattern, site, firstOnly } = edit
  const becomes = (match: string): string => constantOf(substitute(match, edit)) ?? ''
  const rewritten = before.sequences.map(
    sequence => constantOf(replaceInConstant(sequence, edit) ?? HARMLESS) ?? sequence,
  )
  const hole = { ...before, sequences: rewritten }

  const found = only(hole.chars, pattern.sufficient)
  const copied = copiedInRuns(found, edit)
  const matched = without(found, copied)
  const pair = pairEscape(hole, pattern, becomes)
  const added = pair?.sequences ?? (matched === '' ? [becomes('')] : Array.from(matched, becomes))
  const removed = firstOnly ? '' : (pair?.first ?? matched)
  const aroundRuns =
    copied === ''
      ? []
      : edit.replacement.map(part => (isGroup(part) ? '' : (constantOf(part) ?? '')))
  const results = [...new Set([...hole.sequences, ...added, ...aroundRuns])]
  const after: Hole = {
    ...hole,
    chars: union(
      without(hole.chars, removed),
      results.filter(result => result.length === 1).join(''),
    ),
    sequences: results.filter(result => result.length > 1),
    decoded: holdsAny(removed, LETTERS) ? undefined : hole.decoded,
  }
  const isLarge =
    after.sequences.length > MAX_SEQUENCES ||
    after.sequences.some(sequence => sequence.length > MAX_SEQUENCE_LENGTH)
  const changed = pair
    ? (pattern.literal ?? '')
    : Array.from(matched)
        .filter((char, at) => added[at] !== char)
        .join('')
  const { message, defence } =
    describeRuns(copied, becomes, site) ?? describe(changed, becomes, edit)
  const kept =
    hole.defence?.kind === 'placeholder' && !after.chars.includes('$') ? hole.defence : undefined
  const undone = hole.defence?.kind === 'placeholder' ? undefined : hole.defence
  return {
    ...withStep(isLarge ? loosened(after) : after, site, message),
    defence: kept ?? defence ?? undone,
  }
}

/** What a group such as `(.+)` puts back as it was: the rest of the replacement stands only at the ends of a run. */
function copiedInRuns(matched: string, { pattern, replacement }: Edit): string {
  const groups = replacement.filter(isGroup)
  const runs = groups.map(({ group }) => pattern.groupRuns(group)).reduce(union, '')
  // To write a run of one kind of quote twice is to double each of them.
  const isDoubled =
    groups.length === 2 &&
    groups[0].group === groups[1].group &&
    replacement.every(part => isGroup(part) || constantOf(part) === '') &&
    [SINGLE_QUOTES, DOUBLE_QUOTES, '`', '\\', ']', '%'].some(kind => without(runs, kind) === '')
  return isDoubled ? '' : only(matched, runs)
}

/** Escaping a pair such as `${` leaves its first character only where another one follows it. */
function pairEscape(
  hole: Hole,
  { literal }: Pattern,
  becomes: (match: string) => string,
): { first: string; sequences: string[] } | undefined {
  if (literal?.length !== 2 || becomes(literal).length <= 2 || holdsAny(literal, LETTERS))
    return undefined
  const [first] = literal
  if (!hole.chars.includes(first)) return undefined
  return {
    first,
    sequences: [
      becomes(literal),
      ...Array.from(without(hole.chars, literal), char => first + char),
    ],
  }
}

interface Description {
  readonly message: string
  readonly defence?: Defence
}

const isBroad = (chars: string): boolean => chars.length > ALPHABET.length / 4

/** An escape of a few characters that was given a `+` by mistake. */
function describeRuns(
  copied: string,
  becomes: (match: string) => string,
  site: Site,
): Description | undefined {
  const escaped = charsWhere(char => becomes(char) !== char, copied)
  if (isBroad(copied) || !holdsAny(escaped, SYNTAX)) return undefined
  return {
    message: `has each run of ${listChars(escaped)} escaped here`,
    defence: {
      kind: 'escape',
      site,
      flaw: 'the replacement escapes only the first of several in a row',
    },
  }
}

function describe(
  matched: string,
  becomes: (match: string) => string,
  { pattern, site, firstOnly }: Edit,
): Description {
  if (!holdsAny(matched, SYNTAX)) return { message: 'is edited here' }
  if (isBroad(matched)) {
    const syntax = Array.from(only(matched, SYNTAX))
    if (syntax.some(char => !becomes(char).includes(char)))
      return { message: 'is stripped of other characters here', defence: { kind: 'guard', site } }
    return syntax.every(char => /^[`\\^].$/.test(becomes(char)))
      ? { message: 'has other characters escaped here', defence: { kind: 'escape', site } }
      : { message: 'is edited here' }
  }
  if (matched === '$' && isStandIn(becomes('$'))) {
    return { message: 'has $ swapped for a stand-in here', defence: { kind: 'placeholder', site } }
  }
  const shown = pattern.literal ?? listChars(matched)
  const escapes =
    charsWhere(char => becomes(char).includes(char), matched) !== '' ||
    becomes(matched).includes(matched)
  const flaw = firstOnly ? 'the replacement changes only the first match' : undefined
  return {
    message: `has ${firstOnly ? 'the first ' : ''}${shown} ${escapes ? 'escaped' : 'taken out'} here`,
    defence: { kind: 'escape', site, flaw },
  }
}

/** Something that is meant to be swapped back, unlike an escape, a blank or an underscore. */
function isStandIn(replacement: string): boolean {
  return !replacement.includes('$') && !/^[\s_.-]?$/.test(replacement)
}
