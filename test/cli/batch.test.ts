import { expect, test, vi } from 'vitest'
import { batch, done, folder, noiex, PATIENT } from './noiex.js'

test('serves every op', () => {
  const text = value => ({ id: null, ok: true, type: 'String', text: value, value })
  expect(
    batch([
      { id: 1, op: 'eval', source: '8 / 4', options: { profile: 'math' } },
      { id: 'b', op: 'eval', source: '$null' },
      { op: 'calc', source: 'a = 1 + 1\n' },
      { op: 'expand', source: '%a%', options: { vars: { a: 1 }, syntax: 'percent' } },
      { op: 'format', source: '{0:N1}', args: [2], options: { culture: 'de-DE' } },
      { op: 'escape', source: "it's", context: 'single-quoted' },
      { op: 'fields', source: 'a, 007' },
      { op: 'data', source: '@{ a = 1 }' },
    ]),
  ).toEqual([
    { id: 1, ok: true, type: 'Int32', text: '2', value: 2 },
    { id: 'b', ok: true, type: null, text: '', value: null },
    ...['a = 2\n', '1', '2,0', "it''s"].map(text),
    { id: null, ok: true, type: 'Object[]', text: 'a 007', value: ['a', '007'] },
    {
      id: null,
      ok: true,
      type: 'Hashtable',
      text: 'System.Collections.Hashtable',
      value: { a: 1 },
    },
  ])
})

test('scans text', () => {
  const [reply] = batch([{ op: 'scan', source: 'iex (Read-Host)', fileName: 'a.ps1' }], [], {
    cwd: folder().cwd,
  })
  expect(reply.value.findings).toMatchObject([{ rule: 'unsafe-iex', file: 'a.ps1', line: 1 }])
})

test('a malformed line gets an error reply, and the next is served', () => {
  const bad = [
    '{"id":',
    'null',
    '[]',
    '\0\x01',
    `{"id":${'['.repeat(1e5)}${']'.repeat(1e5)}}`,
    { op: 'constructor' },
    { op: 'eval' },
    { op: 'eval', source: 1 },
    { op: 'eval', source: '1', options: [] },
    { op: 'eval', source: '1', options: { profil: 'math' } },
    { op: 'format', source: '', args: 1 },
    { op: 'escape', source: '', context: 'x' },
    { op: 'eval', source: '1', options: { functions: { f: 'text' } } },
    { op: 'scan', paths: [1] },
    { op: 'eval', source: '1', tagged: true, options: { vars: { a: 'Byte:256' } } },
  ]
  const replies = batch([...bad, '', { id: 7, op: 'eval', source: '1' }])
  expect(replies.map(reply => reply.ok)).toEqual([...bad.map(() => false), true])
  expect(replies.filter(reply => reply.error?.message.includes('internal'))).toEqual([])
  expect(replies[0]).toEqual({
    id: null,
    ok: false,
    error: { code: 'syntax', message: expect.stringContaining('JSON'), line: 1, column: 7 },
  })
})

test('a line that is not UTF-8 does not change how the others are read', () => {
  const input = Buffer.concat([
    Buffer.from([0x78, 0xff, 0x0a]),
    Buffer.from('{"op":"expand","source":"é"}'),
  ])
  expect(JSON.parse(noiex(['batch'], { input }).stdout.split('\n')[1]).text).toBe('é')
})

test('long whole numbers are not rounded', () => {
  const input =
    '{"id":9007199254740993,"op":"eval","source":"$n","options":{"vars":{"n":9007199254740993}}}'
  expect(noiex(['batch'], { input })).toEqual(
    done(
      '{"id":9007199254740993,"ok":true,"type":"Int64","text":"9007199254740993","value":"9007199254740993"}\n',
    ),
  )
})

test('a number beyond Int64 is a Double, and in JavaScript every number is one', () => {
  const replies = batch([
    { op: 'eval', source: '$n', options: { vars: { n: 1e20 } } },
    { op: 'eval', source: 'n / 2', options: { vars: { n: 1e18 }, lang: 'javascript' } },
  ])
  expect(replies).toMatchObject([{ type: 'Double' }, { value: 5e17 }])
})

test('a request cannot widen what the flags fixed', () => {
  const options = { profile: 'expression', vars: { a: 100, b: 2 } }
  const replies = batch(
    [
      { op: 'eval', source: '$a + $b', options },
      { op: 'eval', source: "'x'", options },
    ],
    ['--profile', 'math', '--var', 'a=1'],
  )
  expect(replies).toMatchObject([{ value: 3 }, { ok: false }])
})

test('tagged values keep their types at any depth', () => {
  const items = [
    'Double:2',
    'Double:-0',
    'Int64:1',
    'Decimal:1.50',
    'Char:x',
    'DateTime:1 Utc',
    'TimeSpan:-5',
    'Version:1.2',
    null,
  ]
  const value = [
    'OrderedDictionary',
    'String:a',
    ['Object[]', ...items],
    'Int32:2',
    ['Byte[]', 'Byte:1'],
  ]
  expect(
    batch([{ op: 'eval', source: '$v', tagged: true, options: { vars: { v: value } } }])[0].value,
  ).toEqual(value)
})

test('each reply is flushed before the next request is sent', async () => {
  const { child, seen, ended } = folder().start(['batch'])
  for (const id of [1, 2]) {
    child.stdin.write(`{"id":${id},"op":"eval","source":"1"}\r\n`)
    await vi.waitFor(() => expect(seen.stdout).toContain(`{"id":${id},`), PATIENT)
  }
  child.stdin.end()
  expect((await ended).status).toBe(0)
})

test('a small value that is huge when written out is refused', () => {
  const source = "@('a' * 1e6) * 1e5"
  const replies = batch([
    { op: 'eval', source, tagged: true },
    { op: 'data', source, options: { profile: 'expression' } },
  ])
  expect(replies.map(reply => reply.error.code)).toEqual(['limit', 'limit'])
})
