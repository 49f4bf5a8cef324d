// Paths as a shell script puts them together, and whether they name the project's own files.
import { checkoutOf, folder, isPipeline } from '../../flow/folder.js'
import { SCRIPT_FOLDER, WORKING_FOLDER } from '../../flow/folder.js'
import type { Site } from '../../flow/site.js'
import { anyOf, concat, constant, isHole, textOf, type Text, type Texts } from '../../flow/text.js'
import { fragment } from '../../flow/transform.js'
import { folderOf, resolvePath } from '../../paths.js'
import type { Embedding } from './embedding.js'

export function scriptFolder({ host }: Embedding, site: Site): Texts {
  return folder(SCRIPT_FOLDER, "the script's own folder", site, host)
}

/** npm runs a script in the folder of its package. */
export function workingFolder({ host }: Embedding, site: Site): Texts {
  const name = host === 'package' ? SCRIPT_FOLDER : WORKING_FOLDER
  return folder(name, 'the current folder', site, host)
}

/** A path that starts with a hole is taken to be whole. */
export function fromFolder(base: Texts, paths: Texts): Texts {
  const isWhole = ([start = '']: Text): boolean => isHole(start) || /^([\\/~]|\w:)/.test(start)
  return anyOf(paths.map(path => (isWhole(path) ? [path] : concat(base, constant('/'), [path]))))
}

/** The folder that holds a path, and its last name. */
export function splitPath(paths: Texts): { folder: Texts; name: Texts } {
  const parts = paths.map((path): [Texts, Texts] => {
    const at = path.findLastIndex(piece => !isHole(piece) && /[\\/]./.test(piece))
    const last = path.at(-1)
    if (typeof last === 'object' && last.origin.kind === 'folder')
      return [concat([path], constant('/..')), [[last]]]
    if (at < 0 || path.slice(at).some(isHole)) return [fragment([path]), fragment([path])]
    const tail = (path[at] as string).replace(/[\\/]$/, '')
    const cut = Math.max(tail.lastIndexOf('/'), tail.lastIndexOf('\\'))
    return [[textOf([...path.slice(0, at), tail.slice(0, cut)])], constant(tail.slice(cut + 1))]
  })
  return { folder: anyOf(parts.map(([head]) => head)), name: anyOf(parts.map(([, name]) => name)) }
}

/** Whether it is there, and named from the script's own folder or, in a pipeline, from the checkout. */
export function ships({ analysis, host }: Embedding, [start, tail = '', more]: Text): boolean {
  if (typeof start !== 'object' || isHole(tail) || more) return false
  const { name, site } = start.origin
  const isCheckout = name === WORKING_FOLDER && isPipeline(host)
  if (!site || (name !== SCRIPT_FOLDER && !isCheckout)) return false
  const base = isCheckout ? checkoutOf(site.file.path) : folderOf(site.file.path)
  const path = resolvePath(base, tail).replace(/(?:^|\/)[^/*?]*[*?].*/, '')
  return analysis.project.has(path)
}
