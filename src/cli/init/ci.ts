// A file of its own for each CI service that the repository uses. Their existing files are never edited.
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { gitAnswer } from '../../run/git.js'
import { runsNoiex } from './hook.js'
import { jsonOf, textOf } from './read.js'
import { isThere, type Proposal } from './step.js'

/** How a job gets noiex and starts it. */
interface Job {
  readonly install: string
  readonly scan: string
  readonly usesVariable: boolean
}

interface Service {
  readonly name: string
  /** Files and folders of pipelines. */
  readonly signs: readonly string[]
  readonly remote: RegExp
  readonly file: string
  /** What makes the service run the file. */
  readonly activation?: string
  readonly variable: string
  text(job: Job, root: string): string
}

const SERVICES: readonly Service[] = [
  {
    name: 'GitHub Actions',
    signs: ['.github/workflows'],
    remote: /\bgithub\./,
    file: '.github/workflows/noiex.yml',
    variable: 'repository variable',
    text: ({ install, scan, usesVariable }) => `name: noiex
on: [push, pull_request]
permissions:
  contents: read
jobs:
  noiex:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - run: ${install}${usesVariable ? '\n        env:\n          NOIEX_PACKAGE: ${{ vars.NOIEX_PACKAGE }}' : ''}
      - run: ${scan} --format github
`,
  },
  {
    name: 'Azure Pipelines',
    signs: [
      'azure-pipelines.yml',
      'azure-pipelines.yaml',
      '.azure-pipelines',
      '.azuredevops',
      '.pipelines',
    ],
    remote: /\b(?:dev\.azure|visualstudio)\.com\b/,
    file: '.azure-pipelines/noiex.yml',
    activation: 'In Azure Pipelines, make a new pipeline from .azure-pipelines/noiex.yml.',
    variable: 'pipeline variable',
    text: ({ install, scan }) => `pool:
  vmImage: ubuntu-latest
steps:
  - bash: ${install}
  - bash: ${scan} --format azure
`,
  },
  {
    name: 'GitLab CI',
    signs: ['.gitlab-ci.yml'],
    remote: /\bgitlab\./,
    file: '.gitlab/noiex.yml',
    activation: 'In .gitlab-ci.yml, list .gitlab/noiex.yml under "include".',
    variable: 'CI/CD variable',
    // A pipeline that names its stages may have no `test`. Every one has `.pre`, but does not run for that alone.
    text: ({ install, scan }, root) => `noiex:
  stage: ${/^stages:/m.test(textOf(join(root, '.gitlab-ci.yml')) ?? '') ? '.pre' : 'test'}
  image: node:22
  script:
    - ${install}
    - ${scan} --format gitlab --output noiex-quality.json
  artifacts:
    when: always
    reports:
      codequality: noiex-quality.json
`,
  },
]

/** `flags` follow `scan`, with a space before each. */
export function proposeCi(root: string, flags: string): Proposal[] {
  const job = jobFor(root, flags)
  return servicesOf(root)
    .filter(({ file }) => !isThere(join(root, file)))
    .filter(({ signs }) => !signs.some(sign => textsAt(join(root, sign)).some(runsNoiex)))
    .map(({ name, file, text, activation, variable }) => ({
      steps: [
        { path: join(root, file), purpose: `runs the scan in ${name}`, text: text(job, root) },
      ],
      leftOver: [
        ...(activation ? [activation] : []),
        ...(job.usesVariable
          ? [
              `In ${name}, set the ${variable} NOIEX_PACKAGE to the address of noiex's tarball, or to its git+URL.`,
            ]
          : []),
      ],
    }))
}

/** A repository may be kept at one service and built at another, so its pipelines count first. */
function servicesOf(root: string): Service[] {
  const inUse = SERVICES.filter(({ signs }) => signs.some(sign => isThere(join(root, sign))))
  if (inUse.length > 0) return inUse
  const remote = gitAnswer({ folder: root }, ['config', '--get', 'remote.origin.url']) ?? ''
  const host = /^(?:\w+:\/\/)?(?:[^/]*@)?([^/:]*)/.exec(remote)![1]
  return SERVICES.filter(service => service.remote.test(host))
}

function jobFor(root: string, flags: string): Job {
  type Lock = { packages: Record<string, { resolved?: string; link?: boolean } | undefined> }
  const locked = jsonOf<Lock>(join(root, 'package-lock.json'))?.packages?.['node_modules/noiex']
  const source = locked?.resolved ?? ''
  // A tarball or a clone elsewhere on this computer is out of a job's reach.
  if (locked && !locked.link && !/^(?:git\+)?file:(?:\.\.|\/|\w:)/.test(source)) {
    const install = `npm ci --include=dev${source.startsWith('git') ? ' --allow-git=root' : ''}`
    return { install, scan: `npx --no noiex scan${flags}`, usesVariable: false }
  }
  return {
    install:
      'npm install --global --install-links --allow-git=root --allow-remote=root "${NOIEX_PACKAGE:?is not set}"',
    scan: `noiex scan${flags}`,
    usesVariable: true,
  }
}

/** Of a file, or of the files in a folder. */
function textsAt(path: string): (string | undefined)[] {
  try {
    return readdirSync(path).map(name => textOf(join(path, name)))
  } catch {
    return [textOf(path)]
  }
}
