// Values in CI files refer to one another, across steps and files, and may do so in circles.
import type { Texts } from '../../flow/text.js'

const MAX_DEPTH = 40
const MAX_STEPS = 5000

let depth = 0
let steps = 0

/** Follows one reference. It gives `otherwise` once the chain that it is part of has grown too long or too wide. */
export function follow<Value extends Texts | undefined>(compute: () => Value, otherwise: () => Texts): Value | Texts {
  if (depth === 0) steps = 0
  if (depth >= MAX_DEPTH || ++steps > MAX_STEPS) return otherwise()
  depth++
  try {
    return compute()
  } finally {
    depth--
  }
}
