// Which listings hold no name that a stranger has chosen. Their text is still an error, but the user's.
import { areClosed, isUsersPath, namesInOwnFolder, originsOf, PROGRAM_FILE } from './file-paths.js'
import { restOfLine, type Site } from './site.js'
import { shapeOf, type Texts } from './text.js'

const PACKAGE_FILE =
  /\.(?:ms[pu]|cab|inf|wim|iso|vhdx?|nupkg|dacpac|(?:appx|msix)(?:bundle)?|vsix|deb|rpm|pkg|dmg|xip|jar)$/i
const OWN_FOLDER =
  /(?:^|[\\/])(?:bin|obj|dist|(?:ms)?build|artifacts|tools|modules|node_modules|plugins|drivers|cache|config)(?:[\\/]|$)/i
const OWN_FOLDER_NAME =
  /(?:install(?:ation)?|tools?|build|bin|artifacts?|modules?|plugins?|drivers?|cache|config)_?(?:dir|path|folder|root|location)/i
/** `| Where-Object Name -eq $wanted`, or the same for the ending of a program. */
const PICKS =
  /^[\s)]*\|\s*(?:where(?:-object)?|\?)[\s{(]+(?:\$_\.)?(?:name\s+-[ic]?eq\s|extension\s+-[ic]?eq\s+['"]\.(?:exe|msi|dll|ps1)\b)/i

/**
 * Whoever can put a program or a package where a script looks for one, or a file among installed
 * ones, can run code already. `listing` is the call, and `patterns` are what the names must fit.
 */
export function areUsersListings(paths: Texts, patterns: Texts, listing: Site): boolean {
  const isChosen =
    patterns.map(shapeOf).some(shape => PROGRAM_FILE.test(shape) || PACKAGE_FILE.test(shape)) ||
    PICKS.test(restOfLine(listing))
  return areClosed(
    paths,
    path =>
      isChosen ||
      isUsersPath(path) ||
      OWN_FOLDER.test(shapeOf(path)) ||
      namesInOwnFolder(path).some(name => !name.includes('*')) ||
      originsOf(path).some(({ name }) => OWN_FOLDER_NAME.test(name ?? '')),
  )
}
