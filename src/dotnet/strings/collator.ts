// .NET asks ICU for the order of a language, and so does Intl.
import type { Meter } from '../meter.js'
import { keepingKinds } from './kinds.js'

const collators = new Map<string, Intl.Collator>()

/** `culture` is empty for the invariant one. */
export function collate(
  a: string,
  b: string,
  culture: string,
  ignoreCase: boolean,
  meter: Meter,
): number {
  const collator = collatorFor(culture, ignoreCase)
  return ignoreCase
    ? collator.compare(keepingKinds(a, meter), keepingKinds(b, meter))
    : collator.compare(a, b)
}

function collatorFor(culture: string, ignoreCase: boolean): Intl.Collator {
  const key = `${ignoreCase} ${culture}`
  let collator = collators.get(key)
  // English has no rules of its own. `und` would fall back to the machine's language.
  if (!collator) {
    collators.set(
      key,
      (collator = new Intl.Collator([culture || 'en', 'en'], {
        sensitivity: ignoreCase ? 'accent' : 'variant',
      })),
    )
  }
  return collator
}
