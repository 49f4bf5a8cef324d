// Static members and constructors.
import type { Span } from '../../../../text/position.js'
import { mixArguments, mixInto } from '../../../engine/havoc.js'
import { keysOf, newArray, present, REST } from '../../../engine/heap.js'
import { eachOf, join, list } from '../../../engine/join.js'
import {
  BOOLEAN,
  data,
  isTainted,
  literal,
  NULL,
  NUMBER,
  ofKind,
  opaque,
  string,
  type Atom,
  type Value,
} from '../../../engine/value.js'
import type { Pattern } from '../../../flow/pattern.js'
import {
  concat,
  concatAll,
  constant,
  constantOf,
  EMPTY,
  fromOrigin,
  holesOf,
  shapeOf,
} from '../../../flow/text.js'
import { base64Decoded, base64Encoded, fragment, unconstrained } from '../../../flow/transform.js'
import { words } from '../../../words.js'
import { runUnseen } from '../interpreter/blocks.js'
import { callStatic, classNamed, construct } from '../interpreter/classes.js'
import { becomesHarmless, equality, isAmong, position } from '../interpreter/conditions.js'
import type { Context } from '../interpreter/context.js'
import { storeIn } from '../interpreter/members.js'
import {
  checked,
  matchObject,
  modesOf,
  notePattern,
  regexOf,
  testPattern,
} from '../interpreter/regexes.js'
import {
  formatted,
  joinedPath,
  leafOf,
  parentPath,
  regexReplaced,
  split,
} from '../interpreter/strings.js'
import {
  copyOf,
  EVERYDAY_TYPES,
  isHarmlessType,
  NUMBERS,
  writeVariable,
} from '../interpreter/types.js'
import {
  array,
  arrayOf,
  asString,
  blocksOf,
  constantIn,
  GUESSED,
  hasName,
  isNumber,
  objectsOf,
  partsOf,
  reshaped,
  SAFE,
  sequence,
  table,
  textsOf,
} from '../interpreter/values.js'
import { mixIntoReferences, ownPath } from '../interpreter/variables.js'
import { ACCELERATORS } from '../program/candidates.js'
import { modelled, stop, textArgument, type MethodCall } from './call.js'
import { LIST_METHODS } from './collection-methods.js'
import { parsed } from './generated.js'
import { launchFromProperties, launchProcess } from './launching.js'
import { noteProperty, reportSinks } from './sinks.js'
import { fileContents, fromSource, readEnvironment, sanitizedBy } from './sources.js'
import { noteWritten } from './writes.js'

const first = ({ args }: MethodCall): Value => args[0] ?? NULL
const decoding = (call: MethodCall): Value => string(unconstrained(textArgument(call)))
const patternOf = ({ cx, span, args }: MethodCall, modes = 2) => {
  notePattern(cx, 'regex', span, args[1] ?? NULL)
  return (): Pattern | undefined => regexOf(cx, args[1] ?? NULL, modesOf(cx, args[modes]))
}
const matchOf = (call: MethodCall): Value =>
  matchObject(call.cx, call.span, first(call), patternOf(call))
const isOfClass =
  (source: string) =>
  (call: MethodCall): Value =>
    first(call).every(atom => hasName(atom, 'char'))
      ? testPattern(call.cx, call.node, first(call), () => regexOf(call.cx, literal(source), {}))
      : BOOLEAN

const STATICS = modelled<MethodCall>({
  'parser::parseinput': call => parsed(textArgument(call)),
  'parser::parsefile': ({ cx, node, args }) => fileContents(cx, node, args[0] ?? NULL),
  'tuple::create': ({ cx, args }) =>
    table(
      cx,
      args.map((value, index) => [`item${index + 1}`, value]),
    ),
  'psparser::tokenize': call => reshaped(call.cx, first(call)),
  'powershell::create': ({ cx }) => table(cx, [], 'powershell'),
  'process::start': ({ cx, node, args }) =>
    launchProcess(cx, node, args[0] ?? NULL, args[1] ?? NULL),
  'environment::exit': ({ cx }) => stop(cx),
  'environment::getenvironmentvariable': ({ cx, node, args }) =>
    readEnvironment(cx, node, constantIn(cx, args[0])),
  'environment::setenvironmentvariable'({ cx, node, args: [name = NULL, value = NULL] }) {
    const key = constantIn(cx, name)
    if (key) writeVariable(cx, { name: key, scope: 'env', start: node.start, end: node.end }, value)
    return NULL
  },
  'environment::expandenvironmentvariables'(call) {
    const { cx, span } = call
    const parts = constantIn(cx, first(call))?.split(/%(\w+)%/)
    if (!parts) return first(call)
    return string(
      concatAll(
        parts.map((part, index) =>
          index % 2 === 0 ? constant(part) : textsOf(cx, readEnvironment(cx, span, part)),
        ),
      ),
    )
  },
  'string::format'({ cx, span, args }) {
    const hasCulture = args.length > 2 && args[0] === SAFE
    const [format = NULL, ...rest] = hasCulture ? args.slice(1) : args
    notePattern(cx, 'format', span, format)
    return string(formatted(cx, textsOf(cx, format), rest.length === 1 ? rest[0] : array(cx, rest)))
  },
  'string::join': call =>
    string(textsOf(call.cx, sequence(call.cx, call.args.slice(1)), textArgument(call))),
  'string::concat': ({ cx, args }) => string(textsOf(cx, sequence(cx, args), EMPTY)),
  'hashtable::synchronized arraylist::synchronized queue::synchronized stack::synchronized string::copy string::intern convert::tostring path::getfullpath':
    first,
  'string::isnullorempty string::isnullorwhitespace': call => checked(first(call), () => NULL),
  'string::equals': ({ cx, args }) => equality(cx, args[0] ?? NULL, args[1] ?? NULL),
  'char::isdigit': isOfClass('\\d'),
  'char::isletter': isOfClass('\\p{L}'),
  'char::isletterordigit': isOfClass('[\\p{L}\\d]'),
  'enum::isdefined': ({ args }) => becomesHarmless(args[1] ?? NULL),
  'array::indexof': ({ cx, args }) => position(isAmong(cx, args[1] ?? NULL, args[0] ?? NULL)),
  'array::reverse array::sort': call => LIST_METHODS.get('sort')!({ ...call, self: first(call) }),
  'convert::tobase64string': call => string(base64Encoded(textArgument(call))),
  'convert::frombase64string'(call) {
    const isWide = /^.A[A-Za-z0-9+/]|^.[AQgw]B|^.[AQgw]A/.test(constantOf(textArgument(call)) ?? '')
    return string(base64Decoded(textArgument(call), isWide ? 'utf16' : 'utf8'))
  },
  [`regex::unescape uri::unescapedatastring httputility::urldecode webutility::urldecode
    httputility::htmldecode webutility::htmldecode`]: decoding,
  'regex::match': matchOf,
  'regex::matches': call => arrayOf(call.cx, matchOf(call)),
  'regex::ismatch': call => testPattern(call.cx, call.node, first(call), patternOf(call)),
  'regex::split': call => split(call.cx, first(call), patternOf(call)()),
  'regex::replace': ({ cx, span, args }) =>
    regexReplaced(cx, span, args[0] ?? NULL, args[1] ?? NULL, args[2], modesOf(cx, args[3])),
  'path::combine path::join': ({ cx, args }) => joinedPath(cx, partsOf(cx, sequence(cx, args))),
  'path::changeextension': call =>
    string(concat(fragment(textArgument(call)), textArgument(call, 1))),
  'path::getdirectoryname': call => string(parentPath(textArgument(call))),
  'path::getfilename': call => string(leafOf(textArgument(call))),
  'path::getfilenamewithoutextension path::getextension path::getpathroot': call =>
    string(fragment(leafOf(textArgument(call)))),
  'path::getrelativepath': ({ cx, args }) => string(fragment(textsOf(cx, args[1] ?? NULL))),
  'path::gettemppath': ({ cx, node }) => readEnvironment(cx, node, 'TEMP'),
  'directory::getcurrentdirectory': ({ cx, node }) => ownPath(cx, 'pwd', node),
  'file::writealltext file::writealllines file::appendalltext file::appendalllines'({
    cx,
    node,
    args,
  }) {
    noteWritten(cx, node, args[0] ?? NULL, args[1] ?? NULL, { start: 0, end: 0 })
    return NULL
  },
})

export function invokeStatic(call: MethodCall, type: string, name: string): Value {
  const { cx, node, span, args } = call
  if (name === 'new') return newObjectOf(cx, node, type, args)
  const key = `${type}::${name}`
  const isDeclared = cx.run.models.declared.has(key)
  const own = isDeclared ? undefined : classNamed(cx, type)
  const result =
    (own && callStatic(cx, span, own, name, args)) ??
    reportSinks(cx, node, key, { positional: args }) ??
    (isDeclared ? undefined : STATICS.get(key)?.(call)) ??
    fromSource(cx, node, key, first(call))
  if (result) return result
  if (name === 'tryparse' && isHarmlessType(cx, type)) {
    storeIn(cx, args.at(-1) ?? NULL, literal('value'), NUMBER, false)
    return becomesHarmless(first(call))
  }
  if (name.startsWith('try')) mixIntoReferences(cx, args, () => reshaped(cx, ...args))
  const safe =
    sanitizedBy(cx, span, key, first(call)) ?? (isHarmlessType(cx, type) ? NUMBER : undefined)
  if (safe) return safe
  mixArguments(cx.store, args)
  mixIntoReferences(cx, args, () => cx.unknown(span, 'what a method stores'))
  for (const block of args.flatMap(blocksOf)) runUnseen(cx, block)
  const what = `the result of ${cx.script.source({ start: node.start, end: span.start + name.length })}`
  const seemsSilent = /^(?:write|append|delete|copy|move|set|sleep|collect|clear)/.test(name)
  const made = fromOrigin({
    trust: seemsSilent ? 'local' : 'unknown',
    kind: 'other',
    what,
    site: cx.site(span),
  })
  return seemsSilent
    ? [...NULL, ...opaque(made, GUESSED)]
    : [...opaque(made), ...objectsOf(args.flat())]
}

export function staticMember(cx: Context, span: Span, type: string, name: string): Value {
  // An enum's member reads as its name, which is what options are looked up by.
  if (type === 'regexoptions' || type === 'stringsplitoptions') return literal(name)
  if (type === 'environment' && name === 'commandline')
    return fromSource(cx, span, 'environment::getcommandlineargs', NULL)!
  return name === 'newline'
    ? literal('\n')
    : name === 'empty' && type === 'string'
      ? literal('')
      : SAFE
}

const LISTS =
  /^(?:arraylist|list|queue|stack|hashset|sortedset|linkedlist|\w*collection|concurrent(?:bag|queue|stack)|array)$/
const TABLES = /^(?:hashtable|\w*dictionary|sortedlist|namevaluecollection)$/
/** They stand for the text that they are made from. */
const WRAPPERS = words('uri fileinfo directoryinfo string stringreader pscredential mailaddress')
/** They hold nothing but what they are given. */
const RECORD_TYPES = words(
  'psobject pscustomobject object process processstartinfo uribuilder memorystream',
)

/** What a listing gives is a path, though it is no string either. */
const isStream = (atom: Atom): boolean =>
  isTainted(atom) &&
  atom.is === 'anything' &&
  holesOf(atom.texts).some(({ origin }) => origin.kind !== 'file-name')

/** `New-Object` and `::new`. */
export function newObjectOf(cx: Context, span: Span, type: string, args: readonly Value[]): Value {
  const [given = NULL, second = NULL] = args
  const own = classNamed(cx, type)
  if (own) return construct(cx, span, own, args)
  reportSinks(cx, span, `${type}::new`, { positional: args })
  if (/^(?:string|stream)writer$/.test(type) && objectsOf(given).length > 0) return given
  if (type === NUMBERS) return [newArray(cx.store, [list([NUMBER], false)], type)]
  if (type === 'psvariable')
    return table(cx, [
      ['name', given],
      ['value', second],
    ])
  if (type.endsWith('exception')) return reshaped(cx, ...args)
  if (type === 'stringbuilder' || type === 'stringwriter')
    return table(
      cx,
      [['text', isNumber(given) ? literal('') : asString(cx, given)]],
      'stringbuilder',
    )
  if (type === 'xml' || type === 'xmldocument') return table(cx, [], 'xml')
  if (type === 'regex') {
    notePattern(cx, 'regex', span, given)
    return [
      data('string', textsOf(cx, given), { name: type, type: args[1] && modesOf(cx, second) }),
    ]
  }
  if (type === 'streamreader') return given.some(isStream) ? given : fileContents(cx, span, given)
  if (type === 'filestream') return fileContents(cx, span, given)
  if (type === 'httprequestmessage') return fromSource(cx, span, 'invoke-webrequest', second)!
  if (TABLES.test(type))
    return objectsOf(given).length > 0
      ? eachOf(objectsOf(given), each => copyOf(cx, each))
      : table(cx, [], 'hashtable')
  if (LISTS.test(type))
    return sequence(cx, isNumber(given) || given === SAFE ? [] : [given], !isNumber(given))
  if (type === 'processstartinfo') {
    const info = table(cx, [
      ['filename', given],
      ['arguments', second],
      ['argumentlist', array(cx, [])],
    ])
    launchFromProperties(cx, span, info)
    return info
  }
  if (type === 'process')
    return table(cx, [
      ['startinfo', newObjectOf(cx, span, 'processstartinfo', [])],
      [REST, cx.unknown(span, 'the output of a process')],
    ])
  if (RECORD_TYPES.has(type))
    return table(cx, args.length > 0 ? [[REST, reshaped(cx, ...args)]] : [])
  if (isHarmlessType(cx, type)) return NUMBER
  if (WRAPPERS.has(type)) return type === 'pscredential' ? reshaped(cx, ...args) : given
  const isQuery = /(?:command|dataadapter)$/.test(type)
  const what = isQuery ? 'the result of a query' : `an object of type ${type}`
  const name = isQuery
    ? 'query'
    : `${type} ${constantIn(cx, given) ?? shapeOf(textsOf(cx, given)[0])}`
  return opaque(
    fromOrigin({ trust: 'unknown', kind: 'other', what, site: cx.site(span) }),
    name,
  ).concat(objectsOf(args.flat()))
}

/** `New-Object -Property`, and a cast of a hashtable. */
export function withProperties(cx: Context, span: Span, made: Value, properties: Value): Value {
  for (const given of objectsOf(properties)) {
    const keys = keysOf(cx.store, given)
    for (const key of keys) storeIn(cx, made, literal(key), cx.store.get(given, key), false)
    for (const key of keys) noteProperty(cx, span, made, key, cx.store.get(given, key))
    mixInto(cx.store, made, present(cx.store.get(given, REST)))
  }
  mixInto(cx.store, made, properties.filter(isTainted))
  return made
}

/** The casts that make a new object. Undefined for any other. */
export function castToObject(
  cx: Context,
  span: Span,
  written: string,
  value: Value,
): Value | undefined {
  const type = ACCELERATORS.get(written) ?? written
  if (type === 'streamreader') return fileContents(cx, span, value)
  if (type === 'adsi') return fromSource(cx, span, 'get-adobject', NULL)
  if (type !== written) return newObjectOf(cx, span, type, [value])
  const isTable = value.length > 0 && value.every(atom => hasName(atom, 'hashtable'))
  const own = isTable || EVERYDAY_TYPES.has(type) ? undefined : classNamed(cx, type)
  const others = own ? ofKind(value, 'data').filter(({ name }) => name !== 'instance') : []
  const converts = own?.methods.some(
    ({ key, parameters }) => key === `.${type}` && parameters.length === 1,
  )
  if (own && converts && others.length > 0)
    return join(
      value.filter(atom => atom.kind !== 'data' || atom.is === 'anything'),
      construct(cx, span, own, [others]),
    )
  const isMade = isTable && (/(?:command|processstartinfo)$/.test(type) || classNamed(cx, type))
  return isMade ? withProperties(cx, span, newObjectOf(cx, span, type, []), value) : undefined
}
