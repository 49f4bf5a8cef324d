// What the extended profile refuses and guarantees. Its values are tested against PowerShell's in recorded.test.ts.
import { spawnSync } from 'node:child_process'
import { describe, expect, test } from 'vitest'
import { readData } from '../../src/jobs/data.js'
import { compile, evaluate, expand, parseData, templateNames } from '../../src/index.js'
import { failure } from './failure.js'

const profile = 'extended'
const run = (source, options = {}) => evaluate(source, { profile, ...options })

describe('the extended profile runs no code', () => {
  test.each([
    '1 | ForEach-Object { Get-Location }',
    '1 | Sort-Object { Get-Location }',
    '1 | Select-Object @{ e = { Get-Location } }',
    '(1).Where({ Get-Location })',
    'switch (1) { { Get-Location } { } }',
    '1 | Out-File x',
    '1 | Get-Date',
    '1 | % { $_ } > file',
    '1 | % { $_ } &',
    '1 | & ForEach-Object { 1 }',
    '1 | % -Parallel { 1 }',
    '1 | % { param($a) }',
    '1 | % { 1 } -OutVariable x',
    '1 | % { 1 } -PipelineVariable x',
    '1 | % -Begin $s { 1 }',
    '1 | % { { 1 } }',
    '1 | select @{ n = { 1 }; e = 1 }',
    '$b = { 1 }',
    '& { 1 }',
    '{ 1 }.Invoke()',
    '@{ e = { 1 } }',
    'ConvertTo-Json { 1 }',
    '$s.Where($s)',
    "$s.ForEach('Length', 1)",
    '$s.ForEach($s, 1)',
    '$s.ForEach([IO.FileInfo])',
    '$e = @{}.GetEnumerator()',
    "$env:PATH = 'x'",
    '$global:x = 1',
    '$script:x++',
    "${function:f} = 'x'",
    "${C:\\file.txt} = 'x'",
    "$ErrorActionPreference = 'Continue'",
    "[IO.FileInfo]$f = 'x'",
    '[ValidateNotNull()]$x = 1',
    '[string]::Empty = 1',
    '$s.psobject = 1',
    'foreach ($i in 1) { $foreach.MoveNext }',
    'switch -File x { 1 { } }',
    'break',
    '1 | % { break }',
    'foreach ($i in 1) { $x = if ($i) { continue } }',
    'foreach ($i in 1) { break other }',
    'return 1',
    'exit',
    'throw 1',
    'try { } catch { }',
    'function f { }',
    'data { 1 }',
    'Split-Path a -Resolve',
    "[IO.Path]::GetFullPath('a')",
    '[IO.Path]::GetTempFileName()',
    "[IO.Path]::Exists('a')",
    "[uri]::new('a')",
    "[cultureinfo]'de-DE'",
    "[datetime]::ParseExact('1', 'd', $s)",
  ])('%s is refused before anything runs', code => {
    expect(failure(() => compile(`if ($false) { ${code} }`, { profile }))).toMatch(/^not-allowed/)
  })

  test.each([
    "'a' | % GetType",
    '$a = 1, 2; $a[0] = 3',
    "'a' | ? Length -is [IO.FileInfo]",
    "'a' | % psobject",
    "$name = 'ToUpper'; 'a' | % $name",
    "'a'.ForEach('GetType')",
    "'a' | select psobject",
    "'a' | ? pstypenames",
    '(1 | group).GetType',
    "[IO.Path]::GetRelativePath('a', 'b')",
    'Split-Path . -Leaf',
    'Split-Path env:PATH',
  ])('%s is refused when it is met', code => {
    expect(failure(() => run(code))).toMatch(/^not-allowed/)
  })
})

describe('the extended profile writes nothing of the host', () => {
  test('a local variable hides one of vars, for one evaluation', () => {
    const vars = { n: 1, list: [1], text: 'a' }
    const compiled = compile("$n++; $list += 2; $list += 3; $text += 'b'; $n; $list; $text", {
      profile,
    })
    expect([compiled(vars), compiled(vars)]).toEqual(Array(2).fill([2, 1, 2, 3, 'ab']))
    expect(vars).toEqual({ n: 1, list: [1], text: 'a' })
  })

  test.each([
    '$user.Name = 1',
    "$user['Name'] += 1",
    '$copy = $user; $copy.Name = 1',
    '$user | % { $_.Name = 1 }',
    '$table.a = 2',
    '$table.inner.b++',
    '($table + @{}).inner.b = 2',
  ])('%s is refused', source => {
    const vars = {
      user: { Name: 'a' },
      list: [0],
      table: readData('@{ a = 1; inner = @{ b = 1 } }'),
    }
    expect(failure(() => run(source, { vars }))).toMatch(
      /^not-allowed .* that the text itself made/,
    )
  })

  test('__proto__ is only a name', () => {
    const result = run(
      `$__proto__ = 1; $h = @{}; $h.__proto__ = @{ x = 1 }; $h, ('{"__proto__":{"x":1}}' | ConvertFrom-Json)`,
    )
    expect([result.map(Object.keys), {}.x]).toEqual([[['__proto__'], ['__proto__']], undefined])
  })
})

test('every limit of the extended profile holds under a 512 MB heap', () => {
  const setup =
    '$s = \'ab \' * 300000; $l = 1..100000; $h = @{}; foreach ($i in 1..3000) { $h["k$i"] = $i };'
  const forever = [
    '',
    '@{}',
    ',@()',
    '1 | select a',
    '1, 2 | group',
    "$t = $s; $t += 'x'; $null = $t[0]; $t",
    "$t += 'x'",
    '$a += ,@()',
    `$null = ${'$true -and '.repeat(5000)}1`,
    `"${'x'.repeat(100_000)}$i"`,
    `$null = $${'x'.repeat(100_000)} = 1`,
    '$null = $h.Keys',
    '$h.GetEnumerator() | % { }',
    '$null = $l | Sort-Object',
    "$null = $l + 'a' | select -Unique",
    '$null = $s | measure -Word',
    '$null = $h | ConvertTo-Json',
    "'[{},{},[],1]' | ConvertFrom-Json",
    "ConvertFrom-StringData ''",
    '$null = Split-Path $s',
    '$null = [uri]::EscapeDataString($s)',
    "$null = [datetime]::ParseExact('5 March 2024', 'd MMMM yyyy', $null)",
    'switch ($s) { 1 { } }',
  ]
  const deep = '$a = 1; foreach ($i in 1..50000) { $a = ,$a };'
  const wide = '$a = 1; foreach ($i in 1..60) { $a = $a, $a };'
  const stage = `| % { ${'if (1) { '.repeat(40)}$_${' }'.repeat(40)} }`
  const sources = [
    ...forever.map(body => `${setup} for (;;) { ${body} }`),
    'while (1) { }',
    'do { } until (0)',
    "$s = 'x'; for (;;) { $s += $s }",
    ...['$a', '$a.Name', '$a.Length.x; $a', '$a.Trim()'].map(use => `${deep} ${use}`),
    ...['$a', '$a.Name', 'ConvertTo-Json $a -Depth 100'].map(use => `${wide} ${use}`),
    '$h = @{}; $h.self = $h; $h',
    `1 ${'| select -First 1 '.repeat(20_000)}`,
    `1 ${stage.repeat(150)}`,
    "'[' * 100000 | ConvertFrom-Json",
  ]
  const { stdout, stderr } = spawnSync(
    process.execPath,
    [
      '--max-old-space-size=512',
      '--input-type=module',
      '-e',
      `import { readFileSync } from 'node:fs'
      import { evaluate } from 'noiex'
      const code = source => { try { evaluate(source, { profile: 'extended' }) } catch (error) { return error.code ?? error.message } }
      console.log(JSON.stringify(JSON.parse(readFileSync(0, 'utf8')).map(code)))`,
    ],
    { encoding: 'utf8', input: JSON.stringify(sources) },
  )
  expect(stderr).toBe('')
  const outcomes = JSON.parse(stdout).map((code, i) => [code, sources[i].slice(-60)])
  expect(outcomes.filter(([code]) => code !== 'limit')).toEqual([])
  expect(run(`${setup} $h.Count`)).toBe(3000)
}, 240_000)

test('a report of ten thousand rows fits the default limits', () => {
  const rows = Array.from({ length: 10_000 }, (_, i) => ({
    Name: `host${(i * 7919) % 10_000}`,
    Free: i % 97,
  }))
  const source = `$html = ''; $seen = @()
    foreach ($row in $rows | Sort-Object Name | select Name, Free) { $html += "<tr><td>$($row.Name)</td></tr>"; $seen += $row.Free }
    $html.Length; ($seen | select -Unique).Count; ($rows | group Free).Count`
  expect(run(source, { vars: { rows } })).toEqual([258_890, 97, 97])
})

describe('the other profiles', () => {
  const ADVICE = /; the extended profile allows it$/

  test.each(['math', 'variables', 'data', 'expression'])(
    '%s names extended where that would take the text',
    other => {
      for (const source of [
        '$x = 1',
        '1 | % { $_ }',
        "[IO.Path]::GetFileName('a')",
        'Split-Path a',
        '$a.Where{ 1 }',
      ]) {
        expect(failure(() => evaluate(source, { profile: other }))).toMatch(ADVICE)
        expect(failure(() => expand(`a $(${source})`, { profile: other }))).toMatch(ADVICE)
      }
    },
  )

  test('none names it for text that it refuses too', () => {
    for (const source of ['$x = Get-Location', '$env:x = 1', '1 +'])
      expect(failure(() => evaluate(source))).toMatch(/^(?:not-allowed|syntax) (?!.*extended)/)
  })

  test('JavaScript has no such profile', () => {
    expect(() => run('1', { lang: 'javascript' })).toThrow(
      'only PowerShell has the extended profile',
    )
  })
})

test("a template's expansions share their variables, and those are not listed as its names", () => {
  const template =
    '$($total = 0; foreach ($d in $disks) { $total += $d.Free })$total of $($disks | % { $_.Name })'
  expect(expand(template, { profile, vars: { disks: [{ Name: 'C', Free: 2 }] } })).toBe('2 of C')
  expect(templateNames(template, { profile })).toEqual(['disks'])
})

test('an expansion that is kept leaves no $_ or scope behind', () => {
  const template = '$($x = 1)$(1 | Sort-Object { $x = 2; $nope }) $x'
  expect(expand(template, { profile, missing: 'keep' })).toBe(
    '$(1 | Sort-Object { $x = 2; $nope }) 1',
  )
})

test.each([
  ['1, 2 | % {\n  $_ / 0 }', 'evaluation 2:6 division by zero'],
  ["'a' | measure -Sum", 'evaluation 1:7 this text is not a number'],
  [
    '\'{"a" 1}\' | ConvertFrom-Json',
    "evaluation 1:13 this is not JSON: expected ':' at character 6",
  ],
  [
    '1 | % { continue }',
    'not-allowed 1:9 continue must stand among the statements of a loop or a switch; in a block, return goes on to the next item',
  ],
  [
    'foreach ($host in 1) { }',
    "not-allowed 1:10 $host is PowerShell's own, and cannot be assigned",
  ],
  ['1 | % { $nope }', "unknown-name 1:9 there is no variable 'nope'"],
])('%j fails with its place and cause', (source, message) => {
  expect(failure(() => run(source))).toBe(message)
})

test.each([
  ["Split-Path 'C:/srv/app.log'", 'C:\\srv'],
  ["Split-Path 'C:\\app.log'", 'C:\\'],
  ["Split-Path '\\\\files\\share\\a\\' -Leaf", 'a'],
  ["Split-Path 'C:\\a' -Qualifier", 'C:'],
  ["[IO.Path]::GetFileName('C:\\srv\\app.log')", 'app.log'],
  ["[IO.Path]::GetDirectoryName('\\\\files\\share\\a')", '\\\\files\\share'],
  ["[IO.Path]::GetPathRoot('C:/a')", 'C:\\'],
  ["[IO.Path]::Combine('C:\\a', 'b\\c', 'd')", 'C:\\a\\b\\c\\d'],
  ["[IO.Path]::Combine('a', 'D:\\b')", 'D:\\b'],
  ["[IO.Path]::IsPathFullyQualified('C:a')", false],
  ["[IO.Path]::GetRelativePath('C:\\A\\b', 'c:\\a\\c')", '..\\c'],
])('after a drive or a share, %s is read as on Windows', (source, expected) => {
  expect(run(source)).toBe(expected)
})

describe('localisation files', () => {
  test('parseData reads them in the data profile, which evaluate still does not', () => {
    const source = "# de-DE\nConvertFrom-StringData @'\nHello = Hallo {0}\\n\n'@"
    expect(parseData(source)).toEqual({ Hello: 'Hallo {0}\n' })
    expect(failure(() => evaluate(source, { profile: 'data' }))).toMatch(/^not-allowed/)
  })

  test.each([
    ['ConvertFrom-StringData $text', /^not-allowed 1:24 no variable/],
    ['ConvertFrom-StringData (Get-Date)', /^not-allowed 1:25 a command is not allowed/],
    ["ConvertFrom-StringData 'a=1' | ConvertTo-Json", /^not-allowed/],
    ['data { 1 }', /^not-allowed/],
    [
      "ConvertFrom-StringData 'a=1\nb'",
      /^evaluation 1:1 line 2 of the string data is not name = value/,
    ],
    [
      "ConvertFrom-StringData 'a=C:\\dir'",
      /line 1 of the string data has a \\ that escapes nothing/,
    ],
  ])('%j is refused', (source, message) => {
    expect(failure(() => parseData(source))).toMatch(message)
  })
})
