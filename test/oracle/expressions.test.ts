import { expect, test } from 'vitest'
import { GENERATORS } from '../../tools/expressions/generate.js'
import { askNoiex, askReal, compareAnswers } from '../../tools/expressions/oracle.js'
import { Random } from '../../tools/random.js'
import { expectedIn, read, vars } from '../expression/corpus.js'
import { EXTENDED_RECORDINGS, RECORDINGS } from '../expression/recordings.js'

test('PowerShell still gives the recorded answers', () => {
  const recorded = [...RECORDINGS, ...EXTENDED_RECORDINGS]
  expect(askReal(recorded).map(({ shape = null }, i) => ({ ...recorded[i], shape }))).toEqual(
    recorded,
  )
})

test.each([
  ['expressions', 800],
  ['templates', 200],
  ['data', 200],
  ['zones', 200],
  ['extended', 500],
  ['reports', 100],
  ['localized', 60],
])('generated %s give no different answer', (kind, count) => {
  const random = new Random(20)
  const { same, different } = compareAnswers(
    random.list(count, count, () => GENERATORS[kind](random)),
  )
  expect(different).toEqual([])
  expect(same).toBeGreaterThan(count / 2)
})

test('no member that .NET has is mistaken for a missing one', () => {
  const values = [
    "'a'",
    '(1, 2)',
    '@{}',
    '([ordered]@{})',
    '@{}.Keys',
    '([ordered]@{}).Keys',
    '([pscustomobject]@{})',
    '([datetime]0)',
    '([timespan]0)',
    "([version]'1.2')",
    '(1)',
    '(1.5)',
    '(1d)',
    '(1n)',
    "([char]'a')",
    '$true',
    '([dayofweek]1)',
  ]
  const members = askReal(values.map(source => ({ op: 'members', source })))
  const reads = values.flatMap((value, i) =>
    members[i].shape.split(' ').map(name => `${value}.${name}`),
  )
  expect(reads.length).toBeGreaterThan(400)
  expect(reads.filter(source => askNoiex({ op: 'eval', source }).shape === 'null')).toEqual([])
})

test('PowerShell reads the corpus as noiex does', () => {
  const [note] = askReal([{ op: 'expand', source: read('templates/release-note.txt'), vars }])
  expect(note.shape).toBe(`String:${read('templates/expected/release-note.txt')}`)
  const files = expectedIn('data').map(name => ({
    op: 'data',
    source: read(`data/${name.replace(/json$/, 'psd1')}`),
  }))
  expect(compareAnswers(files).same).toBe(files.length)
})
