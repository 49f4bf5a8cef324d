import { ruleCases } from '../../test/scan/cases.js'

ruleCases('unescaped-pattern', {
  note: [
    `'a' -match $x`,
    `'a' -replace "^$x", ''`,
    `'a' -replace 'a', $x`,
    `[regex]::Match('a', $x)`,
    'Select-String -Pattern $x -Path a.txt',
    '"$x {0}" -f 1',
    `'a' -split $x`,
    `[regex]::IsMatch('a', $x)`,
    '$r = [regex]::new($x)',
    '$r = [regex]$x',
    '$r = New-Object regex $x',
    `[regex]::Split('a', $x)`,
    `switch -regex ('a') { $x { 1 } }`,
    'gci | ? Name -match $x',
  ],
  quiet: [
    `'a' -match [regex]::Escape($x)`,
    `'a' -replace 'a', $x.Replace('$', '$$')`,
    `'a'.Replace('a', $x)`,
    'Select-String -SimpleMatch -Pattern $x -Path a.txt',
    `'{0}' -f $x`,
    `'a' -match $setElsewhere`,
  ],
})
