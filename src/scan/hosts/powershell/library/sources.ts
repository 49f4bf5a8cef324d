// Where text comes from: the table of sources, files and listings, and commands that nothing models.
import type { Span } from '../../../../text/position.js'
import { programName } from '../../../command-line/program.js'
import { source } from '../../../engine/engine.js'
import { contentsOf, holdsTaint } from '../../../engine/heap.js'
import { join, joinAll } from '../../../engine/join.js'
import { data, fainted, NULL, opaque, string, type Value } from '../../../engine/value.js'
import { areClosed } from '../../../flow/file-paths.js'
import { ownerOf } from '../../../flow/files.js'
import { checkoutOf, isPipeline, SCRIPT_FOLDER, WORKING_FOLDER } from '../../../flow/folder.js'
import { MARKERS } from '../../../flow/landing.js'
import { areUsersListings } from '../../../flow/listings.js'
import type { Origin, OriginKind, Trust } from '../../../flow/origin.js'
import { restOfLine, sourceOf } from '../../../flow/site.js'
import {
  concat,
  constant,
  fromOrigin,
  HARMLESS,
  holesOf,
  isSuspectHole,
  shapeOf,
  type Text,
  type Texts,
} from '../../../flow/text.js'
import { escapedFor } from '../../../flow/transform.js'
import { gitOutput } from '../../../models/git.js'
import {
  LOGS,
  MOSTLY_SILENT_VERBS,
  SET_UP,
  SILENT_COMMANDS,
  SILENT_NOUN,
  SILENT_VERBS,
  SYSTEM_CLASS,
  SYSTEM_REPORTS,
} from '../../../models/powershell/commands.js'
import {
  ASKS_GRAPH,
  GRAPH_REPLY,
  type PowerShellSource,
} from '../../../models/powershell/sources.js'
import { PRINTS_IDS } from '../../../models/shell.js'
import { folderOf, resolvePath } from '../../../paths.js'
import { allValues, argument, nativeArguments } from '../interpreter/arguments.js'
import { functionValue } from '../interpreter/calls.js'
import type { Context } from '../interpreter/context.js'
import { member } from '../interpreter/members.js'
import { arrayOf, constantIn, elementOf, GUESSED, SAFE, textsOf } from '../interpreter/values.js'
import { readVariable } from '../interpreter/variables.js'
import { has, type CmdletCall, type Use } from './call.js'

const CODE_FILE = /\.(?:ps[dm]?1|cs)$/i
/** What follows a read whose lines are put together again, or all go to one shell. */
const TAKEN_TOGETHER =
  /^[\s)]*(?:-join\b|\|\s*(?:out-string|(?:&\s*)?\S*?\b(?:plink|ssh|cmd|powershell|pwsh|(?:ba)?sh))\b)/i

const outside = (cx: Context, span: Span, kind: OriginKind, what: string): Value =>
  source({ trust: 'outside', kind, what, site: cx.site(span) })

/** The project's own path that a text names from the script's folder or, in a pipeline, from the checkout. */
function projectPath(cx: Context, text: Text): string | undefined {
  const [start, rest = '', more] = text
  const isCheckout =
    isPipeline(cx.run.host) && (typeof start === 'string' || start?.origin.name === WORKING_FOLDER)
  const tail =
    typeof start === 'string' ? (text.length === 1 ? start : undefined) : more ? undefined : rest
  if (typeof tail !== 'string' || /^(?:\w:|[\\/]{2})/.test(tail)) return undefined
  if (isCheckout) return resolvePath(checkoutOf(cx.site({ start: 0, end: 0 }).file.path), tail)
  const from =
    typeof start === 'object' && start.origin.name === SCRIPT_FOLDER
      ? start.origin.site?.file.path
      : undefined
  return from === undefined ? undefined : resolvePath(folderOf(from), tail)
}

/** Whether the path, which may end in a wildcard, names something that ships in the project. */
function ships(cx: Context, text: Text): boolean {
  const path = projectPath(cx, text)?.replace(/(?:^|\/)[^/]*\*.*/, '')
  return path !== undefined && cx.run.workspace.project.has(path)
}

function trustInFile(cx: Context, path: Text): Trust {
  const origins = path.filter(isSuspectHole).map(({ origin }) => origin)
  if (origins.some(({ trust }) => trust === 'outside')) return 'outside'
  const isListed = origins.some(({ kind, trust }) => kind === 'file-name' && trust === 'local')
  if (isListed || ships(cx, path)) return 'local'
  if (!CODE_FILE.test(shapeOf(path))) return 'outside'
  // To read a script from beside this one and run it is no worse than to dot-source it.
  return origins[0]?.name === SCRIPT_FOLDER ? 'local' : 'unknown'
}

/** Whose file it is may be for a caller, or a call that was not followed, to say. */
function openQuestion(paths: Texts): Pick<Origin, 'input' | 'pending'> {
  const origins = holesOf(paths).map(({ origin }) => origin)
  const isSettled = origins.some(({ trust, input }) => trust === 'outside' && !input)
  return isSettled
    ? {}
    : {
        input: origins.find(each => each.input)?.input,
        pending: origins.find(each => each.pending)?.pending,
      }
}

export function fileContents(
  cx: Context,
  span: Span,
  path: Value,
  gives?: PowerShellSource['gives'],
): Value {
  const paths = textsOf(cx, elementOf(cx, path))
  const trusts = paths.map(each => trustInFile(cx, each))
  const trust = (['outside', 'unknown'] as const).find(level => trusts.includes(level)) ?? 'local'
  const isScript = paths.every(each => CODE_FILE.test(shapeOf(each)))
  const site = cx.site(span)
  const isWhole = gives === 'string' || TAKEN_TOGETHER.test(restOfLine(site))
  const origin: Origin = {
    trust,
    kind: 'file',
    what: isScript ? 'the text of a script' : 'the text of a file',
    site,
    ...ownerOf({ paths, site, isWhole, isInProject: each => cx.run.workspace.project.has(each) }),
  }
  return [data(gives ? 'string' : 'anything', fromOrigin({ ...origin, ...openQuestion(paths) }))]
}

export function fromSource(cx: Context, span: Span, key: string, first: Value): Value | undefined {
  const row = cx.run.models.sources.first(key)
  if (!row) return undefined
  const {
    trust = 'outside',
    kind = 'declared',
    what = `the result of ${row.name.replace(/^\./, '')}`,
    reads,
    gives,
  } = row
  const is = gives ? 'string' : 'anything'
  const url = reads === 'address' ? textsOf(cx, first) : undefined
  const isGraph = (url?.map(shapeOf) ?? [key]).every(each => ASKS_GRAPH.test(each))
  const name = isGraph ? GRAPH_REPLY : undefined
  const value =
    reads === 'path'
      ? fileContents(cx, span, first, gives)
      : [data(is, fromOrigin({ trust, kind, what, site: cx.site(span), url, name }))]
  return gives === 'lines' ? arrayOf(cx, value) : value
}

export function readEnvironment(
  cx: Context,
  { start, end }: Span,
  name: string | undefined,
): Value {
  return name
    ? readVariable(cx, { name, scope: 'env', start, end })
    : outside(cx, { start, end }, 'environment', 'the environment')
}

/** `Get-ChildItem`, and whatever else gives the items that a path stands for. */
export function listing({ cx, command, args }: CmdletCall, path: Value): Value {
  const paths = textsOf(cx, elementOf(cx, path))
  const shapes = paths.map(shapeOf).join(' ')
  const [, drive = '', name] = /^(\w{3,}):[\\/]?([\w()]+$)?/.exec(shapes.toLowerCase()) ?? []
  if (drive === 'env') return readEnvironment(cx, command, name && shapes.slice(-name.length))
  if (drive === 'variable')
    return name
      ? readVariable(cx, { name, scope: null, ...command })
      : cx.unknown(command, 'the value of a variable')
  if (drive === 'function' && name) return join(functionValue(cx, name), SAFE)
  if (/^(?:hk\w+|registry)$/.test(drive))
    return outside(cx, command, 'registry', 'a registry value')
  if (/^(?:function|alias|cert|testdrive)$/.test(drive)) return SAFE
  // A search for one name finds that name.
  const sought = constantIn(cx, argument(args, ['filter']))
  if (sought && !/[*?]/.test(sought) && !argument(args, ['recurse']))
    return string(concat(paths, constant(`\\${sought}`)))
  const filters = contentsOf(
    cx.store,
    joinAll([
      ...args.positional,
      argument(args, ['filter']) ?? NULL,
      argument(args, ['include']) ?? NULL,
      path,
    ]),
  )
  const wanted = textsOf(cx, argument(args, ['filter']) ?? NULL)
  const isSought = wanted.every(text => text.length > 0 && !/[*?]/.test(shapeOf(text)))
  const isBeside = paths.every(
    ([start]) => typeof start === 'object' && start.origin.name === SCRIPT_FOLDER,
  )
  const isOwn =
    paths.every(each => ships(cx, each) && each.length > 1) ||
    (isBeside && filters.some(text => CODE_FILE.test(shapeOf(text))))
  return source({
    trust: isOwn ? 'local' : 'outside',
    kind: 'file-name',
    what: "a file's name",
    site: cx.site(command),
    isUsers: isSought
      ? areClosed([...paths, ...wanted])
      : areUsersListings(paths, filters, cx.site(command)),
    ...openQuestion(paths),
  })
}

/** A date or a number in a format. What the format quotes comes out as it is. */
export function formattedValue(cx: Context, format: Value): Value {
  const texts = textsOf(cx, format)
  return holesOf(texts).some(
    ({ origin }) => origin.trust === 'outside' || origin.input || origin.pending,
  )
    ? string(texts)
    : string(HARMLESS)
}

/** curl's and wget's own options come before the address, which then looks like the value of one. */
function addressIn({ cx, name, args: { positional, named } }: CmdletCall): Value | undefined {
  if (!/^(?:invoke-webrequest|curl\.exe|wget\.exe)$/.test(name) || named?.has('uri'))
    return undefined
  const options = [...(named ?? [])].flatMap(([option, value]) =>
    /^(?:proxy|body|x)$/.test(option) ? [] : [value],
  )
  return (
    positional[0] ??
    options.find(value => textsOf(cx, value).some(text => /^\w+:\/\//.test(shapeOf(text))))
  )
}

/** What the tables say that a command gives. */
export function modelledOutput(call: CmdletCall): Value | undefined {
  const { cx, command, name, args } = call
  const isShown = has(call, 'passthru')
  if (SILENT_COMMANDS.has(name) && !isShown) return NULL
  const splatted = args.anything && member(cx, args.anything, 'path')
  const first =
    addressIn(call) ??
    argument(args, ['path', 'literalpath', 'uri'], 0) ??
    args.input ??
    splatted ??
    NULL
  const sanitized = sanitizedBy(cx, command, name, allValues(args)[0] ?? NULL)
  if (sanitized) return sanitized
  if (
    name === 'get-content' &&
    /^\w{3,}:/.test(shapeOf(textsOf(cx, first)[0])) &&
    !/^testdrive/i.test(shapeOf(textsOf(cx, first)[0]))
  )
    return listing(call, first)
  if (name === 'get-content' && has(call, 'raw')) return fileContents(cx, command, first, 'string')
  if (name === 'read-host' && has(call, 'assecurestring')) return SAFE
  if (
    cx.run.models.sources.first(name)?.reads === 'address' &&
    argument(args, ['outfile']) &&
    !isShown
  )
    return NULL
  return fromSource(cx, command, name, first)
}

export function sanitizedBy(cx: Context, span: Span, key: string, given: Value): Value | undefined {
  const { safeIn = 'anywhere' } = cx.run.models.sanitizers.first(key) ?? { safeIn: null }
  if (safeIn === null) return undefined
  return safeIn === 'anywhere'
    ? SAFE
    : string(escapedFor(textsOf(cx, given), safeIn, cx.site(span)))
}

/** A guess from a command's name, and from where it stands. */
export function seemsSilent(name: string, use: Use): boolean {
  const [verb, noun] = name.split('-')
  if (use === 'used') return false
  if (!noun) return use === 'written' && LOGS.test(name)
  return (
    SILENT_VERBS.has(verb) ||
    (use === 'written' && (MOSTLY_SILENT_VERBS.has(verb) || SILENT_NOUN.test(noun)))
  )
}

/** That a command seems to write nothing makes its output a note, and no less. */
export function unknownOutput(call: CmdletCall, written: string): Value {
  const { cx, command, name, args, use } = call
  if (use !== 'used' && !cx.output && !cx.run.written) return NULL
  // A command that a hole names stands in generated code, whose sink has been judged.
  if (cx.script.layer > 0 && MARKERS.test(written)) return SAFE
  const origin = { kind: 'tool', what: `the output of ${written}`, site: cx.site(command) } as const
  if (seemsSilent(name, use) && !has(call, 'passthru')) {
    return [...NULL, ...opaque(fromOrigin({ ...origin, trust: 'local', kind: 'other' }), GUESSED)]
  }
  if (name === 'git') {
    const output = gitOutput(
      nativeArguments(cx, call.given)
        .map(each => shapeOf(each[0]))
        .join(' '),
      origin.site,
    )
    if (output) return opaque(output)
  }
  // Arguments may come back in what is printed, but the path of a theme is the user's own.
  const isTool = !/^[a-z]+-[a-z]/.test(name)
  const isOwnText =
    name === 'oh-my-posh' ||
    ((isTool || args.positional.length > 0) &&
      !args.positional.some(value => holdsTaint(cx.store, value)))
  const isSetUp = isOwnText && SET_UP.test(cx.script.source(command).slice(0, 300))
  const output = source({ ...origin, trust: isSetUp ? 'local' : 'unknown' })
  return reportsOnSystem(call) ? fainted(output) : output
}

function reportsOnSystem({ cx, command, name }: CmdletCall): boolean {
  return (
    SYSTEM_REPORTS.has(name) ||
    PRINTS_IDS.has(programName(name)) ||
    SYSTEM_CLASS.test(`${name} ${sourceOf(cx.site(command))}`)
  )
}
