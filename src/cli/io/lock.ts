// Lets one process at a time read, change and write a file.
import { closeSync, openSync, rmSync, statSync } from 'node:fs'
import { CliError, errorCode, ioError } from '../exit.js'
import { onInterrupt } from './interrupt.js'
import { refuseCommittedLinks, routeTo } from './links.js'

/** A lock is held for a moment. One that is older than this was left behind. */
const MAX_AGE_MS = 20_000
const POLL_MS = 20

export async function whileLocked<Result>(
  path: string,
  name: string,
  action: () => Promise<Result>,
): Promise<Result> {
  let lock: string
  try {
    refuseCommittedLinks(path)
    lock = `${routeTo(path).target}.lock`
    await acquire(lock, name)
  } catch (error) {
    throw ioError('write', name, error)
  }
  const release = (): void => rmSync(lock, { force: true })
  const stopListening = onInterrupt(release)
  try {
    return await action()
  } finally {
    stopListening()
    release()
  }
}

async function acquire(lock: string, name: string): Promise<void> {
  for (const start = Date.now(); ; await new Promise(done => setTimeout(done, POLL_MS))) {
    try {
      return closeSync(openSync(lock, 'wx'))
    } catch (error) {
      const waited = Date.now() - start
      // Windows refuses the name while the last holder's file is being deleted.
      if (errorCode(error) === 'EPERM' && waited < 1000) continue
      if (errorCode(error) !== 'EEXIST') throw error
      const made = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now()
      // It is never taken over: two runs could both do that.
      if (Date.now() - made > MAX_AGE_MS || waited > 3 * MAX_AGE_MS)
        throw new CliError(
          `cannot write ${name}: another run has locked it. If none is going on, delete ${lock}`,
        )
    }
  }
}
