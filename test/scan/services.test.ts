// The formats that CI services read.
import { describe, expect, test } from 'vitest'
import { jobSummary } from '../../src/report/job-summary.js'
import { BAD, ENV, Folder } from './folder.js'

const WARNING = 'iex "$HOME/tool"\n'
const NOTE = 'iex "Get-Date"\n'
const STRANGER = 'iex (Get-Content C:/in/job.txt)\n'

describe('azure', () => {
  test('logs an issue for each finding, the worst first', () => {
    const folder = new Folder({ 'a.ps1': WARNING, 'b;]%0A.ps1': BAD })
    const { stdout, status } = folder.scan('--format', 'azure')
    expect([status, ...stdout.split('\n')]).toEqual([
      1,
      expect.stringMatching(
        /^##vso\[task.logissue type=error;sourcepath=b%3B%5D%AZP250A.ps1;linenumber=2;columnnumber=1;code=unsafe-iex;\]the parameter .*%0Ahelp: /,
      ),
      expect.stringMatching(/^##vso\[task.logissue type=warning;sourcepath=a.ps1;/),
      '',
    ])
  })

  test('calls a note a note, since Azure has no such kind', () => {
    expect(new Folder({ 'a.ps1': NOTE }).scan('-f', 'azure', '--pedantic').stdout).toMatch(
      /^##vso\[task.logissue type=warning;[^\]]*\]note: /,
    )
  })
})

describe('github', () => {
  const many = () =>
    new Folder({ 'a.ps1': BAD + 'iex $x\n'.repeat(11), 'z_[b](c).ps1': STRANGER, summary: 'old\n' })
  const scan = (folder: Folder, path = folder.path('summary')) =>
    folder.noiex(['scan', '-f', 'github'], { env: { ...ENV, GITHUB_STEP_SUMMARY: path } })

  test("each logged line has its place, and a stranger's finding is among the ten that are shown", () => {
    const places = scan(many()).stdout.match(/(?<=^::error .*?::)\S+/gm)
    expect(places).toEqual([
      'z_[b](c).ps1:1:1:',
      ...Array.from({ length: 12 }, (_, index) => `a.ps1:${index + 2}:1:`),
    ])
  })

  test('the whole list is added to the job summary, as plain text', () => {
    const folder = many()
    scan(folder)
    const summary = folder.read('summary')
    expect(summary).toMatch(/^old\n\n## noiex\n\n13 errors in 2 files/)
    expect(summary.match(/^\| error \|/gm)).toHaveLength(13)
    expect(summary).toContain('| stranger | unsafe-iex | z&#95;&#91;b&#93;(c).ps1:1:1 |')
  })

  test('a summary that would be too large says how many are left out', () => {
    const summary = jobSummary(many().report(), 1000)
    const shown = summary.match(/^\| error \|/gm)!.length
    expect(summary).toContain(`no room for ${13 - shown} more`)
    expect(summary.length).toBeLessThanOrEqual(1000)
  })

  test('a summary that cannot be written does not hide the result', () => {
    const folder = many()
    expect(scan(folder, folder.path('none/summary'))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('cannot write the job summary'),
    })
  })
})

describe('sarif', () => {
  const runOf = (text: string | Buffer) =>
    JSON.parse(new Folder({ 'a.ps1': text }).scan('-f', 'sarif', '--pedantic').stdout).runs[0]

  test.each([
    [BAD, ['error 8.8']],
    [WARNING, ['warning 5.5']],
    [NOTE, ['note 2.0']],
    [BAD + WARNING, ['error undefined', 'warning undefined']],
  ])("no result gets another level's score from its rule: %j", (text, scores) => {
    const { tool, results } = runOf(text)
    const scoreOf = ({ level, ruleIndex }) =>
      `${level} ${tool.driver.rules[ruleIndex].properties['security-severity']}`
    expect(results.map(scoreOf)).toEqual(scores)
  })

  // The values are those that upload-sarif 4.36 works out for these files.
  test.each([
    ['plain text', BAD, ['c875d4fedf2d73d6:1']],
    ['a mark, CRLF and tabs', '\ufeffparam($x)\r\n\tiex  $x # é😀\r\n', ['62053df1f0c34fb0:1']],
    ['UTF-16', Buffer.from('\ufeffparam($x); iex $x', 'utf16le'), ['b2cd983e750e2b68:1']],
    [
      'equal lines',
      `param($x)\n${`iex $x #${'-'.repeat(100)}\n`.repeat(2)}`,
      ['99ffac74b5cbc073:1', '99ffac74b5cbc073:2'],
    ],
  ])("the line hash is GitHub's own, for %s", (_, text, hashes) => {
    expect(
      runOf(text).results.map(result => result.partialFingerprints.primaryLocationLineHash),
    ).toEqual(hashes)
  })
})
