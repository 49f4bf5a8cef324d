// What git tracks: the project's own code, whatever .gitignore says and whatever its folder is called.
import { dirname } from 'node:path'
import { CliError } from '../system/errors.js'
import { indexedPaths } from './git-folder.js'
import { comparable, relativePath, repositoryOf } from './tree.js'

export class Committed {
  private readonly byRepository = new Map<string, ReadonlySet<string> | CliError>()

  /** Whether the absolute path is a tracked file or a folder with one, or else why that cannot be told. */
  has(path: string): boolean | CliError {
    const repository = repositoryOf(dirname(path))
    return repository ? this.hasIn(repository, path) : false
  }

  hasIn(repository: string, path: string): boolean | CliError {
    let paths = this.byRepository.get(repository)
    if (!paths) this.byRepository.set(repository, (paths = trackedIn(repository)))
    return paths instanceof CliError ? paths : paths.has(comparable(relativePath(repository, path)))
  }
}

function trackedIn(repository: string): Set<string> | CliError {
  const keys = new Set<string>()
  try {
    for (const path of indexedPaths(repository)) {
      let key = comparable(path)
      for (; key !== '' && !keys.has(key); key = key.slice(0, Math.max(0, key.lastIndexOf('/'))))
        keys.add(key)
    }
    return keys
  } catch (error) {
    if (error instanceof CliError) return error
    throw error
  }
}
