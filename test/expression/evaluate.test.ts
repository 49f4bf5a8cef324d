import { describe, expect, test } from 'vitest'
import { compile, evaluate, evaluateTyped } from '../../src/index.js'
import { parse } from '../../src/powershell.js'
import { foldConstant } from '../../src/sandbox/expression/fold.js'
import { failure } from './failure.js'

const now = '2024-03-05T14:07:09Z'

describe('results', () => {
  test('come out as plain data', () => {
    expect(
      evaluate("[pscustomobject]@{ a = 1, 'b'; c = [char]'x'; d = [datetime]'2024-03-05' }"),
    ).toEqual({
      a: [1, 'b'],
      c: 'x',
      d: new Date('2024-03-05T00:00:00Z'),
    })
  })

  test('have the text that "$( )" gives', () => {
    expect(evaluateTyped(',(1, 2)')).toEqual({ type: 'Object[]', text: '1 2', value: [[1, 2]] })
  })

  test('of a compiled expression share nothing between calls', () => {
    const first = compile("$s -match '(\\d)' ? $Matches[1] : $Matches", { missing: 'empty' })
    expect([first({ s: 'a1' }), first({ s: 'a' })]).toEqual(['1', null])
  })
})

describe('options', () => {
  test('an object from vars can be indexed by key, and one from a cast cannot', () => {
    expect(
      evaluate("$o['KEY'], ([pscustomobject]@{ key = 1 })['key']", { vars: { o: { key: 1 } } }),
    ).toEqual([1, null])
  })

  test('now is the clock, and is read once', () => {
    let reads = 0
    const clock = () => Date.parse(now) + 1000 * reads++
    expect(
      evaluate('(Get-Date -Format s), [datetime]::UtcNow.Second, [datetime]::Today.Hour', {
        now: clock,
      }),
    ).toEqual(['2024-03-05T14:07:09', 9, 0])
  })

  test('culture changes -f, ToString and -join, but not a string or a cast', () => {
    expect(
      evaluate("('{0}' -f 1.5), 1.5.ToString(), ((1.5, 2) -join '|'), \"$(1.5)\", [double]'1.5'", {
        culture: 'de-DE',
      }),
    ).toEqual(['1,5', '1,5', '1,5|2', '1.5', 1.5])
  })

  test('-as would follow the culture for dates, so it is refused there', () => {
    const options = { culture: 'de-DE' }
    expect(evaluate("('2024-03-05' -as [datetime]).Day", options)).toBe(5)
    for (const source of ["'05.03.2024' -as [datetime]", '([datetime]0) -as [string]'])
      expect(failure(() => evaluate(source, options))).toMatch(/^not-allowed/)
  })

  test('Turkish has its own upper case of i', () => {
    expect(evaluate("'iı'.ToUpper() + 'iı'.ToUpperInvariant()", { culture: 'tr-TR' })).toBe('İIIı')
    expect(evaluate("'iı'.ToUpper() + 'İI'.ToLower()", { culture: 'en-US' })).toBe('IIii')
  })

  test('decimal reads fractions exactly', () => {
    expect(evaluateTyped('5 - 4.9', { decimal: true })).toMatchObject({
      type: 'Decimal',
      text: '0.1',
    })
  })

  test('a host function is called like a command, with plain data', () => {
    const functions = { 'Get-Tag': (name, list) => ({ name, size: list.length }) }
    expect(evaluate('(get-tag web (1, 2)).Size', { functions })).toBe(2)
    expect(failure(() => evaluate('Get-Tag -Name web', { functions }))).toBe(
      'not-allowed 1:9 Get-Tag takes its arguments by position',
    )
  })

  test('Join-Path keeps backslashes after a drive letter or a share', () => {
    expect(evaluate("(Join-Path 'C:\\Temp\\' a/b c), (Join-Path '\\\\host\\share' x)")).toEqual([
      'C:\\Temp\\a\\b\\c',
      '\\\\host\\share\\x',
    ])
  })
})

describe('the variables profile', () => {
  const options = { profile: 'variables', vars: { x: [1] }, env: { HOME: '/h' } }

  test.each([
    ['$x', [1]],
    ['${script:x}', [1]],
    ['$env:HOME', '/h'],
  ])('reads %s', (source, value) => {
    expect(evaluate(source, options)).toEqual(value)
  })

  test.each(['1', '"$x"', '$x[0]', '$x.Count', '$($x)', '$x; $x', '-$x', 'Get-Date'])(
    'refuses %s',
    source => {
      expect(failure(() => evaluate(source, options))).toMatch(/^not-allowed .* variables profile/)
    },
  )
})

test.each([
  ['', 'syntax 1:1 there is nothing here to evaluate'],
  ['1 +\n  $nmae', "unknown-name 2:3 there is no variable 'nmae'; did you mean 'name'?"],
  ['$name.ToUper()', "not-allowed 1:7 the method 'ToUper' is not allowed; did you mean 'ToUpper'?"],
  ['$name.ToUpper', 'not-allowed 1:7 ToUpper is a method; call it: ToUpper()'],
  ['$name.Substring(1, 9)', 'evaluation 1:7 this reaches outside the text, which has 3 characters'],
  [
    '$name.Substring()',
    'not-allowed 1:7 Substring cannot be called with (); check the arguments, or cast them',
  ],
  ['(1, 2).SyncRoot', 'not-allowed 1:8 Object[].SyncRoot is not allowed'],
  ["('a', 'b').LastIndexOf('a')", 'not-allowed 1:12 Object[].LastIndexOf is not allowed'],
  ['1 -as [hashtable]', 'not-allowed 1:3 converting Int32 to Hashtable is not allowed'],
  ['@{} -as [decimal]', 'not-allowed 1:5 converting Hashtable to Decimal is not allowed'],
  ["'a' -replace @{ a = 1 }.Keys", 'not-allowed 1:5 put Keys or Values in @( ) to use them here'],
  [
    "$name.IndexOf('a', [char]0)",
    'not-allowed 1:7 IndexOf cannot be called with (String, Char); check the arguments, or cast them',
  ],
  ['1 + $name', 'evaluation 1:3 this text is not a number'],
  ['@{ a = 1; A = 2 }', 'evaluation 1:11 a key stands twice, and keys ignore case'],
  ['1 > 2', 'not-allowed 1:3 redirection is not allowed; compare with -gt or -lt'],
  ['Get-Data', "not-allowed 1:1 the command 'Get-Data' is not allowed; did you mean 'Get-Date'?"],
  [
    'do { } until (1)',
    "not-allowed 1:1 'do' is not allowed in the expression profile; the extended profile allows it",
  ],
  [
    '"e`u{301}".IndexOf("e")',
    'not-allowed 1:12 this text cannot be searched by the rules of a language; use -match or [StringComparison]::Ordinal',
  ],
  [
    '$env:PATH',
    "unknown-name 1:1 the environment variable 'PATH' is not set, or not opened by env or --allow-env",
  ],
  [
    '$name?.Length',
    "unknown-name 1:1 there is no variable 'name?': a ? is part of a name, so write ${name}?",
  ],
  [
    '"Is it $name?"',
    "unknown-name 1:8 there is no variable 'name?': a ? is part of a name, so write ${name}?",
  ],
])('%j fails with its place and cause', (source, message) => {
  expect(failure(() => evaluate(source, { vars: { name: 'Ada' } }))).toBe(message)
})

describe('foldConstant', () => {
  const fold = source => foldConstant(parse(source).ast.endBlock.statements[0], source)

  test.each([
    '-join [char[]](105,101,120)',
    "'xei'[2..0] -join ''",
    "'{1}{0}' -f 'ex','i'",
    "'i' + 'ex'",
    "'iax' -replace 'a', 'e'",
    "[string]::Concat('i', 'ex')",
  ])('folds %s', source => {
    expect(fold(source)).toBe('iex')
  })

  test.each([
    '$true ? 1 : $x',
    '$env:X',
    'Get-Date',
    'Get-Item x',
    '1 / 0',
    "'a' * 2000000",
    '1 +',
    '{ 1 }',
  ])('leaves %s', source => {
    expect(fold(source)).toBeUndefined()
  })
})
