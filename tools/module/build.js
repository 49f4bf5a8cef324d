// Writes build/Noiex: the PowerShell module, with all that it needs. It takes Jint from NuGet, and so needs the .NET 10 SDK.
import console from 'node:console'
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { bundleForJint, bundleForNode } from './bundles.js'
import { buildEngines } from './engines.js'
import { noticesFor } from './notices.js'
import { weightsTable } from './weights.js'

const MODULE = 'build/Noiex'
const { version } = JSON.parse(readFileSync('package.json', 'utf8'))

rmSync(MODULE, { recursive: true, force: true })
cpSync('powershell', MODULE, { recursive: true })
cpSync('LICENSE', `${MODULE}/LICENSE.txt`)
cpSync('docs/powershell-module.md', `${MODULE}/README.md`)
const manifest = readFileSync('powershell/Noiex.psd1', 'utf8')
writeFileSync(`${MODULE}/Noiex.psd1`, manifest.replace(/(?<=ModuleVersion += ')[^']+/, version))

const [assemblies, ...sources] = await Promise.all([
  buildEngines(`${MODULE}/engine`, version),
  bundleForJint(`${MODULE}/engine`),
  bundleForNode(`${MODULE}/dist`),
])
writeFileSync(`${MODULE}/engine/weights.txt`, weightsTable())
writeFileSync(`${MODULE}/THIRD-PARTY-NOTICES.txt`, noticesFor(assemblies, sources.flat()))
console.log(`wrote ${MODULE}`)
