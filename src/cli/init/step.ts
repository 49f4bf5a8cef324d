// What `noiex init` can do: make a file, or add lines to one. It never takes anything away.
import { chmodSync, lstatSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { relativePath } from '../../run/tree.js'
import { ioError } from '../exit.js'
import { refuseCommittedLinks } from '../io/links.js'
import { writeAtomic } from '../io/write.js'

export interface Step {
  /** Absolute. */
  readonly path: string
  readonly purpose: string
  /** The file's whole text afterwards. */
  readonly text: string
  /** The text that is added to. Absent for a new file. */
  readonly before?: string
  readonly isExecutable?: boolean
}

export interface Proposal {
  readonly steps: readonly Step[]
  /** What the user must do before it works. */
  readonly leftOver: readonly string[]
}

export const NOTHING: Proposal = { steps: [], leftOver: [] }

/** A link that leads nowhere is there too. */
export function isThere(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined
  } catch {
    return false
  }
}

export async function carryOut(step: Step, cwd: string): Promise<void> {
  const { path, text, before, isExecutable } = step
  try {
    refuseCommittedLinks(path)
    if (before === undefined) {
      mkdirSync(dirname(path), { recursive: true })
      writeFileSync(path, text, { flag: 'wx' })
      if (isExecutable) chmodSync(path, 0o755)
    } else if (readFileSync(path, 'utf8') === before) await writeAtomic(path, text)
    else throw new Error('another program has just changed it')
  } catch (error) {
    throw ioError('write', relativePath(cwd, path), error)
  }
}
