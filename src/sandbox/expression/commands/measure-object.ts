import { scan, type Context } from '../../../dotnet/context.js'
import { attempt, describe, toNumber } from '../../../dotnet/convert.js'
import { fail } from '../../../dotnet/failure.js'
import { toDouble } from '../../../dotnet/numbers/cast.js'
import { compare } from '../../../dotnet/operators/compare.js'
import { ResultObject } from '../../../dotnet/results.js'
import { WHITE_SPACE } from '../../../dotnet/strings/white-space.js'
import { dotnetText, itemText, joinedText } from '../../../dotnet/text.js'
import { ArrayValue, Dictionary, double, typeName, type Value } from '../../../dotnet/value.js'
import { hasWildcard, namesLike, selected } from '../extended/properties.js'
import { propertyName } from '../members/instance.js'
import type { Arguments } from './arguments.js'
import { SWITCH, VALUE, type Filter } from './cmdlet.js'
import { compareValues } from './ordering.js'

const OF_NUMBERS = ['Sum', 'Average', 'Maximum', 'Minimum', 'StandardDeviation', 'AllStats']
const OF_TEXT = ['Line', 'Word', 'Character', 'IgnoreWhiteSpace']
const STEPS_PER_VALUE = 4

interface Tally {
  count: number
  add(value: Value): void
  result(property: string | null): Value
}

function asDouble(value: Value, context: Context): number | undefined {
  return attempt(() => toDouble(toNumber(value, 'Double', context)), context)
}

/** As numbers where both are, and as text where their types differ. */
function compareMeasured(a: Value, b: Value, context: Context): number {
  const [left, right] = [a, b].map(value => {
    const number = value === null ? undefined : asDouble(value, context)
    return number === undefined ? value : double(number)
  })
  if (right === null) return compare(left, right, false, context)
  return typeName(left) === typeName(right)
    ? compareValues(left, right, false, context)
    : compareValues(joinedText(left, context), joinedText(right, context), false, context)
}

function numberTally(args: Arguments, context: Context): Tally {
  const [sums, averages, hasMost, hasLeast, spreads] = OF_NUMBERS.map(
    name => args.isSet(name) || args.isSet('AllStats'),
  )
  let [sum, variance] = [0, 0]
  let [least, most]: Value[] = [null, null]
  return {
    count: 0,
    add(value) {
      const { count } = this
      if (sums || averages || spreads) {
        const number =
          asDouble(value, context) ??
          fail(`${typeof value === 'string' ? 'this text' : describe(value)} is not a number`)
        if (count > 1) {
          const distance = number - sum / (count - 1)
          variance = variance * ((count - 2) / (count - 1)) + (distance * distance) / count
        }
        sum += number
      }
      if ((hasLeast || hasMost) && (value instanceof ArrayValue || value instanceof Dictionary))
        fail(`a ${describe(value)} has no minimum or maximum; name a property`, 'not-allowed')
      if (hasLeast && (least === null || compareMeasured(least, value, context) > 0)) least = value
      if (hasMost && (most === null || compareMeasured(most, value, context) < 0)) most = value
    },
    result(property) {
      const [low, high] = [least, most].map(value =>
        value === null ? null : asDouble(value, context),
      )
      const areNumbers = low !== undefined && high !== undefined
      const shown = (number: number | null | false) =>
        typeof number === 'number' ? double(number) : null
      const properties = {
        Count: this.count,
        Average: shown(averages && this.count > 0 && sum / this.count),
        Sum: shown(sums && sum),
        Maximum: areNumbers ? shown(high) : most,
        Minimum: areNumbers ? shown(low) : least,
        StandardDeviation: shown(spreads && areNumbers && Math.sqrt(variance)),
        Property: property,
      }
      return new ResultObject(
        areNumbers ? 'GenericMeasureInfo' : 'GenericObjectMeasureInfo',
        properties,
        context.budget,
      )
    },
  }
}

function textTally(args: Arguments, context: Context): Tally {
  let [lines, words, characters] = [0, 0, 0]
  const countsSpace = !args.isSet('IgnoreWhiteSpace')
  return {
    count: 0,
    add(value) {
      const text =
        value instanceof Dictionary ? itemText(value, context.budget) : dotnetText(value, context)
      scan(text.length * 8, context.budget)
      for (let at = 0, wasSpace = true; at < text.length; at++) {
        const isSpace = WHITE_SPACE.includes(text[at])
        if (text[at] === '\n' || at === text.length - 1) lines++
        if (wasSpace && !isSpace) words++
        if (countsSpace || !isSpace) characters++
        wasSpace = isSpace
      }
    },
    result(property) {
      const properties = {
        Lines: args.isSet('Line') ? lines : null,
        Words: args.isSet('Word') ? words : null,
        Characters: args.isSet('Character') ? characters : null,
        Property: property,
      }
      return new ResultObject('TextMeasureInfo', properties, context.budget)
    },
  }
}

export const MEASURE_OBJECT: Filter = {
  doc: `Also \`measure\`. \`-Property\`, with ${OF_NUMBERS.map(name => `\`-${name}\``).join(', ')}, or with ${OF_TEXT.map(name => `\`-${name}\``).join(', ')}.`,
  aliases: ['measure'],
  parameters: {
    Property: { kind: 'properties', position: 'next' },
    ...Object.fromEntries([...OF_NUMBERS, ...OF_TEXT].map(name => [name, SWITCH])),
    InputObject: VALUE,
  },
  leftOut: [],
  inputs: ['InputObject'],
  start(args, next, runtime) {
    args.exclusive(OF_NUMBERS, OF_TEXT)
    const { selectors } = args
    if (selectors?.length === 0) fail('-Property cannot be empty')
    const newTally = OF_TEXT.some(name => args.has(name)) ? textTally : numberTally
    const tallies = new Map<string, { name: string | null; tally: Tally; lastItem: number }>()
    let items = 0

    function count(name: string | null, value: Value | undefined): void {
      scan((name?.length ?? 0) + STEPS_PER_VALUE * 32, runtime.budget)
      const key = name?.toLowerCase() ?? ''
      let entry = tallies.get(key)
      if (!entry) {
        runtime.budget.allocateItems(64)
        tallies.set(key, (entry = { name, tally: newTally(args, runtime), lastItem: -1 }))
      }
      // A property that is named twice counts once.
      if (value === undefined || entry.lastItem === items) return
      entry.lastItem = items
      entry.tally.count++
      entry.tally.add(value)
    }

    if (!selectors) count(null, undefined)
    return {
      process(item) {
        if (item === null) return
        items++
        if (!selectors) count(null, item)
        for (const selector of selectors ?? []) {
          const { source } = selector
          if (typeof source !== 'string') count(source.text, selected(item, selector, runtime))
          else if (hasWildcard(source, runtime))
            for (const name of namesLike(item, source, runtime))
              count(name, (item as Dictionary).get(name))
          else {
            const value = selected(item, selector, runtime)
            const isKnown = value === undefined || tallies.has(source.toLowerCase())
            count(isKnown ? source : propertyName(item, source), value)
          }
        }
      },
      end() {
        for (const { name, tally } of tallies.values())
          if (tally.count > 0 || !selectors) next.push(tally.result(name))
      },
    }
  },
}
