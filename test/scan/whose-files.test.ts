// A file's text, or its name, is an error whoever chooses it. These tell the user's from a stranger's.
import { describe, expect, test } from 'vitest'
import { reportOn, type Files } from './lint.js'

const origins = (files: Files) =>
  reportOn(files).findings.map(
    ({ severity, origin }) => `${severity} ${origin?.who} ${origin?.kind}`,
  )

function cases(list: readonly (readonly [code: string, expected: string])[]) {
  test.each(list)('%s', (code, expected) => {
    expect(origins({ 'a.ps1': code, 'etc/tasks.json': '' })).toEqual([expected])
  })
}

describe('by the path', () =>
  cases([
    ['param($ScriptPath) iex (Get-Content $ScriptPath -Raw)', 'error user file'],
    ['param($Folder) iex (Get-Content "$Folder/run.ps1" -Raw)', 'error user file'],
    ['param($Name) iex (Get-Content "$env:TEMP/$Name.ps1" -Raw)', 'error stranger file'],
    ['param($Request) iex (Get-Content "C:/jobs/$($Request.Body).ps1")', 'error stranger file'],
    ['iex (Get-Content "$env:ProgramFiles/App/app.config" -Raw)', 'error user file'],
    ['iex (Get-Content "$env:ProgramData/App/app.config" -Raw)', 'error stranger file'],
    ['iex (Get-Content "$env:windir/Temp/a.txt" -Raw)', 'error stranger file'],
    ['iex "ls $((Get-ChildItem /Applications/X*)[0].FullName)"', 'error user file-name'],
    ['param($ConfigPath) iex (Get-Content $ConfigPath | ConvertFrom-Json).Run', 'error user file'],
    ['iex (Get-Content "$HOME/.tool/steps.json" -Raw)', 'error user file'],
    ['iex (Get-Content "$HOME/Documents/orders.csv" -Raw)', 'error stranger file'],
    ['iex (Get-Content "$HOME/Downloads/config.json" -Raw)', 'error stranger file'],
    ['iex (Get-Content "$PSScriptRoot/settings.json" | ConvertFrom-Json).Run', 'error user file'],
    ['iex (Get-Content "$PSScriptRoot/orders.json" | ConvertFrom-Json).Run', 'error stranger file'],
    ['iex (Get-Content C:/jobs/settings.json | ConvertFrom-Json).Run', 'error stranger file'],
    ['iex (Get-Content ./etc/tasks.json | ConvertFrom-Json).Run', 'error user file'],
    ['iex (Get-Content C:/App/etc/tasks.json | ConvertFrom-Json).Run', 'error user file'],
    ['iex (Get-Content C:/inbox/etc/tasks.json | ConvertFrom-Json).Run', 'error stranger file'],
    ['$ConfigFile = Get-Place; iex (Get-Content $ConfigFile -Raw)', 'error user file'],
    ['$ConfigFile = "$env:TEMP/a"; iex (Get-Content $ConfigFile -Raw)', 'error stranger file'],
    ["param($Path = './a.psd1') iex (Get-Content $Path -Raw)", 'error user file'],
    ["param($Path = './a.csv') iex (Get-Content $Path -Raw)", 'error stranger file'],
    ['$StateFile = Get-Place; iex (Import-Clixml $StateFile).Next', 'error user file'],
    ['iex "kill $(Get-Content ./server.pid)"', 'error user file'],
    ['iex (Get-Content ./steps.txt -Raw)', 'error stranger file'],
    ['param($Dir) iex "$((dir $Dir -Filter *.exe)[0].FullName) /s"', 'error user file-name'],
    ['param($Dir) iex "7z t $((dir $Dir -Filter *.zip)[0].FullName)"', 'error stranger file-name'],
    ['iex "$((dir $env:TEMP -Filter *.exe)[0].FullName) /s"', 'error stranger file-name'],
    ['iex "sign $((dir "$PSScriptRoot/bin")[0].FullName)"', 'error user file-name'],
    ['param($InstallDir) iex "sign $((dir $InstallDir)[0].FullName)"', 'error user file-name'],
    ['param($Dir) iex (Import-Clixml "$Dir/config.xml").Run', 'error user file'],
    ['$config = Get-Content (Get-Place) | ConvertFrom-Json; iex $config.Run', 'error user file'],
    [
      '$orders = Get-Content (Get-Place) | ConvertFrom-Json; iex $orders.Run',
      'error stranger file',
    ],
    [
      '$config = Get-Content "$env:TEMP/a" | ConvertFrom-Json; iex $config.Run',
      'error stranger file',
    ],
    ['param($Dir) iex (Get-Content "$Dir/Public/run.ps1" -Raw)', 'error user file'],
    ['param($Name) iex (Get-Content "C:/Users/Public/$Name.ps1" -Raw)', 'error stranger file'],
    ['param($Name) iex (Get-Content "$env:PUBLIC/$Name.ps1" -Raw)', 'error stranger file'],
    [
      "param($Path) iex ([IO.StreamReader]::new([IO.FileStream]::new($Path, 'Open'))).ReadToEnd()",
      'error stranger file',
    ],
    [
      "param($Path) iex ([IO.StreamReader]::new([IO.File]::Open($Path, 'Open'))).ReadToEnd()",
      'error stranger file',
    ],
    [
      "iex (Get-Content $PSCmdlet.GetUnresolvedProviderPathFromPSPath('./settings.json') -Raw)",
      'error user file',
    ],
  ]))

describe('a program names its own files, and people name theirs', () =>
  cases([
    ['iex (Get-Content "$PSScriptRoot/store/jobs.json" | ConvertFrom-Json).Run', 'error user file'],
    ['iex (Get-Content "$env:APP_ROOT/jobs.json" | ConvertFrom-Json).Run', 'error user file'],
    [
      'iex (Get-Content "$PSScriptRoot/input/jobs.json" | ConvertFrom-Json).Run',
      'error stranger file',
    ],
    ['iex (Import-Csv "$PSScriptRoot/store/jobs.csv").Run', 'error stranger file'],
    [
      'param($Dir) iex (Get-Content "$Dir/jobs.json" | ConvertFrom-Json).Run',
      'error stranger file',
    ],
    [
      'iex (Get-Content "$env:ProgramData/App/jobs.json" | ConvertFrom-Json).Run',
      'error stranger file',
    ],
    ['iex "gc $((dir ./Logs)[0].FullName)"', 'error user file-name'],
    ['iex "gc $((dir ./Inbox)[0].FullName)"', 'error stranger file-name'],
    ['iex "gc $((dir)[0].FullName)"', 'error stranger file-name'],
    ['iex "gc $((dir ./*.log)[0].FullName)"', 'error stranger file-name'],
    ['iex "gc $((dir $HOME/Pictures)[0].FullName)"', 'error stranger file-name'],
  ]))

describe('a search for a package, or for one name', () =>
  cases([
    ['iex "gc $((dir C:/a -Filter (Get-ADUser a).Name)[0].FullName)"', 'error stranger file-name'],
    ['param($Dir) iex "wusa $((dir $Dir -Filter *.msu)[0].FullName)"', 'error user file-name'],
    ['iex "$((dir -Filter tool.exe -Recurse)[0].FullName) /s"', 'error user file-name'],
    ['param($Dir, $Name) iex "gc $((dir $Dir -Filter $Name)[0].FullName)"', 'error user file-name'],
    [
      'param($Dir, $Name) iex "gc $((dir $Dir -Filter "$Name*")[0].FullName)"',
      'error stranger file-name',
    ],
    [
      'param($Dir) $one = dir $Dir | ? { $_.Name -eq \'a.txt\' }; iex "gc $($one.FullName)"',
      'error user file-name',
    ],
    [
      'param($Dir) $one = dir $Dir | ? { $_.Name -ne \'a.txt\' }; iex "gc $($one.FullName)"',
      'error stranger file-name',
    ],
  ]))

describe('a file that is run whole', () =>
  cases([
    ['param($Path) [scriptblock]::Create((Get-Content $Path -Raw))', 'error user file'],
    ['param($Path) [scriptblock]::Create((Get-Content $Path | Out-String))', 'error user file'],
    ['param($Path) Add-Type -TypeDefinition ([IO.File]::ReadAllText($Path))', 'error user file'],
    ['Get-Content steps | plink -batch switch1', 'error user file'],
    ['Get-Content $env:TEMP/steps | plink -batch switch1', 'error stranger file'],
    ['param($DataFile) [scriptblock]::Create((Get-Content $DataFile -Raw))', 'error stranger file'],
    ['param($Path) Get-Content $Path | % { [scriptblock]::Create($_) }', 'error stranger file'],
    [
      'param($Path) (Get-Content $Path -Raw) -split "`n" | % { [scriptblock]::Create($_) }',
      'error stranger file',
    ],
    [
      'param($Path) [scriptblock]::Create((Get-Content $Path -Raw | ConvertFrom-Json).Filter)',
      'error stranger file',
    ],
    [
      'param($Path) [scriptblock]::Create("Write-Host $(Get-Content $Path -Raw)")',
      'error stranger file',
    ],
    [
      'param($Path) $all = Get-Content $Path -Raw; $all, $all.Substring((Get-Random)) | % { [scriptblock]::Create($_) }',
      'error stranger file',
    ],
  ]))

describe('a file that the script has just written', () =>
  cases([
    ['mountvol > volume.txt; iex "echo $(Get-Content volume.txt)"', 'error user file'],
    [
      '$list = \'C:/a.csv\'; Get-Job | Export-Csv $list; iex "echo $((Import-Csv $list).Name)"',
      'error user file',
    ],
    ['mountvol > volume.txt.old; iex "echo $(Get-Content volume.txt)"', 'error stranger file'],
    ['iex "echo $(Get-Content volume.txt)"; mountvol > volume.txt', 'error stranger file'],
    ['(Get-ADUser a).Name > names.txt; iex "echo $(Get-Content names.txt)"', 'error stranger file'],
    [
      'Get-Content C:/a.txt > names.txt; iex "echo $(Get-Content names.txt)"',
      'error stranger file',
    ],
  ]))

describe('in other files', () => {
  test.each([
    ["require('vm').runInNewContext(text)", 'user'],
    ["require('vm').runInNewContext(JSON.parse(text).run)", 'stranger'],
    ['eval(text)', 'stranger'],
  ])('in JavaScript, %s runs text of the %s', (run, who) => {
    const code = `const text = require('fs').readFileSync(process.argv[2], 'utf8'); ${run}`
    expect(origins({ 'a.js': code })).toEqual([`error ${who} file`])
  })

  test.each([
    ['os.homedir() + "/.tool/steps.json"', 'user'],
    ['os.tmpdir() + "/.steps"', 'stranger'],
  ])('in JavaScript, the file %s is from the %s', (path, who) => {
    const code = `const os = require('os'); eval(require('fs').readFileSync(${path}, 'utf8'))`
    expect(origins({ 'a.js': code })).toEqual([`error ${who} file`])
  })

  test.each([
    ['/etc/tool/steps', 'user'],
    ['/usr/share/tool/steps', 'user'],
    ['/srv/share/steps', 'stranger'],
    ['/tmp/steps', 'stranger'],
  ])('in a shell script, the file %s is from the %s', (path, who) => {
    expect(origins({ 'a.sh': `pwsh -c "$(cat ${path})"` })).toEqual([`error ${who} file`])
  })

  test.each([
    ['*.exe', 'user'],
    ['*.pdf', 'stranger'],
  ])('the names that find gives for %s are from the %s', (pattern, who) => {
    const code = `pwsh -c "ls '$(find /srv/out -name '${pattern}')'"`
    expect(origins({ 'a.sh': code })).toEqual([`error ${who} file-name`])
  })

  test('no stranger chooses what a test reads', () => {
    expect(origins({ 'a.Tests.ps1': 'iex (Get-Content a.txt)' })).toEqual(['error user file'])
  })
})
