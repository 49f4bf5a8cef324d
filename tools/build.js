// Bundles each entry point, so that start-up reads a few files and not a few hundred.
import { chmodSync, readFileSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, relative } from 'node:path'
import { build } from 'esbuild'

const MODULES = {
  index: 'src/index.ts',
  powershell: 'src/powershell.ts',
  scan: 'src/scan.ts',
  noiex: 'src/cli/launch.ts',
  'scan-worker': 'src/cli/scan/worker.ts',
  'confine-worker': 'src/confine/worker.ts',
  'confine-relay': 'src/confine/relay.ts',
  'confine-watchdog': 'src/confine/watchdog.ts',
}

// The bundles that src/cli/launch.ts chooses from, each with the commands' modules that it can never reach.
const COMMAND_BUNDLES = {
  calc: /^src\/cli\/(scan\/|batch\/|commands\/(?!calc))/,
  scan: /^src\/cli\/(batch|commands)\//,
  all: /^$/,
}

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'))
const common = { bundle: true, platform: 'node', target: 'node20.19', external: Object.keys(dependencies), logLevel: 'warning' }

function buildCommand(name, unreachable) {
  const licence = readFileSync(join(dirname(createRequire(import.meta.url).resolve('commander')), 'LICENSE'), 'utf8')
  return build({
    ...common,
    entryPoints: ['src/cli/main.ts'],
    outfile: `dist/noiex-${name}.cjs`,
    format: 'cjs',
    minifyWhitespace: true,
    lineLimit: 200,
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: `'use strict'\nconst bundleUrl = require('node:url').pathToFileURL(__filename).href` },
    footer: { js: `/* This file includes commander.\n\n${licence}*/` },
    plugins: [leaveOut(unreachable), withoutChildProcess],
  })
}

function leaveOut(unreachable) {
  const inProject = path => relative('.', path).replaceAll('\\', '/')
  const setup = ({ onResolve }) =>
    onResolve({ filter: /^\./ }, ({ path, importer, kind, resolveDir }) => {
      const loadsCommand = kind === 'dynamic-import' && inProject(importer).endsWith('/commands.ts')
      return loadsCommand && unreachable.test(inProject(join(resolveDir, path))) ? { path, external: true } : undefined
    })
  return { name: 'leave-out', setup }
}

// commander loads it, and with it Node's streams and sockets, for commands that are separate programs. We have none.
const withoutChildProcess = {
  name: 'without-child-process',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      /node_modules.commander/.test(importer) ? { path, namespace: 'unused' } : undefined,
    )
    onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }))
  },
}

rmSync('dist', { recursive: true, force: true })
await Promise.all([
  build({ ...common, entryPoints: MODULES, outdir: 'dist', format: 'esm', splitting: true }),
  ...Object.entries(COMMAND_BUNDLES).map(([name, unreachable]) => buildCommand(name, unreachable)),
])
chmodSync('dist/noiex.js', 0o755)
