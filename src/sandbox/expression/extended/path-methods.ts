import { fail } from '../../../dotnet/failure.js'
import {
  extensionOf,
  joinParts,
  Path,
  relativePath,
  withoutExtension,
} from '../../../dotnet/paths.js'
import type { Value } from '../../../dotnet/value.js'
import { method, overload, type Method, type Parameter } from '../members/overloads.js'
import { TEXT } from './text-parameter.js'

/** Windows would take a backslash in any other path for a separator, and Linux for a part of a name. */
const PATH: Parameter<Path> = (value, context) => {
  const text = TEXT(value, context)
  const path = text === undefined ? undefined : new Path(text)
  if (path && !path.isWindows && path.text.includes('\\'))
    fail(
      'a \\ is allowed only in a path that starts with a drive or a share; write /, or use Split-Path',
      'not-allowed',
    )
  return path
}

function ofPath(doc: string, read: (path: Path) => Value): Method<null> {
  return method(
    `\`(path)\`: ${doc}`,
    overload([PATH], (_, [path]) => read(path)),
  )
}

/** `from` says at which of the parts the result starts. */
function joining(doc: string, from: (parts: readonly string[]) => number): Method<null> {
  return method(`\`(part, part...)\`${doc}`, (_, args, context) => {
    const parts = args.map(part => TEXT(part, context))
    if (args.length < 2 || !parts.every(part => part !== undefined)) return undefined
    return PATH(joinParts(parts.slice(from(parts))), context)!.text
  })
}

function lastRooted(parts: readonly string[]): number {
  const isWindows = parts.some(part => new Path(part).isWindows)
  return Math.max(
    0,
    parts.findLastIndex(part => new Path(part).rootLength > 0 || (isWindows && part[0] === '\\')),
  )
}

function changeExtension({ text, fileName }: Path, extension: string): string {
  const stem = text.slice(0, text.length - fileName.length) + withoutExtension(fileName)
  return text === '' ? '' : `${stem}${extension.startsWith('.') ? '' : '.'}${extension}`
}

export const PATH_METHODS: Readonly<Record<string, Method<null>>> = {
  '[IO.Path]::ChangeExtension': method(
    '`(path, extension)`.',
    overload([PATH, TEXT], (_, [path, extension]) => changeExtension(path, extension)),
  ),
  '[IO.Path]::Combine': joining(', from the last that has a root.', lastRooted),
  '[IO.Path]::Join': joining('.', () => 0),
  '[IO.Path]::GetDirectoryName': ofPath('`$null` for a root.', path => path.directory),
  '[IO.Path]::GetExtension': ofPath('with its dot.', path => extensionOf(path.fileName)),
  '[IO.Path]::GetFileName': ofPath('the last part.', path => path.fileName),
  '[IO.Path]::GetFileNameWithoutExtension': ofPath('the last part, up to its last dot.', path =>
    withoutExtension(path.fileName),
  ),
  '[IO.Path]::GetPathRoot': ofPath('`/`, a drive or a share.', path => path.root),
  '[IO.Path]::GetRelativePath': method(
    '`(from, to)`, which both start from a root.',
    overload([PATH, PATH], (_, [from, to]) => relativePath(from, to)),
  ),
  '[IO.Path]::TrimEndingDirectorySeparator': ofPath(
    'without one slash at its end, unless it is a root.',
    path =>
      path.text.length > path.rootLength && path.isSlashAt(path.text.length - 1)
        ? path.text.slice(0, -1)
        : path.text,
  ),
  '[IO.Path]::EndsInDirectorySeparator': ofPath('true or false.', path =>
    path.isSlashAt(path.text.length - 1),
  ),
  '[IO.Path]::HasExtension': ofPath('true or false.', path => extensionOf(path.fileName) !== ''),
  '[IO.Path]::IsPathFullyQualified': ofPath('true or false.', path => path.isFullyQualified),
  '[IO.Path]::IsPathRooted': ofPath('true or false.', path => path.rootLength > 0),
}
