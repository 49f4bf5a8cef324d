import { expect, test } from 'vitest'
import { compile } from '../../src/index.js'
import { Random } from '../../tools/random.js'
import { failure } from '../expression/failure.js'

const parameters = ['a', 'b', 'c']

test.each([
  ['$a * $B', {}, [2, 3], 6],
  ['$a * $b', { profile: 'math' }, [2, 3n], 6],
  ['$a + $b', {}, ['x', 1], 'x1'],
  ['$a + $b', { decimal: true }, [0.1, 0.2], 0.3],
  ['$a.Name + $rate', { vars: { rate: 2, a: 'hidden' } }, [{ Name: 1 }], 3],
  ['$a + $b', { vars: { b: 10 } }, [1], 11],
  ['$a | % { $_ * $b }', { profile: 'extended' }, [[1, 2], 2], [2, 4]],
  ['a * b', { lang: 'javascript' }, [2, 3], 6],
])('%s with %j takes its values by position', (source, options, values, expected) => {
  expect(compile(source, { ...options, parameters })(...values)).toEqual(expected)
})

test('a value that is missing, or is no plain data, is refused as among vars', () => {
  const formula = compile('$a * $b', { parameters })
  expect(failure(() => formula(1))).toMatch(/^unknown-name 1:6 /)
  expect(failure(() => formula(1, new Proxy({}, {})))).toMatch(/^not-allowed 1:6 a proxy/)
  expect(failure(() => formula(1, { valueOf: () => expect.unreachable() }))).toMatch(/^evaluation/)
})

test.each([['a'], [['a', 'A']], [['$a']], [[1]], [['']], [null]])(
  '%j is no list of parameters',
  list => {
    expect(() => compile('1', { parameters: list })).toThrow(/parameter/)
  },
)

test('by position and by name, a formula gives the same, down to the sign of a zero', () => {
  const random = new Random(5)
  const VALUES = [
    0,
    -0,
    0,
    1,
    -1,
    2,
    -5,
    0.5,
    -2.5,
    1e-300,
    2147483647,
    -2147483648,
    2 ** 31,
    2 ** 53,
    NaN,
    Infinity,
    null,
    true,
  ]
  const LEAVES = ['$a', '$b', '$c', '$a', '$b', '0', '0.0', '-1', '2', '1.5', '1e308', '2147483647']
  const OPERATORS = '+ - * * / / % -lt -le -gt -ge -eq -ne -and -or'.split(' ')
  const formula = depth => {
    const part = () => formula(depth - 1)
    if (depth === 0) return random.pick(LEAVES)
    const binary = () => `(${part()} ${random.pick(OPERATORS)} ${part()})`
    return random.pick([
      ...[binary, binary, binary, binary, part],
      () => `(${random.pick(['- ', '!'])}${part()})`,
      () => `(${part()} ? ${part()} : ${part()})`,
      () => `[math]::${random.pick(['Pow', 'Atan2'])}(${part()}, ${part()})`,
      () => `[math]::Sqrt(${part()})`,
    ])()
  }
  const outcome = call => {
    try {
      return call()
    } catch (error) {
      return error.message
    }
  }
  for (let i = 0; i < 4000; i++) {
    const source = formula(random.int(0, 3))
    const [placed, named] = [{ parameters }, {}].map(options =>
      compile(source, { profile: 'math', ...options }),
    )
    for (let turn = 0; turn < 8; turn++) {
      const [a, b, c] = parameters.map(() => random.pick(VALUES))
      const [got, wanted] = [outcome(() => placed(a, b, c)), outcome(() => named({ a, b, c }))]
      if (!Object.is(got, wanted)) expect([source, a, b, c, got]).toEqual([source, a, b, c, wanted])
    }
  }
})
