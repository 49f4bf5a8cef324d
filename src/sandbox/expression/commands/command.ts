// The commands are functions of their arguments and the clock. None touches a file, a process or a drive.
import { toText } from '../../../dotnet/text.js'
import type { Command, StringConstantExpression } from '../../../powershell/ast.js'
import { fromHost, toHost } from '../../host-values.js'
import type { HostFunction } from '../../options.js'
import { suggestion } from '../../permits.js'
import { callHost, findFunction } from '../../scope.js'
import type { Compiler } from '../compiler.js'
import { permits } from '../members/overloads.js'
import type { Run } from '../runtime.js'
import { bind, compileArguments } from './arguments.js'
import type { Cmdlet } from './cmdlet.js'
import { FILTERS } from './filters.js'
import { GET_DATE } from './get-date.js'
import { JOIN_PATH } from './join-path.js'

export const COMMANDS = permits<Cmdlet>('Commands', 'a command', {
  'Get-Date': GET_DATE,
  'Join-Path': JOIN_PATH,
})

/** A call of the host's may cross to another thread. */
const STEPS_PER_HOST_CALL = 100

/** Refuses what no command may have, and gives the name. */
export function commandName(node: Command, compiler: Compiler): StringConstantExpression {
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
  return head
}

export function compileCommand(node: Command, compiler: Compiler): Run {
  const head = commandName(node, compiler)
  const host = findFunction(head.value, compiler.settings)
  if (host) return compileHostCall(head.value, host, node, compiler)
  const known = [
    ...Object.keys(COMMANDS.entries),
    ...(compiler.isExtended ? Object.keys(FILTERS.entries) : []),
    ...Object.keys(compiler.settings.functions ?? {}),
  ]
  const cmdlet =
    COMMANDS.find(head.value) ??
    compiler.refuse(
      `the command '${head.value.slice(0, 60)}' is not allowed${suggestion(head.value, known)}`,
      head,
    )
  const args = compileArguments(
    cmdlet,
    bind(cmdlet, node.commandElements.slice(1), compiler),
    compiler,
  )
  return runtime => {
    const { values } = args(runtime)
    runtime.at = node
    return cmdlet.run(values, runtime)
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
  compiler.parts += STEPS_PER_HOST_CALL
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
