import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync, readdirSync, readFileSync, statSync, watch } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { parse } from 'yaml'
import { patchOf } from '../../src/report/patch.js'
import { HAS } from '../system.js'
import {
  SAFE,
  script,
  SINGLE,
  spelledOut,
  STEPS,
  stepWith,
  UNSAFE,
  UNSAFE_UNRUN,
  workflowWith,
} from './fix-cases.js'
import { fixed, WORKFLOW } from './fixed.js'
import { BIN, Folder } from './folder.js'
import { lint } from './lint.js'

describe('in PowerShell', () => {
  test.each(SAFE)('%s', (before, after) => {
    expect(fixed(script(before))).toBe(script(after))
    expect(lint(script(after))).toEqual([])
  })

  test.each([...UNSAFE, ...UNSAFE_UNRUN])('only with --unsafe-fixes: %s', (before, after) => {
    expect(fixed(script(before))).toBe(script(before))
    expect(fixed(script(before), { unsafe: true })).toBe(script(after))
  })

  test.each([
    'iex $x',
    'iex $nodePath',
    'iex "Write-Output -- $x"',
    'iex "$x -eq 1"',
    'iex "$x + $y"',
    'if ($y) { $extraArgs = "-Path `$home" }; iex "Get-Item $extraArgs"',
    '$null = $extraArgs -replace "ConvertTo-SecureString"; iex "Get-Item $extraArgs"',
    'Start-Job ([scriptblock]::Create("Get-Item $extraArgs"))',
    'iex "& \'$x\' $extraArgs"',
    'iex "Get-Item -$x"',
    'iex "tool 1 <# $x #>"',
    'iex "winrm create --% $x"',
    'iex "`$a = $x"',
    '$x += " \'$y\'"; iex $x',
    '$e = $x -replace \'"\', \'`"\'; iex "tool `"$e`""',
    'function run($c) { iex $c }; run "$toolPath -a"',
    'function run($c) { iex $c }; run "cmd /c dir $x"',
    '$a = "-Path $x"; if ($y) { $a += " | Sort-Object" }; Start-Process a $a; iex "Get-Item $a"',
    'iex (\'tool "NAME"\' -replace "NAME", $x)',
    'iex $sizeCommand',
    'function f($a) { iex "Get-Item -Path $a | Sort-Object" }; f "a -Filter `$y"; f $y',
    'iex "cmd /c setup.exe $x"',
    'iex "cmd /c robocopy %TEMP% $x"',
    'iex "cmd /c \'C:\\a.bat\' $x"',
    'iex "cmd /c dir -a $x"',
    'iex (irm "https://example.com/$x.ps1")',
    'iex "tool -a $x" # noiex-ignore unsafe-iex: meant',
    'iex "tool -a $x"\nif (',
  ])('never: %s', line => expect(fixed(script(line), { unsafe: true })).toBe(script(line)))

  test.each([
    '$c = "tool \'$x\'"; $x = 1; iex $c',
    '$c = "tool \'$x\'"; 1, 2 | % { iex $c; $x++ }',
    '$c = "tool \'$($x.Name)\'"; $x.Name = 1; iex $c',
    '$c = "tool \'$x\'"; Get-Date -OutVariable x; iex $c',
    '$c = "tool \'$(Read-Host)\'"; echo $c; iex $c',
    '$b = [scriptblock]::Create("tool \'$x\'"); $x = 1; & $b',
    '$b = [scriptblock]::Create("tool \'$x\'"); Invoke-Command @y -ScriptBlock $b',
    'function find { $script:t = "git" }; $t = "tool -a"; find; iex "$t \'$x\'"',
    'iex "function f { tool \'$x\' }"',
    'iex "tool \'$(($list -replace "\'", "\'\'") -join "\',\'")\'"',
  ])('a value that cannot be read later is escaped where it is: %s', line => {
    const text = fixed(script(line), { unsafe: true })
    expect(text).toContain(SINGLE)
    expect(text).toMatch(/iex|Create/)
  })

  test('parameters in one string are read by a function that is added once', () => {
    const lines =
      'function f {\n  1\n  iex "Get-Item $extraArgs"\n  iex "Get-Date $extraArgs"\n}\nf'
    const text = fixed(script(lines), { unsafe: true })
    expect(text.match(/^ {2}function Split-ArgumentText/gm)).toHaveLength(1)
    expect(text).toContain(
      '  $namedArguments, $listedArguments = Split-ArgumentText "$extraArgs"\n  Get-Item @listedArguments @namedArguments\n',
    )
    expect(lint(text)).toEqual([])
  })

  test('a list that is joined with commas stays one argument', () => {
    const lines = '$a = @(); $a += "-$x"; $a += $y; $a = $a -join ","; iex "git $a"'
    expect(fixed(script(lines), { unsafe: true })).toMatch(/-join ","; (?!.*@)/)
  })

  test("a caller's variable may hold syntax", () => {
    const lines = 'function a { $force = "-f "; b }\nfunction b { iex "git $force$x" }\na'
    expect(fixed(script(lines), { unsafe: true })).toContain('"git $force$($x -replace')
  })

  test('an assignment that a function may read stays', () => {
    const log = 'function log { $c }\n$c = "tool \'$x\'"\n'
    expect(fixed(script(`${log}iex $c`))).toBe(script(`${log}& tool "$x"`))
  })

  test('a fix that fails its check does not hold up the others', () => {
    const lines = ['iex "Invoke-Sqlcmd -Query `"select $x`""', 'iex "tool \'$x\'"']
    expect(fixed(script(lines.join('\n')))).toBe(script(`${lines[0]}\n& tool "$x"`))
  })

  test('two fixes never share a new variable', () => {
    const lines = (name: string) =>
      `$${name} = [scriptblock]::Create("tool '$($x.Get('${name}'))'")\n`
    expect(fixed(script(`${lines('a')}${lines('b')}& $a; & $b`), { unsafe: true })).toContain(
      '$b = { tool "$pastedValue2" }',
    )
  })

  test('a long chain of assignments is left alone', () => {
    const text = script(`$c = "tool $x"\n${'if ($y) { $c += " $x" }\n'.repeat(500)}iex $c`)
    expect(fixed(text, { unsafe: true })).toBe(text)
  })
})

describe('in a pipeline', () => {
  const fix = (text: string, unsafe = false) => fixed(text, { file: WORKFLOW, unsafe })

  test.each(STEPS)('%j', (before, after) => {
    const text = fix(stepWith(before))
    expect(parse(text).jobs.a.steps[0].run).toBe(`${spelledOut(after)}\n`)
    expect(lint(text, WORKFLOW)).toEqual([])
  })

  test.each([
    [
      '- run: echo "${{ t }}" # hi\n\n- run: dir\n',
      '- run: echo "$env:ISSUE_TITLE" # hi\n  env:\n    ISSUE_TITLE: ${{ t }}\n\n- run: dir\n',
    ],
    [
      "- run: 'echo ''${{ t }}'''",
      '- run: \'echo "$env:ISSUE_TITLE"\'\n  env:\n    ISSUE_TITLE: ${{ t }}',
    ],
    [
      '- run: "dir\\necho \'${{ t }}\'"\n',
      '- run: "dir\\necho \\"$env:ISSUE_TITLE\\""\n  env:\n    ISSUE_TITLE: ${{ t }}\n',
    ],
    [
      '- run: >\n    echo\n    "${{ t }}"\n  name: a\n',
      '- run: >\n    echo\n    "$env:ISSUE_TITLE"\n  name: a\n  env:\n    ISSUE_TITLE: ${{ t }}\n',
    ],
    [
      '- env:\n     ISSUE_TITLE: a\n  run: echo "${{ t }}"\n',
      '- env:\n     ISSUE_TITLE: a\n     ISSUE_TITLE_2: ${{ t }}\n  run: echo "$env:ISSUE_TITLE_2"\n',
    ],
    [
      '- env:\n    T: ${{ t }}\n  run: echo "${{ t }}"\n',
      '- env:\n    T: ${{ t }}\n  run: echo "$env:T"\n',
    ],
  ])('keeps the YAML around it: %j', (before, after) => {
    expect(fix(workflowWith(before))).toBe(workflowWith(after))
    expect(fix(workflowWith(before).replaceAll('\n', '\r\n'))).toBe(
      workflowWith(after).replaceAll('\n', '\r\n'),
    )
  })

  test('Azure Pipelines', () => {
    expect(
      fixed('steps:\n- pwsh: echo "$(Build.SourceVersionMessage)"\n', {
        file: 'azure-pipelines.yml',
      }),
    ).toBe(
      'steps:\n- pwsh: echo "$env:BUILD_SOURCE_VERSION_MESSAGE"\n  env:\n    BUILD_SOURCE_VERSION_MESSAGE: $(Build.SourceVersionMessage)\n',
    )
  })

  test("Azure's arguments", () => {
    const task = (name: string, value: string) =>
      `steps:\n- task: ${name}\n  inputs:\n    filePath: a.ps1\n    ScriptArguments: -Note ${value}\n`
    const fix = (name: string) =>
      fixed(task(name, "'$(Build.SourceVersionMessage)'"), { file: 'azure-pipelines.yml' })
    expect(fix('AzurePowerShell@5')).toBe(
      `${task('AzurePowerShell@5', '"$env:BUILD_SOURCE_VERSION_MESSAGE"')}  env:\n    BUILD_SOURCE_VERSION_MESSAGE: $(Build.SourceVersionMessage)\n`,
    )
    expect(fix('PowerShellOnTargetMachines@3')).not.toContain('env')
  })

  test.each([
    ['tool --no-restore ${{ t }}', 'tool --no-restore $env:ISSUE_TITLE'],
    ['tool out/${{ b }}.txt', 'tool "out/$env:HEAD_REF.txt"'],
    ['Get-Item ${{ t }},b', 'Get-Item $env:ISSUE_TITLE,b'],
    ["Invoke-InContainer { '${{ t }}' }", 'Invoke-InContainer { "$env:ISSUE_TITLE" }'],
  ])('only with --unsafe-fixes: %s', (before, after) => {
    expect(fix(stepWith(before))).toBe(stepWith(before))
    expect(fix(stepWith(before), true)).toContain(after)
  })

  test('a fix is kept although it uncovers an older finding', () => {
    const text = fix(stepWith("$t = '${{ t }}'\niex $t"))
    expect(text).toContain('$t = "$env:ISSUE_TITLE"')
    expect(lint(text, WORKFLOW)).toEqual(['error unsafe-iex:8'])
  })

  test.each([
    stepWith('${{ t }}'),
    stepWith('$a = ${{ t }}'),
    stepWith('iex "${{ t }}"'),
    stepWith('tool -a ${{ t }},b'),
    stepWith("function f([ValidateSet('${{ t }}')] $a) {}"),
    stepWith("Invoke-Command -ComputerName a { '${{ t }}' }"),
    workflowWith('- run: pwsh -c "echo \'${{ t }}\'"\n  shell: bash\n'),
    workflowWith('- run: echo "${{ t }}"\n  env: { A: b }\n'),
  ])('never: %j', text => expect(fix(text, true)).toBe(text))
})

describe('on disk', () => {
  const text = (line: string) => `# é\r\nparam($x)\n${line}\r\n`
  const [BEFORE, AFTER] = SAFE[0].map(text)

  test.each([
    ['UTF-8', (text: string) => Buffer.from(text)],
    ['UTF-8 with a mark', (text: string) => Buffer.from(`\ufeff${text}`)],
    ['UTF-16', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16, big-endian', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['Windows-1252', (text: string) => Buffer.from(text, 'latin1')],
  ])('keeps %s, line ends and permissions, and converges', (_, encoded) => {
    const folder = new Folder({ 'a.ps1': encoded(BEFORE) })
    chmodSync(folder.path('a.ps1'), 0o750)
    expect([folder.report('--fix').summary.fixed, folder.report('--fix').summary.fixed]).toEqual([
      1, 0,
    ])
    expect(readFileSync(folder.path('a.ps1'))).toEqual(encoded(AFTER))
    if (HAS.fileModes) expect(statSync(folder.path('a.ps1')).mode & 0o777).toBe(0o750)
  })

  test('leaves a damaged file alone, and fixes the others', () => {
    const damaged = Buffer.concat([Buffer.from(`\ufeff${BEFORE}# `), Buffer.of(0xff)])
    const folder = new Folder({ 'a.ps1': damaged, 'b.ps1': BEFORE })
    expect(folder.scan('--fix')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('cannot fix a.ps1'),
    })
    expect([readFileSync(folder.path('a.ps1')), folder.read('b.ps1')]).toEqual([damaged, AFTER])
  })

  test('a signed script needs --unsafe-fixes, and then a new signature', () => {
    const signature = '# SIG # Begin signature block\r\n# AAAA\r\n# SIG # End signature block\r\n'
    const folder = new Folder({ 'a.ps1': BEFORE + signature })
    expect(folder.scan('--fix').stderr).toContain('--unsafe-fixes would mend 1 more finding')
    expect(folder.read('a.ps1')).toBe(BEFORE + signature)
    expect(folder.scan('--fix', '--unsafe-fixes').stderr).toContain(
      'a.ps1 now must be signed again.',
    )
    expect(folder.read('a.ps1')).toBe(AFTER + signature)
  })

  test('leaves known findings alone', () => {
    const folder = new Folder({ 'a.ps1': BEFORE, 'noiex.json': '{ "baseline": "known.json" }' })
    folder.scan('--update-baseline')
    folder.write({ 'a.ps1': `${BEFORE}iex "tool -b '$x'"` }).scan('--fix')
    expect(folder.read('a.ps1')).toBe(`${BEFORE}& tool -b "$x"`)
  })

  test('--diff changes nothing, and git can apply its patch', () => {
    const files = {
      'a b.ps1': `\ufeff${BEFORE}`,
      [HAS.anyFileName ? 'é"\n.ps1' : 'é.ps1']: BEFORE.trimEnd(),
      'old.ps1': Buffer.from(BEFORE, 'latin1'),
    }
    const folder = new Folder(files)
    expect(folder.scan('--diff', '-o', 'patch')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('3 findings in 3 files'),
    })
    expect(folder.found()).toHaveLength(3)
    folder.git('apply', 'patch')
    expect([folder.found(), folder.read('a b.ps1')]).toEqual([[], `\ufeff${AFTER}`])
  })

  test('a patch of thousands of lines applies too', () => {
    const [before, after] = ['old', 'new'].map(word =>
      Array.from({ length: 3000 }, (_, index) => `${word} ${index}`).join('\n'),
    )
    const folder = new Folder({ a: before, patch: patchOf('a', before, after) })
    folder.git('apply', 'patch')
    expect(folder.read('a')).toBe(after)
  })

  test.runIf(HAS.signals)('an interrupt leaves each file whole, and no draft', async () => {
    const names = Array.from({ length: 400 }, (_, index) => `s${index}.ps1`)
    const folder = new Folder(Object.fromEntries(names.map(name => [name, BEFORE])))
    const watcher = watch(folder.root)
    const child = spawn(process.execPath, [BIN, 'scan', '--fix'], { cwd: folder.root })
    await once(watcher, 'change')
    watcher.close()
    child.kill('SIGINT')
    const [stderr, [, signal]] = await Promise.all([child.stderr.toArray(), once(child, 'exit')])
    expect([stderr.join(''), signal]).toEqual([expect.stringContaining('interrupted'), 'SIGINT'])
    expect(readdirSync(folder.root).sort()).toEqual(names.sort())
    expect(names.filter(name => ![BEFORE, AFTER].includes(folder.read(name)))).toEqual([])
  })
})
