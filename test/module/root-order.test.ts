import { expect, test } from 'vitest'
import { RootOrder } from '../../src/module/jint/root-order.js'
import { weightsTable } from '../../tools/module/weights.js'
import { Random } from '../../tools/random.js'

const order = new RootOrder(weightsTable())
const BLOCKS = {
  ASCII: [0, 0x7f],
  Latin: [0x20, 0x24f],
  'Greek and Cyrillic': [0x391, 0x482],
  Thai: [0xe01, 0xe30],
  kana: [0x3041, 0x3096],
  Han: [0x4e00, 0x9fff],
  Hangul: [0xac00, 0xd7a3],
  emoji: [0x1f600, 0x1f64f],
}

test.each(Object.entries(BLOCKS))('orders %s as ICU does', (_, [first, last]) => {
  const random = new Random(first)
  const text = () => String.fromCodePoint(...random.list(0, 4, () => random.int(first, last)))
  for (const sensitivity of ['accent', 'variant'] as const) {
    const { compare } = new Intl.Collator('en', { sensitivity })
    const wrong = Array.from({ length: 3000 }, text)
      .map(a => [a, random.pick([text(), a.toUpperCase(), a.normalize('NFD'), `e${a}`])])
      .filter(([a, b]) => order.compare(a, b, sensitivity === 'accent') !== compare(a, b))
    expect(wrong).toEqual([])
  }
})
