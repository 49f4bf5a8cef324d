// What the built-in cmdlets do to the text that passes through them.
import type { Span } from '../../../../text/position.js'
import { derivedFrom } from '../../../engine/havoc.js'
import {
  contentsOf,
  holdsTaint,
  isAbsent,
  isArray,
  keysOf,
  reachable,
  REST,
} from '../../../engine/heap.js'
import { eachOf, join } from '../../../engine/join.js'
import {
  ABSENT,
  data,
  fainted,
  literal,
  NOTHING,
  NULL,
  NUMBER,
  ofKind,
  string,
  viewOf,
  type Entity,
  type Value,
} from '../../../engine/value.js'
import { wildcardPattern } from '../../../flow/pattern.js'
import { concat, constant, constantsOf, shapeOf, type Texts } from '../../../flow/text.js'
import { escapedFor, fragment } from '../../../flow/transform.js'
import { allValues, argument } from '../interpreter/arguments.js'
import { callRoutine, functionValue, scriptNamed, topFor } from '../interpreter/calls.js'
import type { Context } from '../interpreter/context.js'
import { member, memberByKey } from '../interpreter/members.js'
import { formatted, joinedPath, leafOf, parentPath } from '../interpreter/strings.js'
import { copyOf, typeNamed, writeVariable } from '../interpreter/types.js'
import {
  array,
  arrayOf,
  blocksOf,
  constantIn,
  elementAt,
  elementOf,
  mapItems,
  mapTexts,
  objectsOf,
  partsOf,
  reshaped,
  SAFE,
  sequence,
  surviving,
  table,
  textsOf,
} from '../interpreter/values.js'
import {
  define,
  keyOf,
  lookUp,
  ownPath,
  parentOf,
  readVariable,
  reference,
  scopeOf,
} from '../interpreter/variables.js'
import { commandName } from '../names.js'
import { isModuleFile } from '../program/files.js'
import { pathOf } from '../program/links.js'
import { has, modelled, piped, subject, type CmdletCall } from './call.js'
import { launchProcess } from './launching.js'
import { callOnEach } from './methods.js'
import {
  addMember,
  forEach,
  groups,
  membersOf,
  select,
  selectString,
  someOf,
  where,
} from './pipelines.js'
import { formattedValue, listing } from './sources.js'
import { newObjectOf, withProperties } from './statics.js'

/** The scope that `-Scope` names: a word, or how many callers up. */
function scopeFor({ cx, args }: CmdletCall): Entity {
  const written = constantIn(cx, argument(args, ['scope']))?.toLowerCase() ?? null
  let scope = scopeOf(cx, { scope: written })
  for (let up = Number(written); up > 0; up--) scope = parentOf(cx, scope) ?? scope
  return scope
}

/** A variable whose name is not known may be any. */
function assignNamed(
  cx: Context,
  span: Span,
  scope: Entity,
  name: Value,
  value: Value,
  prefix: 'env' | null = null,
): Value {
  const names = constantsOf(textsOf(cx, elementOf(cx, name)))
  const write = (each: string) => (): void => {
    const [, written, bare] = /^(?:(script|global):)?(.*)/is.exec(each)!
    const variable = {
      name: bare,
      scope: prefix ?? written?.toLowerCase() ?? null,
      start: span.start,
      end: span.end,
    }
    writeVariable(cx, variable, value, variable.scope ? undefined : scope)
  }
  cx.engine.demand.need(name)
  if (names) cx.store.choose(names.map(write))
  else if (!prefix && holdsTaint(cx.store, value)) {
    const patterns = textsOf(cx, name).map(text =>
      wildcardPattern(shapeOf(text).replaceAll('…', '*')),
    )
    const fits = (key: string): boolean => patterns.some(pattern => pattern.findAll(key)?.length)
    for (const key of keysOf(cx.store, scope).filter(fits))
      cx.store.add(cx.store.cell(scope, key), fainted(value))
  }
  return NULL
}

function setVariable(call: CmdletCall): Value {
  const { cx, command, args } = call
  const value = argument(args, ['value'], args.named?.has('name') ? 0 : 1) ?? piped(call)
  return assignNamed(cx, command, scopeFor(call), argument(args, ['name'], 0) ?? NULL, value)
}

function getVariable(call: CmdletCall): Value {
  const { cx, command, args } = call
  const names = constantsOf(textsOf(cx, argument(args, ['name'], 0) ?? SAFE))?.filter(
    name => !name.includes('*'),
  )
  const scope = scopeFor(call)
  const variables =
    names?.map(name => ({ name, scope: null, start: command.start, end: command.end })) ?? []
  if (variables.length === 0)
    return join(cx.unknown(command, 'the value of a variable'), derivedFrom(cx.store, [[scope]]))
  if (has(call, 'valueonly'))
    return eachOf(variables, variable => readVariable(cx, variable, scope))
  return eachOf(variables, variable => {
    const isSet = !lookUp(cx, keyOf(variable), scope).some(isAbsent)
    return isSet
      ? reference(cx.with({ scope }), variable)
      : table(cx, [['value', readVariable(cx, variable, scope)]])
  })
}

function setItem(call: CmdletCall): Value {
  const { cx, command, name, args } = call
  const named = argument(args, ['path', 'literalpath'])
  const path = named ?? args.positional[0] ?? SAFE
  const [, drive, rest] = /^(env|variable):[\\/]?(.*)/is.exec(shapeOf(textsOf(cx, path)[0])) ?? []
  const value = argument(args, ['value'], named ? 0 : 1) ?? piped(call)
  const variable =
    rest === ''
      ? (argument(args, ['name']) ?? SAFE)
      : rest?.includes('…')
        ? SAFE
        : literal(rest ?? '')
  if (drive) assignNamed(cx, command, cx.scope, variable, value, drive.length === 3 ? 'env' : null)
  const leaf = argument(args, ['name'])
  return name !== 'new-item' ? NULL : leaf ? joinedPath(cx, [path, leaf]) : path
}

function invoking(call: CmdletCall): Value {
  const { cx, command, name, args } = call
  const block =
    argument(args, ['scriptblock', 'expression']) ??
    args.positional.find(value => blocksOf(value).length > 0) ??
    NULL
  const positional = partsOf(cx, argument(args, ['argumentlist', 'args']) ?? NULL)
  cx.engine.demand.need(block)
  if (blocksOf(block).length === 0) return cx.unknown(command, 'the result of a call')
  const isDotted = name === 'measure-command' || name === 'trace-command' || has(call, 'nonewscope')
  const input = args.input ?? argument(args, ['inputobject'])
  const item = name === 'measure-command' && input ? elementOf(cx, input) : undefined
  // A job or another machine can fail without stopping this script.
  const result = surviving(cx, () =>
    cx.callBlocks(command, block, { positional, input, item }, isDotted),
  )
  return name === 'measure-command' ? SAFE : result
}

/** The object stays beside its text, so that reading it back tells its members apart again. */
function toJson(call: CmdletCall): Value {
  const { cx, command } = call
  const value = subject(call)
  const texts = escapedFor(contentsOf(cx.store, value), 'json', cx.site(command))
  const objects = value.filter(({ kind }) => kind === 'object')
  const original =
    objects.length === value.length
      ? eachOf(objects as Entity[], each => copyOf(cx, each))
      : undefined
  return [data('string', texts, original && { name: 'json', type: original })]
}

function fromJson(call: CmdletCall): Value {
  return eachOf(elementOf(call.cx, subject(call)), atom =>
    atom.kind === 'data' && atom.name === 'json' ? (atom.type as Value) : reshaped(call.cx, [atom]),
  )
}

/** Pester's blocks share variables and take test cases. Without this, a test's constants would be of unknown origin. */
function testBlock({ cx, command, name, args }: CmdletCall): Value {
  const block = allValues(args).find(value => blocksOf(value).length > 0) ?? NULL
  const cases = argument(args, ['testcases', 'foreach'])
  const item = cases && elementOf(cx, cases)
  const keys = new Set(objectsOf(item ?? NOTHING).flatMap(each => keysOf(cx.store, each)))
  const named = new Map(Array.from(keys, key => [key, member(cx, item!, key)]))
  const isSetUp = name.startsWith('before')
  const path = cx.store.attempt(() => {
    for (const [key, value] of named) define(cx, key, value)
    const anything = name === 'mock' ? SAFE : ofKind(item ?? NOTHING, 'data')
    const blocks = name === 'mock' ? allValues(args).flatMap(blocksOf) : block
    cx.callBlocks(
      command,
      blocks,
      { positional: [], named, item, anything: anything.length > 0 ? anything : undefined },
      isSetUp,
    )
  })
  if (isSetUp && path) cx.store.merge([path])
  return NULL
}

function withBlocksRun(call: CmdletCall): Value {
  const { cx, command, args } = call
  const item = elementOf(cx, piped(call))
  const blocks = blocksOf(
    reachable(cx.store, [...args.positional, ...(args.named?.values() ?? [])].flat()),
  )
  return eachOf(blocks, block => cx.callBlocks(command, [block], { positional: [], item }))
}

const parsing = (call: CmdletCall): Value => reshaped(call.cx, subject(call))

const CMDLETS = modelled<CmdletCall>({
  'foreach-object': call =>
    forEach(call, (items, name, args) =>
      callOnEach({ cx: call.cx, node: call.command, span: call.command, self: items, args }, name),
    ),
  'where-object': where,
  'select-object': select,
  'select-string': selectString,
  'group-object': groups,
  'add-member': addMember,
  'get-member': membersOf,
  'sort-object get-unique': call => withBlocksRun(call) && someOf(call, piped(call)),
  'get-random': call =>
    call.args.input || call.args.named?.has('inputobject') || subject(call).some(isArray)
      ? someOf(call, subject(call))
      : NUMBER,
  'tee-object receive-job wait-job': call => call.args.input ?? allValues(call.args)[0] ?? NULL,
  'format-table format-list format-wide': call =>
    reshaped(call.cx, piped(call), withBlocksRun(call)),
  'write-output': call => {
    const { cx, args } = call
    if (has(call, 'noenumerate')) return array(cx, [subject(call)])
    return args.positional.length > 1 ? sequence(cx, args.positional) : subject(call)
  },
  'out-string': call => string(textsOf(call.cx, piped(call), constant('\n'))),
  'join-string'(call) {
    const { cx, args } = call
    const part = (name: string): Texts => textsOf(cx, argument(args, [name]) ?? NULL)
    const quote = constant(has(call, 'singlequote') ? "'" : has(call, 'doublequote') ? '"' : '')
    const property = argument(args, ['property'], 0)
    const picked = !property
      ? piped(call)
      : arrayOf(
          cx,
          join(
            withBlocksRun(call),
            memberByKey(cx, elementOf(cx, piped(call)), ofKind(property, 'data')),
          ),
        )
    const format = argument(args, ['formatstring'])
    const items = mapItems(cx, picked, item =>
      string(
        format ? formatted(cx, textsOf(cx, format), item) : concat(quote, textsOf(cx, item), quote),
      ),
    )
    return string(
      concat(part('outputprefix'), textsOf(cx, items, part('separator')), part('outputsuffix')),
    )
  },
  'compare-object': ({ cx, args }) => reshaped(cx, ...allValues(args)),
  'convertfrom-json': fromJson,
  'convertto-json': toJson,
  // noiex's own module gives data back, as outside as it went in.
  [`convertfrom-csv convertfrom-stringdata convertfrom-yaml convertto-csv convertto-xml convertto-html
    convertto-securestring convertfrom-securestring invoke-safeexpression expand-safestring convertfrom-fieldlist`]:
    parsing,
  'join-path'({ cx, args }) {
    const parts = [
      argument(args, ['path']) ?? args.input,
      ...args.positional,
      argument(args, ['childpath']),
      argument(args, ['additionalchildpath']),
    ]
    return joinedPath(
      cx,
      parts.filter(part => part !== undefined),
    )
  },
  'split-path'(call) {
    const isParent = !['leaf', 'leafbase', 'extension', 'qualifier', 'noqualifier'].some(name =>
      has(call, name),
    )
    return mapTexts(
      call.cx,
      subject(call),
      isParent ? parentPath : call.args.named?.has('leaf') ? leafOf : fragment,
    )
  },
  'resolve-path convert-path get-item'(call) {
    const path = subject(call)
    return textsOf(call.cx, path).some(text => /^\w{3,}:|\*/.test(shapeOf(text)))
      ? listing(call, path)
      : path
  },
  'get-childitem': call =>
    arrayOf(
      call.cx,
      listing(
        call,
        call.args.anything
          ? join(subject(call), member(call.cx, call.args.anything, 'path'))
          : subject(call),
      ),
    ),
  'get-location': ({ cx, command }) => ownPath(cx, 'pwd', command),
  'get-date': ({ cx, args }) => formattedValue(cx, argument(args, ['format', 'uformat']) ?? NULL),
  // The command's object stands for its name.
  'get-command'({ cx, args }) {
    const name = argument(args, ['name'], 0) ?? SAFE
    const known = constantIn(cx, name) ?? ''
    const wildcard = /^[\w*?-]{6,}$/.test(known) ? wildcardPattern(known) : undefined
    if (wildcard?.findAll('Invoke-Expression')?.length) return literal('Invoke-Expression')
    const functions = known ? functionValue(cx, commandName(known)) : NOTHING
    return functions.length > 0
      ? functions
      : eachOf(name, atom =>
          atom.kind === 'data' ? [viewOf(atom, { name: 'commandinfo' })] : SAFE,
        )
  },
  'get-alias': ({ cx, args }) =>
    eachOf(constantsOf(textsOf(cx, argument(args, ['name'], 0) ?? NULL)) ?? [], name =>
      literal(commandName(name)),
    ),
  'get-variable': getVariable,
  'set-variable new-variable': setVariable,
  'clear-variable remove-variable'(call) {
    const name = constantIn(call.cx, argument(call.args, ['name'], 0))?.toLowerCase()
    if (name)
      call.cx.store.set(scopeFor(call), name, call.name === 'clear-variable' ? NULL : ABSENT)
    return NULL
  },
  'measure-object'(call) {
    const isText = has(call, 'maximum') || has(call, 'minimum')
    const extreme = isText ? reshaped(call.cx, piped(call)) : NUMBER
    return table(call.cx, [
      ['maximum', extreme],
      ['minimum', extreme],
      [REST, NUMBER],
    ])
  },
  'set-item new-item': setItem,
  'set-content': call => setItem(call) && undefined,
  'beforeall beforeeach beforediscovery describe context it mock': testBlock,
  'invoke-command start-job start-threadjob measure-command trace-command': invoking,
  'import-module'(call) {
    const { cx, command, args } = call
    const paths = textsOf(cx, elementAt(cx, argument(args, ['name'], 0) ?? NULL, 0))
    // A module's top level sets its own variables, and a plain script's sets the caller's.
    for (const routine of scriptNamed(cx, paths)) {
      const top = isModuleFile(pathOf(routine.outline)!) ? topFor(cx, routine) : cx.top
      const isNew = top === cx.top || cx.store.keys(top).length <= 1
      const inner = cx.with({ scope: top, top, output: undefined })
      if (isNew)
        surviving(cx, () =>
          callRoutine(inner, { span: command, routine, args: { positional: [] }, isDotted: true }),
        )
    }
    return NULL
  },
  'new-object'({ cx, command, args }) {
    const com = constantIn(cx, argument(args, ['comobject']))
    const type = com ?? constantIn(cx, argument(args, ['typename'], 0))
    const given =
      argument(args, ['argumentlist', 'args'], args.named?.has('typename') ? 0 : 1) ?? NULL
    const made = newObjectOf(
      cx,
      command,
      com ?? typeNamed(cx, type ?? 'an unknown type'),
      partsOf(cx, given),
    )
    return withProperties(cx, command, made, argument(args, ['property']) ?? NULL)
  },
  'start-process'({ cx, command, args }) {
    const named = argument(args, ['filepath', 'path'])
    const line = argument(args, ['argumentlist', 'args'], named ? 0 : 1) ?? NULL
    const written = /^\S+\s+(?:-\w*path\s+)?(\([^)]*\)\S*|\S+)/i.exec(
      cx.script.source(command),
    )?.[1]
    return launchProcess(cx, command, named ?? args.positional[0] ?? NULL, line, written)
  },
  'new-scheduledtaskaction': ({ cx, command, args }) =>
    launchProcess(
      cx,
      command,
      argument(args, ['execute'], 0) ?? NULL,
      argument(args, ['argument'], 1) ?? NULL,
    ),
})

export function runCmdlet(call: CmdletCall): Value | undefined {
  return CMDLETS.get(call.name)?.(call)
}

export const isModelled = (cmdlet: string): boolean => CMDLETS.has(cmdlet)
