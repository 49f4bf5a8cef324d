import { readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { describe, expect, test } from 'vitest'
import { memoryProject, scanInMemory } from '../../../src/scan/memory.js'
import { findingsIn, lint, reportOn } from '../lint.js'
import { expectMarks } from './marked.js'

const SINK = 'eval(process.argv[2])'

describe('the TypeScript parser', () => {
  function loadsParser(files: Record<string, string>): boolean {
    let isLoaded = false
    const require = (name: string) => ((isLoaded = true), createRequire(import.meta.url)(name))
    const project = memoryProject(new Map(Object.entries(files)), {}, require)
    scanInMemory(project, project.files, {})
    return isLoaded
  }

  test('is not loaded for JavaScript, even if it is broken', () =>
    expect(loadsParser({ 'a.js': SINK, 'b.mjs': `${SINK} }` })).toBe(false))
  test('is not loaded for TypeScript that can hold no sink', () =>
    expect(loadsParser({ 'a.ts': 'const a: number = 1' })).toBe(false))
  test('is loaded for TypeScript that can', () => expect(loadsParser({ 'a.ts': SINK })).toBe(true))
})

describe('dialects', () => {
  test.each([
    ['a.js', `export const A = () => <a onClick={() => ${SINK}} />`],
    ['a.js', `/* @flow */ function f(a: ?string, b: {| c: number |}): void { ${SINK} }`],
    ['a.cjs', `if (a) return; with (a) { ${SINK} }`],
    ['a.mjs', `await 1; ${SINK}`],
    ['a.cts', `const a = <string>b; ${SINK}`],
    ['a.ts', `@Component({}) class A { @Input() a?: string; f() { ${SINK} } }`],
  ])('%s: %s', (file, code) => expect(lint(code, file)).toEqual(['error unsafe-eval:1']))

  test.each(['a.js', 'a.ts'])('%s that cannot be parsed is not called clean', file => {
    expect(findingsIn(`${SINK}\nconst a = ;`, file)).toMatchObject([
      { rule: 'unparsed', line: 2, column: 11 },
    ])
  })
})

test('generated files are skipped, and the summary says so', () => {
  const { findings, summary } = reportOn({
    'a.min.js': SINK,
    'b.js': 'function a(b,c){return b=c,b};'.repeat(100) + SINK,
    'c.js': `function __webpack_require__(id) {}\n${SINK}`,
  })
  expect(findings).toEqual([])
  expect(summary.skipped.map(({ reason }) => reason)).toEqual(['minified', 'minified', 'bundled'])
})

describe("a copy of someone's library for browsers", () => {
  const BODY = `${'window.widgets = document.title\n'.repeat(300)}${SINK}`
  const BANNER = '/*! Widgets v1.2.3 | MIT License */\n'

  test('is skipped, and named in the summary', () => {
    const { findings, summary } = reportOn({ 'lib/widgets.js': BANNER + BODY })
    expect(findings).toEqual([])
    expect(summary.skipped).toEqual([{ file: 'lib/widgets.js', reason: 'vendored' }])
  })

  test.each(['web/vendor/a.js', 'web/jquery.flip.js'])('%s needs no banner', path => {
    expect(reportOn({ [path]: BODY }).summary.skipped).toEqual([{ file: path, reason: 'vendored' }])
  })

  test.each([
    ['src/widgets.js', BANNER + BODY],
    ['lib/page.js', BANNER + BODY],
    ['lib/widgets.js', `/* Widgets. Apache License, Version 2.0 */\n${BODY}`],
    ['lib/widgets.js', `${BANNER}require('child_process')\n${BODY}`],
    ['lib/widgets.js', `${BANNER}window.a = 1\n${SINK}`],
  ])('is not told by half of the signs: %s, case %#', (path, text) => {
    expect(reportOn({ [path]: text }).findings.map(({ rule }) => rule)).toEqual(['unsafe-eval'])
  })
})

test.each([5, 24])('a minifier may break its lines after %i statements', count => {
  const line = `${'if(a){b=c(d);e=f}g=h;'.repeat(count)}\n`
  expect(reportOn({ 'a.js': line.repeat(100) + SINK }).summary.skipped).toHaveLength(1)
})

test('a minified piece at the top does not hide the code below it', () => {
  const piece = `${'if(a){b=c(d);e=f}g=h;'.repeat(5)}\n`.repeat(160)
  const own = 'total = total + rows[at] * rate\n'.repeat(1000)
  expect(reportOn({ 'a.js': piece + own + SINK }).summary.skipped).toEqual([])
})

test('one long string does not make a file minified', () => {
  expect(lint(`const icon = '${'AbC+'.repeat(2000)}'\n${SINK}`, 'a.js')).toEqual([
    'error unsafe-eval:2',
  ])
})

test('nor does one long line of data', () => {
  const rows = Array.from({ length: 500 }, (_, n) => `{id:${n},tags:[1,2,3],name:"a=b;c"}`)
  expect(lint(`const rows = [${rows}]\n${SINK}`, 'a.js')).toEqual(['error unsafe-eval:2'])
})

test.each(['a.js', 'a.ts'])(
  'a suppression in %s is read from a comment, and not from a string',
  file => {
    const directive = '// noiex-ignore unsafe-eval: the argument is ours'
    expect(lint(`${directive}\n${SINK}`, file)).toEqual([])
    expect(lint(`const a = '${directive}'\n${SINK}`, file)).toEqual(['error unsafe-eval:2'])
  },
)

describe('large input', () => {
  const many = (make: (index: number) => string, count = 2000) =>
    Array.from({ length: count }, (_, index) => make(index)).join('\n')
  const found = (code: string) =>
    findingsIn(`let x = process.argv[2], c = ''\n${code}`, 'a.js').map(({ rule }) => rule)

  test.each([
    ['a long sum', `eval(x ${many(index => `+ ' ${index}'`)})`],
    ['many branches', `${many(index => `if (a${index}) c += x + ${index}`)}\neval(c)`],
    [
      'a chain of else if',
      `${many(index => `if (a === ${index}) c = '${index}'; else`, 500)} c = x\neval(c)`,
    ],
    [
      'a large switch',
      `switch (a) {${many(index => `case ${index}: c = '${index}'; break`)}\ndefault: c = x }\neval(c)`,
    ],
    [
      'many pushes',
      `const list = []\n${many(index => `if (a${index}) list.push('${index}')`)}\nlist.push(x); eval(list.join(''))`,
    ],
    [
      'a chain of calls',
      `${many(index => `function f${index}(a) { f${index + 1}(a) }`)}\nfunction f2000(a) { eval(a) }\nf0(x)`,
    ],
    [
      'calls that fan out',
      `${many(index => `function f${index}(a) { f${index + 1}(a); f${index + 1}(a + 1) }`, 40)}\nfunction f40(a) { eval('1 + ' + a) }\nf0(x)`,
    ],
  ])('%s still gives its finding', (_name, code) => expect(found(code)).toEqual(['unsafe-eval']))

  test.each([
    ['arrays', `eval(${'['.repeat(20_000)}x${']'.repeat(20_000)})`],
    ['blocks', `${'{'.repeat(600)}eval(x)${'}'.repeat(600)}`],
    ['properties', `eval(x${'.a'.repeat(5000)})`],
  ])('%s nested too deeply are reported as such', (_name, code) =>
    expect(found(code)).toContain('unparsed'),
  )
})

describe('the corpus', () => {
  const folder = (name: string) =>
    Object.fromEntries(
      readdirSync(`corpus/javascript/${name}`).map(file => [
        file,
        readFileSync(`corpus/javascript/${name}/${file}`, 'utf8'),
      ]),
    )

  test('has the findings that are marked in its wrong files', () => {
    const files = folder('wrong')
    expect(Object.values(files).filter(text => / \/\/ error /.test(text)).length).toBeGreaterThan(5)
    expectMarks(files)
  })

  test('has a right file for each wrong one, with no finding', () => {
    expect(Object.keys(folder('right'))).toEqual(Object.keys(folder('wrong')))
    expect(reportOn(folder('right')).findings).toEqual([])
  })
})
