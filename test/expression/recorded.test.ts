import { expect, test } from 'vitest'
import { askNoiex } from '../../tools/expressions/oracle.js'
import { EXTENDED_RECORDINGS, RECORDINGS } from './recordings.js'

test.each(['eval', 'expand', 'data'])('%s gives the values and types that PowerShell gave', op => {
  const recordings = RECORDINGS.filter(recording => recording.op === op)
  expect(recordings.length).toBeGreaterThan(50)
  expect(
    recordings.map(recording => ({ ...recording, shape: askNoiex(recording).shape ?? null })),
  ).toEqual(recordings)
})

test.each([
  ['the extended profile', EXTENDED_RECORDINGS],
  [
    'the extended profile, on plain expressions,',
    RECORDINGS.filter(({ op, shape }) => op !== 'data' && shape !== null).map(recording => ({
      ...recording,
      profile: 'extended',
    })),
  ],
])('%s gives what PowerShell gave', (_, recordings) => {
  expect(recordings.length).toBeGreaterThan(500)
  const answered = recordings.map(recording => ({
    ...recording,
    shape: askNoiex(recording).shape ?? null,
  }))
  expect(answered).toEqual(recordings)
})
