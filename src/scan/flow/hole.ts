import { ALPHABET } from './alphabet.js'
import type { Origin } from './origin.js'
import type { Site, Step } from './site.js'
import type { Text, Texts } from './text.js'

export interface Trail extends Step {
  readonly previous: Trail | undefined
  /** Where the step hands code to a function that is there to run it: that code and that function. */
  readonly handed?: { readonly text: Text; readonly to: Site }
}

/** Text that is not known. It is any run of the characters in `chars` and the strings in `sequences`. */
export interface Hole {
  readonly origin: Origin
  /** The members of ALPHABET that can stand in it on their own. */
  readonly chars: string
  /** What escapes have put in it, such as `''`. These stand whole. */
  readonly sequences: readonly string[]
  readonly trail: Trail | undefined
  /** The last attempt to make it safe. It picks the rule when the attempt falls short. */
  readonly defence: Defence | undefined
  /** Where a host pastes it into a script. The finding then stands there, and not at the sink. */
  readonly pastedAt: Site | undefined
  /** The text that this is the base64 of. */
  readonly decoded: Texts | undefined
  /** A guess says that it is harmless, or not there at all. That makes text of unknown origin a note. */
  readonly isFaint: boolean
}

export interface Defence {
  readonly kind: 'escape' | 'guard' | 'placeholder'
  readonly site: Site
  /** Why it lets more through than it seems to: "the pattern is not anchored at its end". */
  readonly flaw?: string
}

export function hole(origin: Origin, chars: string = ALPHABET): Hole {
  return {
    origin,
    chars,
    sequences: [],
    trail: undefined,
    defence: undefined,
    pastedAt: undefined,
    decoded: undefined,
    isFaint: false,
  }
}

/** Adds a step to the hole's trace. */
export function withStep(from: Hole, site: Site, message: string, handed?: Trail['handed']): Hole {
  if (from.origin.trust === 'trusted') return from
  const last = from.trail
  const isRepeat = last?.site.start === site.start && last.site.file === site.file
  if (isRepeat && last.message === message) return from
  return { ...from, trail: { site, message, previous: last, handed } }
}

/** The hole, where it stands for a part of what came in. */
export function asPart(whole: Hole): Hole {
  const { origin } = whole
  return origin.mayBeScript ? { ...whole, origin: { ...origin, mayBeScript: false } } : whole
}

/** The hole with the same later steps after another beginning. */
export function retraced(from: Hole, start: Trail | undefined, later: readonly Trail[]): Hole {
  return { ...from, trail: later.reduce((previous, step) => ({ ...step, previous }), start) }
}

const MAX_STEPS = 24

/** From the source to the last step before the sink. A long trace keeps its two ends. */
export function stepsOf({ origin, trail }: Hole): Step[] {
  const steps: Step[] = []
  for (let step = trail; step; step = step.previous) {
    steps.push({ site: step.site, message: step.message })
  }
  if (origin.site) steps.push({ site: origin.site, message: `${origin.what} comes in here` })
  steps.splice(MAX_STEPS / 2, Math.max(0, steps.length - MAX_STEPS))
  return steps.reverse()
}

/** The holes that are not trusted, with those that they encode and those of their addresses. */
export function holesIn(texts: Texts): Hole[] {
  return texts.flat().flatMap(piece => {
    if (typeof piece === 'string' || piece.origin.trust === 'trusted') return []
    return [piece, ...holesIn(piece.decoded ?? []), ...holesIn(piece.origin.url ?? [])]
  })
}

/** Whether two holes can hold the same texts from the same place. Their traces may differ. */
export function sameHole(a: Hole, b: Hole): boolean {
  if (a === b) return true
  return (
    sameOrigin(a.origin, b.origin) &&
    a.chars === b.chars &&
    a.decoded === b.decoded &&
    a.isFaint === b.isFaint &&
    a.pastedAt?.start === b.pastedAt?.start &&
    a.defence?.kind === b.defence?.kind &&
    a.sequences.length === b.sequences.length &&
    a.sequences.every((sequence, index) => sequence === b.sequences[index])
  )
}

function sameOrigin(a: Origin, b: Origin): boolean {
  if (a === b) return true
  return (
    a.trust === b.trust &&
    a.what === b.what &&
    !a.isUsers === !b.isUsers &&
    !a.mayBeScript === !b.mayBeScript &&
    a.site?.start === b.site?.start &&
    a.site?.file === b.site?.file &&
    !a.url === !b.url
  )
}
