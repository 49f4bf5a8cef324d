#!/usr/bin/env node
// Starts main.ts from one CommonJS file, which Node loads much faster than a graph of ES modules, and keeps V8's bytecode
// beside it for the next run. Node 22 can do the latter itself, but in a shared folder, and we support Node 20.
const fs = process.getBuiltinModule('node:fs')
const { createRequire } = process.getBuiltinModule('node:module')
const { fileURLToPath } = process.getBuiltinModule('node:url')
const { Script } = process.getBuiltinModule('node:vm')

// The two commands that hooks and scripts run most have bundles without the others' code. tools/build.js makes them.
const [command, ...args] = process.argv.slice(2)
const bundleUrl = new URL(
  `./noiex-${command === 'calc' || command === 'scan' ? command : 'all'}.cjs`,
  import.meta.url,
)
const bundle = fileURLToPath(bundleUrl)
const source = fs.readFileSync(bundle, 'utf8')

// V8 checks only the length of the source, so the name holds the hash that the build wrote at the bundle's end.
const cache = `${bundle}.${source.slice(-17, -1)}-${process.version}-${process.arch}.cache`
const useCache = !process.env.NODE_DISABLE_COMPILE_CACHE
const cachedData = useCache ? attempt(readCache) : undefined

const script = new Script(`(function (require, bundleUrl) {${source}\n})`, {
  filename: bundle,
  cachedData,
})
const cached = cachedData !== undefined && !script.cachedDataRejected
if (useCache && !cached && command && !args.includes('--help')) {
  // A large scan changes V8's settings. The next start would refuse bytecode that was saved under them.
  const { cachedDataVersionTag } = process.getBuiltinModule('node:v8')
  const settings = cachedDataVersionTag()
  process.once('exit', exitCode => cachedDataVersionTag() === settings && saveCache(exitCode))
}
script.runInThisContext()(createRequire(bundleUrl), bundleUrl.href)

/** V8 runs damaged bytecode unchecked. The file holds it twice, since comparing is much faster than loading a checksum's code. */
function readCache(): Buffer | undefined {
  const bytes = fs.readFileSync(cache)
  const half = bytes.subarray(0, bytes.length >>> 1)
  return half.length > 0 && half.equals(bytes.subarray(half.length)) ? half : undefined
}

/** At exit, the bytecode includes every function that ran. A run that failed early would leave too little. */
function saveCache(exitCode: number): void {
  if (exitCode > 1) return
  const draft = `${bundle}.${process.pid}.cache`
  attempt(() => {
    fs.accessSync(new URL('.', bundleUrl), fs.constants.W_OK)
    const bytecode = script.createCachedData()
    fs.writeFileSync(draft, Buffer.concat([bytecode, bytecode]), { flush: true })
    fs.renameSync(draft, cache)
  })
  attempt(() => fs.rmSync(draft, { force: true }))
}

/** The cache is optional: an installation may be read-only, or its disk full. */
function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action()
  } catch {
    return undefined
  }
}
