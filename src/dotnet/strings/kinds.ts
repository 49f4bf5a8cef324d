import type { Meter } from '../meter.js'

const STEPS_PER_LETTER = 4
const SMALL_KATAKANA = 'ァィゥェォッャュョヮヵヶｧｨｩｪｫｬｭｮｯ'

/**
 * To ignore case is, for ICU, also to ignore width and the kind of kana. .NET makes those letters of their own, each just
 * after its plain form, and so does U+FFFF, which sorts after everything.
 */
export function keepingKinds(text: string, meter: Meter): string {
  return text.replace(/[\u30a1-\u30f6\u30fd\uff01-\uff6f\uff71-\uff9d\uffe0-\uffee]/g, letter => {
    meter.step(STEPS_PER_LETTER)
    const halfWidth = letter >= '\uff66' && letter <= '\uff9d'
    return letter + '\uffff'.repeat((halfWidth ? 2 : 1) + (SMALL_KATAKANA.includes(letter) ? 2 : 0))
  })
}
