// The PowerShell module that stands alone, beside the one in the npm package, which runs the same code on Node.
import { existsSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { runPowerShell } from '../tools/pwsh.js'

/** By the names in module.ps1. */
type Times = Readonly<Record<string, number>>

const inProject = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url))
const MANIFESTS = ['build/Noiex/Noiex.psd1', 'powershell/Noiex.psd1'].map(inProject)

/** Medians, each round in a new PowerShell. The two take turns. */
export function measureModule(rounds = 7): { onJint: Times; onNode: Times } {
  if (!existsSync(MANIFESTS[0])) throw new Error('run npm run build:module first')
  const runs = Array.from({ length: rounds }, () =>
    MANIFESTS.map(
      path => JSON.parse(runPowerShell(inProject('bench/module.ps1'), [path])) as Times,
    ),
  )
  const [onJint, onNode] = MANIFESTS.map((_, side) => {
    const median = (name: string) =>
      runs.map(run => run[side][name]).sort((a, b) => a - b)[rounds >> 1]
    return Object.fromEntries(Object.keys(runs[0][side]).map(name => [name, median(name)]))
  })
  return { onJint, onNode }
}
