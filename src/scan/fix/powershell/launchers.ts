// iex "cmd /c robocopy $a $b"  becomes  & robocopy $a $b, where cmd.exe did nothing but start a program.
import { calleeOf } from '../syntax.js'
import { readCode, type Code } from './code.js'
import { contentsOf } from './contents.js'
import { isHole } from './pieces.js'
import type { Variables } from './variables.js'

export const NO_CMD =
  'the program is now started without cmd.exe, which no longer reads its arguments'

// Unlike PowerShell, cmd.exe looks in the working folder, so only a path or a program of Windows is sure to be found.
const CONSOLE_PROGRAMS =
  /^(?:attrib|auditpol|bcdboot|bcdedit|cacls|certreq|certutil|chkdsk|cmdkey|cscript|diskpart|dism|dnscmd|docker|dotnet|dsacls|expand|findstr|fsutil|git|gpresult|gpupdate|icacls|ipconfig|logman|manage-bde|nbtstat|net|netdom|netsh|netstat|nltest|nslookup|ping|pnputil|powercfg|qwinsta|reg|repadmin|robocopy|secedit|setspn|setx|shutdown|takeown|taskkill|tasklist|w32tm|wevtutil|whoami|xcopy)(?:\.exe)?$|^(?:sc|where|curl)\.exe$/
const OTHER_PROGRAMS =
  /^(?:msiexec|regsvr32|wscript|wusa)(?:\.exe)?$|(?:[\\/]|noiexhole\d+x).*\.exe$/
const PREFIX = /^\s*(?:&\s*)?cmd(?:\.exe)?\s+\/c\s+/i
const CMD_SYNTAX = /[%^&|<>]/

/** The same code without its `cmd /c`. */
export function withoutCmd(variables: Variables, code: Code): Code | undefined {
  const { script, pieces, landings } = code
  const command = script.nodes.find(node => node.kind === 'Command')
  const count = pieces.findIndex(isHole)
  const head = pieces
    .slice(0, count)
    .filter(piece => typeof piece === 'string')
    .join('')
  if (!PREFIX.test(head) || !command || script.statements.length !== 1) return undefined
  const words = command.commandElements.slice(2)
  const texts = [
    ...words.map(word => script.textOf(word)),
    ...landings.flatMap(({ hole }) => contentsOf(variables, hole.node).constants),
  ]
  const name = calleeOf({ ...command, commandElements: words })
  const isConsole = CONSOLE_PROGRAMS.test(name)
  if (texts.some(text => CMD_SYNTAX.test(text)) || /\s.*\.exe.|\.exe\s/.test(name)) return undefined
  const named = landings.find(({ node }) => node === words[0])?.hole.node
  const isExecutable =
    OTHER_PROGRAMS.test(name) ||
    (named !== undefined &&
      /^noiexhole\d+x$/.test(name) &&
      contentsOf(variables, named).constants.some(text => /[\\/].*\.exe$/i.test(text)))
  if (!isConsole && !isExecutable) return undefined
  // cmd.exe waits for a program with a window. PowerShell does so only in a pipeline.
  const waits = isConsole || script.text.slice(command.end).trim() !== ''
  const direct = readCode(variables, [
    head.replace(PREFIX, '& '),
    ...pieces.slice(count),
    waits ? '' : ' | Write-Output',
  ])
  return direct && { ...direct, followed: new Map([...code.followed, ...direct.followed]) }
}
