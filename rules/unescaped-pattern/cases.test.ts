import { ruleCases } from '../../test/scan/cases.js'

ruleCases('unescaped-pattern', {
  note: [
    `'a' -match $x`,
    `'a' -replace "^$x", ''`,
    `'a' -replace 'a', $x`,
    `[regex]::Match('a', $x)`,
    'Select-String -Pattern $x -Path a.txt',
    '"$x {0}" -f 1',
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
