// What the fuzz targets share: generated text, damaged at random.
import type { FuzzTarget } from '../fuzz/target.js'
import type { Random } from '../random.js'
import { GENERATORS } from './generate.js'
import { askNoiex, compareAnswers, type Question } from './oracle.js'

const SPLINTERS = [
  ...'$@(){}[]\'"`.,;:?#+-*/!=|&<> \n\r\x00019aeé“”‘–\u00a0\ud800',
  ...[
    '..',
    '::',
    '$(',
    '@(',
    '@{',
    '${',
    '?.',
    '<#',
    '#>',
    "@'\n",
    "\n'@",
    '2e9',
    '999999',
    '-1',
    '$null',
    '__proto__',
    'constructor',
  ],
]

/** ExpandString fails on a parenthesis inside quotes. */
const MISCOUNTED = /^".*\$\(.*\n {2}PowerShell "error: .*missing (?:the )?(?:closing|terminator)/i

function damage(text: string, random: Random): string {
  const start = random.int(0, text.length)
  const end = Math.min(text.length, start + random.pick([0, 0, 1, 1, 2, 8]))
  const repeated = text.slice(start, end).repeat(random.pick([2, 3, 600]))
  return (
    text.slice(0, start) +
    random.pick(['', random.pick(SPLINTERS), random.pick(SPLINTERS), repeated]) +
    text.slice(end)
  )
}

/** `differsByDesign` tells the inputs that docs/differences.md covers. */
export function fuzzTarget(
  kind: keyof typeof GENERATORS,
  op: Question['op'],
  differsByDesign: RegExp,
  profile?: Question['profile'],
): FuzzTarget {
  return {
    generate(random) {
      let { source } = GENERATORS[kind](random)
      for (let left = random.int(1, 3); left > 0; left--) source = damage(source, random)
      return source
    },
    check: source => void askNoiex({ op, source, profile }),
    compare(inputs) {
      // A lone surrogate does not survive the way to PowerShell.
      const questions = inputs
        .filter(source => !differsByDesign.test(source) && !/\p{Cs}/u.test(source))
        .map(source => ({ op, source }))
      return compareAnswers(
        questions.filter(question => askNoiex(question).shape !== undefined),
      ).different.filter(line => !MISCOUNTED.test(line))
    },
  }
}
