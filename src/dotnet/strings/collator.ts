// .NET asks ICU for the order of a language, and so does Intl.
import type { Meter } from '../meter.js'

const STEPS_PER_LETTER = 4
const SMALL_KATAKANA = 'ァィゥェォッャュョヮヵヶｧｨｩｪｫｬｭｮｯ'
const collators = new Map<string, Intl.Collator>()

/** `culture` is empty for the invariant one. */
export function collate(a: string, b: string, culture: string, ignoreCase: boolean, meter: Meter): number {
  const collator = collatorFor(culture, ignoreCase)
  return ignoreCase
    ? collator.compare(keepingKinds(a, meter), keepingKinds(b, meter))
    : collator.compare(a, b)
}

/**
 * To ignore case is, for ICU, also to ignore width and the kind of kana. .NET makes those letters of their own, each just
 * after its plain form, and so does U+FFFF, which sorts after everything.
 */
function keepingKinds(text: string, meter: Meter): string {
  return text.replace(/[\u30a1-\u30f6\u30fd\uff01-\uff6f\uff71-\uff9d\uffe0-\uffee]/g, letter => {
    meter.step(STEPS_PER_LETTER)
    const halfWidth = letter >= '\uff66' && letter <= '\uff9d'
    return letter + '\uffff'.repeat((halfWidth ? 2 : 1) + (SMALL_KATAKANA.includes(letter) ? 2 : 0))
  })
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
