// The hook that runs before a commit: in the hook manager that the repository uses, or else git's own.
import { join, resolve } from 'node:path'
import { commonFolderOf } from '../../run/git-folder.js'
import { gitAnswer } from '../../run/git.js'
import { isInside, relativePath } from '../../run/tree.js'
import type { Installation } from './installation.js'
import { lineEndOf, textOf } from './read.js'
import { isThere, NOTHING, type Proposal } from './step.js'
import { withAdded } from './yaml.js'

const PURPOSE = 'stops a commit that brings a new finding'

interface Manager {
  readonly name: string
  /** The first that is there shows that the manager is in use. */
  readonly files: readonly string[]
  /** The command that makes git call the manager. */
  readonly activation: string
  /** Undefined if the text cannot be added to. */
  add(text: string, scan: string): string | undefined
}

const MANAGERS: readonly Manager[] = [
  {
    name: 'pre-commit',
    files: ['.pre-commit-config.yaml'],
    activation: 'pre-commit install',
    // It passes the names of the files, so that `pre-commit run --all-files` works too.
    add: (text, scan) =>
      withAdded(
        text,
        ['repos'],
        [
          {
            repo: 'local',
            hooks: [
              {
                id: 'noiex',
                name: 'noiex',
                entry: `${scan} --`,
                language: 'system',
                require_serial: true,
              },
            ],
          },
        ],
      ),
  },
  {
    name: 'lefthook',
    files: ['yml', 'yaml', 'toml', 'json', 'jsonc'].flatMap(extension =>
      ['', '.', '.config/'].map(start => `${start}lefthook.${extension}`),
    ),
    activation: 'lefthook install',
    add: (text, scan) =>
      withAdded(text, ['pre-commit', 'commands'], { noiex: { run: `${scan} --staged` } }),
  },
  {
    name: 'husky',
    files: ['.husky/pre-commit', '.husky'],
    activation: 'npx --no husky',
    // husky runs the file with `sh -e`, so a line may stand anywhere before the script ends itself.
    add(text, scan) {
      const end = /^(?:exit|exec)\b/m.exec(text)?.index ?? text.length
      const before = text.slice(0, end).replace(/(?<=[^\n])$/, lineEndOf(text))
      return `${before}${scan} --staged${lineEndOf(text)}${text.slice(end)}`
    },
  },
]

/** `flags` follow `scan`, with a space before each. */
export function proposeHook(root: string, installation: Installation, flags: string): Proposal {
  const configured = gitAnswer({ folder: root }, ['config', '--path', '--get', 'core.hooksPath'])
  const gitFolder = commonFolderOf(root)
  const hook = join(configured ? resolve(root, configured) : join(gitFolder, 'hooks'), 'pre-commit')
  const isCalled = ({ name }: Manager): boolean =>
    name === 'husky'
      ? isInside(join(root, '.husky'), hook)
      : (textOf(hook)?.includes(name === 'pre-commit' ? 'pre_commit' : name) ?? false)
  const present = MANAGERS.filter(({ files }) => files.some(file => isThere(join(root, file))))
  const manager = present.find(isCalled) ?? present.at(0)
  const { shared, own, isReachable } = installation
  const toReach = isReachable
    ? []
    : ['Install noiex globally or in this project, so that the hook finds it.']
  if (manager) {
    const { steps, leftOver } = throughManager(manager, root, `${shared} scan${flags}`)
    const toActivate = isCalled(manager)
      ? []
      : [`Run "${manager.activation}", so that git calls the hook.`]
    return { steps, leftOver: [...leftOver, ...toActivate, ...toReach] }
  }
  if (runsNoiex(textOf(hook))) return NOTHING
  const isPrivate = isInside(gitFolder, hook)
  const line = `${isPrivate ? own : shared} scan${flags} --staged`
  if (isThere(hook))
    return byHand(
      `${relativePath(root, hook)} is there already. Add this line near its top: ${line} || exit 1`,
    )
  if (!isPrivate && !isInside(root, hook))
    return byHand(
      `Other repositories share ${hook} (core.hooksPath). To check their commits too, have it run: ${line}`,
    )
  return {
    steps: [{ path: hook, purpose: PURPOSE, text: `#!/bin/sh\n${line}\n`, isExecutable: true }],
    leftOver: isPrivate ? [] : toReach,
  }
}

function throughManager({ name, files, add }: Manager, root: string, scan: string): Proposal {
  const found = files.find(file => isThere(join(root, file)))!
  if (found === '.husky') {
    const text = `#!/bin/sh\n${scan} --staged\n`
    const path = join(root, files[0])
    return { steps: [{ path, purpose: PURPOSE, text, isExecutable: true }], leftOver: [] }
  }
  const path = join(root, found)
  const before = textOf(path)
  if (runsNoiex(before)) return NOTHING
  const text =
    before === undefined || /\.(?:toml|jsonc?)$/.test(found) ? undefined : add(before, scan)
  return text === undefined
    ? byHand(`In ${found}, have ${name} run this before a commit: ${scan} --staged`)
    : { steps: [{ path, purpose: PURPOSE, text, before }], leftOver: [] }
}

/** Outside a comment. */
export function runsNoiex(text: string | undefined): boolean {
  return /^[^#\n]*(?:noiex(?:\.js)?'? scan\b|id: ['"]?noiex\b|\/noiex@)/m.test(text ?? '')
}

function byHand(task: string): Proposal {
  return { steps: [], leftOver: [task] }
}
