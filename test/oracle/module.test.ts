import { expect, test } from 'vitest'
import { runPowerShell } from '../../tools/pwsh.js'
import { noiex } from '../cli/noiex.js'

test('the PowerShell module passes its tests in real PowerShell', () => {
  const output = runPowerShell('test/oracle/module.ps1', [noiex(['module-path']).stdout.trim()])
  const results = output
    .trim()
    .split('\n')
    .map(line => JSON.parse(line))
  expect(results.filter(result => result.problem)).toEqual([])
  expect(results.length).toBeGreaterThan(200)
})
