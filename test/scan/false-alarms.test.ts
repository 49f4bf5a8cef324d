// Each kind of false alarm in PowerShell that public repositories have shown, in our own words, beside the finding that must stay.
import { describe, expect, test } from 'vitest'
import { findingsIn, lint, lintFiles } from './lint.js'

/** Each case is a script, and its worst finding as `severity who`, or nothing. */
function cases(list: readonly (readonly [code: string, expected?: string])[]) {
  test.each(list)('%s', (code, expected) => {
    const found = findingsIn(code).map(({ severity, origin }) => `${severity} ${origin?.who}`)
    expect(found).toEqual(expected ? [expected] : [])
  })
}

describe('a script that another thread runs', () => {
  const SHELL = 'param($p) $shell = [powershell]::Create(); $step = { Get-Date };'
  const SCRIPT = '{ param($a, $b) . ([scriptblock]::Create($b)) }'
  cases([
    [`${SHELL} $shell.AddScript(${SCRIPT}).AddParameters(@{ a = $p; b = $step })`],
    [`${SHELL} $shell.AddScript(${SCRIPT}).AddParameters(@{ b = $p })`, 'error user'],
    [`${SHELL} $shell.AddScript(${SCRIPT}).AddArgument($p).AddArgument($step)`],
    [`${SHELL} $shell.AddScript(${SCRIPT}).AddArgument(1).AddArgument($p)`, 'error user'],
    [`${SHELL} $shell.AddScript(${SCRIPT}).AddParameter('b', $p)`, 'error user'],
    [`${SHELL} $shell.AddScript(${SCRIPT}).AddParameters($p)`, 'error user'],
    [
      `${SHELL} $shell.AddScript({ param($a, $b, $c, $d, $e) iex $e }); foreach ($one in $p) { $shell.AddArgument($one) }`,
      'error user',
    ],
    [`${SHELL} $shell.AddScript(${SCRIPT}); Add-Arguments $shell`, 'warning unknown'],
    [
      `${SHELL} $shell.AddScript(${SCRIPT}); $shell.AddArgument(1); if (Get-Random) { $shell.AddArgument($step) } else { $shell.AddArgument($p) }`,
      'error user',
    ],
    [
      `${SHELL} $code = ${SCRIPT}; $shell.AddScript($code).AddArgument(1).AddArgument($step); Add-Arguments ([powershell]::Create().AddScript($code))`,
      'warning unknown',
    ],
  ])
})

describe('a query from a file', () => {
  const QUERY = 'param($Name) $query = Get-Content "$PSScriptRoot/a.sql" -Raw;'
  cases([
    [`${QUERY} Invoke-Sqlcmd -Query $query`],
    [`${QUERY} Invoke-Sqlcmd -Query $query.Replace('#NAME#', $Name)`, 'error user'],
    [`$query = Get-Content C:/a.txt -Raw; Invoke-Sqlcmd -Query ($query + (Get-Random))`],
  ])
})

describe('the names of members', () => {
  cases([
    [`iex "[Text.Encoding]::$(([Text.Encoding] | Get-Member -Static)[0].Name)"`],
    [`foreach ($m in [pscustomobject]@{ Size = Read-Host } | gm) { iex "\`$row.$($m.Name)" }`],
    [
      `foreach ($m in Import-Csv C:/a.csv | Get-Member) { iex "\`$row.'$($m.Name)'" }`,
      'error stranger',
    ],
  ])
})

describe('what a service or a directory sets itself', () => {
  const GRAPH = '$r = Invoke-RestMethod "https://graph.microsoft.com/v1.0/users/$(Get-Random)";'
  const USER = '$u = Get-ADUser a;'
  cases([
    [`${GRAPH} Get-Recipient -Filter "Id -eq '$($r.id)'"`],
    [`$r = Invoke-MgGraphRequest -Uri /me; Get-Recipient -Filter "Id -eq '$($r.id)'"`],
    [`${GRAPH} Get-Recipient -Filter "Name -eq '$($r.displayName)'"`, 'error stranger'],
    [`$r = irm https://a.test/me; Get-Recipient -Filter "Id -eq '$($r.id)'"`, 'error stranger'],
    [`${USER} Get-ADObject -LDAPFilter "(sAMAccountName=$($u.SamAccountName))"`],
    [`${USER} Get-ADObject -LDAPFilter "(cn=$($u.Name))"`, 'error stranger'],
    [`${USER} Get-ADObject -Filter "Name -eq '$($u.SamAccountName)'"`, 'error stranger'],
    [`${USER} iex "net user $($u.SamAccountName)"`, 'error stranger'],
  ])
})

describe('a guess lowers only text of unknown origin, and only to a note', () => {
  const SETTER =
    'function Import-Names($all) { foreach ($one in $all) { Set-Variable -Scope 1 $one.Name $one.Value } };'
  cases([
    ['iex "format $((Get-Volume)[0].DriveLetter):"'],
    ['$ProcessId = Get-Thing; iex "kill $ProcessId"'],
    ['iex "ping $((Get-Thing).DNSHostName)"'],
    ['iex "echo $((Get-Thing).ItemCount)"'],
    ['iex "net user $((Get-Thing).ServiceAccount)"', 'warning unknown'],
    ['iex "boot $((Get-Thing).udid) $((Get-Thing).tenant_id)"'],
    ['iex "join $((Get-Thing).SSID)"', 'warning unknown'],
    ['iex "ping $ServerIP"'],
    ['iex "ping $Server"', 'warning unknown'],
    ['$plan = (powercfg -getactivescheme).Split()[3]; cmd /c "powercfg /s $plan"'],
    ['iex "echo $((Get-CimInstance Win32_BIOS).Manufacturer)"'],
    ['iex "echo $((Get-CimInstance Win32_Process).CommandLine)"', 'warning unknown'],
    ['$Account = Get-Thing; iex "net user $Account"', 'warning unknown'],
    ['$Id = Read-Host; iex "kill $Id"', 'error user'],
    ['iex "label $((Get-Volume)[0].FileSystemLabel)"', 'warning unknown'],
    ['iex "echo $((Import-Csv C:/a.csv)[0].Id)"', 'error stranger'],
    [`${SETTER} $code = 'Get-Date'; Import-Names (Get-Things); iex $code`],
    [
      `${SETTER} $code = 'Get-Date'; Import-Names (Import-Csv C:/a.csv); iex $code`,
      'error stranger',
    ],
    [`function Get-Code { Get-CallerPreference; 'Get-Date' }; iex (Get-Code)`],
    [`function Get-Code { Get-Things; 'Get-Date' }; iex (Get-Code)`, 'warning unknown'],
  ])

  test('what a test cannot trace is its own', () => {
    expect(lint('iex $Fixture', 'a.Tests.ps1', { pedantic: true })).toEqual(['note unsafe-iex:1'])
    expect(lint('iex (Read-Host)', 'a.Tests.ps1')).toEqual(['error unsafe-iex:1'])
  })

  test('the note is there for whoever asks', () => {
    const code = 'iex "format $((Get-Volume)[0].DriveLetter):"'
    expect(lint(code, 'a.ps1', { pedantic: true })).toEqual(['note unsafe-iex:1'])
  })
})

test('a name that is all holes picks none of the functions', () => {
  const calling = (name: string) =>
    lint(`function Serve($Line) { iex $Line }\n& "${name}" (Read-Host); Serve 'ls'`)
  expect(calling('$(Get-Random)$(Get-Random)')).toEqual([])
  expect(calling('Ser$(Get-Random)')).toContain('error unsafe-iex:2')
})

describe('what is chosen on a form', () => {
  const LIST = '$list = New-Object System.Windows.Forms.ComboBox;'
  cases([
    [`${LIST} $list.Items.AddRange(@('MB', 'GB')); iex "1$($list.SelectedItem)"`],
    [
      `${LIST} $list.Items.Add((Get-ADUser a).Name); iex "ls $($list.SelectedItem)"`,
      'error stranger',
    ],
    [`${LIST} $list.DataSource = Get-Things; iex "ls $($list.SelectedItem)"`, 'warning unknown'],
    [`${LIST} iex "ls $($list.Text)"`, 'warning unknown'],
    ['$size = New-Object Windows.Forms.NumericUpDown; iex "$($size.Value)MB"'],
  ])
})

describe("the project's own functions and methods", () => {
  const CLASS = 'param($p) class Build { [void] AddScript($script) { } };'
  cases([
    [`${CLASS} [Build]::new().AddScript($p)`],
    [`${CLASS} [powershell]::Create().AddScript($p)`, 'error user'],
    [`function Get-Code { WriteLog 'asked'; 'Get-Date' }; iex (Get-Code)`],
  ])

  test("a call means a module's function rather than another script's copy", () => {
    const wrapper = 'function Invoke-Line($Line) { iex "cmd /c $Line" }'
    const found = lintFiles({
      'build.ps1': 'Invoke-Line (Get-ADUser a).Name',
      'other.ps1': `${wrapper}\nInvoke-Line 'dir'`,
      'common/common.psm1': wrapper,
    })
    expect(found.filter(each => each.startsWith('other.ps1 error'))).toEqual([])
    expect(found.join()).toContain('error')
  })
})

describe("the system's and the project's own text", () => {
  cases([
    ['iex "ping $([Net.Dns]::GetHostName())"'],
    ["& /opt/brew 'shellenv' | iex"],
    ['oh-my-posh --init --shell pwsh | iex'],
    ['iex "ping $([Net.Dns]::GetHostEntry($ip).Aliases)"', 'warning unknown'],
    [
      'function Add-Native { Add-Type "class A { string a = `"$($script:localizedData.Failed)`"; }" }',
    ],
    [`function Get-Code { $queue.Enqueue(1); 'Get-Date' }; iex (Get-Code)`],
    [`function Get-Code { $queue.Dequeue(); 'Get-Date' }; iex (Get-Code)`, 'warning unknown'],
  ])
})

describe('a path whose ending is replaced', () => {
  const writing = (path: string) => `$path = ${path}; Add-Content $path "Got $(Read-Host)"`
  cases([
    [writing(`$PSCommandPath -replace '.ps1$', '.log'`)],
    [writing(`$PSCommandPath -replace '^.ps1', '.log'`), 'error user'],
    [writing(`"$PSScriptRoot/a.txt" -replace '.txt$', '.ps1'`), 'error user'],
  ])
})

describe('text that does not get there', () => {
  test('a reader of a listed file gives its text, and not its name', () => {
    const code = 'dir C:/a | % { iex ([IO.StreamReader]::new($_.FullName)).ReadToEnd() }'
    expect(findingsIn(code).map(({ origin }) => origin?.kind)).toEqual(['file'])
  })

  test.each([
    ['param([int]$n) iex (Get-Variable (Get-Random) -ValueOnly)', 'unknown'],
    ['iex $_', 'unknown'],
    ['process { iex $_ }', 'user'],
    ['iex "$input"', 'user'],
    ['iex "$($MyInvocation.UnboundArguments)"', 'user'],
  ])('%s', (code, who) => {
    expect(findingsIn(code).map(({ origin }) => origin?.who)).toEqual([who])
  })

  cases([
    ['$job = @{ Code = "ls" }; Start-Thing $job $PWD; iex $job.Code'],
    ['$job = @{ Code = "ls" }; Start-Thing $job (Read-Host); iex $job.Code', 'error user'],
  ])

  test('a function that is too dear to follow spoils no other finding', () => {
    const step = (n: number) =>
      `foreach ($a in $all) { foreach ($b in $a) { $t${n % 7} += "$b$t${(n + 1) % 7}" } }`
    const code = `function Get-Switch { '-Force' }
      function Get-Name { ${Array.from({ length: 200 }, (_, n) => step(n)).join('; ')}; $t0 }
      iex "ls $(Get-Name)"
      iex "ls $(Get-Switch)"
      iex (gc "$(Get-Name)/config.json" -Raw)`
    expect(findingsIn(code).map(({ line, origin }) => `${line} ${origin?.who}`)).toEqual([
      '3 unknown',
      '5 user',
    ])
  })
})

describe('what generated code and reflection give', () => {
  cases([
    [`$pair = [Tuple]::Create('ls', (Read-Host)); iex $pair.Item1`],
    [`$pair = [Tuple]::Create('ls', (Read-Host)); iex $pair.Item2`, 'error user'],
    ['param([int]$Size) $count = iex "$Size / 1GB"; iex "$($count)MB"'],
    [
      `param([scriptblock]$Block) $method = $Block.Ast.GetType().GetMethod('ToString'); [scriptblock]::Create($method.Invoke($Block.Ast, @()))`,
    ],
    [
      `param($p) $method = [string].GetMethod('Trim'); [scriptblock]::Create($method.Invoke($p, @()))`,
      'error user',
    ],
  ])
})

test('to powershell.exe, a doubled quote also ends the quoting', () => {
  const line = (program: string) => `${program} -Command """ a """" | Out-Host`
  expect(lint(line('powershell.exe'), 'a.cmd')).toEqual([])
  expect(lint(line('pwsh.exe'), 'a.cmd')).toEqual(['warning unparsed:1'])
})
