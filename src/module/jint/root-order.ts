// The Unicode Collation Algorithm over a table, for the order that ICU gives the invariant culture. tools/module/weights.js
// makes the table.

/** For each collation element in turn: its letter, its accent and its case. A zero is passed over. */
export type Weights = readonly number[]

interface Head {
  /** What is not in the table sorts by its code, from this weight on. */
  readonly unassigned: number
  /** Sequences that weigh other than their characters do. */
  readonly contractions: Readonly<Record<string, Weights>>
  /** Their characters but the first. */
  readonly continuations: string
}

const LEVELS = 3
const [MOST_KEPT, LONGEST_KEPT] = [10_000, 200]
const LONGEST_CONTRACTION = 3
const [FIRST_SYLLABLE, LAST_SYLLABLE] = [0xac00, 0xd7a3]

/**
 * The table's first line is its head, and each of the others holds 256 characters. A line is read only when a text needs it.
 * A bare number is a letter with no accent, in lower case.
 */
export class RootOrder {
  private readonly lines: string[]
  private readonly head: Head
  private readonly blocks = new Map<number, readonly (Weights | number | null)[]>()
  /** A sort compares each text many times. */
  private readonly kept = new Map<string, Weights>()

  constructor(table: string) {
    this.lines = table.split('\n')
    this.head = JSON.parse(this.lines[0]) as Head
  }

  compare(a: string, b: string, ignoreCase: boolean): number {
    const [left, right] = [this.weigh(a), this.weigh(b)]
    let order = 0
    for (let level = 0; order === 0 && level < LEVELS - Number(ignoreCase); level++)
      order = compareLevel(left, right, level)
    return order
  }

  private weigh(text: string): Weights {
    const known = this.kept.get(text)
    if (known) return known
    const weights: number[] = []
    for (let at = 0; at < text.length;) {
      const contraction = this.contractionAt(text, at)
      const code = text.codePointAt(at)!
      weights.push(...(contraction ? this.head.contractions[contraction] : this.weightsOf(code)))
      at += contraction ? contraction.length : code > 0xffff ? 2 : 1
    }
    if (this.kept.size === MOST_KEPT) this.kept.clear()
    if (text.length <= LONGEST_KEPT) this.kept.set(text, weights)
    return weights
  }

  private contractionAt(text: string, at: number): string | undefined {
    const { contractions, continuations } = this.head
    if (!(text.charCodeAt(at + 1) > 0x7f) || !continuations.includes(text[at + 1])) return undefined
    for (let length = 2 * LONGEST_CONTRACTION; length > 1; length--) {
      const sequence = text.slice(at, at + length)
      if (Object.hasOwn(contractions, sequence)) return sequence
    }
    return undefined
  }

  private weightsOf(code: number): Weights {
    if (code >= FIRST_SYLLABLE && code <= LAST_SYLLABLE)
      return jamoOf(code - FIRST_SYLLABLE).flatMap(jamo => this.weightsOf(jamo))
    let block = this.blocks.get(code >> 8)
    if (!block) this.blocks.set(code >> 8, (block = JSON.parse(this.lines[1 + (code >> 8)]) as []))
    const entry = block[code & 0xff] ?? this.head.unassigned + code
    return typeof entry === 'number' ? [entry, 1, 1] : entry
  }
}

function compareLevel(left: Weights, right: Weights, level: number): number {
  for (let i = level, j = level; ; i += LEVELS, j += LEVELS) {
    while (left[i] === 0) i += LEVELS
    while (right[j] === 0) j += LEVELS
    if (left[i] !== right[j]) return Math.sign((left[i] ?? 0) - (right[j] ?? 0))
    if (i >= left.length) return 0
  }
}

/** The letters of a Korean syllable. */
function jamoOf(syllable: number): number[] {
  const jamo = [0x1100 + Math.floor(syllable / 588), 0x1161 + Math.floor((syllable % 588) / 28)]
  return syllable % 28 === 0 ? jamo : [...jamo, 0x11a7 + (syllable % 28)]
}
