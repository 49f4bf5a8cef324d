import { existsSync, rmSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { BAD, Folder, GOOD } from './folder.js'

const CALLER = '. "$PSScriptRoot/lib.ps1"\nInvoke-Expression (Get-Line)\n'
const CONSTANT = 'function Get-Line { "Get-Date" }\n'
const PROMPT = 'function Get-Line { Read-Host }\n'

describe('--staged', () => {
  test('reads the index, not the work tree', () => {
    const folder = Folder.repository({ 'old.ps1': BAD, 'removed.ps1': BAD })
    folder
      .write({
        'a b.ps1': BAD,
        'mended.ps1': GOOD,
        'gone.ps1': BAD,
        'bin/tool': `#!/usr/bin/pwsh\n${BAD}`,
      })
      .git('add', '-A')
    folder.git('rm', '-q', 'removed.ps1')
    folder.write({ 'a b.ps1': GOOD, 'mended.ps1': BAD, 'untracked.ps1': BAD })
    rmSync(folder.path('gone.ps1'))
    expect(folder.found('--staged')).toEqual([
      'a b.ps1 unsafe-iex:2',
      'bin/tool unsafe-iex:3',
      'gone.ps1 unsafe-iex:2',
    ])
    expect(folder.scan('--staged', 'a b.ps1').stdout).toContain('2 | Invoke-Expression $x')
    expect(folder.noiex(['scan', '--staged'], { cwd: folder.path('bin') }).stdout).toContain(
      '--> tool:3:1',
    )
  })

  test('reads neighbours from the index too', () => {
    const folder = Folder.repository({ 'lib.ps1': PROMPT }).write({
      'a.ps1': CALLER,
      'lib.ps1': CONSTANT,
    })
    folder.git('add', 'a.ps1')
    expect([folder.found('--staged'), folder.found()]).toEqual([['a.ps1 unsafe-iex:2'], []])
  })

  test('with --since HEAD, all is new before the first commit', () => {
    const folder = new Folder({ 'a.ps1': BAD })
    folder.git('init', '-q')
    folder.git('add', '-A')
    expect(folder.found('--staged', '--since', 'HEAD')).toEqual(['a.ps1 unsafe-iex:2'])
  })

  test('works before the first commit, and in a hook under commit -a', () => {
    const folder = new Folder({ 'a.ps1': GOOD })
    folder.git('init', '-q')
    folder.installHook('--staged').commit().write({ 'a.ps1': BAD })
    expect(() => folder.git('commit', '-am', 'bad')).toThrow('unsafe-iex')
  })

  test('needs a repository', () => {
    expect(new Folder().scan('--staged')).toMatchObject({
      status: 2,
      stderr: 'noiex: --staged works only in a git repository\n',
    })
  })
})

describe('--since', () => {
  test('reports what the branch brings, and nothing that was there', () => {
    const guarded = 'param($x)\nif ($x -notmatch \'^\\d+$\') { exit }\niex "sleep $x"\n'
    const moved = `${BAD}# enough text\n# for git to see\n# that it is the same file\n`
    const folder = Folder.repository({
      'same.ps1': BAD,
      'grown.ps1': BAD,
      'old.ps1': moved,
      'guard.ps1': guarded,
      'a.ps1': CALLER,
      'lib.ps1': CONSTANT,
    })
    folder.git('checkout', '-q', '-b', 'topic')
    folder.git('mv', 'old.ps1', 'renamed.ps1')
    folder
      .write({
        'grown.ps1': `${BAD}iex $x\n`,
        'guard.ps1': guarded.replace(/if.*/, ''),
        'lib.ps1': PROMPT,
      })
      .commit()
    folder.git('checkout', '-q', 'main')
    folder.write({ 'same.ps1': GOOD }).commit().git('checkout', '-q', 'topic')
    folder.write({ 'new.ps1': BAD })
    expect(folder.found('--since', 'main')).toEqual([
      'a.ps1 unsafe-iex:2',
      'grown.ps1 unsafe-iex:3',
      'guard.ps1 unsafe-iex:3',
      'new.ps1 unsafe-iex:2',
    ])
  })

  test('reports a changed file that still cannot be analysed', () => {
    const folder = Folder.repository({ 'a.ps1': 'if (', 'b.ps1': 'if (' }).write({
      'b.ps1': '# more\nif (',
    })
    expect(folder.found('--since', 'HEAD')).toEqual(['b.ps1 unparsed:2'])
  })

  describe('with a submodule', () => {
    function withSubmodule() {
      const folder = Folder.repository()
      const source = Folder.repository({ 'old.ps1': BAD }).root
      folder.git('-c', 'protocol.file.allow=always', 'submodule', '-q', 'add', source, 'sub')
      folder.commit().git('tag', 'base')
      return folder
    }

    test('reports only what is new in it', () => {
      const folder = withSubmodule()
      expect(folder.found('--since', 'base')).toEqual([])
      folder.write({ 'sub/new.ps1': BAD }).git('-C', 'sub', 'add', '.')
      folder.git('-C', 'sub', 'mv', 'old.ps1', 'moved.ps1')
      folder.git('-C', 'sub', 'commit', '-qm', 'change')
      folder.commit()
      for (const path of ['.', 'sub'])
        expect(folder.found('--since', 'base', path)).toEqual(['sub/new.ps1 unsafe-iex:2'])
    })

    test('says so if its old commit was not fetched', () => {
      const folder = withSubmodule()
      folder.git('update-index', '--cacheinfo', `160000,${'1'.repeat(40)},sub`)
      folder.git('commit', '-qm', 'change')
      expect(folder.scan('--since', 'HEAD')).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('needs the commit 111111111111 of the submodule sub'),
      })
      expect(folder.found('--since', 'HEAD', '--exclude', 'sub')).toEqual([])
    })
  })

  test('never takes a ref for an option', () => {
    const folder = Folder.repository({ 'a.ps1': BAD })
    expect(folder.scan('--since=--output=written').status).toBe(2)
    expect(existsSync(folder.path('written'))).toBe(false)
    expect(folder.scan('--since', 'nowhere')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('fetch-depth: 0'),
    })
  })
})

test("nothing that a repository's own settings name is run", () => {
  const folder = Folder.repository({
    'a.ps1': BAD,
    'b.ps1': GOOD,
    '.gitattributes': '* diff=own filter=own',
    '.gitignore': 'a.ps1',
  })
  folder.write({ 'a.ps1': `${BAD}\n`, 'b.ps1': BAD }).git('add', 'b.ps1')
  folder.write({ 'b.ps1': BAD.toLowerCase() })
  for (const key of [
    'core.fsmonitor',
    'diff.external',
    'diff.own.textconv',
    'filter.own.clean',
    'core.pager',
  ]) {
    folder.git('config', key, `touch '${folder.path('ran')}' #`)
  }
  expect(
    [folder.scan(), folder.scan('--staged'), folder.scan('--since', 'HEAD')].map(
      ({ status }) => status,
    ),
  ).toEqual([1, 1, 1])
  expect(existsSync(folder.path('ran'))).toBe(false)
})
