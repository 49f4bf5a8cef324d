import { expect, test } from 'vitest'
import { findingsIn } from './lint.js'
import { REACH_CASES } from './reach-cases.js'

const alarmsIn = (script: string) =>
  findingsIn(script).filter(({ severity }) => severity !== 'note')

test.each(REACH_CASES.filter(({ unsafe }) => unsafe))('finds $name', ({ script }) => {
  const sink = script.split('\n').findIndex(line => /\b(iex|Invoke-Expression)\b/.test(line)) + 1
  const lines = alarmsIn(script)
    .filter(({ rule }) => rule !== 'unparsed')
    .flatMap(({ line, trace }) => [line, trace.at(-1)?.line])
  expect(lines, script).toContain(sink)
})

test.each(REACH_CASES.filter(({ unsafe }) => !unsafe))('passes $name', ({ script }) => {
  expect(
    alarmsIn(script).map(({ line, message }) => `${line}: ${message}`),
    script,
  ).toEqual([])
})

test.each(['${function:Show-Word}', '${using:function:Show-Word}'])(
  'the text of %s is a constant',
  name => {
    expect(alarmsIn(`function Show-Word { 'a' }\niex ${name}.Ast.Extent.Text`)).toEqual([])
  },
)
