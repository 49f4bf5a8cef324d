import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { BAD, BIN, ENV, Folder } from './scan/folder.js'
import { HAS } from './system.js'

const readme = readFileSync('README.md', 'utf8')
const blocks = Array.from(
  readme.matchAll(/^```(\w+)(?: file=(\S+))?\n([^]*?)^```/gm),
  ([, language, file, text]) => ({ language, file, text }),
)

const PAGES = ['README.md', 'SECURITY.md', ...readdirSync('docs').map(name => `docs/${name}`)]

function run(command: string, cwd: string, variables = {}) {
  const bin = new Folder()
  symlinkSync(BIN, bin.path('noiex'))
  const env = { ...ENV, PATH: bin.root + delimiter + ENV.PATH, ...variables }
  return spawnSync('sh', ['-c', `exec 2>&1; ${command}`], { cwd, env, encoding: 'utf8' })
}

test.runIf(HAS.bash)('the first command works out formulas and finds a flaw', () => {
  const [{ text }] = blocks.filter(({ language }) => language === 'sh')
  const { status, stdout } = run(text.replace('npm ci && ', ''), '.')
  expect(status).toBe(0)
  expect(stdout).toContain(readFileSync('corpus/formulas/basic.expected.txt', 'utf8'))
  expect(stdout).toContain('error[weak-allowlist]')
})

test('the JavaScript example gives what its comments say', () => {
  const [{ text }] = blocks.filter(({ language }) => language === 'js')
  const checked = text.replace(/^(.*) \/\/ (.*)$/gm, "assert.equal($1, $2); console.log('checked')")
  const source = `import assert from 'node:assert/strict'\n${checked}`
  expect(
    execFileSync(process.execPath, ['--input-type=module', '-e', source], { encoding: 'utf8' }),
  ).toBe('checked\n'.repeat(3))
})

// tools/check-package runs the three commands that stop a commit.
test.runIf(HAS.bash)('each session prints what the README shows', () => {
  const folder = new Folder()
  expect.hasAssertions()
  for (const { language, file, text } of blocks) {
    if (file) folder.write({ [file]: text })
    if (language !== 'console') continue
    for (const [, command, shown] of text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm))
      expect(run(command, folder.root).stdout, command).toBe(shown)
  }
})

test.runIf(HAS.bash)(
  "the GitLab recipe works in a merge request's pipeline and in any other",
  () => {
    const [, recipe] = /## GitLab\n+```yaml\n([^]*?)```/.exec(readFileSync('docs/ci.md', 'utf8'))!
    const command = parse(recipe).noiex.script.at(-1).replace('npx --no ', '')
    const folder = Folder.repository({ 'old.ps1': BAD })
    const base = folder.git('rev-parse', 'HEAD').trim()
    folder.write({ 'new.ps1': BAD }).commit()
    const reported = (variables: object) => {
      expect(run(command, folder.root, variables).status).toBe(1)
      return JSON.parse(folder.read('noiex-quality.json')).map(({ location }) => location.path)
    }
    expect(reported({ CI_MERGE_REQUEST_DIFF_BASE_SHA: base })).toEqual(['new.ps1'])
    expect(reported({ CI_MERGE_REQUEST_DIFF_BASE_SHA: undefined })).toEqual(['new.ps1', 'old.ps1'])
  },
)

test('no page lets npx fetch a package called noiex', () => {
  expect(PAGES.filter(page => /npx (?:-y |--yes )?noiex/.test(readFileSync(page, 'utf8')))).toEqual(
    [],
  )
})

test('links lead to a file, and to a heading in it', () => {
  const prose = (page: string) => readFileSync(page, 'utf8').replace(/^```[^]*?^```/gm, '')
  const anchorsOf = (page: string) =>
    Array.from(prose(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    )
  const broken = PAGES.flatMap(page =>
    Array.from(
      prose(page)
        .replace(/`.*?`/g, '')
        .matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g),
    )
      .filter(([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page
        return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor))
      })
      .map(([link]) => `${page}: ${link}`),
  )
  expect(broken).toEqual([])
})
