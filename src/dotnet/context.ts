import type { Culture } from './culture/culture.js'
import type { Meter } from './meter.js'
import type { TimeZone } from './time/zone.js'
import type { DateTime, Value } from './value.js'

/** All that a conversion or an operator may depend on, apart from its operands. */
export interface Context {
  readonly budget: Meter & { checkDepth(depth: number): void }
  readonly culture: Culture
  /** `$OFS`: what stands between the items of a list that becomes a string. */
  readonly separator: string
  readonly zone: TimeZone
  /** In local time. */
  readonly now: DateTime
  /** The PowerShell session that holds the variables, if one does. */
  readonly session?: { addedProperty(value: Value, name: string): Value | undefined }
}

const CHARACTERS_PER_STEP = 32

/** Before reading through a string. */
export function scan(characters: number, meter: Meter): void {
  meter.step(1 + Math.floor(characters / CHARACTERS_PER_STEP))
}

/** Before making a list item by item. */
export function reserve(items: number, meter: Meter): void {
  meter.step(items)
  meter.allocateItems(items)
}
