// What Windows lacks. A test that needs one of these names it, and is skipped only where it is missing.
import { mkdtempSync, readlinkSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

const IS_POSIX = process.platform !== 'win32'

export const HAS = {
  /** With line ends, control characters and any of `"*:<>?|`. */
  anyFileName: IS_POSIX,
  /** On Windows, a program of this name may start another system. */
  bash: IS_POSIX,
  fileModes: IS_POSIX,
  namedPipes: IS_POSIX,
  signals: IS_POSIX,
  symbolicLinks: IS_POSIX || mayLink(),
}

/** Windows lets administrators and its developer mode make links. */
function mayLink(): boolean {
  const folder = mkdtempSync(join(tmpdir(), 'noiex-'))
  try {
    symlinkSync('target', join(folder, 'link'))
    return readlinkSync(join(folder, 'link')) === 'target'
  } catch {
    return false
  } finally {
    rmSync(folder, { recursive: true })
  }
}
