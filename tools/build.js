// Bundles each entry point, so that start-up reads a few files and not a few hundred.
import { createHash } from 'node:crypto'
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, relative } from 'node:path'
import { build } from 'esbuild'
import { SERVER_ENTRY_POINTS } from './entry-points.js'

const MODULES = {
  index: 'src/index.ts',
  powershell: 'src/powershell.ts',
  scan: 'src/scan.ts',
  noiex: 'src/cli/launch.ts',
  ...SERVER_ENTRY_POINTS,
}

// The bundles that src/cli/launch.ts chooses from, each with the commands' modules that it can never reach.
const COMMAND_BUNDLES = {
  calc: /^src\/cli\/(scan\/|batch\/|commands\/(?!calc))/,
  scan: /^src\/cli\/(batch|commands)\//,
  all: /^$/,
}

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'))
const common = {
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  external: Object.keys(dependencies),
  logLevel: 'warning',
}

async function buildCommand(name, unreachable) {
  const licence = readFileSync(
    join(dirname(createRequire(import.meta.url).resolve('commander')), 'LICENSE'),
    'utf8',
  )
  const { outputFiles } = await build({
    ...common,
    entryPoints: ['src/cli/main.ts'],
    write: false,
    format: 'cjs',
    minifyWhitespace: true,
    lineLimit: 200,
    define: { 'import.meta.url': 'bundleUrl' },
    // The launcher gives the bundle `require` and `bundleUrl`, and no `import()`.
    supported: { 'dynamic-import': false },
    plugins: [leaveOut(unreachable), withoutChildProcess],
  })
  const code = `'use strict';${ascii(outputFiles[0].text)}/* This file includes commander.\n\n${licence}*/\n`
  const hash = createHash('sha256').update(code).digest('hex').slice(0, 16)
  writeFileSync(`dist/noiex-${name}.cjs`, `${code}// ${hash}\n`)
}

/** esbuild escapes all but regex literals, and one such character makes Node decode the whole file the slow way. */
function ascii(code) {
  return code.replace(
    /[^\0-\x7f]/g,
    char => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

function leaveOut(unreachable) {
  const inProject = path => relative('.', path).replaceAll('\\', '/')
  const setup = ({ onResolve }) =>
    onResolve({ filter: /^\./ }, ({ path, importer, kind, resolveDir }) => {
      const loadsCommand = kind === 'dynamic-import' && inProject(importer).endsWith('/commands.ts')
      return loadsCommand && unreachable.test(inProject(join(resolveDir, path)))
        ? { path, external: true }
        : undefined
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
mkdirSync('dist')
await Promise.all([
  build({ ...common, entryPoints: MODULES, outdir: 'dist', format: 'esm', splitting: true }),
  ...Object.entries(COMMAND_BUNDLES).map(([name, unreachable]) => buildCommand(name, unreachable)),
])
chmodSync('dist/noiex.js', 0o755)
