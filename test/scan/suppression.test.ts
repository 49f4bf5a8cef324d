import { describe, expect, test } from 'vitest'
import { findingsIn, lint, reportOn } from './lint.js'

const script = (...lines: string[]) => ['param($x)', ...lines].join('\n')
const IGNORE = 'noiex-ignore unsafe-iex: it is a console'

describe('a comment hides', () => {
  test.each([
    ['the next line', script(`# ${IGNORE}`, 'iex $x')],
    ['its own line', script(`iex $x # ${IGNORE}`)],
    ['past blank lines and comments', script(`#${IGNORE}`, '', '# more', 'iex $x')],
    ['from within a block comment', script('<#', `  ${IGNORE}`, '#>', 'iex $x')],
    ['before code on its line', script(`<# ${IGNORE} #> iex $x`)],
    ['the rest of a pipeline', script(`# ${IGNORE}`, '$x |', '  iex')],
    ['a command that it ends', script('iex `', `  $x # ${IGNORE}`)],
    ['two findings on a line', script(`iex $x; iex $x # ${IGNORE}`)],
    [
      'several rules',
      script(
        '# noiex-ignore unsafe-iex, unsafe-scriptblock: both',
        'iex $x; [scriptblock]::Create($x)',
      ),
    ],
    ['the whole file', script('iex $x', 'iex $x', '# noiex-ignore-file unsafe-iex: generated')],
    ['with CR line ends', script(`# ${IGNORE}`, 'iex $x').replaceAll('\n', '\r')],
    ['a note, and is then in use', script(`iex 'Get-Date' # ${IGNORE}`)],
  ])('%s', (_, text) => expect(lint(text)).toEqual([]))

  const step = (...lines: string[]) =>
    ['on: issues', 'jobs:', ' a:', '  runs-on: windows-latest', '  steps:', ...lines].join('\n')
  const TITLE = 'echo "${{ github.event.issue.title }}"'
  const TEMPLATE = 'noiex-ignore template-injection: only we can open issues'

  test.each([
    ['.github/workflows/a.yml', step('  - run: |', `      # ${TEMPLATE}`, `      ${TITLE}`)],
    [
      '.github/workflows/a.yml',
      step(`  # ${TEMPLATE}`, '  - name: greet', '    run: |', '      echo hi', `      ${TITLE}`),
    ],
    [
      '.github/workflows/a.yml',
      step(`  - run: | # ${TEMPLATE}`, '      echo hi', `      ${TITLE}`),
    ],
    ['a.bat', '@REM noiex-ignore shell-injection: ours\r\npowershell -Command "echo %1"'],
    ['a.cmd', ':: noiex-ignore shell-injection: ours\r\npowershell ^\r\n -Command "echo %1"'],
    ['a.sh', '# noiex-ignore shell-injection: ours\npwsh -Command "echo $1"'],
    ['a.js', '// noiex-ignore unsafe-eval: a console\neval(process.argv[2])'],
    ['a.js', '/**\n * noiex-ignore unsafe-eval: a console\n */\neval(process.argv[2])'],
  ])('in %s: %j', (file, text) => {
    const { findings, summary } = reportOn({ [file]: text })
    expect([findings, summary.suppressed]).toEqual([[], 1])
  })
})

describe('a comment that was written when another text led', () => {
  const hidden = (rule: string, code: string) =>
    lint(`param($x, $y)\n# noiex-ignore ${rule}: ours\n${code}`).length === 0

  test.each(['unsafe-iex', 'unescaped-dollar', 'weak-allowlist', 'incomplete-escape'])(
    'hides a place that several texts reach, under %s',
    rule => expect(hidden(rule, 'iex "tool $x $(Get-Thing)"')).toBe(true),
  )

  test('hides it where that text is still there, but no longer gets out', () => {
    expect(hidden('unescaped-dollar', 'iex "tool `"$PSScriptRoot`" $x"')).toBe(true)
  })

  test("under the sink's own rule, hides a finding that now says how the text gets out", () => {
    const code = 'iex "echo `"$x`""'
    expect(lint(`param($x)\n${code}`)).toEqual(['error unescaped-dollar:2'])
    expect(hidden('unsafe-iex', code)).toBe(true)
  })

  test('does not hide the one text of a place once its check is gone', () => {
    expect(hidden('weak-allowlist', 'iex $x')).toBe(false)
  })

  test('does not hide an error for the sake of a download', () => {
    const code = 'iex $(if ($y) { irm https://a.test/a.ps1 } else { $x })'
    expect(hidden('download-and-run', code)).toBe(false)
  })
})

describe('a comment does not hide', () => {
  test.each([
    ['the line after the next', script(`# ${IGNORE}`, 'iex $x', 'iex $x'), ['error unsafe-iex:4']],
    [
      'the next line, from after code',
      script(`iex $x # ${IGNORE}`, 'iex $x'),
      ['error unsafe-iex:3'],
    ],
    ['from within a string', script(`'# ${IGNORE}'`, 'iex $x'), ['error unsafe-iex:3']],
    ['as prose', script(`# one could write ${IGNORE}`, 'iex $x'), ['error unsafe-iex:3']],
    [
      'another rule',
      script('# noiex-ignore unsafe-eval: no', 'iex $x'),
      ['warning unused-suppression:2', 'error unsafe-iex:3'],
    ],
  ])('%s', (_, text, expected) => expect(lint(text)).toEqual(expected))

  test.each([
    ['noiex-ignore unsafe-iex', 'it gives no reason'],
    ['noiex-ignore: why', 'it names no rule'],
    ['noiex-ignore unsafe-ixe: why', 'did you mean "unsafe-iex"?'],
    ['noiex-ignore-line unsafe-iex: why', 'is neither'],
  ])('when it reads %s', (comment, cause) => {
    expect(findingsIn(script(`# ${comment}`, 'iex $x'))).toMatchObject([
      { message: expect.stringContaining(cause) },
      { rule: 'unsafe-iex' },
    ])
  })

  test('without suppressions', () => {
    expect(
      lint(script(`iex $x # ${IGNORE}`, `# ${IGNORE}`), 'a.ps1', { suppressions: false }),
    ).toEqual(['error unsafe-iex:2'])
  })
})

test('a comment is not called unused when its rule is off, or the file was not analysed', () => {
  expect(lint(`# ${IGNORE}`)).toEqual(['warning unused-suppression:1'])
  expect(lint(`# ${IGNORE}`, 'a.ps1', { ignore: ['unsafe-iex'] })).toEqual([])
  expect(lint(`# ${IGNORE}\nif (`)).toEqual(['warning unparsed:2'])
})

describe('SuppressMessageAttribute', () => {
  const withAttribute = (rule: string, body: string) =>
    `function Use-It {\n[Diagnostics.CodeAnalysis.SuppressMessageAttribute('${rule}', '')]\nparam()\n${body}\n}\niex (Read-Host)`

  test.each([
    ['PSAvoidUsingInvokeExpression', 'iex (Read-Host)', true],
    ['InjectionRisk.InvokeExpression', 'iex (Read-Host)', true],
    ['InjectionRisk.Create', '[scriptblock]::Create((Read-Host))', true],
    ['InjectionRisk.CommandInjection', 'cmd /c "dir $(Read-Host)"', true],
    ['PSAvoidUsingInvokeExpression', '[scriptblock]::Create((Read-Host))', false],
    ['PSAvoidUsingWriteHost', 'iex (Read-Host)', false],
  ])('%s over %s hides it: %s', (rule, body, hides) => {
    expect(findingsIn(withAttribute(rule, body)).map(({ line }) => line)).toEqual(
      hides ? [6] : [4, 6],
    )
  })
})
