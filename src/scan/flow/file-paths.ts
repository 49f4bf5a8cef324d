// What a path says of who can write there.
import { SCRIPT_FOLDER, WORKING_FOLDER } from './folder.js'
import { whoOf, type Origin } from './origin.js'
import { isHole, shapeOf, type Text, type Texts } from './text.js'

/** The `name` of the origin of a path that starts in a folder which only an administrator can write to. */
export const SYSTEM_FOLDER = 'system folder'

export const PROGRAM_FILE = /\.(?:exe|msi|dll|ps[dm]?1|cmd|bat|sh)$/i
export const SCRIPT_NAME = /script(?:s|file|path)*$|(?:ps1|sql|cs)(?:file|path)+s?$/i
const INSTALLED =
  /^(?:[a-z]:[\\/](?:program files|windows(?![\\/]+temp))|\/(?:usr|etc|opt|bin|sbin|sys|proc|applications|library)(?:\/|$))/i
const SCRIPT_FILE = /\.(?:psm?1|[mc]?[jt]s|sh|cmd|bat|sql)$/i
const SETTINGS_NAME = /config|(?:settings?|preset|manifest)(?:_?(?:file|path))*$/i
const DOT_FILE = /(?:^|[\\/])\.\w[\w.-]*$/
const HOME = /^(?:(?:local)?appdata|home|userprofile)$/i
/** Where downloads land, and what others can write to. */
const OPEN_FOLDER =
  /^\\\\|(?:^|[\\/])(?:te?mp|downloads|(?<=^|users[\\/])public|uploads?|inbox|incoming|drop|(?<!(?:usr|local)\/)shared?)(?:[\\/]|$)/i

/** Where a program keeps what people hand it. */
const INTAKE =
  /(?:^|[\\/])(?:in(?:put)?s?|imports?|queue|attachments|documents|desktop|users)(?:[\\/]|$)/i

export const originsOf = (path: Text): Origin[] => path.filter(isHole).map(({ origin }) => origin)

/** Whether every path passes, and none is open to strangers. An empty one counts only where there is no other. */
export function areClosed(paths: Texts, test: (path: Text) => boolean = () => true): boolean {
  const named = paths.filter(path => path.length > 0)
  return (named.length > 0 ? named : [[]]).every(path => !isOpen(path) && test(path))
}

function isOpen(path: Text): boolean {
  return (
    OPEN_FOLDER.test(shapeOf(path)) ||
    originsOf(path).some(
      origin => whoOf(origin) === 'stranger' || OPEN_FOLDER.test(origin.name ?? ''),
    )
  )
}

/** It is installed software, the user's own settings, or a script that they name, as they could to a dot-source. */
export function isUsersPath(path: Text): boolean {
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

/** It starts at the script's folder or the working one. */
export function isNear([first = '']: Text): boolean {
  return isHole(first)
    ? first.origin.name === SCRIPT_FOLDER || first.origin.name === WORKING_FOLDER
    : !/^(?:[\\/]|\w+:)/.test(first)
}

/** Neither a path that is written out nor ProgramData counts: on Windows any user can write to most of those. */
export function startsInChosenFolder([first = '']: Text): boolean {
  return isHole(first) && first.origin.trust !== 'trusted'
}

/**
 * A program names its own files and folders, and people name theirs. Gives the names that the program
 * has written after its own folder, or after one that its settings give.
 */
export function namesInOwnFolder(path: Text): string[] {
  const [first = ''] = path
  const isHandedIn = originsOf(path).some(
    ({ kind, name }) => kind === 'parameter' || kind === 'prompt' || HOME.test(name ?? ''),
  )
  const tail = shapeOf(isHole(first) ? path.slice(1) : path)
  if (isHandedIn || INTAKE.test(tail) || !(isNear(path) || startsInChosenFolder(path))) return []
  return tail.split(/[\\/]/).filter(name => /\w/.test(name))
}
