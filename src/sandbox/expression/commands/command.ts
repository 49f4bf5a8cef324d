// The commands are functions of their arguments and the clock. None touches a file, a process or a drive.
import { toBoolean } from '../../../dotnet/convert.js'
import { findName } from '../../../dotnet/enums.js'
import { toText } from '../../../dotnet/text.js'
import { ArrayValue, type Value } from '../../../dotnet/value.js'
import type {
  Command,
  CommandElement,
  CommandParameter,
  Expression,
} from '../../../powershell/ast.js'
import { fromHost, toHost } from '../../host-values.js'
import type { HostFunction } from '../../options.js'
import { suggestion } from '../../permits.js'
import { callHost, findFunction } from '../../scope.js'
import type { Compiler } from '../compiler.js'
import { permits } from '../members/overloads.js'
import type { Run } from '../runtime.js'
import type { Cmdlet, CmdletParameter } from './cmdlet.js'
import { GET_DATE } from './get-date.js'
import { JOIN_PATH } from './join-path.js'

export const COMMANDS = permits<Cmdlet>('Commands', 'a command', {
  'Get-Date': GET_DATE,
  'Join-Path': JOIN_PATH,
})

export function compileCommand(node: Command, compiler: Compiler): Run {
  const [head, ...elements] = node.commandElements
  if (node.invocationOperator)
    compiler.refuse(`the ${node.invocationOperator} operator runs code, which is not allowed`, node)
  if (node.redirections.length > 0)
    compiler.refuse('redirection is not allowed', node.redirections[0])
  if (head.kind !== 'StringConstantExpression')
    return compiler.refuse('the name of a command must be written out', head)
  const stop = elements.find(
    element =>
      element.kind === 'StringConstantExpression' &&
      compiler.source.slice(element.start, element.end) === '--%',
  )
  if (stop) compiler.refuse('--% is not allowed', stop)

  const host = findFunction(head.value, compiler.settings)
  if (host) return compileHostCall(head.value, host, node, compiler)
  const known = [
    ...Object.keys(COMMANDS.entries),
    ...Object.keys(compiler.settings.functions ?? {}),
  ]
  const cmdlet =
    COMMANDS.find(head.value) ??
    compiler.refuse(
      `the command '${head.value.slice(0, 60)}' is not allowed${suggestion(head.value, known)}`,
      head,
    )
  const bound = [...bind(cmdlet, elements, compiler)]
  return runtime => {
    const args = new Map(bound.map(([name, run]) => [name, run(runtime)]))
    runtime.at = node
    return cmdlet.run(args, runtime)
  }
}

function compileHostCall(name: string, host: HostFunction, node: Command, compiler: Compiler): Run {
  const args = node.commandElements
    .slice(1)
    .map(element =>
      element.kind === 'CommandParameter'
        ? compiler.refuse(`${name} takes its arguments by position`, element)
        : compiler.value(element),
    )
  return runtime => {
    const { budget, settings } = runtime
    const values = args.map(argument => argument(runtime))
    runtime.at = node
    const result = callHost(
      name,
      host,
      values.map(value => toHost(value, item => toText(item, runtime), budget, runtime.zone)),
    )
    return fromHost(result, budget, settings.decimal)
  }
}

/** Named arguments first; the others then fill the positions that are left. */
function bind(
  cmdlet: Cmdlet,
  elements: readonly CommandElement[],
  compiler: Compiler,
): Map<string, Run> {
  const bound = new Map<string, Run>()
  const loose: Expression[] = []
  for (let i = 0; i < elements.length; i++) {
    const element = elements[i]
    if (element.kind !== 'CommandParameter') {
      if (compiler.source.slice(element.start, element.end).match(/^[-–—―]{2}$/))
        compiler.refuse('-- is not allowed', element)
      loose.push(element)
      continue
    }
    const name = parameterNamed(element, cmdlet, compiler)
    const parameter = cmdlet.parameters[name]
    if (bound.has(name)) compiler.refuse(`-${name} is given twice`, element)
    const argument = element.argument ?? (parameter.kind === 'switch' ? undefined : elements[++i])
    if (parameter.kind !== 'switch' && (!argument || argument.kind === 'CommandParameter')) {
      compiler.refuse(`-${name} needs a value`, element)
    }
    bound.set(
      name,
      argument ? compileArgument(argument as Expression, parameter, compiler) : () => true,
    )
  }
  for (const [name, parameter] of Object.entries(cmdlet.parameters)) {
    if (!parameter.position || bound.has(name) || loose.length === 0) continue
    const taken = loose
      .splice(0, parameter.position === 'rest' ? Infinity : 1)
      .map(argument => compileArgument(argument, parameter, compiler))
    bound.set(
      name,
      taken.length === 1
        ? taken[0]
        : runtime => new ArrayValue(taken.map(argument => argument(runtime))),
    )
  }
  return loose.length > 0 ? compiler.refuse('no parameter takes this argument', loose[0]) : bound
}

function parameterNamed(
  node: CommandParameter,
  { parameters, leftOut }: Cmdlet,
  compiler: Compiler,
): string {
  const names = [...Object.keys(parameters), ...leftOut]
  const name = names[findName(node.parameterName, names) ?? -1]
  if (name !== undefined && !leftOut.includes(name)) return name
  return compiler.refuse(
    `-${node.parameterName.slice(0, 40)} is not allowed here; use -${Object.keys(parameters).join(', -')}`,
    node,
  )
}

function compileArgument(node: Expression, { kind }: CmdletParameter, compiler: Compiler): Run {
  // Where text is wanted, a bare number stays as it was written: 007, 1kb.
  if (kind === 'text' && node.kind === 'ConstantExpression') return () => node.raw
  if (
    kind === 'text' &&
    node.kind === 'ArrayLiteral' &&
    node.elements.some(element => element.kind === 'ConstantExpression')
  ) {
    compiler.refuse('put the numbers in this list in quotes', node)
  }
  const run = compiler.value(node)
  return kind === 'switch' ? (runtime): Value => toBoolean(run(runtime)) : run
}
