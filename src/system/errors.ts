export const EXIT = { done: 0, refused: 1, failed: 2 } as const
export type ExitCode = (typeof EXIT)[keyof typeof EXIT]

/** Ends the command with one line on standard error: wrong usage, bad configuration or failed I/O, unless it says otherwise. */
export class CliError extends Error {
  constructor(
    message: string,
    readonly exitCode: ExitCode = EXIT.failed,
  ) {
    super(message)
  }
}

const REASONS: Readonly<Record<string, string>> = {
  EACCES: 'permission denied',
  EBADF: 'it is closed',
  EBUSY: 'another program has it open',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would be larger than the system allows',
  EIO: 'the device reported an error',
  EISDIR: 'it is a folder',
  ELOOP: 'its symbolic links form a loop',
  EMFILE: 'too many files are open',
  ENAMETOOLONG: 'its name is too long',
  ENOENT: 'no such file or folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a part of its path is not a folder',
  ENXIO: 'nothing is at its other end',
  EPERM: 'permission denied',
  EPIPE: 'the program reading it has closed the pipe',
  EROFS: 'the file system is read-only',
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code
}

/** Why a system call failed, in plain words. */
export function reasonOf(error: unknown): string {
  return REASONS[errorCode(error) ?? ''] ?? (error instanceof Error ? error.message : String(error))
}

export function ioError(action: 'read' | 'write', name: string, error: unknown): CliError {
  return error instanceof CliError
    ? error
    : new CliError(`cannot ${action} ${name}: ${reasonOf(error)}`)
}
