import { collected, write } from '../../../dotnet/collections.js'
import { attempt } from '../../../dotnet/convert.js'
import { findName } from '../../../dotnet/enums.js'
import { fail } from '../../../dotnet/failure.js'
import { DATE_KINDS, readJson } from '../../../dotnet/json/read.js'
import { ESCAPINGS, writeJson } from '../../../dotnet/json/write.js'
import { joinTexts } from '../../../dotnet/text.js'
import { ArrayValue, type Value } from '../../../dotnet/value.js'
import type { Arguments } from './arguments.js'
import { SWITCH, VALUE, type Filter } from './cmdlet.js'
import { inputText } from './input-text.js'

const DEEPEST_WRITTEN = 100

/** The first of the names is the default. */
function choice<Name extends string>(
  args: Arguments,
  parameter: string,
  names: readonly Name[],
): Name {
  const given = args.text(parameter)?.slice(0, 40) ?? names[0]
  return (
    names[findName(given, names) ?? -1] ??
    fail(`-${parameter} is one of ${names.join(', ')}`, 'not-allowed')
  )
}

export const CONVERT_TO_JSON: Filter = {
  doc: '`-InputObject`, `-Depth` (by default 2), `-Compress`, `-AsArray`, `-EnumsAsStrings`, `-EscapeHandling`.',
  parameters: {
    InputObject: { kind: 'value', position: 'next' },
    Depth: VALUE,
    Compress: SWITCH,
    AsArray: SWITCH,
    EnumsAsStrings: SWITCH,
    EscapeHandling: { kind: 'text' },
  },
  leftOut: [],
  inputs: ['InputObject'],
  start(args, next, runtime) {
    const style = {
      depth: args.count('Depth') ?? 2,
      isCompact: args.isSet('Compress'),
      namesEnums: args.isSet('EnumsAsStrings'),
      escaping: choice(args, 'EscapeHandling', ESCAPINGS),
    }
    if (style.depth > DEEPEST_WRITTEN) fail(`-Depth is at most ${DEEPEST_WRITTEN}`)
    const items: Value[] = []
    return {
      process: item => void items.push(item),
      end() {
        if (items.length > 0)
          next.push(
            writeJson(
              args.isSet('AsArray') ? new ArrayValue(items) : collected(items)!,
              style,
              runtime,
            ),
          )
      },
    }
  },
}

export const CONVERT_FROM_JSON: Filter = {
  doc: `\`-InputObject\`, \`-AsHashtable\`, \`-NoEnumerate\`, \`-Depth\`, and \`-DateKind\` ${DATE_KINDS.join(', ')}.`,
  parameters: {
    InputObject: { kind: 'text', position: 'next' },
    AsHashtable: SWITCH,
    NoEnumerate: SWITCH,
    Depth: VALUE,
    DateKind: { kind: 'text' },
  },
  leftOut: [],
  inputs: ['InputObject'],
  start(args, next, runtime) {
    const reading = {
      asHashtable: args.isSet('AsHashtable'),
      depth: args.count('Depth', 1) ?? Infinity,
      dates: choice(args, 'DateKind', DATE_KINDS),
    }
    const texts: string[] = []
    const read = (text: string) => readJson(text, reading, runtime)
    return {
      process: item => void texts.push(inputText(item, runtime)),
      end() {
        // The items are documents if the first is one, and else the lines of one. A first that is $null counts as both.
        const first = texts.length > 1 ? attempt(() => read(texts[0]), runtime) : true
        if (first === null) next.push(null)
        const areLines = first === null || first === undefined
        for (const text of areLines
          ? [joinTexts(texts, line => line, '\n', runtime.budget)]
          : texts) {
          if (args.isSet('NoEnumerate')) next.push(read(text))
          else write(read(text), next, runtime.budget)
        }
      },
    }
  },
}
