// Which nodes may be sinks, going by their syntax alone. Code that has none is not run at all.
import type {
  Command,
  Expression,
  InvokeMemberExpression,
  Node,
} from '../../../../powershell/ast.js'
import { isShellProgram } from '../../../command-line/index.js'
import { isLauncher, programName } from '../../../command-line/program.js'
import type { PowerShellSink } from '../../../models/powershell/sinks.js'
import { words } from '../../../words.js'
import { kindOf, type PowerShellModels } from '../models.js'
import { commandName, isCmdletSwitch, memberName, shortType } from '../names.js'

/** `code` is what a wrapper can stand for: PowerShell that is run, or a shell's command line. */
export type SinkClass = 'code' | 'other'

export const FILE_WRITERS = words(`out-file set-content add-content tee-object new-item
  file::writealltext file::writealllines file::appendalltext file::appendalllines`)

const STARTERS = words('start-process new-scheduledtaskaction')
const OTHER_METHODS = words(
  `.getscriptblock .addcommand .shellexecute process::start processstartinfo::new`,
)
const OTHER_PROPERTIES = words('arguments argumentlist')

/** `code` is the text of the script. */
export function sinkIn(node: Node, models: PowerShellModels, code: string): SinkClass | undefined {
  switch (node.kind) {
    case 'Command':
      return inCommand(node, models)
    case 'InvokeMemberExpression':
      return inMethod(node, models, code)
    case 'MemberExpression': {
      // A method can be kept in a variable.
      const name = memberName(node)
      const isSink = name && models.sinks.first(methodKey(node, name))?.runs
      return isSink ? 'code' : undefined
    }
    case 'AssignmentStatement': {
      const { left } = node
      if (left.kind === 'VariableExpression') return left.scope === 'function' ? 'code' : undefined
      const name = left.kind === 'MemberExpression' && memberName(left)
      return name && (OTHER_PROPERTIES.has(name) || models.sinks.first(`.${name}=`))
        ? 'other'
        : undefined
    }
    case 'ConvertExpression':
      return inConstructor(shortType(node.type.typeName), models)
    default:
      return undefined
  }
}

export function classOfCommand(name: string, models: PowerShellModels): SinkClass | undefined {
  return classOfRows(models.sinks.all(name)) ?? inProgram(name, models)
}

function classOfRows(sinks: readonly PowerShellSink[]): SinkClass | undefined {
  if (sinks.length === 0) return undefined
  return sinks.some(sink => kindOf(sink) !== 'sql' && kindOf(sink) !== 'filter') ? 'code' : 'other'
}

function inProgram(written: string, models: PowerShellModels): SinkClass | undefined {
  const name = programName(written)
  if (isShellProgram(name)) return 'code'
  return isLauncher(name) || models.programs.first(name) ? 'other' : undefined
}

function inCommand({ commandElements }: Command, models: PowerShellModels): SinkClass | undefined {
  const [first, second, third] = commandElements
  if (!first || first.kind === 'CommandParameter' || first.kind === 'ScriptBlockExpression')
    return undefined
  if (first.kind !== 'StringConstantExpression') {
    const file = fileNamedBy(first)
    return file === undefined ? 'other' : inProgram(commandName(file), models)
  }
  const name = commandName(first.value)
  if (name === 'foreach-object') {
    const given = second?.kind === 'CommandParameter' ? third : second
    if (given?.kind !== 'StringConstantExpression')
      return given?.kind === 'ScriptBlockExpression' ? undefined : 'other'
    return classOfRows(models.sinks.all(`.${given.value.toLowerCase()}`))
  }
  if (name === 'new-object') {
    const type = commandElements.find(
      (element, index) => index > 0 && element.kind !== 'CommandParameter',
    )
    return type?.kind === 'StringConstantExpression'
      ? inConstructor(shortType(type.value), models)
      : undefined
  }
  if (STARTERS.has(name)) return hasArguments(commandElements) ? 'code' : undefined
  const sinks = models.sinks.all(name)
  if (sinks.length === 0) return inProgram(name, models)
  return classOfRows(sinks.filter(sink => isGiven(sink, commandElements)))
}

/** Whether a program that is started may be given any. */
function hasArguments([, ...elements]: Command['commandElements']): boolean {
  const unnamed = elements.filter((element, index) => {
    const before = elements[index - 1]
    const isNamed =
      before?.kind === 'CommandParameter' &&
      !before.argument &&
      !isCmdletSwitch(before.parameterName.toLowerCase())
    return element.kind !== 'CommandParameter' && !isNamed
  })
  const has = (name: RegExp): boolean =>
    elements.some(each => each.kind === 'CommandParameter' && name.test(each.parameterName))
  return (
    has(/^a/i) ||
    unnamed.length > (has(/^(?:f|path|ex)/i) ? 0 : 1) ||
    elements.some(each => each.kind === 'VariableExpression' && each.splatted)
  )
}

/** The name of the file at the end of a path that is put together, where it is written out. */
export function fileNamedBy(path: Node): string | undefined {
  if (path.kind === 'ExpandableStringExpression')
    return /[\\/]([\w.-]+\.\w+)$/.exec(path.literals.at(-1)!)?.[1]
  if (path.kind !== 'ParenExpression' || path.pipeline.kind !== 'Pipeline') return undefined
  const [only, other] = path.pipeline.pipelineElements
  const words = only.kind === 'Command' && !other ? only.commandElements : []
  const constants = words.flatMap(each =>
    each.kind === 'StringConstantExpression' ? [each.value] : [],
  )
  const isJoined = /^join-path$/i.test(constants[0] ?? '') && constants.length > 1
  return isJoined ? /([\w.-]+\.psm?1)$/i.exec(constants.at(-1)!)?.[1] : undefined
}

/** Whether the command may have an argument for the sink's parameter. */
function isGiven(sink: PowerShellSink, elements: Command['commandElements']): boolean {
  const { parameter = '', position, when, runs } = sink
  const isQuery = classOfRows([sink]) === 'other'
  // Everyday commands reach the function: drive only by naming it.
  if (when && runs) {
    return elements.some(element => {
      if (element.kind === 'ExpandableStringExpression') return when.test(element.literals[0])
      return element.kind === 'StringConstantExpression' && when.test(element.value)
    })
  }
  if (position !== -1) return true
  return elements.some((element, index) =>
    element.kind === 'CommandParameter'
      ? parameter.toLowerCase().startsWith(element.parameterName.toLowerCase()) &&
        (!isQuery || varies(element.argument ?? elements[index + 1] ?? element))
      : element.kind === 'VariableExpression' && element.splatted,
  )
}

function inConstructor(type: string, models: PowerShellModels): SinkClass | undefined {
  const key = `${ACCELERATORS.get(type) ?? type}::new`
  return OTHER_METHODS.has(key) ? 'other' : classOfRows(models.sinks.all(key))
}

export const ACCELERATORS: ReadonlyMap<string, string> = new Map([
  ['adsisearcher', 'directorysearcher'],
  ['wmisearcher', 'managementobjectsearcher'],
  ['wmiclass', 'managementclass'],
])

function methodKey(
  node: { readonly static: boolean; readonly expression: Expression },
  name: string,
): string {
  const isOfType = node.static && node.expression.kind === 'TypeExpression'
  return isOfType ? `${shortType(node.expression.typeName)}::${name}` : `.${name}`
}

function inMethod(
  node: InvokeMemberExpression,
  models: PowerShellModels,
  code: string,
): SinkClass | undefined {
  const name = memberName(node)
  if (name === undefined) return 'other'
  const { expression } = node
  if (name === 'invoke' && expression.kind === 'MemberExpression' && !memberName(expression))
    return 'other'
  if (name === 'foreach')
    return node.arguments[0]?.kind === 'ScriptBlockExpression' ? undefined : 'other'
  const key = methodKey(node, name)
  if (OTHER_METHODS.has(key)) return 'other'
  // `.Create` and `.Run` are everyday names, unless the script names the class that has them.
  const fits = (sink: PowerShellSink): boolean =>
    (!sink.when || node.static || sink.when.test(code)) &&
    (classOfRows([sink]) === 'code' ? node.arguments.length > 0 : node.arguments.some(varies))
  return classOfRows(models.sinks.all(key).filter(fits))
}

export function writesFile(node: Node): boolean {
  if (node.kind === 'FileRedirection') return true
  if (node.kind === 'InvokeMemberExpression')
    return node.static && FILE_WRITERS.has(methodKey(node, memberName(node) ?? ''))
  const first = node.kind === 'Command' ? node.commandElements[0] : undefined
  return first?.kind === 'StringConstantExpression' && FILE_WRITERS.has(commandName(first.value))
}

const PATTERN_OPERATOR = /^-(?:c?(?:not)?match|c?replace|c?split|f)$/

function varies(node: Node): boolean {
  if (node.kind === 'ArrayLiteral') return node.elements.some(varies)
  return (
    node.kind !== 'StringConstantExpression' &&
    node.kind !== 'ConstantExpression' &&
    node.kind !== 'CommandParameter'
  )
}

/** Whether it may read text that is not constant as a regex, a replacement or a format. */
export function mayBePattern(node: Node): boolean {
  switch (node.kind) {
    case 'BinaryExpression':
      return (
        PATTERN_OPERATOR.test(node.operator) &&
        varies(node.operator === '-f' ? node.left : node.right)
      )
    case 'SwitchStatement':
      return node.flags.includes('regex') && node.clauses.some(([label]) => varies(label))
    case 'ConvertExpression':
      return shortType(node.type.typeName) === 'regex' && varies(node.child)
    case 'InvokeMemberExpression':
      return (
        node.static &&
        /^regex::(?!escape)|^string::format$/.test(methodKey(node, memberName(node) ?? ''))
      )
    case 'Command':
      return node.commandElements.some(element =>
        element.kind === 'CommandParameter'
          ? /match$/i.test(element.parameterName)
          : element.kind === 'StringConstantExpression' &&
            /^(?:select-string|sls|(?:[\w.]+\.)?regex)$/i.test(element.value),
      )
    default:
      return false
  }
}
