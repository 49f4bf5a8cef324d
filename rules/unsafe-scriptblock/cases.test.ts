import { ruleCases } from '../../test/scan/cases.js'

ruleCases('unsafe-scriptblock', {
  error: [
    '[scriptblock]::Create($x)',
    `[System.Management.Automation.ScriptBlock]::Create("echo '$x'")`,
    '$ExecutionContext.InvokeCommand.NewScriptBlock($x)',
    '$ExecutionContext.InvokeCommand.InvokeScript($x)',
    '[powershell]::Create().AddScript($x).Invoke()',
    '$runspace.CreatePipeline($x)',
    '$runspace.CreateNestedPipeline($x, $false)',
    '[Management.Automation.Language.Parser]::ParseInput($x, [ref]$null, [ref]$null).GetScriptBlock()',
    'Add-Type "class A { string s = `"$x`"; }"',
    'Add-Type -Name A -MemberDefinition $x',
    'Set-Item function:greet -Value "echo $x"',
    `([type]'scriptblock')::Create($x)`,
    `$ExecutionContext.InvokeCommand.InvokeScript($x, $false, 'None', $null, $null)`,
  ],
  quiet: [
    `& ([scriptblock]::Create('param($p) echo $p')) $x`,
    '[powershell]::Create().AddScript({ param($p) echo $p }).AddArgument($x)',
    '[scriptblock]::Create({ Get-Date }.ToString())',
    '[IO.File]::Create($x)',
    'Add-Type -AssemblyName $x',
    'Add-Type -Path $x',
  ],
})
