// Builds the package, when it is packed or installed from git.
import { execSync } from 'node:child_process'
import { existsSync, rmSync, writeFileSync } from 'node:fs'
import process from 'node:process'

const JUST_BUILT = 'node_modules/.noiex-just-built'

// Standard output stays empty: whoever calls `npm pack` reads the archive's name there.
const run = command => execSync(command, { stdio: ['ignore', 2, 2] })

// A fresh clone has no tools yet. Nor has the clone of `npm install --global git+URL`, where npm passes --global on to its own install.
if (!existsSync('node_modules/esbuild'))
  run(
    'npm install --global=false --location=project --prefix=. --include=dev --include=optional --dry-run=false --ignore-scripts --no-save --no-audit --no-fund',
  )

if (existsSync(JUST_BUILT)) rmSync(JUST_BUILT)
else {
  run('node tools/build.js')
  run('node node_modules/typescript/bin/tsc -p tsconfig.build.json')
  // npm prepares its clone twice: within its own install, which this variable marks, and again as it packs.
  if (process.env._PACOTE_NO_PREPARE_) writeFileSync(JUST_BUILT, '')
}
