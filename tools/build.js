// Bundles each entry point, so that start-up reads a few files and not a few hundred.
import { chmodSync, existsSync, rmSync } from 'node:fs'
import { build } from 'esbuild'

const entries = {
  index: 'src/index.ts',
  powershell: 'src/powershell.ts',
  scan: 'src/scan.ts',
  noiex: 'src/cli/main.ts',
  'scan-worker': 'src/cli/scan/worker.ts',
  'confine-worker': 'src/confine/worker.ts',
  'confine-relay': 'src/confine/relay.ts',
  'confine-watchdog': 'src/confine/watchdog.ts',
}

// Until every job exists, a command whose job is missing fails when it runs, and the others can be used.
const pending = {
  name: 'pending',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\./ }, ({ path, importer, resolveDir }) =>
      importer.includes('/src/cli/') && !existsSync(`${resolveDir}/${path}`.replace(/\.js$/, '.ts')) ? { path, external: true } : undefined,
    ),
}

rmSync('dist', { recursive: true, force: true })
await build({
  entryPoints: Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(file))),
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
  plugins: [pending],
  logLevel: 'warning',
})
if (existsSync('dist/noiex.js')) chmodSync('dist/noiex.js', 0o755)
