// --since: the findings that the code already had where it branched off. They serve as a baseline.
// Comparing findings, not lines, also catches a change that only removes a check, or that is made in another file.
import { dirname, join, resolve } from 'node:path'
import { entryOf, type BaselineEntry } from '../scan/baseline.js'
import type { IdentifiedFinding, Outcome } from '../scan/runner.js'
import { CliError } from '../system/errors.js'
import { Committed } from './committed.js'
import type { Selection } from './discover.js'
import { git, gitFields, SAFE_DIFF, type Repository } from './git.js'
import type { Plan } from './plan.js'
import { bytesOf, type Storage } from './project.js'
import { Snapshot, type Submodule } from './snapshot.js'
import { TargetScanner } from './target.js'
import { isInside, relativePath, repositoryOf } from './tree.js'

export class Since {
  private readonly repository: Repository
  private readonly base: string | undefined

  constructor(repository: string, ref: string, cwd: string) {
    this.repository = { folder: withSuperproject(repository, cwd) }
    this.base = branchPoint(this.repository, ref)
  }

  async known(
    outcomes: readonly Outcome[],
    { targets, storage: current }: Selection,
    plan: Plan,
  ): Promise<BaselineEntry[]> {
    if (this.base === undefined) return []
    const storage = new Snapshot(this.repository, plan.cwd, this.base)
    const parts = [
      { repository: this.repository, commit: this.base },
      ...storage.submodules.filter(({ failure }) => !failure),
    ]
    const oldNames = new Map(parts.flatMap(part => renamesIn(part, plan.cwd)))
    const oldName = (path: string) => oldNames.get(path) ?? path
    const withFindings = new Map(
      outcomes
        .filter(({ findings }) => findings.length > 0)
        .map(outcome => [outcome.path, outcome]),
    )
    for (const submodule of storage.submodules)
      requireHistory(submodule, [...withFindings.keys()], plan.cwd)
    const old = targets.filter(
      ({ path }) => withFindings.has(path) && storage.reaches(oldName(path)),
    )
    storage.expect(old.map(({ path }) => oldName(path)))
    const files = (): string[] => storage.files()
    const scanner = await TargetScanner.load({ storage, files, targets: old }, plan)
    return old.flatMap(({ path, host }) => {
      // New code may hide in the part of a changed file that cannot be analysed.
      const isUnchanged = () =>
        (contentsOf(current, path) ?? null) === contentsOf(storage, oldName(path))
      const { findings, unparsed: isUnparsed } = withFindings.get(path)!
      const unparsed =
        isUnparsed && isUnchanged() ? findings.filter(({ rule }) => rule === 'unparsed') : []
      const isOther = ({ rule }: IdentifiedFinding) => rule !== 'unparsed'
      const others = findings.some(isOther)
        ? scanner.scan({ path: oldName(path), host }).findings.filter(isOther)
        : []
      return [...unparsed, ...others].map(finding => ({ ...entryOf(finding), file: path }))
    })
  }
}

/** A submodule is part of the repository that the scan runs in, and the ref is that one's. */
function withSuperproject(repository: string, cwd: string): string {
  const outer = isInside(repository, cwd) ? undefined : repositoryOf(dirname(repository))
  const ours = repositoryOf(cwd)
  return outer && ours && isInside(ours, outer) && new Committed().has(repository) === true
    ? withSuperproject(outer, cwd)
    : repository
}

/** Without its old files, each of a submodule's findings would be called new. */
function requireHistory(
  { repository, commit, failure }: Submodule,
  paths: readonly string[],
  cwd: string,
): void {
  if (!failure || !paths.some(path => isInside(repository.folder, resolve(cwd, path)))) return
  throw new CliError(
    `--since needs the commit ${commit.slice(0, 12)} of the submodule ${relativePath(cwd, repository.folder)} (${failure.message}). Fetch its whole history, or leave it out with --exclude`,
  )
}

/** By the index: to look at the work tree, git would run the filters that the repository names. */
function renamesIn({ repository, commit }: Submodule, cwd: string): [now: string, then: string][] {
  const fields = gitFields(repository, [
    ...SAFE_DIFF,
    '--cached',
    '--name-status',
    '--find-renames',
    '--diff-filter=R',
    commit,
    '--',
  ])
  const pathAt = (index: number) => relativePath(cwd, join(repository.folder, fields[index]))
  return Array.from({ length: fields.length / 3 }, (_, nth) => [
    pathAt(3 * nth + 2),
    pathAt(3 * nth + 1),
  ])
}

/** Undefined for HEAD before the first commit, when everything is new. */
function branchPoint(repository: Repository, ref: string): string | undefined {
  const ask = (...args: string[]) => {
    try {
      return git(repository, args).toString().trim()
    } catch (error) {
      if (/exit code 1$/.test((error as Error).message)) return undefined
      throw error
    }
  }
  const refuse = (cause: string): never => {
    throw new CliError(
      `--since ${ref}: ${cause}. In CI, check out the whole history (fetch-depth: 0)`,
    )
  }
  if (ref.startsWith('-'))
    throw new CliError(`--since ${ref}: that is not the name of a branch, tag or commit`)
  const commit = ask('rev-parse', '--verify', '--quiet', `${ref}^{commit}`)
  if (commit === undefined)
    return ref === 'HEAD' ? undefined : refuse('git has no such branch, tag or commit')
  return ask('merge-base', commit, 'HEAD') ?? refuse('it has no commit in common with HEAD')
}

/** A checkout may have changed the line ends. */
function contentsOf(storage: Storage, path: string): string | undefined {
  const bytes = bytesOf(storage, path)
  return bytes && Buffer.from(bytes).toString('latin1').replaceAll('\r\n', '\n')
}
