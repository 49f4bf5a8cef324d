import { expect, test } from 'vitest'
import { findTraps } from '../../src/jobs/traps.js'
import { noiex } from './noiex.js'

const vars = { o: { Name: 'a' }, list: [1], name: 'app', p: '1,5', big: '1,500', both: '1.234,5' }
const warned = (source, isTemplate = true, options = {}) =>
  findTraps(source, isTemplate, { vars, ...options }).map(({ start, end }) =>
    source.slice(start, end),
  )

test.each([
  [
    '$env:ProgramFiles(x86)\\a $env:CommonProgramFiles(Arm)',
    ['$env:ProgramFiles(x86)', '$env:CommonProgramFiles(Arm)'],
  ],
  ['$o.Name $O.Typo $list[0] $list.Count', ['$o.Name', '$O.Typo', '$list[0]', '$list.Count']],
  ['$name.Length $name.ToUpper()', ['$name.Length', '$name.ToUpper()']],
  [
    '$(foreach ($d in $list) { "$d.Name $d.txt" }) $($list | % { "$_.Free" })',
    ['$d.Name', '$_.Free'],
  ],
  ['$(2 * ($p)) $($p + 1) $([double]$both)', ['$p', '$both']],
  [
    '${env:ProgramFiles(x86)} $env:USER(s) $($o.Name) ${o}.Name $o. $name.txt $name.Trim $name[0] $nope.Name `$o.Name',
    [],
  ],
  ["$p $($p -split ',') $('a' + $p) $($p.Length) $(2 * $big)", []],
])('the template %s is warned of at %j', (template, places) => {
  expect(warned(template)).toEqual(places)
})

test('an expression is warned of too, and a comma before three digits only where it is the decimal mark', () => {
  expect(warned('"$o.Name" + $o.Name', false)).toEqual(['$o.Name'])
  expect(warned('[math]::Abs($big)', false, { culture: 'de-DE' })).toEqual(['$big'])
})

test('there are at most ten warnings', () => {
  expect(warned('$o.Name '.repeat(50))).toHaveLength(10)
})

test('a warning changes neither the output nor the exit code', () => {
  expect(noiex(['eval', '2 * $p', '--var', 'p=1,5'])).toEqual({
    status: 0,
    stdout: '30\n',
    stderr: expect.stringMatching(
      /^warning: \$p is the text '1,5', which as a number is 15.* give 1\.5\n {2}--> <expression>:1:5/,
    ),
  })
  const args = ['expand', '--env', 'ProgramFiles=C']
  expect(noiex(args, { input: '$env:ProgramFiles(x86)' })).toEqual({
    status: 0,
    stdout: 'C(x86)',
    stderr: expect.stringContaining('write ${env:ProgramFiles(x86)}'),
  })
  expect(noiex([...args, '--syntax', 'percent'], { input: '$env:ProgramFiles(x86)' }).stderr).toBe(
    '',
  )
})
