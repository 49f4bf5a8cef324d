// How a hook can start noiex here.
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'

export interface Installation {
  /** For a file that the team shares. */
  readonly shared: string
  /** For a file on this computer alone. */
  readonly own: string
  /** Whether `shared` works on this computer. */
  readonly isReachable: boolean
  readonly isInProject: boolean
}

export function installationFor(root: string): Installation {
  const isInProject = existsSync(join(root, 'node_modules/noiex/package.json'))
  // Without --no, npx would fetch whichever package has this name, if ours went missing.
  const shared = isInProject ? 'npx --no noiex' : 'noiex'
  const isReachable = isInProject || isOnPath()
  const direct = [process.execPath, process.argv[1]].map(forShell).join(' ')
  return { shared, own: isReachable ? shared : direct, isReachable, isInProject }
}

function isOnPath(): boolean {
  // npm puts these folders there only for as long as it runs a command.
  const isPassing = (folder: string): boolean => /node_modules[\\/]\.bin[\\/]?$/.test(folder)
  return (process.env.PATH ?? '')
    .split(delimiter)
    .some(folder => folder !== '' && !isPassing(folder) && existsSync(join(folder, 'noiex')))
}

/** Git runs hooks with sh, on Windows too. */
export function forShell(word: string): string {
  const path = process.platform === 'win32' ? word.replaceAll('\\', '/') : word
  return /^[\w./:@+-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`
}
