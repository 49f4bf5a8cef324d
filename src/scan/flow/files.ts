// Which files outside the project no stranger has chosen. Their text is still an error, but the user's.
import { whoOf } from './origin.js'
import { isHole, shapeOf, type Text, type Texts } from './text.js'

/** The `name` of the origin of a path that starts in a folder which only an administrator can write to. */
export const SYSTEM_FOLDER = 'system folder'

const INSTALLED =
  /^(?:[a-z]:[\\/](?:program files|windows(?![\\/]+temp))|\/(?:usr|etc|opt|bin|sbin|sys|applications|library)\/)/i
const SCRIPT_FILE = /\.(?:psm?1|[mc]?[jt]s|sh|cmd|bat|sql)$/i
const SCRIPT_NAME = /script(?:s|file|path)*$|(?:ps1|sql)(?:file|path)+s?$/i
const SETTINGS_NAME = /config|settings?(?:_?(?:file|path))*$/i
const DOT_FILE = /(?:^|[\\/])\.\w[\w.-]*$/
const HOME = /^(?:(?:local)?appdata|home|userprofile)$/i
/** Where downloads land, and what others can write to. */
const OPEN_FOLDER = /^\\\\|(?:^|[\\/])(?:te?mp|downloads|public|uploads?)(?:[\\/]|$)/i

/** A path that may be empty names no further file. */
export function areUsersFiles(paths: Texts): boolean {
  const named = paths.filter(path => path.length > 0)
  return named.length > 0 && named.every(isUsersFile)
}

/** It is installed software, the user's own settings, or a script that they name, as they could to a dot-source. */
function isUsersFile(path: Text): boolean {
  const origins = path.filter(isHole).map(({ origin }) => origin)
  const shape = shapeOf(path)
  const isOpen = [shape, ...origins.map(({ name }) => name ?? '')].some(each =>
    OPEN_FOLDER.test(each),
  )
  if (isOpen || origins.some(origin => whoOf(origin) === 'stranger')) return false
  const [first, last] = [path[0] ?? '', path.at(-1) ?? '']
  if (isHole(first) ? first.origin.name === SYSTEM_FOLDER : INSTALLED.test(first)) return true
  // What a listing of the user's files gives is more of them.
  if (origins.some(({ isUsers, kind }) => isUsers && kind === 'file-name')) return true
  if (isHole(last))
    return [SCRIPT_NAME, SETTINGS_NAME].some(name => name.test(last.origin.name ?? ''))
  const isAtHome = isHole(first) && HOME.test(first.origin.name ?? '')
  return (
    SCRIPT_FILE.test(last) ||
    DOT_FILE.test(last) ||
    (isAtHome && /config|setting|[\\/]\.\w/i.test(last))
  )
}
