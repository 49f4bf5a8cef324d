import { readdirSync, readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { expect, test } from 'vitest'

const LAYERS = [
  'text',
  'powershell',
  'dotnet',
  'sandbox',
  'jobs',
  'scan',
  'report',
  'confine',
  'system',
  'run',
  'cli',
  'module',
]

function importsUnder(folder: string, wanted = /\.ts$/) {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map(
    file => `${folder}/${file.replaceAll('\\', '/')}`,
  )
  return files
    .filter(file => wanted.test(file))
    .flatMap(file =>
      Array.from(
        readFileSync(file, 'utf8').matchAll(/(?:from |import\()'([^']+)'/g),
        ([, path]) => ({
          file,
          target: path.startsWith('.') ? posix.join(posix.dirname(file), path) : path,
        }),
      ),
    )
}

test('every folder of src/ is a layer', () => {
  const folders = readdirSync('src', { withFileTypes: true }).filter(entry => entry.isDirectory())
  expect(folders.map(({ name }) => name).sort()).toEqual([...LAYERS].sort())
})

test.each(LAYERS)('%s imports from no layer above it', layer => {
  const imports = importsUnder(`src/${layer}`)
  const above = LAYERS.slice(LAYERS.indexOf(layer) + 1).map(higher => `src/${higher}/`)
  expect(imports).not.toEqual([])
  expect(imports.filter(({ target }) => above.some(prefix => target.startsWith(prefix)))).toEqual(
    [],
  )
})

test('only confine/ and the layers above it import from Node', () => {
  const imports = LAYERS.slice(0, LAYERS.indexOf('confine')).flatMap(layer =>
    importsUnder(`src/${layer}`),
  )
  expect(imports.filter(({ target }) => target.startsWith('node:'))).toEqual([])
})

test('rules import only the rule API', () => {
  expect(new Set(importsUnder('rules', /\/rule\.ts$/).map(({ target }) => target))).toEqual(
    new Set(['src/scan/rule.js']),
  )
})

/** What each file loads when it runs, by the paths of the sources. */
function loadedBy(file: string): string[] {
  const imports =
    /^(?:import|export) (?!type )[^'=]*?from '(\.[^']+)\.js'|import\('(\.[^']+)\.js'/gm
  return Array.from(
    readFileSync(file, 'utf8').matchAll(imports),
    ([, early, late]) => `${posix.join(posix.dirname(file), early ?? late)}.ts`,
  )
}

function reachedFrom(starts: Iterable<string>, next: (from: string) => Iterable<string>) {
  const reached = new Set(starts)
  for (const each of reached) for (const other of next(each)) reached.add(other)
  return [...reached]
}

test("the library's scan loads nothing from cli/", () => {
  const loaded = reachedFrom(['src/scan.ts', 'src/run/worker.ts'], loadedBy)
  expect(loaded).toContain('src/run/staged.ts')
  expect(loaded.filter(file => file.startsWith('src/cli/'))).toEqual([])
})

test('the folders of scan/ import each other in no circle', () => {
  // A file at the top counts as a folder of its own.
  const partOf = (file: string) => file.split('/')[2]
  const files = [...new Set(importsUnder('src/scan').map(({ file }) => file))]
  const usedBy = (part: string) =>
    files
      .filter(file => partOf(file) === part)
      .flatMap(loadedBy)
      .filter(file => file.startsWith('src/scan/') && partOf(file) !== part)
      .map(partOf)
  const graph = new Map([...new Set(files.map(partOf))].map(part => [part, usedBy(part)]))
  expect(graph.get('hosts')).toContain('engine')
  const inCircle = [...graph].filter(([part, used]) =>
    reachedFrom(used, each => graph.get(each) ?? []).includes(part),
  )
  expect(inCircle.map(([part]) => part)).toEqual([])
})
