// Where text comes from. A value from a package or a global has a name, and the tables grade it by that name.
import { source } from '../../../engine/engine.js'
import { orElse } from '../../../engine/heap.js'
import {
  ABSENT,
  data,
  dataTexts,
  isTainted,
  memberOf,
  NUMBER,
  opaque,
  rootOf,
  viewOf,
  type Atom,
  type Data,
  type Value,
} from '../../../engine/value.js'
import { DIGITS } from '../../../flow/alphabet.js'
import { environmentVariable } from '../../../flow/environment.js'
import { ownerOf } from '../../../flow/files.js'
import { folder, SCRIPT_FOLDER } from '../../../flow/folder.js'
import { withStep } from '../../../flow/hole.js'
import { areUsersListings } from '../../../flow/listings.js'
import type { Origin } from '../../../flow/origin.js'
import type { Site } from '../../../flow/site.js'
import {
  anyOf,
  concat,
  constant,
  fromOrigin,
  HARMLESS,
  isHole,
  isSuspectHole,
  mapHoles,
  shapeOf,
  type Text,
  type Texts,
} from '../../../flow/text.js'
import { ALIASES, REQUEST } from '../../../models/javascript/names.js'
import { REQUEST_DECORATORS, type JavaScriptSource } from '../../../models/javascript/sources.js'
import { baseName, folderOf, resolvePath } from '../../../paths.js'
import type { Node } from '../ast.js'
import { argument, textAt, type Call, type Context } from '../interpreter/context.js'
import {
  ELEMENT,
  isElement,
  isIndex,
  isKnownKey,
  originsIn,
  UNDEFINED,
} from '../interpreter/values.js'

/** Outside a request these hold numbers, whatever they are properties of. */
export const NUMERIC_PROPERTY = /^(pid|ppid|processId|exitCode|statusCode|size|byteLength)$/
const CODE_FILE = /\.(?:[mc]?[jt]s|psm?1|sh|cmd|bat)$/i
const MAX_NAME = 100
export const PLATFORM = 'process.platform'

/** It has been there from the start, so that a check on it holds wherever it is read. */
export function globalCalled({ run, store }: Context, key: string, make: () => Value): Value {
  const cell = store.cell(run.globals, key)
  if (cell.binding.value === ABSENT) cell.binding = { value: make(), since: 0 }
  return store.latest(orElse(store.read(cell), make))
}

export function globalValue(cx: Context, written: string, site: Site): Value {
  if (written === 'undefined') return UNDEFINED
  if (written === 'NaN' || written === 'Infinity') return NUMBER
  const name = ALIASES.get(written) ?? written
  const value = globalCalled(cx, name, () => named(cx, name, site))
  // A trace starts at the read that it goes through.
  const isAsMade =
    value.length === 1 && value[0].kind === 'data' && value[0].name === name && !value[0].of
  return isAsMade && cx.run.models.sources(name).length > 0
    ? [namedAs(cx, value[0] as Data, name, site)]
    : value
}

export function packageValue(cx: Context, specifier: string, site: Site): Value {
  const bare = specifier.replace(/^(node|npm):/, '')
  const name = ALIASES.get(bare) ?? bare
  const [row] = cx.run.models.sources(name)
  return globalCalled(cx, name === 'process' ? name : `${cx.module.file.path} ${name}`, () =>
    row ? opaque(textsFrom(row, site), name) : named(cx, name, site),
  )
}

/** It counts as tainted, with no character that matters, so that checks narrow it. */
export function platformOf(cx: Context): Value {
  return globalCalled(cx, PLATFORM, () => [
    data('string', fromOrigin({ trust: 'local', kind: 'other', what: 'the platform' }, DIGITS), {
      name: PLATFORM,
    }),
  ])
}

function named(cx: Context, name: string, site: Site): Value {
  return opaque(fromOrigin({ trust: 'unknown', kind: 'other', what: name, site }), name)
}

/** The same value under a name, and with the text that the tables give to that name. */
export function namedAs(cx: Context, atom: Data, written: string, site: Site): Data {
  const name = ALIASES.get(written) ?? written
  const row = cx.run.models.sources(name).find(({ when }) => !when)
  if (!row) return viewOf(atom, { name })
  const file =
    /^__filename$|\.(?:filename|url)$/.test(name) && row.folder
      ? `/${baseName(site.file.path)}`
      : ''
  // Its callers may yet show that a parameter is not a request.
  const input = row.kind === 'request' ? originsIn([atom])[0]?.input : undefined
  return viewOf(atom, { name, texts: concat(textsFrom(row, site, { input }), constant(file)) })
}

export function textsFrom(row: JavaScriptSource, site: Site, more?: Partial<Origin>): Texts {
  const { trust = 'outside', kind = 'declared', what = row.name } = row
  if (trust === 'trusted') return HARMLESS
  return kind === 'folder'
    ? folder(row.folder ?? what, what, site, 'javascript')
    : fromOrigin({ trust, kind, what, site, ...more })
}

export function namedMember(cx: Context, holder: Data, key: string, site: Site): Value {
  if (NUMERIC_PROPERTY.test(key) && !originsIn([holder]).some(({ trust }) => trust === 'outside'))
    return NUMBER
  const part = asPart(memberOf(holder, key), site)
  if (holder.name === undefined || isElement(holder) || holder.name.length > MAX_NAME)
    return [isIndex(key) ? asElement(part) : part]
  if (key === 'default') return [holder]
  if (holder.name === 'globalThis' && isKnownKey(key)) return globalValue(cx, key, site)
  const name = `${holder.name}.${key}`
  if (name === PLATFORM) return platformOf(cx)
  if (holder.name === 'process.env' && isKnownKey(key))
    return [viewOf(part, { name, texts: environmentVariable(key, site, 'javascript') })]
  return [namedAs(cx, part, name, site)]
}

/** The name is the value's own, so that it outlasts a check. */
export function asElement(part: Data): Data {
  Object.assign(rootOf(part), { name: ELEMENT })
  return Object.assign(part, { name: ELEMENT })
}

/** A function that picks its code out of what it is handed is no mere wrapper. */
function asPart(part: Data, site: Site): Data {
  if (
    !part.texts.some(text => text.some(piece => isHole(piece) && piece.trail?.handed?.text.length))
  )
    return part
  return viewOf(part, {
    texts: mapHoles(part.texts, hole =>
      withStep(hole, site, 'is taken apart here', { text: [], to: site }),
    ),
  })
}

export function asRequest(value: Value): Value {
  const mayBeOne = (atom: Atom): atom is Data =>
    isTainted(atom) &&
    atom.is === 'anything' &&
    !atom.name &&
    originsIn([atom]).every(({ trust }) => trust === 'unknown')
  return value.map(atom => (mayBeOne(atom) ? viewOf(atom, { name: REQUEST }) : atom))
}

/** What a framework passes for `@Query('name') name`. */
export function decoratedParameter(cx: Context, parameter: Node): Value | undefined {
  for (const { expression } of ('decorators' in parameter && parameter.decorators) || []) {
    if (
      expression.type !== 'CallExpression' ||
      !REQUEST_DECORATORS.test(cx.label(expression.callee))
    )
      continue
    if (
      expression.arguments.some(each =>
        /\bParse(?:Int|Float|Bool|UUID|Enum)Pipe\b/.test(cx.label(each)),
      )
    )
      return NUMBER
    return source({
      trust: 'outside',
      kind: 'request',
      what: 'data from the request',
      site: cx.site(expression),
    })
  }
  return undefined
}

export function fitsCall({ when }: JavaScriptSource, call: Call): boolean {
  return !when || dataTexts(argument(call, 0)).some(text => when.test(shapeOf(text)))
}

export function resultOfSource(row: JavaScriptSource, call: Call, name?: string): Value {
  const declared = { ...row, what: row.what ?? `the result of ${call.label}` }
  const { cx, site } = call
  const isInProject = (path: string): boolean => cx.run.workspace.project.has(path)
  const origins = row.takesPath
    ? textAt(call, 0).map(path => ({
        ...originOfFile(cx, path),
        ...(row.kind === 'file-name'
          ? { isUsers: areUsersListings([path], [path], site) }
          : ownerOf({ paths: [path], site, isWhole: true, isInProject })),
      }))
    : [{}]
  return opaque(anyOf(origins.map(more => textsFrom(declared, site, more))), name)
}

/** A file ships in the project if it is there, and is named from the script's own folder. */
function originOfFile({ run }: Context, path: Text): Partial<Origin> {
  const origins = path.filter(isSuspectHole).map(({ origin }) => origin)
  if (origins.some(({ trust }) => trust === 'outside')) return {}
  const [start, rest = '', more] = path
  const script =
    typeof start === 'object' && start.origin.name === SCRIPT_FOLDER
      ? start.origin.site?.file.path
      : undefined
  const own =
    script !== undefined && typeof rest === 'string' && !more
      ? resolvePath(folderOf(script), rest).replace(/(?:^|\/)[^/]*\*.*/, '')
      : '..'
  const ships = run.workspace.project.has(own)
  const shape = shapeOf(path)
  if (shape.endsWith('package.json')) return { trust: 'local', kind: 'setting' }
  if (ships || origins.some(({ kind, trust }) => kind === 'file-name' && trust === 'local'))
    return { trust: 'local' }
  if (!CODE_FILE.test(shape)) return {}
  // To read a script from beside this one, or one that `require.resolve` names, is no worse than to import it.
  return { trust: script !== undefined ? 'local' : 'unknown' }
}
