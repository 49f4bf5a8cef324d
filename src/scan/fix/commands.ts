// What a name, or a command's parameters, tell about it.
import type { Command, Node } from '../../powershell/ast.js'
import { calleeOf, type Script } from './syntax.js'

const VERBS =
  'add approve assert backup build clear close compare complete compress confirm connect convert convertfrom convertto copy create debug deploy disable disconnect dismount edit enable enter exit expand export find foreach format get grant group import initialize install invoke join measure merge mount move new open out pop publish push read receive register remove rename repair reset resize resolve restart restore resume revoke save search select send set show sort split start stop suspend sync tee test unblock uninstall unregister update use wait where write'
const ALIASES =
  'cat cd copy cp del dir echo foreach ft gc gci gi gwmi icm ipmo irm iwr kill ls md mkdir move mv ni rd ren ri rm rmdir select sleep sort start type where write % \\?'
const POWERSHELL_COMMAND = new RegExp(
  `^(?:[\\w.]+\\\\)?(?:${VERBS.replaceAll(' ', '|')})-\\w+$|^(?:${ALIASES.replaceAll(' ', '|')})$|\\.ps1$`,
  'i',
)

/** Such a command binds `-Name` only where that is written out, and takes `a,b` as a list. */
export function namesPowerShellCommand(name: string): boolean {
  return POWERSHELL_COMMAND.test(name)
}

/** These read their arguments as code once more, so passing a value to them mends nothing. */
export function runsText(command: Command | undefined): boolean {
  const name = calleeOf(command).replace(/^.*[\\/]|\.exe$/g, '')
  if (/^(?:ba|da|k|z)?sh$/.test(name))
    return command!.commandElements.some(
      node => node.kind === 'CommandParameter' && node.parameterName.endsWith('c'),
    )
  if (/^(?:powershell|pwsh)$/.test(name))
    return !parametersOf(command!).some(name => 'file'.startsWith(name))
  return /^(?:iex|invoke-expression|cmd)$/.test(name)
}

/** A name that says its value is several arguments, or code. No rewrite to one argument can be right for it. */
export function namesManyWords(name: string): boolean {
  return /(?:args?|arguments?|flags?|opts|options?|params?|parameters?|switch(?:es)?|cmd|command)(?:_?(?:list|line|string|str|text))?\d*\W*$/i.test(
    name,
  )
}

const REMOTE_PARAMETER =
  /^(?:cn|comp\w*|session|vmname|vmid|vmguid|containerid|hostname|connectionuri)$/
const LOCAL_PARAMETER = /^(?:scr\w*|command|arg\w*|error\w+|ea|nonewscope|inputobject)$/

/** Where a script block runs: at once and among the variables around it, or in another session. Undefined if that is not known. */
export function whereItRuns(script: Script, block: Node): 'here' | 'elsewhere' | undefined {
  const given = script.wrapped(block)
  const user = script.parentOf(given)
  if (user?.kind === 'Command' && user.invocationOperator && user.commandElements[0] === given)
    return 'here'
  if (user?.kind === 'InvokeMemberExpression') {
    const method = user.expression === given ? /^invoke(?:returnasis)?$/ : /^(?:where|foreach)$/
    return method.test(calleeOf(user)) ? 'here' : undefined
  }
  const command = script.commandGiven(given)
  if (!command) return undefined
  const name = calleeOf(command)
  const parameters = parametersOf(command)
  const before =
    user?.kind === 'CommandParameter'
      ? user
      : command.commandElements[command.commandElements.indexOf(given as never) - 1]
  if (before?.kind === 'CommandParameter' && /^(?:arg|in)/i.test(before.parameterName))
    return undefined
  if (/^(?:start-(?:thread)?job|sajb)$/.test(name)) return 'elsewhere'
  if (/^(?:(?:where|foreach|sort|group|select)(?:-object)?|measure-command|[%?])$/.test(name))
    return parameters.some(name => name.startsWith('par')) ? 'elsewhere' : 'here'
  if (!/^(?:invoke-command|icm)$/.test(name)) return undefined
  if (parameters.some(name => REMOTE_PARAMETER.test(name))) return 'elsewhere'
  // What is splatted, or has no name, may be a computer.
  const isLocal = command.commandElements.every(
    (node, index, all) =>
      index === 0 ||
      node === given ||
      node.kind === 'CommandParameter' ||
      all[index - 1].kind === 'CommandParameter',
  )
  return isLocal && parameters.every(name => LOCAL_PARAMETER.test(name)) ? 'here' : undefined
}

function parametersOf({ commandElements }: Command): string[] {
  return commandElements.flatMap(node =>
    node.kind === 'CommandParameter' ? node.parameterName.toLowerCase() : [],
  )
}

export function isLogging(node: Node): boolean {
  return (
    node.kind === 'Command' &&
    /^(?:write-(?:host|output|verbose|debug|warning|information)|echo)$/.test(calleeOf(node))
  )
}

const PURE =
  /^(?:(?:join|split|resolve|convert)-path|trim\w*|to(?:string|lower\w*|upper\w*)|replace|substring|split|pad\w+|contains\w*|(?:string|path|math|regex)::\w+)$/

export function isCall({ kind }: Node): boolean {
  return kind === 'Command' || kind === 'InvokeMemberExpression'
}

/** Whether working it out twice could do, or give, something else than once. */
export function hasEffect(node: Node): boolean {
  if (node.kind === 'UnaryExpression') return node.operator === '++' || node.operator === '--'
  return node.kind === 'AssignmentStatement' || (isCall(node) && !PURE.test(calleeOf(node)))
}
