// --staged: the files that the next commit changes, as that commit will hold them.
import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { asFolder } from '../scan/paths.js'
import { skippedFile, type Outcome } from '../scan/runner.js'
import { CliError } from '../system/errors.js'
import type { Selection } from './discover.js'
import { gitFields, SAFE_DIFF } from './git.js'
import type { Plan } from './plan.js'
import type { Target } from './project.js'
import { Snapshot } from './snapshot.js'
import { Spelling } from './spelling.js'
import { ancestorsOf, comparable, relativePath } from './tree.js'
import { SKIPPED } from './walk.js'
import { expandWildcards, hasWildcards } from './wildcards.js'

export function discoverStaged(
  paths: readonly string[],
  repository: string,
  plan: Plan,
): Selection {
  const { cwd } = plan
  const storage = new Snapshot({ folder: repository }, cwd)
  const spelling = new Spelling()
  const rootsOf = (name: string): string[] => {
    const absolute = spelling.of(resolve(cwd, name))
    const path = relativePath(cwd, absolute)
    if (existsSync(absolute) || storage.reaches(path) || storage.list(asFolder(path)).length > 0)
      return [absolute]
    if (!hasWildcards(name)) throw new CliError(`cannot read ${name}: no such file or folder`)
    return expandWildcards(name, absolute, storage).map(match => resolve(cwd, match))
  }
  const roots = new Set(paths.flatMap(rootsOf).map(comparable))
  const isNamed = (path: string) =>
    [...ancestorsOf(resolve(cwd, path))].some(ancestor => roots.has(comparable(ancestor)))
  const reasonToSkip = (path: string) => {
    if (plan.excludes(resolve(cwd, path), false)) return SKIPPED.excluded
    return storage.reaches(path) ? undefined : SKIPPED.link
  }

  const changes = gitFields({ folder: repository }, [
    ...SAFE_DIFF,
    '--cached',
    '--name-only',
    '--no-renames',
    '--diff-filter=d',
  ])
  const changed = [...new Set(changes)]
    .map(path => relativePath(cwd, join(repository, path)))
    .filter(isNamed)
  const targets: Target[] = []
  const settled: Outcome[] = []
  storage.expect(changed.filter(path => !/\.[^/]*$/.test(path)))
  for (const path of changed) {
    const host = storage.hostOf(path)
    const reason = host && reasonToSkip(path)
    if (reason) settled.push(skippedFile(path, reason))
    else if (host) targets.push({ path, host })
  }
  storage.expect(targets.map(({ path }) => path))
  return { storage, files: () => storage.files(), targets, settled, followsTraces: true }
}
