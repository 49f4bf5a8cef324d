// Which files outside the project no stranger has chosen. Their text is still an error, but the user's.
import { ALPHABET } from './alphabet.js'
import {
  areClosed,
  isNear,
  isUsersPath,
  namesInOwnFolder,
  PROGRAM_FILE,
  SCRIPT_NAME,
  startsInChosenFolder,
} from './file-paths.js'
import type { Hole } from './hole.js'
import type { Origin } from './origin.js'
import { isWrittenEarlier } from './own-output.js'
import type { Sink } from './sink.js'
import { lineBefore, sourceOf, type Site } from './site.js'
import { isHole, shapeOf, type Text, type Texts } from './text.js'

const SETTINGS_FILE = /(?:config|setting|preference)[^\\/]*$|\.(?:ini|conf|cfg|env|toml|pid)$/i
const SETTINGS_FORMAT = /\.(?:json5?|ya?ml|psd1|xml|ini|conf|toml)$/i
const SETTINGS_PATH = /(?:config(?:uration)?|settings|state|pid)_?(?:file|path)/i
const SETTINGS_MODULE =
  /(?:^|\/)(?:config|settings)(?:[-_.]?(?:manager|loader|store|service))?\.[mc]?[jt]s$/i
/** The start of a line such as `$config = ` or `const settings = JSON.parse(`. */
const KEPT_AS_SETTINGS =
  /(?:conf(?:ig(?:uration)?)?|cfg|settings)(?:_?(?:data|json|xml|content|text))?\s*=[\s\w.[\]($@]*$/i
const DATA_FILE = /\.(?:txt|csv|tsv|json|xml|dat|log)\b|data|formula|expression|template|input/i

export interface FileRead {
  readonly paths: Texts
  /** The call that reads them. */
  readonly site: Site
  /** It gives all of the text as one, and not lines or records. */
  readonly isWhole: boolean
  /** Whether the project has a file at this path from its top. */
  readonly isInProject: (path: string) => boolean
}

export function ownerOf(read: FileRead): Pick<Origin, 'isUsers' | 'mayBeScript'> {
  const { paths, isWhole } = read
  if (areUsersFiles(read)) return { isUsers: true }
  return { mayBeScript: isWhole && !seemsData(read) && areClosed(paths) }
}

function seemsData({ paths, site }: FileRead): boolean {
  return [sourceOf(site), ...paths.map(shapeOf)].some(text => DATA_FILE.test(text))
}

/** Data is read with `iex` and `eval`. What is compiled, or fed to a shell, whole and as it stands is a script. */
export function isRunAsScript({ origin, chars, defence }: Hole, text: Text, sink: Sink): boolean {
  return (
    origin.mayBeScript === true &&
    chars === ALPHABET &&
    !defence &&
    (sink.kind === 'scriptblock' || sink.kind === 'shell' || sink.name.startsWith('vm.')) &&
    text.every(piece => (isHole(piece) ? piece.origin.mayBeScript : piece.trim() === ''))
  )
}

function areUsersFiles({ paths, site, isInProject }: FileRead): boolean {
  // A parameter whose default is a script is there to name another script.
  const hasScript = paths.some(path => PROGRAM_FILE.test(shapeOf(path)))
  const isNamed = ([only = '', more]: Text): boolean =>
    hasScript && !more && isHole(only) && only.origin.kind === 'parameter'
  const isUsersByPath = (path: Text): boolean =>
    isUsersPath(path) ||
    isOwnSettings(path, isInProject) ||
    PROGRAM_FILE.test(shapeOf(path)) ||
    isNamed(path)
  // What the call itself shows holds for all of its paths.
  return (
    areClosed(paths, isUsersByPath) ||
    (areClosed(paths) && (isNamedAsUsers(site) || isWrittenEarlier(site)))
  )
}

/** The names in and around the call are those of a script, of settings or of saved state. */
function isNamedAsUsers(read: Site): boolean {
  const names = sourceOf(read).replace(/'[^']*'|"[^"]*"/g, '')
  return (
    SETTINGS_PATH.test(names) ||
    (names.match(/\w+(?:file|path)\b/gi) ?? []).some(name => SCRIPT_NAME.test(name)) ||
    KEPT_AS_SETTINGS.test(lineBefore(read)) ||
    SETTINGS_MODULE.test(read.file.path)
  )
}

/** Settings, a store that the program names itself, or the copy of a file that the project has. */
function isOwnSettings(path: Text, isInProject: FileRead['isInProject']): boolean {
  const last = path.at(-1) ?? ''
  if (isHole(last)) return last.origin.kind === 'file-name' && last.origin.trust === 'local'
  const near = isNear(path)
  if ((near || startsInChosenFolder(path)) && SETTINGS_FILE.test(last)) return true
  if (!SETTINGS_FORMAT.test(last)) return false
  // Data is often put right beside the script.
  if (namesInOwnFolder(path).length > Number(near)) return true
  const names = last.split(/[\\/]/).filter(name => !/^\.*$/.test(name))
  // A name alone says too little, unless it is looked for where the project is run.
  const tails = names.slice(0, near ? undefined : -1).map((_, at) => names.slice(at).join('/'))
  return tails.some(isInProject)
}
