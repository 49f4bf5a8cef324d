// Each test here holds one statement of SECURITY.md.
import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { runInNewContext } from 'node:vm'
import { buildSync } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { compile, evaluate, expand, NoiexError, parseData } from '../../src/index.js'
import { failure } from './failure.js'

/** Runs a module in a new Node, where `noiex` is the built package, and returns what it prints as JSON. */
function inNode(flags, code) {
  const run = spawnSync(process.execPath, [...flags, '--input-type=module'], {
    input: code,
    encoding: 'utf8',
  })
  expect(run.stderr).toBe('')
  return JSON.parse(run.stdout)
}

describe('no code runs', () => {
  const CODE = [
    'Get-Location',
    "& 'Get-Location'",
    '. ./other.ps1',
    '{ 1 }',
    '1 | Out-Null',
    '1 && 2',
    '1 &',
    '1 > file',
    '$x = 1',
    '$list[0]++',
    'while ($true) { }',
    'try { 1 } catch { }',
    'trap { 1 }',
    'function f { }',
    'throw 1',
    'return 1',
    '$list.ForEach(1)',
    '$list.Clear()',
    '$s.GetType()',
    "$s.('Get' + 'Type')()",
    '$s.psobject',
    '$s::Empty',
    '[string]',
    '[string].Assembly',
    "[IO.File]::Exists('x')",
    "[IO.FileInfo]'x'",
    "[IO.FileInfo[]]'x'",
    "[string, mscorlib]'x'",
    "'x' -as 'IO.FileInfo'",
    "'x' -as $s",
    "[regex]::Match('a', 'a')",
    "[regex]'a'",
    '[ValidateNotNull()]$s',
    '${function:prompt}',
    '${C:\\file.txt}',
    '$using:s',
    'Join-Path a b -Resolve',
    'Join-Path @list',
  ]

  test.each(CODE)(
    '%s is refused before anything runs, even in a branch that is not taken',
    code => {
      expect(failure(() => compile(`if ($false) { ${code} }`))).toMatch(/^not-allowed/)
      expect(failure(() => expand(`$(if ($false) { ${code} })`))).toMatch(/^not-allowed/)
      expect(failure(() => parseData(`@{ a = $(${code}) }`))).toMatch(/^not-allowed/)
    },
  )

  test("the process's environment is never read", () => {
    expect(process.env.PATH).toBeTruthy()
    expect(
      expand('[$env:PATH]', { missing: 'empty' }) +
        expand('[%PATH%]', { syntax: 'percent', missing: 'empty' }),
    ).toBe('[][]')
  })
})

describe.each([
  ['powershell', '$'],
  ['javascript', ''],
])('own data only, in %s', (lang, sigil) => {
  const read = (path, vars) => failure(() => evaluate(sigil + path, { lang, vars }) ?? null)

  test('no prototype is read', () => {
    const o = Object.create({ inherited: 'leak' })
    for (const path of [
      'o.inherited',
      'o.constructor',
      'o.__proto__',
      "o['__proto__']",
      'o.valueOf',
      'inherited',
      'constructor',
    ]) {
      expect(read(path, Object.assign(Object.create(o), { o }))).toMatch(
        /^(no error: null|not-allowed|unknown-name)/,
      )
    }
  })

  test('no getter, conversion method or function is called', () => {
    const called = []
    const spy = name => () => called.push(name)
    const o = {
      toString: spy('toString'),
      valueOf: spy('valueOf'),
      toJSON: spy('toJSON'),
      f: spy('f'),
      [Symbol.toPrimitive]: spy('toPrimitive'),
    }
    const list = Object.assign([o], { [Symbol.iterator]: spy('iterator'), map: spy('map') })
    const vars = { o, list, f: o.f }
    for (const [object, key] of [
      [o, 'g'],
      [list, 1],
      [vars, 'g'],
    ])
      Object.defineProperty(object, key, { get: spy('getter'), enumerable: true })
    for (const path of [
      'o',
      'o.g',
      'o.f',
      'o.f()',
      'g',
      'f',
      'list',
      'list[1]',
      "o + ''",
      `list[${sigil}o]`,
      `o[${sigil}o]`,
    ])
      read(path, vars)
    expect(called).toEqual([])
  })

  test('no proxy trap is reached', () => {
    const trapped = []
    const proxy = new Proxy({ a: 1 }, new Proxy({}, { get: (_, trap) => void trapped.push(trap) }))
    expect(
      [read('p.a', { p: proxy }), read('o.p', { o: { p: proxy } }), read('a', proxy)].map(
        text => text.split(' ')[0],
      ),
    ).toEqual(Array(3).fill('not-allowed'))
    expect(trapped).toEqual([])
  })

  test('nothing is written, and a result is a copy', () => {
    const vars = { o: { list: [1, { a: 2 }] } }
    const result = evaluate(`${sigil}o`, { lang, vars })
    expect(result).toEqual(vars.o)
    result.list[1].a = 3
    expect(vars).toEqual({ o: { list: [1, { a: 2 }] } })
  })

  test('a cycle is refused', () => {
    const o = {}
    o.self = o
    expect(read('o', { o })).toMatch(/^limit/)
  })
})

test('a key is converted once, then checked and used', () => {
  const answers = ['a', 'psobject', 'b']
  expect(
    evaluate('$o.(Next)', {
      vars: { o: { a: 1, b: 2 } },
      functions: { Next: () => answers.shift() },
    }),
  ).toBe(1)
  expect(
    failure(() =>
      evaluate('$o.(Next)', { vars: { o: {} }, functions: { Next: () => answers.shift() } }),
    ),
  ).toMatch(/^not-allowed/)
  expect(answers).toEqual(['b'])
})

test('an error carries plain data, and nothing that a function threw', () => {
  const functions = {
    Fail: () => {
      throw Object.assign(new Error('no'), { process })
    },
  }
  expect(() => evaluate('Fail', { functions })).toThrow(NoiexError)
  try {
    evaluate('Fail', { functions })
  } catch (error) {
    expect(
      Object.getOwnPropertyNames(error)
        .map(name => typeof error[name])
        .filter(type => type !== 'string' && type !== 'number'),
    ).toEqual([])
  }
})

test('every limit holds under a 512 MB heap', () => {
  const big = "('x' * 1000000)"
  const many = '(,(,(,(1..1000) * 1000) * 1000) * 1000)'
  const expressions = [
    "'a' * 2e9",
    '1..2e9',
    '@(1, 2) * 1e9',
    "'{0,999999999}' -f 1",
    "(1).ToString('D999999999')",
    "'a'.PadLeft(2e9)",
    "[string]::new('a', 2e9)",
    '1n -shl 2e9',
    `${big}.Replace('x', ${big})`,
    `${big} -replace '', ${big}`,
    `(1..9999) -join ${big}`,
    `"$(,${big} * 9999)"`,
    `,${big} * 9999`,
    `[string]::Join('', (,${big} * 9999))`,
    `('{0}' * 9999) -f ${big}`,
    `(,${big} * 9999).ToUpper()`,
    `(,${big} * 9999).IndexOf(${big} + 'y')`,
    `(,${big} * 9999) -like '*y'`,
    `(,${big} * 9999) -match 'y'`,
    `(,${big} * 9999) -gt ${big}`,
    `[int[]](,(' ' * 1e6) * 9999)`,
    `[char[]]('x' * 5e7)`,
    `('x' * 3e7).Split('x')`,
    `('x' * 3e7) -split ''`,
    `('é' * 3e7).ToUpper()`,
    `('x' * 3e7).LastIndexOf(${big} + 'y')`,
    `${many}.Nope`,
    many,
    "(,(,(,('a', 'b') * 1000) * 1000) * 1000).ToUpper()",
    `Join-Path (,${big} * 9999) a`,
    `Get-Date -UFormat ('%c' * 9e6)`,
    `[regex]::Escape('.' * 3e7)`,
    `[convert]::FromBase64String('A' * 4e7)`,
    `@{ a = 1 }[,${big} * 9999]`,
    `${big}${".Replace('x', 'xx')".repeat(30)}`,
    `${'('.repeat(5000)}1${')'.repeat(5000)}`,
    `'a'${'.Length'.repeat(5000)}`,
    `${'-not '.repeat(5000)}1`,
    `${'1 ? 1 : '.repeat(5000)}1`,
  ]
  const codes = inNode(
    ['--max-old-space-size=512'],
    `
    import { evaluate, expand, parseData } from 'noiex'
    const code = run => { try { run() } catch (error) { return error.code ?? error.message } }
    const v = 'x'.repeat(1e6)
    console.log(JSON.stringify([
      ...${JSON.stringify(expressions)}.map(source => [source.slice(0, 60), code(() => evaluate(source))]),
      ['long', code(() => evaluate('1+'.repeat(1e6) + '1'))],
      ['insertions', code(() => expand('$v'.repeat(9999), { vars: { v } }))],
      ['escapes', code(() => expand('$("<" * 3e7)', { escape: 'xml' }))],
      ['expansions', code(() => expand('$v'.repeat(2e7), { vars: { v: '' } }))],
      ['tokens', code(() => expand('%v%'.repeat(1e7), { vars: { v: '' }, syntax: 'percent' }))],
      ['items', code(() => parseData('1,'.repeat(2e7) + '1'))],
    ]))`,
  )
  expect(codes.filter(([, code]) => code !== 'limit')).toEqual([])
})

test('a long chain of operators is no nesting', () => {
  expect(evaluate(`0${' + 1'.repeat(50_000)}`)).toBe(50_000)
  expect(evaluate(`''${" + 'ab'".repeat(50_000)}`)).toHaveLength(100_000)
})

describe('hardened hosts', () => {
  const TOUR = `JSON.stringify([
    noiex.calc('x = 2 ^ 3'),
    noiex.evaluate("'a-b' -replace '(.)-(.)', '$2$1' -gt 'B'"),
    noiex.evaluate('Math.max(1, 2) + s.trim()', { lang: 'javascript', vars: { s: ' a ' } }),
    noiex.expand('$($o.name.ToUpper()) $(Get-Date -Format yyyy)', { vars: { o: { name: 'a' } }, now: '2024-03-05', allow: '.+' }),
    noiex.format('{0:N2}', [1234.5], { culture: 'de-DE' }),
    noiex.parseData('@{ toString = 1; constructor = 2 }'),
    noiex.parseFields('a, "b c"'),
    (() => { try { noiex.evaluate('1 / 0') } catch (error) { return [error.name, error.code] } })(),
  ])`
  const EXPECTED = [
    'x = 8',
    true,
    '2a',
    'A 2024',
    '1.234,50',
    { toString: 1, constructor: 2 },
    ['a', 'b c'],
    ['NoiexError', 'evaluation'],
  ]

  test('it works under --disallow-code-generation-from-strings', () => {
    expect(
      inNode(
        ['--disallow-code-generation-from-strings'],
        `import * as noiex from 'noiex'; console.log(${TOUR})`,
      ),
    ).toEqual(EXPECTED)
  })

  test('it loads and works after SES lockdown()', () => {
    expect(
      inNode(
        [],
        `import 'ses'; lockdown(); const noiex = await import('noiex'); console.log(${TOUR})`,
      ),
    ).toEqual(EXPECTED)
  })

  test('it bundles for a browser, and runs with nothing from Node', () => {
    // For this platform, an import of a Node module is an error.
    const { outputFiles } = buildSync({
      entryPoints: ['src/index.ts'],
      bundle: true,
      platform: 'browser',
      globalName: 'noiex',
      write: false,
    })
    const result = runInNewContext(
      `${outputFiles[0].text}; ${TOUR}`,
      {},
      { contextCodeGeneration: { strings: false, wasm: false } },
    )
    expect(JSON.parse(result)).toEqual(EXPECTED)
  })
})

test('every test that SECURITY.md names exists', () => {
  const rows = readFileSync('SECURITY.md', 'utf8')
    .split('\n')
    .filter(line => line.startsWith('|'))
  const fileOf = row => /\]\((test\/[^)]+)\)/.exec(row)?.[1]
  let sectionFile
  const named = rows.flatMap(row => {
    if (row.startsWith('| **')) sectionFile = fileOf(row)
    const text = readFileSync(
      fileOf(row) ?? sectionFile ?? 'test/expression/guarantees.test.ts',
      'utf8',
    )
    return [...row.matchAll(/"([^"]+)"/g)].map(([, name]) => [
      name,
      text.includes(name.replaceAll('\\', '')),
    ])
  })
  expect(named.length).toBeGreaterThan(20)
  expect(named.filter(([, found]) => !found)).toEqual([])
})
