// The module's JavaScript. Each function gives the source files that went into it.
import { writeFileSync } from 'node:fs'
import { join, relative, resolve } from 'node:path'
import { build } from 'esbuild'
import { SERVER_ENTRY_POINTS } from '../entry-points.js'

const COMMON = {
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  legalComments: 'none',
  metafile: true,
  logLevel: 'warning',
}

/** What a scan loads with `require`, and only if it needs it. */
const REQUIRED = ['@typescript-eslint/typescript-estree', 'ignore', 'ses', 'yaml']

const REPLACED_ON_JINT = {
  'src/dotnet/strings/collator.js': 'src/module/jint/collator.ts',
  'src/run/custom-rules.js': 'src/module/jint/custom-rules.ts',
}

/** No parameter of the module's leads to the JavaScript sandbox, or to a scan of what git holds. */
const UNREACHABLE = /^src\/(?:sandbox\/javascript\/|run\/(?:since|staged)\.js)/

const forJint = {
  name: 'for-jint',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      const file = relative('.', join(resolveDir, path)).replaceAll('\\', '/')
      if (UNREACHABLE.test(file)) return { path: file, namespace: 'unreachable' }
      return REPLACED_ON_JINT[file] && { path: resolve(REPLACED_ON_JINT[file]) }
    })
    onResolve({ filter: /^node:/ }, ({ path }) => ({
      path: resolve(`src/module/jint/node/${path.slice('node:'.length)}.ts`),
    }))
    onLoad({ filter: /./, namespace: 'unreachable' }, () => ({ contents: 'module.exports = {}' }))
  },
}

export function bundleForJint(folder) {
  const server = (name, inject) => ({
    entryPoints: [`src/module/jint/${name}-server.ts`],
    outfile: `${folder}/${name}.js`,
    platform: 'neutral',
    mainFields: ['module', 'main'],
    format: 'iife',
    minifyIdentifiers: true,
    // As conditionals, which tools/check-module has shown to give Node's results.
    supported: { 'nullish-coalescing': false },
    define: { 'import.meta.url': '""' },
    inject: ['src/module/jint/web.ts', ...inject],
    plugins: [forJint],
  })
  return sourcesOf([server('sandbox', []), server('scan', ['src/module/jint/node/globals.ts'])])
}

export async function bundleForNode(folder) {
  const sources = await sourcesOf([
    { entryPoints: SERVER_ENTRY_POINTS, outdir: folder, format: 'esm', splitting: true },
    ...REQUIRED.map(name => ({
      stdin: { contents: `module.exports = require('${name}')`, resolveDir: '.' },
      outfile: `${folder}/node_modules/${name}/index.js`,
      format: 'cjs',
      // SES reads the source of its own functions.
      minifyIdentifiers: name !== 'ses',
    })),
  ])
  writeFileSync(`${folder}/package.json`, '{ "type": "module" }\n')
  return sources
}

async function sourcesOf(bundles) {
  const results = await Promise.all(bundles.map(options => build({ ...COMMON, ...options })))
  return results.flatMap(({ metafile }) => Object.keys(metafile.inputs))
}
