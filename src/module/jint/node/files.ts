// The files in this folder are the parts of Node that a scan uses, made of what ../../engine/Files.cs gives.

interface Failure {
  readonly failure: string
  readonly code: string
}

export type Kind = 'file' | 'folder' | 'link'

interface Files {
  isWindows(): boolean
  isMac(): boolean
  home(): string
  realPath(path: string): string | Failure
  kind(path: string): Kind | Failure
  size(path: string): number | Failure
  names(folder: string): string[] | Failure
  read(path: string, most: number): Uint8Array | Failure
}

export const files = (globalThis as unknown as { files: Files }).files

export function orThrow<Result>(result: Result | Failure): Result {
  if (typeof result !== 'object' || result === null || !('failure' in result)) return result
  throw Object.assign(new Error(result.failure), { code: result.code })
}
