// Jint and our host for it, once for each kind of PowerShell. powershell/Engine.ps1 chooses among the folders.
import { spawn } from 'node:child_process'
import console from 'node:console'
import { once } from 'node:events'
import { cpSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import process from 'node:process'

const PROJECT = 'src/module/engine/Noiex.Engine.csproj'
const WORK = resolve('build/dotnet')

/** Most of the time to the first answer is the compiling of Jint, so for the commonest systems that is done here. */
const ENGINES = [
  { framework: 'net462' },
  { framework: 'net8.0' },
  { framework: 'net10.0', system: 'win-x64' },
  { framework: 'net10.0', system: 'linux-x64' },
]

/** Gives the folders of the NuGet packages that are shipped. */
export async function buildEngines(folder, version) {
  const packages = await Promise.all(
    ENGINES.map(async ({ framework, system }) => {
      const name = system ? `${framework}-${system}` : framework
      const work = join(WORK, name)
      await dotnet(
        ['publish', PROJECT, '--artifacts-path', work, '--output', join(work, 'out')],
        [`-p:Framework=${framework}`, `-p:Version=${version}`],
        system ? ['--runtime', system, '--no-self-contained', '-p:PublishReadyToRun=true'] : [],
      )
      cpSync(join(work, 'out'), join(folder, name), { recursive: true })
      return shippedPackages(join(work, 'obj/Noiex.Engine/project.assets.json'))
    }),
  )
  return [...new Set(packages.flat())]
}

async function dotnet(...args) {
  const quiet = ['--nologo', '--verbosity', 'quiet', '--disable-build-servers']
  const child = spawn('dotnet', [...args.flat(), ...quiet], {
    stdio: 'inherit',
    env: { ...process.env, DOTNET_CLI_TELEMETRY_OPTOUT: '1' },
  })
  const [status] = await once(child, 'exit').catch(() => stop('dotnet is not on the PATH'))
  if (status !== 0) stop('dotnet failed')
}

function stop(reason) {
  console.error(`cannot build the module: ${reason}. It needs the .NET 10 SDK, and NuGet.`)
  process.exit(1)
}

function shippedPackages(assetsFile) {
  const { targets, libraries, project } = JSON.parse(readFileSync(assetsFile, 'utf8'))
  return Object.values(targets)
    .flatMap(Object.entries)
    .filter(([, { runtime = {} }]) => Object.keys(runtime).some(file => file.endsWith('.dll')))
    .map(([id]) => join(project.restore.packagesPath, libraries[id].path))
}
