// Text that comes into a shell script, whichever shell it is.
import { ALPHABET, without } from '../../flow/alphabet.js'
import { ownerOf } from '../../flow/files.js'
import { folder, WORKING_FOLDER } from '../../flow/folder.js'
import { areUsersListings } from '../../flow/listings.js'
import type { OriginKind, Trust } from '../../flow/origin.js'
import type { Site } from '../../flow/site.js'
import { constant, fromOrigin, shapeOf, type Texts } from '../../flow/text.js'
import { outputRow, plainOutput } from '../../models/outputs.js'
import type { Embedding } from './embedding.js'
import { fromFolder, ships } from './files.js'

export { REF_NAME } from '../../models/git.js'
export const ONE_LINE = without(ALPHABET, '\0\r\n')

/** Where a command is run. */
export interface Place {
  readonly embedding: Embedding
  readonly site: Site
  readonly folder: () => Texts
}

export function source(
  trust: Trust,
  kind: OriginKind,
  what: string,
  site: Site,
  chars?: string,
): Texts {
  return fromOrigin({ trust, kind, what, site }, chars)
}

function wholePaths({ folder }: Place, paths: readonly Texts[]): Texts {
  return paths.flatMap(path => fromFolder(folder(), path))
}

function trustIn({ embedding }: Place, whole: Texts): Trust {
  return whole.length > 0 && whole.every(path => ships(embedding, path)) ? 'local' : 'outside'
}

export function fileText(place: Place, paths: readonly Texts[], chars?: string): Texts {
  const { embedding, site } = place
  const whole = wholePaths(place, paths)
  const isInProject = (path: string): boolean => embedding.analysis.project.has(path)
  const owner = ownerOf({ paths: whole, site, isWhole: false, isInProject })
  const what = 'the text of a file'
  return fromOrigin({ trust: trustIn(place, whole), kind: 'file', what, site, ...owner }, chars)
}

/** `patterns` are those that the names must fit. */
export function fileNames(
  place: Place,
  paths: readonly Texts[],
  chars?: string,
  patterns: Texts = [],
): Texts {
  const whole = wholePaths(place, paths)
  const isUsers = areUsersListings(whole, [...whole, ...patterns], place.site)
  const [trust, what] = [trustIn(place, whole), "a file's name"]
  return fromOrigin({ trust, kind: 'file-name', what, site: place.site, isUsers }, chars)
}

export function outputOf(place: Place, program: string, args: readonly Texts[]): Texts {
  const { site, embedding } = place
  const words = args.slice(0, 20).map(([text]) => shapeOf(text).slice(0, 200))
  const line = words.join(' ')
  const row = outputRow(program, line)
  if (!row || row.trust === 'trusted') {
    const what = `the output of ${/^[\w.-]+$/.test(program) ? program : 'a command'}`
    return plainOutput(program, line, site, what)
  }
  const { trust = 'outside', kind = 'tool', what = '', reads } = row
  if (kind === 'folder') return folder(WORKING_FOLDER, what, site, embedding.host)
  const operands = args.filter(([text]) => !/^(-|\/[\w:-]{1,4}$)/.test(shapeOf(text)))
  if (reads === 'path') return fileText(place, operands.slice(-1))
  if (reads === 'folder') {
    const folders = program === 'find' ? operands.slice(0, 1) : operands
    const patterns = args.filter((_, at) => /^-i?name$/.test(words[at - 1] ?? '')).flat()
    return fileNames(place, folders.length > 0 ? folders : [constant('.')], undefined, patterns)
  }
  const address = (): Texts | undefined =>
    operands.find(([text]) => /^\w+:\/\//.test(shapeOf(text))) ?? operands.at(-1)
  return fromOrigin({ trust, kind, what, site, url: reads && address() })
}
