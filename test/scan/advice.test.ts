import { describe, expect, test } from 'vitest'
import { suggestionsFor as suggest } from '../../src/scan/fix/suggestion.js'
import type { Detection } from '../../src/scan/rule.js'
import { applyEdits } from '../../src/text/edit.js'
import { SAFE, script, SINGLE, stepWith, UNSAFE, UNSAFE_UNRUN } from './fix-cases.js'
import { detectionsIn, WORKFLOW } from './fixed.js'
import { projectOf } from './lint.js'

const suggestionsFor = (detections: readonly Detection[]) => suggest(detections, projectOf({}))

describe('a suggestion', () => {
  test.each([...SAFE, ...UNSAFE, ...UNSAFE_UNRUN])(
    'is what the fix writes: %s',
    (before, after) => {
      const [suggestion] = suggestionsFor(detectionsIn(script(before)))
      expect(applyEdits(script(before), suggestion!.edits)).toBe(script(after))
      expect(suggestion!.isSafe).toBe(SAFE.some(([safe]) => safe === before))
    },
  )

  test('shows the lines that change', () => {
    const text = script('if ($y) {\n  $c = "git add"\n  if ($x) { $c += " $x" }\n  1\n  iex $c\n}')
    expect(suggestionsFor(detectionsIn(text))[0]?.rewritten).toBe(
      '$cArguments = @()\nif ($x) { $cArguments += @($x) }\n...\n& git add @cArguments',
    )
  })

  test("in a step, moves only the finding's own expression", () => {
    const suggestions = suggestionsFor(detectionsIn(stepWith('tool "${{ t }}" ${{ d }}'), WORKFLOW))
    expect(suggestions).toMatchObject([
      { isSafe: true, rewritten: expect.stringContaining('"$env:ISSUE_TITLE" ${{') },
      { isSafe: false, rewritten: expect.stringContaining('}}" $env:ISSUE_BODY') },
    ])
  })

  test('at the call of a wrapper, leaves the wrapper as it is', () => {
    const [suggestion] = suggestionsFor(
      detectionsIn(script('function run($c) { iex $c }\nrun "tool \'$x\'"')),
    )
    expect(suggestion?.rewritten).toBe(`run "tool '$($x ${SINGLE})'"`)
  })

  test('is not an escape where the value is the command', () => {
    const text = script('$b = @([scriptblock]::Create("$x -a"))')
    expect(suggestionsFor(detectionsIn(text))).toEqual([undefined])
  })
})

const node = (command: string) =>
  `require('child_process').exec(\`${command} \${process.argv[2]}\`)`

test.each<[string, string, string?]>([
  ['Invoke-Sqlcmd -Query "DROP DATABASE [$x]"', 'a name cannot be a parameter'],
  ['Invoke-Sqlcmd -Query "SELECT a FROM dbo.$x"', 'a name cannot be a parameter'],
  ['Invoke-Sqlcmd -Query "CREATE LOGIN a WITH PASSWORD = \'$x\'"', 'takes no parameters'],
  ['Invoke-Sqlcmd -Query "SELECT a FROM [b] WHERE c = \'$x\'"', 'as a parameter'],
  ['& ([scriptblock]::Create((Get-Content $x -Raw)))', 'Import-PowerShellDataFile'],
  ['pwsh -Command $x', 'the command itself'],
  ['pwsh -Command "tool $x"', '$env:NAME'],
  ['cmd /c "build.cmd $x"', 'however it is started'],
  ['iex "Get-Item $extraArgs"', 'splat'],
  ['Set-Content a.ps1 "`$name = \'$x\'"', 'keep the script constant'],
  ['Set-Content a.cmd "echo $x"', 'whatever is written there'],
  ['iex "cmd /c mklink a $x"', 'leave both out'],
  ["require('fs').writeFileSync('a.ps1', `$a = '${process.argv[2]}'`)", 'ps tag', 'a.js'],
  [node('git log'), 'execFile', 'a.js'],
  [node('npx prettier'), 'needs a shell', 'a.js'],
  [node('build.cmd'), 'needs a shell', 'a.js'],
])('the help for %s says %j', (code, words, file) => {
  const [{ help }] = detectionsIn(file ? code : script(code), file)
  expect(help).toContain(words)
})
