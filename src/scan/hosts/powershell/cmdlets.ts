// What the built-in cmdlets do to the text that passes through them.
import type { Command } from '../../../powershell/ast.js'
import { matching, notMatching } from '../../flow/guard.js'
import { literalPattern } from '../../flow/pattern.js'
import { constant, constantOf, constantsOf, isSuspect } from '../../flow/text.js'
import { escapedFor, fragment, unconstrained } from '../../flow/transform.js'
import { argument, type Arguments } from './arguments.js'
import { callBlocks, forEachItem } from './blocks.js'
import { importModule } from './calls.js'
import { noteChosenName, runCode } from './generated.js'
import { launchProcess } from './launching.js'
import type { Machine } from './machine.js'
import { elementAt, memberOf } from './members.js'
import { commandName, shortType, words } from './names.js'
import { setUp, testBlock } from './pester.js'
import { whereItems } from './predicates.js'
import { matchObject, notePattern, regexOf } from './regexes.js'
import { FUNCTION_BODY, TYPE_SOURCE } from './sinks.js'
import { fileContents } from './sources.js'
import { joinedPath, newObject } from './statics.js'
import {
  collected, contentsOf, elementOf, fieldOf, holdsSuspect, joinAll, listOf, literal, mapTexts, NULL, partsOf, SAFE, scalar, table, textsOf, withField,
  type Value,
} from './value.js'
import { readVariable, writeVariable, type Variable } from './variables.js'

export interface CmdletCall {
  readonly machine: Machine
  readonly command: Command
  readonly name: string
  readonly args: Arguments
}

const SWITCHES = [
  ...words(`raw force recurse usebasicparsing usedefaultcredentials passthru wait nonewwindow verbose debug whatif confirm unique
    descending directory leaf leafbase parent resolve simplematch notmatch allmatches casesensitive quiet valueonly compress
    ashashtable assecurestring asplaintext asjob nonewline noenumerate stream skipcertificatecheck nonewscope global disablenamechecking`),
]

/** One letter is too little to tell, as in `iex -c $code`. */
export function isCmdletSwitch(written: string): boolean {
  return written === '-' || (written.length > 2 && written !== 'value' && SWITCHES.some(name => name.startsWith(written)))
}

const has = ({ args }: CmdletCall, name: string): boolean => argument(args, [name]) !== undefined
const piped = ({ args }: CmdletCall): Value => args.input ?? argument(args, ['inputobject']) ?? NULL
const subject = (call: CmdletCall): Value => argument(call.args, ['inputobject', 'path', 'literalpath', 'stringdata', 'string'], 0) ?? piped(call)

const passing = (call: CmdletCall): Value => (piped(call).list ? listOf(elementOf(piped(call))) : piped(call))

/** Data of the same origin, in a shape that we do not follow. */
function parsing(call: CmdletCall): Value {
  const texts = contentsOf(subject(call))
  return isSuspect(texts) ? scalar(unconstrained(texts)) : SAFE
}

function forEach(call: CmdletCall): Value {
  const { machine, command, args } = call
  const given = [argument(args, ['begin']), argument(args, ['process', 'parallel', 'membername']), ...args.positional, argument(args, ['end'])]
  const [first = NULL, ...others] = given.filter(value => value !== undefined)
  if (first.blocks) return collected([first, ...others].map(block => forEachItem(machine, command, block, piped(call))))
  const name = constantOf(textsOf(first))?.toLowerCase()
  const node = args.nodes?.get(first)
  if (name === undefined && node) noteChosenName(machine, 'ForEach-Object', command, node, first)
  return name === undefined ? passing(call) : memberOf(piped(call), name)
}

function where(call: CmdletCall): Value {
  const { machine, command, args } = call
  const block = argument(args, ['filterscript'], 0)
  if (block?.blocks) return whereItems(machine, block, piped(call))
  const name = constantOf(textsOf(argument(args, ['property'], 0) ?? NULL))?.toLowerCase()
  const element = elementOf(piped(call))
  if (name === undefined || !holdsSuspect(element)) return passing(call)
  const pattern = regexOf(args.named?.get('match') ?? args.named?.get('cmatch') ?? SAFE, { ignoreCase: true })
  const allowed = args.named?.get('eq') ?? args.named?.get('in')
  const checked = pattern ? mapTexts(memberOf(element, name), texts => matching(texts, pattern, machine.site(command))) : allowed && elementOf(allowed)
  const kept = checked ? withField(element, name, checked) : element
  return piped(call).list ? listOf(kept) : kept
}

function select(call: CmdletCall): Value {
  const { machine, command, args } = call
  const expanded = constantOf(textsOf(argument(args, ['expandproperty']) ?? SAFE))
  const isOne = constantOf(textsOf(argument(args, ['first', 'last']) ?? NULL)) === '1' || has(call, 'index')
  let element = elementOf(piped(call))
  for (const property of partsOf(argument(args, ['property'], 0) ?? NULL)) {
    const field = (...names: string[]): Value => joinAll(names.map(name => fieldOf(property, name)))
    const name = property.table && constantOf(textsOf(field('n', 'name', 'l', 'label')))
    if (name) element = withField(element, name.toLowerCase(), callBlocks(machine, command, field('e', 'expression'), { positional: [], item: element }))
  }
  if (expanded) element = memberOf(element, expanded.toLowerCase())
  return piped(call).list && !isOne ? listOf(elementOf(element)) : element
}

function selectString(call: CmdletCall): Value {
  const { machine, command, args } = call
  const given = argument(args, ['pattern'], 0) ?? NULL
  const path = argument(args, ['path', 'literalpath'], args.named?.has('pattern') ? 0 : 1)
  const isFiles = contentsOf(piped(call)).some(text => text.some(piece => typeof piece !== 'string' && piece.origin.kind === 'file-name'))
  const lines = textsOf(elementOf(path || isFiles ? fileContents(machine, command, path ?? piped(call)) : piped(call)))
  const plain = has(call, 'simplematch') ? constantOf(textsOf(given)) : undefined
  if (!has(call, 'simplematch')) notePattern(machine, 'regex', command, given)
  const pattern = plain === undefined ? regexOf(given, { ignoreCase: !has(call, 'casesensitive') }) : literalPattern(plain)
  if (has(call, 'quiet')) return SAFE
  const line = scalar(pattern ? (has(call, 'notmatch') ? notMatching : matching)(lines, pattern, machine.site(command)) : lines)
  return listOf({ ...line, ...table([['line', line], ['matches', listOf(matchObject(machine, command, lines, pattern))]]) })
}

function variableOf({ command, args }: CmdletCall): Variable | undefined {
  const name = constantOf(textsOf(argument(args, ['name'], 0) ?? NULL))
  const scope = constantOf(textsOf(argument(args, ['scope']) ?? NULL))?.toLowerCase() ?? null
  return name ? { name, scope, start: command.start, end: command.end } : undefined
}

function setVariable(call: CmdletCall): Value {
  const variable = variableOf(call)
  if (variable) writeVariable(call.machine, variable, argument(call.args, ['value'], call.args.named?.has('name') ? 0 : 1) ?? piped(call))
  return NULL
}

function getVariable(call: CmdletCall): Value {
  const variable = variableOf(call)
  const value = variable ? readVariable(call.machine, variable) : call.machine.unknown(call.command, 'the value of a variable')
  return has(call, 'valueonly') ? value : table([['value', value]], SAFE)
}

function invoking(call: CmdletCall): Value {
  const { machine, command, args } = call
  const block = argument(args, ['scriptblock', 'expression']) ?? args.positional.find(value => value.blocks)
  const positional = partsOf(argument(args, ['argumentlist', 'args']) ?? NULL)
  return block?.blocks ? callBlocks(machine, command, block, { positional, input: args.input }) : machine.unknown(command, 'the result of a call')
}

function settingItem({ machine, command, args }: CmdletCall): Value {
  const [[start] = []] = textsOf(argument(args, ['path', 'literalpath'], 0) ?? NULL)
  const value = argument(args, ['value'], 1)
  if (typeof start === 'string' && /^function:/i.test(start) && value && !value.blocks) runCode(machine, FUNCTION_BODY, command, value, 'later')
  return argument(args, ['path'], 0) ?? SAFE
}

const CMDLETS: Readonly<Record<string, (call: CmdletCall) => Value>> = {
  'foreach-object': forEach,
  'where-object': where,
  'select-object': select,
  'select-string': selectString,
  'sort-object': passing,
  'get-unique': passing,
  'tee-object': piped,
  'write-output': call => (call.args.positional.length > 0 ? collected(call.args.positional) : piped(call)),
  'out-string': call => scalar(textsOf(piped(call), constant('\n'))),
  'join-string': call => scalar(textsOf(piped(call), textsOf(argument(call.args, ['separator'], 1) ?? literal('')))),
  'group-object': parsing,
  'convertfrom-json': parsing,
  'convertfrom-csv': parsing,
  'convertfrom-stringdata': parsing,
  'convertfrom-yaml': parsing,
  'convertto-csv': parsing,
  'convertto-json': call => scalar(escapedFor(contentsOf(subject(call)), 'json', call.machine.site(call.command))),

  'join-path'({ args }) {
    const parts = [argument(args, ['path']) ?? args.input, ...args.positional, argument(args, ['childpath']), argument(args, ['additionalchildpath'])]
    return joinedPath(parts.filter(part => part !== undefined).map(elementOf))
  },
  'split-path': call => mapTexts(subject(call), fragment),
  'resolve-path': subject,
  'convert-path': subject,

  // The command's object stands for its name.
  'get-command': ({ args }) => argument(args, ['name'], 0) ?? SAFE,
  'get-alias': ({ args }) => joinAll((constantsOf(textsOf(argument(args, ['name'], 0) ?? NULL)) ?? []).map(name => literal(commandName(name)))),
  'get-variable': getVariable,
  'set-variable': setVariable,
  'new-variable': setVariable,
  'set-item': settingItem,
  'new-item': settingItem,

  beforeall: setUp,
  beforeeach: setUp,
  beforediscovery: setUp,
  describe: testBlock,
  context: testBlock,
  it: testBlock,

  'invoke-command': invoking,
  'start-job': invoking,
  'start-threadjob': invoking,
  'import-module'({ machine, command, args }) {
    importModule(machine, command, textsOf(elementAt(argument(args, ['name'], 0) ?? NULL, 0)))
    return NULL
  },

  'new-object'({ machine, command, args }) {
    if (/^wscript\.shell$/i.test(constantOf(textsOf(argument(args, ['comobject']) ?? NULL)) ?? '')) return { ...SAFE, type: 'shell' }
    const type = constantOf(textsOf(argument(args, ['typename'], 0) ?? NULL))
    const given = argument(args, ['argumentlist', 'args'], args.named?.has('typename') ? 0 : 1) ?? NULL
    const properties = argument(args, ['property'])
    if (properties?.table) return { ...properties, type: undefined }
    return type ? newObject(machine, command, shortType(type), partsOf(given)) : machine.unknown(command, 'a new object')
  },
  'add-type'({ machine, command, args }) {
    const source = argument(args, ['typedefinition', 'memberdefinition'], args.positional.length - 1)
    if (source) machine.sink(TYPE_SOURCE, command, textsOf(source))
    return SAFE
  },
  'start-process'({ machine, command, args }) {
    const program = argument(args, ['filepath', 'path'])
    return launchProcess(machine, command, program ?? args.positional[0] ?? NULL, argument(args, ['argumentlist', 'args'], program ? 0 : 1) ?? NULL)
  },
  'new-scheduledtaskaction': ({ machine, command, args }) =>
    launchProcess(machine, command, argument(args, ['execute'], 0) ?? NULL, argument(args, ['argument'], 1) ?? NULL),

  // noiex's own module gives data back, as outside as it went in.
  'invoke-safeexpression': parsing,
  'expand-safestring': parsing,
  'convertfrom-fieldlist': call => listOf(parsing(call)),
}

export function runCmdlet(call: CmdletCall): Value | undefined {
  return Object.hasOwn(CMDLETS, call.name) ? CMDLETS[call.name](call) : undefined
}
