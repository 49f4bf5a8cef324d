// Method calls: on the project's own objects, on those that are modelled, and on all others.
import type { InvokeMemberExpression } from '../../../../powershell/ast.js'
import { anyPath, applyFacts, factsAbout } from '../../../engine/conditions.js'
import { derivedFrom, mixArguments, mixInto } from '../../../engine/havoc.js'
import { getMember, isArray, keysOf, setAnyMember } from '../../../engine/heap.js'
import { eachOf, join, joinAll } from '../../../engine/join.js'
import {
  dataTexts,
  isTainted,
  NOTHING,
  NULL,
  ofKind,
  opaque,
  string,
  type Atom,
  type Data,
  type Entity,
  type Value,
} from '../../../engine/value.js'
import { constantsOf, HARMLESS, holesOf, isSuspect, mapHoles } from '../../../flow/text.js'
import { forEachItem, runUnseen } from '../interpreter/blocks.js'
import { callOwnMethod, callStatic, classNamed } from '../interpreter/classes.js'
import type { Context } from '../interpreter/context.js'
import { member, noteStored, THIS } from '../interpreter/members.js'
import { emit } from '../interpreter/output.js'
import { convertedScalar, typeIn, writeVariable } from '../interpreter/types.js'
import {
  arrayOf,
  asString,
  blocksOf,
  constantIn,
  elementOf,
  GUESSED,
  hasName,
  isNull,
  isTestOnly,
  mapItems,
  objectsOf,
  partsOf,
  reshaped,
  SAFE,
  table,
  textsOf,
} from '../interpreter/values.js'
import {
  define,
  lookUp,
  mayFail,
  mixIntoReferences,
  newScope,
  parentOf,
  readVariable,
} from '../interpreter/variables.js'
import { memberName, shortType, soleExpression } from '../names.js'
import type { Class } from '../program/outline.js'
import { modelled, stop, type MethodCall, type Models } from './call.js'
import { LIST_METHODS, TABLE_METHODS } from './collection-methods.js'
import { noteChosenName, runCode } from './generated.js'
import { launchProcess } from './launching.js'
import { whereItems } from './pipelines.js'
import { addScript, addToCommand } from './runspaces.js'
import { METHOD, reportSinks } from './sinks.js'
import { fileContents, formattedValue, fromSource, sanitizedBy } from './sources.js'
import { invokeStatic } from './statics.js'
import { BUILDER_METHODS, REGEX_METHODS, STRING_METHODS } from './text-methods.js'

export function invokeMember(cx: Context, node: InvokeMemberExpression, self: Value): Value {
  const key =
    node.member.kind === 'StringConstantExpression' && cx.script.layer === 0
      ? NOTHING
      : cx.evaluate(node.member)
  const names = key === NOTHING ? [memberName(node)!] : constantsOf(textsOf(cx, key))
  const args = node.arguments.map(argument => cx.evaluate(argument))
  const call: MethodCall = {
    cx,
    node,
    span: { start: node.member.start, end: node.end },
    self,
    args,
  }
  if (!names) {
    cx.engine.demand.need(key)
    noteChosenName(cx, 'this method call', node, node.member, textsOf(cx, key))
    return join(unmodelled(call, ''), cx.unknown(call.span, 'the result of a method'))
  }
  if (names[0] === 'invoke') noteChosenMethod(cx, node)
  const base = baseCalledBy(cx, node)
  const inherited = base && callStatic(cx, call.span, base, names[0], args, self)
  if (inherited) return inherited
  const invokeOne = (name: string) => (): Value =>
    node.static
      ? invokeStatic(call, typeIn(cx, self), name.toLowerCase())
      : invokeMethod(call, name.toLowerCase())
  return anyPath(cx.store, names.map(invokeOne))
}

/** `([Base]$this).Method()`. */
function baseCalledBy(cx: Context, { expression }: InvokeMemberExpression): Class | undefined {
  const cast =
    cx.routine.owner && expression.kind === 'ParenExpression'
      ? soleExpression(expression.pipeline)
      : undefined
  return cast?.kind === 'ConvertExpression'
    ? classNamed(cx, shortType(cast.type.typeName))
    : undefined
}

/** `$object.$name.Invoke()`, unless the object is a table of script blocks. */
function noteChosenMethod(cx: Context, node: InvokeMemberExpression): void {
  const method = node.expression
  if (method.kind !== 'MemberExpression' || method.member.kind !== 'VariableExpression') return
  if (
    method.expression.kind === 'VariableExpression' &&
    objectsOf(cx.evaluate(method.expression)).length > 0
  )
    return
  noteChosenName(
    cx,
    'this method call',
    node,
    method.member,
    textsOf(cx, cx.evaluate(method.member)),
  )
}

/** `ForEach-Object Name` and `.ForEach('Name')`, where the member may be a property or a method. */
export function callOnEach(call: MethodCall, name: string): Value {
  const { cx, self, args } = call
  const isMethod = args.length > 0 || name === 'tostring' || STRING_METHODS.has(name)
  return isMethod
    ? mapItems(cx, self, item => invokeMethod({ ...call, self: item }, name))
    : member(cx, self, name)
}

function invokeMethod(call: MethodCall, name: string): Value {
  const { cx, node, self, args } = call
  const ran = isOwnNamesake(call, name)
    ? undefined
    : reportSinks(cx, node, `.${name}`, { positional: codeArguments(name, args) }, self)
  if (ran) return name === 'addscript' ? addScript(call, ran) : ran
  if (cx.run.models.declared.has(`.${name}`))
    return fromTables(call, name) ?? cx.unknown(node, `the result of ${name}`)
  const whole = ANY_METHODS.get(name)?.(call)
  if (whole) return whole
  const receivers = self.filter(atom => !isNull(atom) && !isTestOnly(atom))
  if (receivers.length <= 1)
    return invokeOn({ ...call, self: receivers.length > 0 ? receivers : SAFE }, name)
  // Data is taken together, so that a check counts for whichever text the variable holds.
  const texts = ofKind(receivers, 'data').filter(atom => atom.name !== 'instance')
  const groups = [
    ...(texts.length > 0 ? [texts] : []),
    ...receivers.filter(atom => !texts.includes(atom as Data)).map(atom => [atom]),
  ]
  return anyPath(
    cx.store,
    groups.map(group => () => invokeOn({ ...call, self: group }, name)),
  )
}

/** A class of the project's has an `AddScript` too, and nothing in the file makes what the other one belongs to. */
function isOwnNamesake({ cx: { run, routine }, self }: MethodCall, name: string): boolean {
  return (
    name === 'addscript' &&
    !self.some(atom => hasName(atom, 'powershell')) &&
    run.workspace.resolve(routine.outline, '.addscript').routines.length > 0 &&
    !/powershell\]|runspace/i.test(routine.outline.script.code)
  )
}

/** Of InvokeScript's overloads, only those that start with a string compile anything. */
function codeArguments(name: string, args: readonly Value[]): readonly Value[] {
  const takesBlock = name === 'invokescript' && args.length > 2 && args.length < 5
  return takesBlock ? [join(blocksOf(args[1]), SAFE)] : args
}

function invokeOn(call: MethodCall, name: string): Value {
  const { cx, span, self, args } = call
  const [receiver] = self
  const isBuiltIn =
    receiver.kind === 'data' &&
    receiver.name !== 'instance' &&
    (name === 'tostring' || STRING_METHODS.has(name))
  const own = isBuiltIn ? undefined : callOwnMethod(cx, span, receiver, name, args)
  if (own)
    return receiver.kind === 'data' && receiver.name !== 'instance'
      ? join(own, fromTables(call, name) ?? unmodelled(call, name))
      : own
  if (receiver.kind === 'object' && !receiver.isArray) {
    const blocks = blocksOf(getMember(cx.store, receiver, name))
    if (blocks.length > 0)
      return cx.callBlocks(span, blocks, { positional: args, named: new Map([[THIS, self]]) })
  }
  if (name === 'tostring') return toText(call)
  const result = methodsOf(receiver)?.get(name)?.(call) ?? fromTables(call, name)
  if (result) return result
  // An array hands a method that it does not have on to its elements.
  const elements =
    isArray(receiver) && !/^(?:copyto|initialize|trimexcess)$/.test(name)
      ? elementOf(cx, self)
      : NOTHING
  if (elements.length === 0 || elements.some(isArray)) return unmodelled(call, name)
  return mapItems(cx, self, item => invokeMethod({ ...call, self: item }, name))
}

function methodsOf(receiver: Atom): Models<MethodCall> | undefined {
  if (receiver.kind === 'data') return receiver.name === 'regex' ? REGEX_METHODS : STRING_METHODS
  if (receiver.kind !== 'object') return undefined
  if (receiver.name === 'stringbuilder') return BUILDER_METHODS
  return receiver.isArray
    ? LIST_METHODS
    : receiver.name === 'hashtable' || receiver.name === 'groups'
      ? TABLE_METHODS
      : undefined
}

function toText({ cx, self, args }: MethodCall): Value {
  const isCulture = (value: Value): boolean =>
    value.every(atom => atom.kind === 'data' && atom.is === 'anything' && !isTainted(atom))
  const hasFormat =
    args.length > 0 && !isCulture(args[0]) && !self.some(atom => hasName(atom, 'stringbuilder'))
  return hasFormat ? formattedValue(cx, args[0]) : asString(cx, self)
}

function fromTables(call: MethodCall, name: string): Value | undefined {
  const { cx, span, self, args } = call
  const given = fromSource(cx, span, `.${name}`, args[0] ?? NULL)
  // A data adapter fills the table that it is given.
  if (given && name === 'fill') for (const value of args) mixInto(cx.store, value, given)
  if (name.startsWith('try')) mixIntoReferences(cx, args, () => reshaped(cx, self, ...args))
  return given ?? sanitizedBy(cx, span, `.${name}`, args[0] ?? NULL)
}

/** A guess, for the result alone: methods with these names give nothing. */
const SILENT_METHODS =
  /^(?:write|dispose|close|flush|set|wait|open$|start$|stop$|kill$|clear$|save$|add|remove|load|enqueue$|push$)/
/** Their argument picks a value, and is no part of it. */
const LOOKUP_METHODS = /^(?:get|get_item|item|find|lookup)$/
const STORING_METHODS = /^(?:add|append|insert|set|put|push|enqueue|write|load|tryadd)/

/** It may put its arguments into its object and into each other, and give back anything of theirs. */
export function unmodelled({ cx, span, self, args }: MethodCall, name: string): Value {
  const { store } = cx
  mayFail(cx, () => cx.unknown(span, 'the text of an error'))
  if (!name.startsWith('add_')) for (const block of args.flatMap(blocksOf)) runUnseen(cx, block)
  const given = derivedFrom(store, args)
  if (given.length > 0 && STORING_METHODS.test(name)) {
    noteStored(cx, self, given)
    for (const owner of self.filter(isTainted))
      setAnyMember(store, owner, NOTHING, join(given, objectsOf(args.flat())))
  }
  if (cx.engine.isThorough) mixArguments(store, [self, ...args])
  mixIntoReferences(cx, args, () =>
    join(cx.unknown(span, 'what a method stores'), derivedFrom(store, [self])),
  )
  // What is not known itself makes no more of its arguments than that.
  if (LOOKUP_METHODS.test(name) && !self.some(isTainted) && given.length > 0)
    return join(reshaped(cx, self), cx.unknown(span, 'the result of a method'))
  const result = self.some(isTainted) ? reshaped(cx, self) : reshaped(cx, self, ...args)
  const chained = self.filter(atom => hasName(atom, 'xml') || hasName(atom, 'powershell'))
  if (!SILENT_METHODS.test(name) || chained.length > 0) return join(result, chained)
  const lowered = mapHoles(dataTexts(result), hole =>
    hole.origin.trust === 'unknown' && !hole.origin.input && !hole.origin.pending
      ? { ...hole, origin: { ...hole.origin, trust: 'local' } }
      : hole,
  )
  return isSuspect(lowered) &&
    !/^(?:add|set|write|load|enqueue|push|dispose|close|flush|clear)/.test(name)
    ? [...NULL, ...opaque(lowered, GUESSED)]
    : NULL
}

const REFLECTED = 'methodinfo'

function invoking(
  { cx, node, span, self, args }: MethodCall,
  positional: readonly Value[] = args,
): Value | undefined {
  const blocks = blocksOf(self)
  const methods = ofKind(self, 'data').flatMap(({ name }) =>
    name?.startsWith(METHOD) ? [name.slice(METHOD.length)] : [],
  )
  const ran = eachOf(methods, key => reportSinks(cx, node, key, { positional }) ?? NULL)
  if (self.some(atom => hasName(atom, 'powershell')))
    return cx.unknown(span, 'the result of a call')
  // A method that reflection has found gives what any method of that object may.
  if (self.every(atom => hasName(atom, REFLECTED)) && args[0]?.some(atom => !isNull(atom)))
    return reshaped(cx, ...args)
  cx.engine.demand.need(
    self.filter(
      atom => isTainted(atom) && holesOf(atom.texts).some(({ origin }) => origin.pending),
    ),
  )
  const isKnown =
    self.every(atom => atom.kind === 'block' || isNull(atom) || hasName(atom, 'scriptblock')) &&
    blocks.length > 0
  const called = blocks.length > 0 ? cx.callBlocks(span, blocks, { positional }) : NOTHING
  return joinAll([
    ran,
    called,
    isKnown || methods.length > 0 ? NOTHING : cx.unknown(span, 'the result of a call'),
  ])
}

/** They mean the same whatever they are called on. */
const ANY_METHODS = modelled<MethodCall>({
  'invoke invokereturnasis': call =>
    invoking(
      call,
      call.args.length === 1 && call.args[0].some(isArray)
        ? partsOf(call.cx, call.args[0])
        : call.args,
    ),
  invokewithcontext(call) {
    const cx = call.cx.with({ scope: newScope(call.cx, call.cx.scope) })
    for (const variable of objectsOf(elementOf(cx, call.args[1] ?? NULL))) {
      define(
        cx,
        constantIn(cx, member(cx, [variable], 'name'))?.toLowerCase() ?? '_',
        member(cx, [variable], 'value'),
      )
    }
    return invoking({ ...call, cx }, call.args.slice(2))
  },
  getmethod: ({ self }) => (self.some(isTainted) ? undefined : opaque(HARMLESS, REFLECTED)),
  writeobject({ cx, args }) {
    emit(cx, args[0] ?? NULL)
    return NULL
  },
  'set getvalue'({ cx, node, args }) {
    const name = /\.psvariable\.\w+\(/i.test(cx.script.source(node))
      ? constantIn(cx, args[0])
      : undefined
    if (name === undefined) return undefined
    const variable = { name, scope: null, start: node.start, end: node.end }
    if (/\.getvalue\(/i.test(cx.script.source(node))) return readVariable(cx, variable)
    writeVariable(cx, variable, args[1] ?? NULL)
    return NULL
  },
  getnewclosure({ cx, self }) {
    const home = newScope(cx, cx.top)
    for (
      let scope: Entity | undefined = cx.scope;
      scope && scope !== cx.top;
      scope = parentOf(cx, scope)
    ) {
      for (const key of keysOf(cx.store, scope)) cx.store.set(home, key, lookUp(cx, key))
    }
    if (cx.scope === cx.top)
      for (const key of keysOf(cx.store, cx.top)) cx.store.set(home, key, lookUp(cx, key))
    const closures = self.map(atom =>
      atom.kind === 'block' ? { ...atom, born: cx.store.now, home, isClosure: true } : atom,
    )
    cx.uncalled.push(...blocksOf(closures))
    return closures
  },
  foreach(call) {
    const { cx, node, span, self, args } = call
    const [given = NULL, ...rest] = args
    if (blocksOf(given).length > 0) return forEachItem(cx, span, given, self)
    if (ofKind(given, 'data').some(({ name }) => name?.startsWith('[')))
      return mapItems(cx, self, item => convertedScalar(cx, typeIn(cx, given), item))
    const name = constantIn(cx, given)
    if (name !== undefined) return callOnEach({ ...call, args: rest }, name.toLowerCase())
    if (!given.every(atom => hasName(atom, 'scriptblock')))
      noteChosenName(cx, 'this method call', node, undefined, textsOf(cx, given))
    return reshaped(cx, self, ...args)
  },
  where({ cx, span, self, args }) {
    const kept = whereItems(cx, span, args[0] ?? NULL, self)
    // A mode such as Split also gives those that fail.
    return args.length > 1 ? arrayOf(cx, elementOf(cx, self)) : kept
  },
  getscriptblock: ({ cx, node, self }) =>
    self.some(atom => hasName(atom, 'parsed'))
      ? runCode(
          cx,
          { kind: 'scriptblock', language: 'powershell', name: 'GetScriptBlock' },
          node,
          self,
          'later',
        )
      : opaque(HARMLESS, 'scriptblock'),
  checkrestrictedlanguage({ cx, self }) {
    applyFacts(
      cx.store,
      factsAbout(self, () => string(HARMLESS)),
    )
    return NULL
  },
  ...Object.fromEntries(
    ['addcommand', 'addargument', 'addparameter', 'addparameters'].map(name => [
      name,
      (call: MethodCall) => addToCommand(call, name),
    ]),
  ),
  shellexecute: ({ cx, node, args }) => launchProcess(cx, node, args[0] ?? NULL, args[1] ?? NULL),
  'getunresolvedproviderpathfrompspath getresolvedproviderpathfrompspath': ({ args }) => args[0],
  createshortcut: ({ cx }) => table(cx, []),
  'readline readtoend prompt': ({ cx, node, span }) =>
    /(?:console\]::in|host\.ui)\.\w+\(/i.test(cx.script.source(node))
      ? fromSource(cx, span, 'read-host', NULL)
      : undefined,
  'load loadxml'({ cx, span, self, args: [given = NULL] }) {
    const documents = self.filter(atom => hasName(atom, 'xml'))
    const isPath = /^load\(/i.test(cx.script.source(span))
    if (documents.length === 0) return undefined
    mixInto(
      cx.store,
      documents,
      isPath ? fileContents(cx, span, given) : derivedFrom(cx.store, [given]),
    )
    return NULL
  },
  throwterminatingerror: ({ cx }) => stop(cx),
})
