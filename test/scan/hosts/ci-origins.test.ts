import { describe, expect, test } from 'vitest'
import { analyzeFile } from '../../../src/scan/analysis.js'
import { whoOf } from '../../../src/scan/flow/origin.js'
import { analyze } from '../../../src/scan/hosts/ci/index.js'
import { projectOf } from '../lint.js'

/** Who chooses the text of the file's last flow, and its kind. */
function originIn(path: string, text: string): string {
  const project = projectOf({ [path]: text })
  const { detections } = analyzeFile(project.read(path)!, project, analyze, { pedantic: true })
  const origin = detections.findLast(({ flow }) => flow)?.flow?.hole.origin
  return origin ? `${whoOf(origin)} ${origin.kind}` : 'nobody'
}

function workflow(steps: object[], on = '[push, pull_request]'): string {
  const text = `on: ${on}\njobs: { a: { runs-on: windows-latest, steps: ${JSON.stringify(steps)} } }`
  return originIn('.github/workflows/a.yml', text)
}

const pasting = (source: string) => ({ run: `echo \${{ ${source} }}` })

const SERVICES: Record<string, [(name: string) => string, Record<string, string>]> = {
  GitHub: [
    name => workflow([pasting(name)]),
    {
      'github.event.discussion.title': 'stranger ticket',
      'github.event.review.body': 'stranger ticket',
      'github.event.changes.title.from': 'stranger ticket',
      'github.event.commits[0].message': 'stranger commit',
      'github.event.head_commit.author.name': 'stranger commit',
      'github.event.commits[0].added[0]': 'stranger file-name',
      'github.head_ref': 'stranger branch',
      'github.event.workflow_run.head_branch': 'stranger branch',
      'github.event.client_payload.id': 'stranger request',
      'github.event.release.tag_name': 'user tag',
      'github.ref_name': 'user tag',
      'github.event.pull_request.base.ref': 'maintainer setting',
      'github.event.label.name': 'maintainer setting',
      'vars.VAULT': 'maintainer setting',
      'env.UNSET': 'unknown environment',
      'github.event.pull_request.head.sha': 'nobody',
    },
  ],
  Azure: [
    name =>
      originIn('azure-pipelines.yml', `parameters: [{ name: p }]\nsteps:\n- pwsh: echo ${name}`),
    {
      '$(Build.SourceVersionMessage)': 'stranger commit',
      '$(Build.RequestedFor)': 'stranger commit',
      '$(System.PullRequest.SourceBranch)': 'stranger branch',
      '$(Build.SourceBranch)': 'user tag',
      '${{ parameters.p }}': 'user input',
      '$(System.PullRequest.TargetBranch)': 'maintainer setting',
      '$(FeedToken)': 'maintainer setting',
      '$(AZURE_TENANT_ID)': 'maintainer setting',
      '$(other)': 'unknown environment',
      '$(Agent.TempDirectory)': 'nobody',
    },
  ],
  GitLab: [
    name =>
      originIn(
        '.gitlab-ci.yml',
        `variables: { FORM: { description: a } }\na: { tags: [windows], script: [iex $env:${name}] }`,
      ),
    {
      CI_MERGE_REQUEST_TITLE: 'stranger ticket',
      CI_COMMIT_AUTHOR: 'stranger commit',
      CI_MERGE_REQUEST_SOURCE_BRANCH_NAME: 'stranger branch',
      CHAT_INPUT: 'stranger message',
      CI_COMMIT_TAG: 'user tag',
      FORM: 'user input',
      CI_MERGE_REQUEST_TARGET_BRANCH_NAME: 'maintainer setting',
      CI_COMMIT_REF_SLUG: 'nobody',
    },
  ],
  AppVeyor: [
    name => originIn('appveyor.yml', `install: [{ ps: iex $env:${name} }]`),
    {
      APPVEYOR_PULL_REQUEST_TITLE: 'stranger ticket',
      APPVEYOR_REPO_COMMIT_MESSAGE: 'stranger commit',
      APPVEYOR_PULL_REQUEST_HEAD_REPO_BRANCH: 'stranger branch',
      APPVEYOR_REPO_TAG_NAME: 'user tag',
      APPVEYOR_BUILD_NUMBER: 'nobody',
    },
  ],
}

describe.each(Object.entries(SERVICES))('%s', (_, [originOf, names]) => {
  test.each(Object.entries(names))('%s: %s', (name, origin) => expect(originOf(name)).toBe(origin))
})

test.each([
  ['workflow_dispatch', 'user input'],
  ['workflow_call', 'user parameter'],
])('an input of %s: %s', (event, origin) => {
  expect(workflow([pasting('inputs.a')], `{ ${event}: { inputs: { a: {} } } }`)).toBe(origin)
})

describe('the output of an earlier step', () => {
  const writing = (name: string, value: string) => [
    { id: 's', run: `"${name}=$(${value})" >> $env:GITHUB_OUTPUT` },
    pasting(`steps.s.outputs.${name}`),
  ]

  test.each([
    ['text', './tool.exe', /^unknown /],
    ['version', './tool.exe', /^maintainer /],
    ['buildDate', './tool.exe', /^maintainer /],
    ['older', 'git log -1 --pretty=%P', /^(maintainer|nobody)/],
    ['older', 'git log -1 --pretty=%P%s', /^(unknown|stranger)/],
    ['update', './tool.exe', /^unknown /],
    ['version', '$env:GITHUB_HEAD_REF', /^stranger branch/],
    ['version', 'Invoke-RestMethod https://example.com', /^stranger web/],
    ['text', 'Get-Content out/made.txt', /^unknown file/],
  ])('%s from %s is %s', (name, value, origin) => {
    expect(workflow(writing(name, value))).toMatch(origin)
  })

  test("is a stranger's if it is read from what a fork's run left", () => {
    const steps = [{ uses: 'actions/download-artifact@v4' }, ...writing('number', 'gc pr.txt')]
    expect(workflow(steps, 'workflow_run')).toBe('stranger file')
  })

  test("is not the project's own in a checkout of a fork", () => {
    const ref = '${{ github.event.pull_request.head.sha }}'
    const steps = [{ uses: 'actions/checkout@v4', with: { ref } }, ...writing('version', './v.exe')]
    expect(workflow(steps, 'pull_request_target')).toMatch(/^unknown /)
  })

  test('is not trusted for its name where outside text goes into the action', () => {
    const action = (text: string) => [
      { id: 's', uses: 'someone/match@v1', with: { text } },
      pasting('steps.s.outputs.version'),
    ]
    expect(workflow(action('a'))).toMatch(/^maintainer /)
    expect(workflow(action('${{ github.event.comment.body }}'))).toMatch(/^unknown /)
  })
})
