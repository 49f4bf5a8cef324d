// Which files outside the project no stranger has chosen. Their text is still an error, but the user's.
import { SCRIPT_FOLDER, WORKING_FOLDER } from './folder.js'
import { whoOf, type Origin } from './origin.js'
import type { Site } from './site.js'
import { isHole, shapeOf, type Text, type Texts } from './text.js'

/** The `name` of the origin of a path that starts in a folder which only an administrator can write to. */
export const SYSTEM_FOLDER = 'system folder'

const INSTALLED =
  /^(?:[a-z]:[\\/](?:program files|windows(?![\\/]+temp))|\/(?:usr|etc|opt|bin|sbin|sys|proc|applications|library)\/)/i
const SCRIPT_FILE = /\.(?:psm?1|[mc]?[jt]s|sh|cmd|bat|sql)$/i
const SCRIPT_NAME = /script(?:s|file|path)*$|(?:ps1|sql)(?:file|path)+s?$/i
const SETTINGS_NAME = /config|(?:settings?|preset|manifest)(?:_?(?:file|path))*$/i
const SETTINGS_FILE = /(?:config|setting|preference)[^\\/]*$|\.(?:ini|conf|cfg|env|toml)$/i
const SETTINGS_FORMAT = /\.(?:json5?|ya?ml|psd1|xml|ini|conf|toml)$/i
const DOT_FILE = /(?:^|[\\/])\.\w[\w.-]*$/
const HOME = /^(?:(?:local)?appdata|home|userprofile)$/i
/** Where downloads land, and what others can write to. */
const OPEN_FOLDER =
  /^\\\\|(?:^|[\\/])(?:te?mp|downloads|public|uploads?|inbox|incoming|drop|(?<!(?:usr|local)\/)shared?)(?:[\\/]|$)/i
const PROGRAM_FILE = /\.(?:exe|msi|dll|ps[dm]?1|cmd|bat|sh)$/i
const SOFTWARE_FOLDER =
  /(?:^|[\\/])(?:bin|obj|dist|(?:ms)?build|artifacts|tools|modules)(?:[\\/]|$)/i
const SOFTWARE_NAME =
  /(?:install(?:ation)?|tools?|build|bin|artifacts?|modules?)_?(?:dir|path|folder|root|location)/i

const MAX_CALL = 200

/** Whether the project has a file at this path from its top. */
type IsInProject = (path: string) => boolean

/** A path that may be empty names no further file. */
function allOf(paths: Texts, test: (path: Text) => boolean): boolean {
  const named = paths.filter(path => path.length > 0)
  return named.length > 0 && named.every(path => !isOpen(path) && test(path))
}

/** `read` is the call that reads them. */
export function areUsersFiles(paths: Texts, read: Site, isInProject: IsInProject): boolean {
  // A parameter whose default is a script is there to name another script.
  const hasScript = paths.some(path => PROGRAM_FILE.test(shapeOf(path)))
  const isNamed = ([only, more]: Text): boolean =>
    hasScript && !more && isHole(only) && only.origin.kind === 'parameter'
  return allOf(
    paths,
    path =>
      isUsersFile(path) ||
      isOwnSettings(path, isInProject) ||
      PROGRAM_FILE.test(shapeOf(path)) ||
      isNamed(path) ||
      readsSettings(read),
  )
}

/** The call names its path as that of settings or saved state, or stands in a module that is named for them. */
function readsSettings({ file, start, end }: Site): boolean {
  const names = file.text
    .slice(start, Math.min(end, start + MAX_CALL))
    .replace(/'[^']*'|"[^"]*"/g, '')
  return (
    /(?:config(?:uration)?|settings|state)_?(?:file|path)/i.test(names) ||
    /(?:^|\/)(?:config|settings)(?:[-_.]?(?:manager|loader|store|service))?\.[mc]?[jt]s$/i.test(
      file.path,
    )
  )
}

/** Whoever can put a program where a script looks for one, or a file among installed ones, can run code already. */
export function areUsersListings(paths: Texts, patterns: Texts): boolean {
  const findsPrograms = patterns.some(pattern => PROGRAM_FILE.test(shapeOf(pattern)))
  return allOf(
    paths,
    path =>
      findsPrograms ||
      isUsersFile(path) ||
      SOFTWARE_FOLDER.test(shapeOf(path)) ||
      originsOf(path).some(({ name }) => SOFTWARE_NAME.test(name ?? '')),
  )
}

const originsOf = (path: Text): Origin[] => path.filter(isHole).map(({ origin }) => origin)

function isOpen(path: Text): boolean {
  return (
    OPEN_FOLDER.test(shapeOf(path)) ||
    originsOf(path).some(
      origin => whoOf(origin) === 'stranger' || OPEN_FOLDER.test(origin.name ?? ''),
    )
  )
}

/** It is installed software, the user's own settings, or a script that they name, as they could to a dot-source. */
function isUsersFile(path: Text): boolean {
  const [first, last] = [path[0] ?? '', path.at(-1) ?? '']
  if (isHole(first) ? first.origin.name === SYSTEM_FOLDER : INSTALLED.test(first)) return true
  // What a listing of the user's files gives is more of them.
  if (originsOf(path).some(({ isUsers, kind }) => isUsers && kind === 'file-name')) return true
  if (isHole(last))
    return [SCRIPT_NAME, SETTINGS_NAME].some(name => name.test(last.origin.name ?? ''))
  const isAtHome = isHole(first) && HOME.test(first.origin.name ?? '')
  return (
    SCRIPT_FILE.test(last) ||
    DOT_FILE.test(last) ||
    (isAtHome && /config|setting|[\\/]\.\w/i.test(last))
  )
}

/** Settings beside the script or in the working folder, or the copy of some that the project has. */
function isOwnSettings(path: Text, isInProject: IsInProject): boolean {
  const [first = '', last = ''] = [path[0], path.at(-1)]
  if (isHole(last)) return last.origin.kind === 'file-name' && last.origin.trust === 'local'
  const isNear = isHole(first)
    ? first.origin.name === SCRIPT_FOLDER || first.origin.name === WORKING_FOLDER
    : !/^(?:[\\/]|\w+:)/.test(first)
  if (isNear && SETTINGS_FILE.test(last)) return true
  const names = last.split(/[\\/]/).filter(name => !/^\.*$/.test(name))
  // A name alone says too little, unless it is looked for where the project is run.
  const tails = names.slice(0, isNear ? undefined : -1).map((_, at) => names.slice(at).join('/'))
  return SETTINGS_FORMAT.test(last) && tails.some(isInProject)
}
