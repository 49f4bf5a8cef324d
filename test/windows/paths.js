import assert from 'node:assert/strict'
import process from 'node:process'
import { test } from 'node:test'
import { pathToFileURL } from 'node:url'
import { BAD, folder } from './installed.js'

const FILES = { 'a.ps1': BAD, 'B.PS1': BAD, 'c.psm1': BAD, 'old/d.ps1': BAD, 'old/deep/e.ps1': BAD }

test('wildcards are expanded, in any letter case', context => {
  const { found, noiex } = folder(context, FILES)
  assert.deepEqual(found('*.ps1'), ['B.PS1', 'a.ps1'])
  assert.deepEqual(found('.\\OLD\\**\\?.ps1'), ['old/d.ps1', 'old/deep/e.ps1'])
  assert.equal(found('*.*').length, 5)
  assert.match(noiex(['scan', '*.cmd']).stderr, /no file or folder matches it/)
})

test('a file has one name, however it is typed', context => {
  const { found, root } = folder(context, FILES)
  assert.deepEqual(found('A.PS1', 'a.ps1', `${root.toLowerCase()}\\a.PS1`), ['a.ps1'])
  assert.deepEqual(found('.\\OLD\\Deep'), ['old/deep/e.ps1'])
})

test('a baseline holds however its files and the working folder are typed', context => {
  const { found, noiex, report, read, path } = folder(context, FILES)
  const cwd = path('old').toUpperCase()
  noiex(['scan', '--baseline', '..\\known.json', '--update-baseline'], { cwd })
  assert.match(read('known.json'), /"file":"old\/d.ps1"/)
  assert.deepEqual(found('.\\OLD', '--baseline', 'KNOWN.json'), [])
  const piped = report(['--stdin-filename', 'OLD\\D.ps1', '--baseline', 'known.json'], {
    input: BAD,
  })
  assert.equal(piped.summary.baselined, 1)
})

test('a file that a script loads under another spelling has one name too', context => {
  const { found } = folder(context, {
    'a.ps1': '. "$PSScriptRoot\\LIB\\RUN.PS1"\nInvoke-It (Read-Host)\n',
    'lib/run.ps1': 'function Invoke-It($name) { iex "Get-Item $name" }\n',
  })
  assert.deepEqual([found(), found('a.ps1')], [['lib/run.ps1'], ['lib/run.ps1']])
})

test('exclusions take backslashes, drives and any letter case', context => {
  const { found, root } = folder(context, FILES)
  for (const pattern of ['.\\OLD\\', `${root.toLowerCase()}\\old`, `${root.toUpperCase()}\\OLD\\*`])
    assert.deepEqual(found('--exclude', pattern), ['B.PS1', 'a.ps1', 'c.psm1'], pattern)
  const config = JSON.stringify({ exclude: ['Old\\deep\\', '.\\*.ps1'] })
  assert.deepEqual(folder(context, { ...FILES, 'noiex.json': config }).found(), [
    'c.psm1',
    'old/d.ps1',
  ])
})

for (const variable of ['NOIEX_DRIVE', 'NOIEX_SHARE'])
  test(`files at %${variable}%`, { skip: !process.env[variable] && 'it is not set' }, context => {
    const files = {
      'a b.ps1': '. "$PSScriptRoot\\lib.ps1"\nInvoke-Expression (Get-Line)\n',
      'lib.ps1': 'function Get-Line { Read-Host }\n',
      'old/c.ps1': BAD,
    }
    const there = folder(context, files, process.env[variable])
    const { noiex, report } = folder(context)
    const args = [there.root, '--exclude', there.path('old')]
    const origins = report(args).findings.map(({ origin }) => origin.kind)
    assert.deepEqual(origins, ['prompt'])
    assert.match(noiex(['scan', there.path('a*.ps1')]).stdout, /2 \| Invoke-Expression/)
    const [result] = JSON.parse(noiex(['scan', '-f', 'sarif', ...args]).stdout).runs[0].results
    assert.equal(
      result.locations[0].physicalLocation.artifactLocation.uri,
      pathToFileURL(there.path('a b.ps1')).href,
    )
  })
