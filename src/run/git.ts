// Asks git, in a way that a repository's contents cannot turn into running anything.
import { dirname } from 'node:path'
import { CliError, errorCode, reasonOf } from '../system/errors.js'

const SAFE_OPTIONS = [
  '--no-pager',
  '--no-optional-locks',
  '--literal-pathspecs',
  '-c',
  'core.fsmonitor=false',
]
export const SAFE_DIFF = [
  'diff',
  '-z',
  '--no-ext-diff',
  '--no-textconv',
  '--no-color',
  '--ignore-submodules',
]

/** In a hook, these name the repository that is committed to, wherever git is then started. */
const REPOSITORY_VARIABLE =
  /^GIT_(?:DIR|COMMON_DIR|WORK_TREE|INDEX_FILE|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES)$/i

export interface Repository {
  readonly folder: string
  readonly isSubmodule?: boolean
}

/** Standard output. A failure throws a CliError with git's own first line. */
export function git(
  { folder, isSubmodule }: Repository,
  args: readonly string[],
  input?: string,
): Buffer {
  const { spawnSync } = process.getBuiltinModule('node:child_process')
  const variables = Object.entries(process.env).filter(
    ([name]) => !isSubmodule || !REPOSITORY_VARIABLE.test(name),
  )
  const run = spawnSync('git', ['-C', folder, ...SAFE_OPTIONS, ...args], {
    // Windows looks for a program in the working folder first, where a pull request could have put a git.exe.
    cwd: dirname(process.execPath),
    env: Object.fromEntries(variables),
    input,
    maxBuffer: 2 ** 30,
    windowsHide: true,
  })
  if (run.error)
    throw new CliError(
      `cannot run git: ${errorCode(run.error) === 'ENOENT' ? 'it is not on the PATH' : reasonOf(run.error)}`,
    )
  if (run.status !== 0)
    throw new CliError(
      `git ${args[0]} failed: ${run.stderr.toString().split('\n')[0] || `exit code ${run.status}`}`,
    )
  return run.stdout
}

/** The fields of a command that was given `-z`. */
export function gitFields(repository: Repository, args: readonly string[]): string[] {
  return git(repository, args).toString().split('\0').slice(0, -1)
}

/** A command's answer, or undefined if git has none, is missing or refuses. */
export function gitAnswer(repository: Repository, args: readonly string[]): string | undefined {
  try {
    return git(repository, args).toString().trimEnd()
  } catch {
    return undefined
  }
}
