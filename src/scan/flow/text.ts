// Text with holes: what every host reduces "this string will be run" to.
import { DIGITS } from './alphabet.js'
import { announcesCode, quoteAfter } from './constants.js'
import { hole, sameHole, withStep, type Hole } from './hole.js'
import { DISTRUST, type Origin } from './origin.js'
import type { Site } from './site.js'

export type Piece = string | Hole

/** No piece is the empty string, and no two strings are neighbours. */
export type Text = readonly Piece[]

/** The texts that a value can be: one for each way through the program. Never empty. */
export type Texts = readonly Text[]

// With these bounds every operation takes constant time, so a long chain of them takes linear time.
const MAX_ALTERNATIVES = 12
const MAX_PIECES = 96
const MAX_CONSTANT = 1 << 20

export const EMPTY: Texts = [[]]

/** A number, a bool, a guid, a path that the system sets: unknown, but safe wherever it lands. */
export const HARMLESS: Texts = [
  [hole({ trust: 'trusted', kind: 'other', what: 'a harmless value' }, DIGITS)],
]

export function constant(text: string): Texts {
  return text === '' ? EMPTY : [[text]]
}

export function fromOrigin(origin: Origin, chars?: string): Texts {
  return [[hole(origin, chars)]]
}

export function isHole(piece: Piece): piece is Hole {
  return typeof piece !== 'string'
}

/** Puts pieces together as a Text. */
export function textOf(pieces: Iterable<Piece>): Text {
  const text: Piece[] = []
  for (const piece of pieces) append(text, piece)
  return text
}

function append(text: Piece[], piece: Piece): void {
  const last = text.length > 0 ? text[text.length - 1] : undefined
  if (typeof piece !== 'string') text.push(piece)
  else if (typeof last === 'string')
    text[text.length - 1] = last.length + piece.length > MAX_CONSTANT ? last : last + piece
  else if (piece !== '') text.push(piece)
}

export function concat(...parts: readonly Texts[]): Texts {
  return concatAll(parts)
}

export function concatAll(parts: readonly Texts[]): Texts {
  let result = EMPTY
  for (const part of parts) {
    if (part === EMPTY) continue
    if (result === EMPTY) result = part
    else if (result.length === 1 && part.length === 1) result = [follow(result[0], part[0])]
    else result = bounded(pairs(result, part))
  }
  return result
}

/** Where there are too many, each is still paired with some of the other side's. */
function pairs(lefts: Texts, rights: Texts): Text[] {
  if (lefts.length * rights.length <= 2 * MAX_ALTERNATIVES)
    return lefts.flatMap(left => rights.map(right => follow(left, right)))
  const worst = (texts: Texts): Text => texts.reduce((a, b) => (riskOf(b) > riskOf(a) ? b : a))
  const [first, second] = [worst(lefts), worst(rights)]
  return [
    ...lefts.map(left => follow(left, second)),
    ...rights.filter(right => right !== second).map(right => follow(first, right)),
  ]
}

function follow(left: Text, right: Text): Text {
  const text = left.slice()
  for (const piece of right) append(text, piece)
  return text.length > MAX_PIECES ? shortened(text) : text
}

/** Drops holes that repeat an earlier one in the same quoting, and then the most trusted. */
function shortened(text: Text): Text {
  const suspects = text.filter(isSuspectHole)
  const first = new Map(
    signaturesOf(text)
      .map((signature, index) => [signature, index] as const)
      .reverse(),
  )
  const danger = (index: number): number =>
    DISTRUST[suspects[index].origin.trust] * 1000 + suspects[index].chars.length
  const ranked = [...first.values()].sort((a, b) => danger(b) - danger(a) || a - b)
  const kept = new Set(ranked.slice(0, MAX_PIECES / 3))
  let index = 0
  const short = textOf(
    text.map(piece =>
      !isHole(piece) || (isSuspectHole(piece) && kept.has(index++)) ? piece : '0',
    ),
  )
  return standingFor([short], [text])[0]
}

/** For each hole that is not trusted, a hash of what it can hold, what kind of text it is, and roughly where it lands. */
export function signaturesOf(text: Text): number[] {
  const signatures: number[] = []
  const last = text.findLastIndex(isSuspectHole)
  let quote = 0
  for (let index = 0; index <= last; index++) {
    const piece = text[index]
    if (!isHole(piece)) quote = quoteAfter(piece, quote)
    else if (piece.origin.trust !== 'trusted') {
      const { origin, chars, sequences, decoded, pastedAt, isFaint } = piece
      const { trust, kind, input, pending, url } = origin
      // Texts of one kind give one finding, and one mark brings about another run. Each outer variable is another question.
      const which = pending ? 2 : input?.variable ? hashOf(input.variable) : Number(!input)
      let hash = mix(
        mix(
          kind.length + 32 * kind.charCodeAt(1),
          which + (origin.isUsers ? 4 : 0) + (isFaint ? 8 : 0) + (origin.mayBeScript ? 16 : 0),
        ),
        (pastedAt?.start ?? 0) + Number(!url),
      )
      hash = mix(mix(hash, chars.length * 512 + sequences.length), DISTRUST[trust] + 4 * quote)
      for (const inner of decoded?.flatMap(signaturesOf) ?? []) hash = mix(hash, inner)
      signatures.push(mix(hash, Number(index === 0)))
    }
  }
  return signatures
}

export const mix = (hash: number, value: number): number =>
  (Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + value) | 0

/** Of a variable's name, and the length of the path that follows it. */
function hashOf(id: string): number {
  let hash = id.length
  for (let at = 0, code; (code = id.charCodeAt(at)) > 32; at++) hash = mix(hash, code)
  return hash
}

/** A value that is one or the other. */
export function either(a: Texts, b: Texts): Texts {
  if (a === b) return a
  const added = b.filter(text => !a.some(other => sameText(other, text)))
  return added.length === 0 ? a : bounded([...a, ...added])
}

export function anyOf(values: readonly Texts[]): Texts {
  if (values.length <= 2) return values.length === 0 ? EMPTY : values.reduce(either)
  const all = [...new Set(values.flat())]
  return all.length > 2 * MAX_ALTERNATIVES ? bounded(all) : values.reduce(either)
}

export function sameText(a: Text, b: Text): boolean {
  if (a === b) return true
  if (a.length !== b.length) return false
  return a.every((piece, index) => {
    const other = b[index]
    return isHole(piece) && isHole(other) ? sameHole(piece, other) : piece === other
  })
}

export function bounded(texts: readonly Text[]): Texts {
  return texts.length <= MAX_ALTERNATIVES ? texts : condensed(texts)
}

/** Keeps the alternatives that show a kind of hole in a way that no other does. */
export function condensed(texts: readonly Text[]): Texts {
  const ranked = texts.map(text => ({ text, risk: riskOf(text) })).sort((a, b) => b.risk - a.risk)
  const shown = new Set<number>()
  const telling: Text[] = []
  const constants: Text[] = []
  for (const { text, risk } of ranked) {
    const before = shown.size
    const switches = risk > 0 && text.some(piece => !isHole(piece) && announcesCode(piece)) ? 1 : 0
    if (risk > 0) for (const signature of signaturesOf(text)) shown.add(mix(signature, switches))
    if (shown.size > before) telling.push(text)
    else if (risk === 0) constants.push(text)
  }
  // Those that do not fit become the lines of one text, in which each keeps its quoting.
  const lines = telling.splice(MAX_ALTERNATIVES - 4)
  if (lines.length > 0) telling.push(lines.reduce((all, text) => follow(all, ['\n', ...text])))
  const kept = [
    ...telling,
    ...constants.slice(0, Math.max(0, MAX_ALTERNATIVES / 2 - telling.length)),
  ]
  // What was dropped may have been a constant: the value must not pass for a known list.
  return kept.every(text => !text.some(isHole)) ? [...kept, ...HARMLESS] : standingFor(kept, texts)
}

/** Where one parameter's text stays and another's goes, the first stands for any parameter from then on. */
function standingFor(kept: Texts, all: Texts): Texts {
  const inputsOf = (texts: Texts): Set<string | undefined> => {
    const names = new Set<string | undefined>()
    for (const text of texts) {
      for (const piece of text)
        if (isHole(piece) && piece.origin.input && !piece.origin.input.variable)
          names.add(piece.origin.input.parameter)
    }
    return names
  }
  const names = inputsOf(kept)
  if (names.size === 0 || names.has(undefined) || names.size === inputsOf(all).size) return kept
  return mapHoles(kept, hole =>
    hole.origin.input?.parameter ? { ...hole, origin: { ...hole.origin, input: {} } } : hole,
  )
}

function riskOf(text: Text): number {
  let risk = 0
  for (const piece of text) {
    if (isSuspectHole(piece)) risk += piece.chars.length << (7 * DISTRUST[piece.origin.trust])
  }
  return risk
}

export function isSuspectHole(piece: Piece): piece is Hole {
  return typeof piece !== 'string' && piece.origin.trust !== 'trusted'
}

/** Whether the text only stands for what a call that was not followed may have given. */
export function isMark(text: Text): boolean {
  return text.length === 1 && isHole(text[0]) && text[0].origin.pending !== undefined
}

/** The one string that the value is, if it is known. */
export function constantOf(texts: Texts): string | undefined {
  return texts.length === 1 ? stringOf(texts[0]) : undefined
}

export function stringOf(text: Text): string | undefined {
  if (text.length === 0) return ''
  return text.length === 1 && typeof text[0] === 'string' ? text[0] : undefined
}

/** Every string that the value can be, if all are known. */
export function constantsOf(texts: Texts): string[] | undefined {
  const strings = texts.map(stringOf)
  return strings.every(string => string !== undefined) ? strings : undefined
}

export function holesOf(texts: Texts): Hole[] {
  return texts.flatMap(text => text.filter(isHole))
}

/** Whether any of it is not trusted. */
export function isSuspect(texts: Texts): boolean {
  for (const text of texts) for (const piece of text) if (isSuspectHole(piece)) return true
  return false
}

/** Changes each hole that is not trusted. */
export function mapHoles(texts: Texts, change: (hole: Hole) => Hole): Texts {
  if (!isSuspect(texts)) return texts
  return texts.map(text => text.map(piece => (isSuspectHole(piece) ? change(piece) : piece)))
}

/** Leaves text that is known to come from outside as it is. */
export function faint(texts: Texts): Texts {
  return mapHoles(texts, hole =>
    hole.origin.trust === 'unknown' ? { ...hole, isFaint: true } : hole,
  )
}

/** The text with `…` for each hole. */
export function shapeOf(text: Text): string {
  return text.length === 1 && !isHole(text[0])
    ? text[0]
    : text.map(piece => (isHole(piece) ? '…' : piece)).join('')
}

/** Adds a step to the trace of every hole: `traced(value, site, 'is stored in $x')`. */
export function traced(texts: Texts, site: Site, message: string): Texts {
  return mapHoles(texts, piece => withStep(piece, site, message))
}

/** Marks where a host pastes the value into a script. */
export function pasted(texts: Texts, site: Site): Texts {
  return mapHoles(texts, piece => ({ ...piece, pastedAt: site }))
}
