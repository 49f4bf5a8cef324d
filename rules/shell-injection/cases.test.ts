import { ruleCases } from '../../test/scan/cases.js'

ruleCases('shell-injection', {
  error: [
    `powershell -Command "Get-Item '$x'"`,
    'pwsh -NoProfile -c Get-Item $x',
    String.raw`& "$env:SystemRoot\System32\cmd.exe" /c "dir $x"`,
    '& $env:ComSpec /c dir $x',
    '& $pwshPath -Command "Get-Item $x"',
    'sh -c "ls $x"',
    `sudo bash -c "ls '$x'"`,
    `Start-Process powershell.exe -ArgumentList '-NoProfile', '-Command', "Get-Item '$x'"`,
    'Start-Process -FilePath cmd -Args "/c dir $x"',
    `[Diagnostics.Process]::Start('cmd.exe', "/c dir $x")`,
    `$i = [Diagnostics.ProcessStartInfo]::new(); $i.FileName = 'pwsh'; $i.Arguments = "-c echo $x"`,
    'pwsh -EncodedCommand ([Convert]::ToBase64String([Text.Encoding]::Unicode.GetBytes("echo $x")))',
    '"echo $x" | pwsh -Command -',
    'Start-Process (Get-Process -Id $PID).Path "-Command $x"',
    `$p = New-Object Diagnostics.ProcessStartInfo -Property @{ FileName = 'cmd'; Arguments = "/c $x" }`,
  ],
  quiet: [
    'pwsh -File build.ps1 $x',
    'pwsh -Command { param($p) echo $p } -Args $x',
    'Start-Process notepad -ArgumentList $x',
    'Start-Process pwsh -ArgumentList "-File `"$PSCommandPath`""',
    'cmd /c "ping -n $([int]$x) localhost"',
    'git commit -m $x',
  ],
})
