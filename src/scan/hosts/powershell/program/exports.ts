// Whether a function is part of a module's public face, where anybody can pass it anything.
import type { Node } from '../../../../powershell/ast.js'
import { walk } from '../../../../powershell/walk.js'
import { wildcardPattern } from '../../../flow/pattern.js'
import { folderOf } from '../../../paths.js'
import { isModuleFile } from './files.js'
import type { Outline, Routine } from './outline.js'

/** The names listed, or `computed` where the list is worked out when the module loads. */
export type Listing = readonly string[] | 'computed' | undefined

function namesIn(root: Node): readonly string[] | 'computed' {
  const names: string[] = []
  let isComputed = false
  walk(root, (node, parent) => {
    if (node.kind === 'StringConstantExpression') names.push(node.value.toLowerCase())
    isComputed ||=
      node.kind === 'VariableExpression' || (node.kind === 'Command' && parent !== null)
  })
  return isComputed ? 'computed' : names
}

/** From `FunctionsToExport` in a manifest, or from `Export-ModuleMember` in a script. */
export function listingOf({ script, exports }: Outline): Listing {
  const nodes: Node[] = []
  if (/\.psd1$/i.test(script.file?.path ?? '')) {
    walk(script.parsed.ast, node => {
      if (node.kind !== 'Hashtable') return true
      for (const [key, value] of node.keyValuePairs) {
        if (/^['"]?functionstoexport/i.test(script.source(key))) nodes.push(value)
      }
      return false
    })
  }
  for (const { commandElements } of exports) {
    let isFunctions = true
    for (const element of commandElements.slice(1)) {
      if (element.kind === 'CommandParameter') isFunctions = /^f/i.test(element.parameterName)
      else if (isFunctions) nodes.push(element)
    }
  }
  if (nodes.length === 0 && exports.length === 0) return undefined
  const parts = nodes.map(namesIn)
  return parts.includes('computed') ? 'computed' : parts.flat()
}

function lists(listing: readonly string[], name: string): boolean {
  const fits = (entry: string): boolean => Boolean(wildcardPattern(entry).findAll(name)?.length)
  return (
    listing.includes(name) ||
    listing.some(entry => entry === '*' || (entry.includes('*') && fits(entry)))
  )
}

const manifestOf = (module: string): string => module.toLowerCase().replace(/psm1$/, 'psd1')

/** `roots` are the files of the module around the function's own. */
export function isExported(
  routine: Routine,
  roots: readonly string[],
  listingAt: (path: string) => Listing,
): boolean {
  const { outline, key, parent, owner } = routine
  const path = outline.script.file?.path ?? ''
  const isRoot = isModuleFile(path)
  if (parent || owner || (roots.length === 0 && !isRoot)) return false
  // Several modules can share a folder: each .psm1 answers to its own manifest, and any may hold a script.
  const modules = isRoot ? [] : roots.filter(root => isModuleFile(root) && listingAt(root))
  if (modules.length > 1) {
    const filesOf = (module: string): string[] =>
      roots.filter(root => root === module || root.toLowerCase() === manifestOf(module))
    return modules.some(module => isExported(routine, filesOf(module), listingAt))
  }
  const manifest = manifestOf(path)
  const own = roots.filter(root => !isRoot || root.toLowerCase() === manifest)
  const found = [listingOf(outline), ...own.map(listingAt)].filter(listing => listing !== undefined)
  const written = found.filter(listing => listing !== 'computed')
  const isNamed = written.some(listing => listing.includes(key))
  if (!written.every(listing => lists(listing, key))) return isNamed && !isRoot
  if (isNamed) return true
  const inModule = path.slice(folderOf(roots[0] ?? path).length)
  if (/(?:^|\/)(?:private|internal)\//i.test(inModule)) return false
  if (isRoot) return !found.includes('computed') || key.includes('-')
  return /(?:^|\/)(?:public|functions|exported)\//i.test(path)
}
