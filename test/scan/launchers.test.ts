import { expect, test } from 'vitest'
import { lint } from './lint.js'

const found = (code: string) => lint(`$x = Read-Host\n${code}`)
const RUN_KEY = String.raw`HKCU\Software\Microsoft\Windows\CurrentVersion\Run`

test.each([
  'schtasks /create /tn a /tr "powershell -c echo $x"',
  'schtasks.exe -create -tn a -TR "cmd /c echo $x"',
  'sc.exe create a binPath= "cmd /c echo $x"',
  `reg add ${RUN_KEY} /v a /d "powershell -c echo $x"`,
  'wmic process call create "cmd /c echo $x"',
  '& pwsh $options -Command "echo $x"',
  'sudo -E $powershell $flags -c "echo $x"',
  'Start-Process schtasks "/create /tn a /tr `"powershell -c echo $x`""',
])('PowerShell hands a command line on: %s', code => {
  expect(found(code)).toEqual(['error shell-injection:2'])
})

test.each([
  'schtasks /create /tn $x /tr "powershell -c echo 1"',
  'schtasks /create /tn a /tr "notepad $x"',
  'sc.exe query $x',
  String.raw`reg add HKCU\Software\Mine /v a /d "powershell -c echo $x"`,
])('no shell reads the text: %s', code => {
  expect(found(code)).toEqual([])
})

test('a switch for code is kept among many ways to build a command line', () => {
  const code = `param([string]$Command, [string[]]$All = @(), $a, $b, $c)
    if ($a) { $All = @('-NoProfile') + $All }
    if ($b) { if ($c) { $All = @('-NoExit') + $All }; $Command = 'cd ..; ' + $Command }
    if ($Command) { $All = $All + @("-Command $Command") }
    Start-Process pwsh -ArgumentList $All`
  expect(lint(code)).toEqual(['error shell-injection:5'])
})
