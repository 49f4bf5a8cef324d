// What git ignores is skipped, and what is committed never is.
import { describe, expect, test } from 'vitest'
import { BAD, ENV, Folder, WITHOUT_GIT } from './folder.js'

const filesIn = ({ stdout }: { stdout: string }) =>
  JSON.parse(stdout).findings.map(({ file }) => file)
const scan = (folder: Folder, env: NodeJS.ProcessEnv, cwd = folder.root) =>
  filesIn(folder.noiex(['scan', '-f', 'json'], { env, cwd }))

describe('a committed file that .gitignore names is scanned', () => {
  const COMMITTED = ['node_modules/own/a.ps1', 'out/deep/kept.ps1', 'out/ké.ps1']

  function hiding(...initFlags: string[]) {
    const folder = new Folder(Object.fromEntries(COMMITTED.map(name => [name, BAD])))
    folder.git('init', '-q', ...initFlags)
    return folder.commit().write({ '.gitignore': 'out/\nnode_modules/\n', 'out/built.ps1': BAD })
  }

  test.each([
    ['is missing', WITHOUT_GIT],
    ['refuses the owner', { ...ENV, GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' }],
  ])('when git %s, and what needs git is exit 2', (_, env) => {
    const folder = hiding()
    expect(scan(folder, env)).toEqual(COMMITTED)
    for (const flag of ['--staged', '--since=HEAD'])
      expect(folder.noiex(['scan', flag], { env })).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/not on the PATH|dubious ownership/),
      })
  })

  test.each([
    ['update-index', '--index-version', '4'],
    ['update-index', '--split-index'],
    ['update-index', '--skip-worktree', 'out/ké.ps1'],
  ])('after git %s %s', (...args) => {
    const folder = hiding()
    folder.git(...args)
    expect(scan(folder, ENV)).toEqual(COMMITTED)
  })

  test('under SHA-256', () =>
    expect(scan(hiding('--object-format=sha256'), ENV)).toEqual(COMMITTED))

  test('when the index is damaged, and dependencies are then not called clean', () => {
    expect(hiding().write({ '.git/index': 'DIRC damaged' }).found()).toEqual([
      'node_modules/ unparsed:1',
      'out/built.ps1 unsafe-iex:2',
      'out/deep/kept.ps1 unsafe-iex:2',
      'out/ké.ps1 unsafe-iex:2',
    ])
  })

  test("in GitHub's download of a repository, which has no .git", () => {
    const folder = new Folder({ '.gitignore': 'a.ps1', 'a.ps1': BAD })
    expect([scan(folder, { ...ENV, GITHUB_ACTIONS: 'true' }), scan(folder, ENV)]).toEqual([
      ['a.ps1'],
      [],
    ])
  })
})

test('core.excludesFile is read, or else its default, and .gitignore outranks it', () => {
  const home = new Folder({ 'git/ignore': 'a.ps1', own: '*.ps1' })
  const folder = Folder.repository({ '.gitignore': '!c.ps1', 'committed.ps1': BAD })
  folder.write({ 'a.ps1': BAD, 'b.ps1': BAD, 'c.ps1': BAD })
  const env = { ...ENV, HOME: home.root, XDG_CONFIG_HOME: home.root }
  expect(scan(folder, env)).toEqual(['b.ps1', 'c.ps1', 'committed.ps1'])
  folder.git('config', 'core.excludesFile', '~/own')
  expect(scan(folder, env)).toEqual(['c.ps1', 'committed.ps1'])
})

test('info/exclude holds in a linked worktree', () => {
  const main = Folder.repository().write({ '.git/info/exclude': 'local/\n' })
  const linked = new Folder()
  main.git('worktree', 'add', '-q', '--detach', linked.root)
  linked.write({ 'local/a.ps1': BAD, 'b.ps1': BAD })
  expect(linked.skipped()).toEqual({ 'local/': 'ignored by git' })
  expect(linked.found('local')).toEqual(['local/a.ps1 unsafe-iex:2'])
})
