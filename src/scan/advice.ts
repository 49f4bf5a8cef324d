// The words that rules share: where text lands, and the way out that fits the case.
import { holdsAny, LETTERS, listChars } from './flow/alphabet.js'
import type { Place } from './flow/lexers.js'
import type { HostName, Language } from './flow/sink.js'
import { isHole, type Text } from './flow/text.js'
import type { Flow, Report } from './rule.js'

const PLACES: Readonly<Record<Place, string>> = {
  command: 'as a command',
  argument: 'outside quotes',
  variable: "as a variable's name",
  'single-quoted': 'inside single quotes',
  'double-quoted': 'inside double quotes',
  'single-here': 'inside a here-string',
  'double-here': 'inside an expanding here-string',
  template: 'as a template',
  'line-comment': 'inside a comment',
  'block-comment': 'inside a comment',
}

export function whereItLands({ leak }: Flow): string {
  return PLACES[leak.place]
}

/** "the parameter $Name reaches Invoke-Expression inside single quotes". */
export function passage(flow: Flow): string {
  return `${flow.hole.origin.what} reaches ${flow.sink.name} ${whereItLands(flow)}`
}

/** The text with `…` for each hole. */
export function outline(text: Text): string {
  return text.map(piece => (isHole(piece) ? '…' : piece)).join('')
}

/** Whether the code is a whole download, as opposed to a value from a reply that was built into code. */
export function isFromDownload({ hole, leak, sink }: Flow): boolean {
  return (
    hole.origin.url !== undefined &&
    leak.place === 'command' &&
    sink.kind !== 'invocation' &&
    sink.kind !== 'sql'
  )
}

/** Letters are all that is left to name where no character of syntax is needed. */
export function whatGetsOut({ leak }: Flow): string {
  return listChars(leak.chars) || 'letters'
}

/** The words for a folder's name, whichever rule reports it: it breaks code, and is no attack. */
export function aboutFolder(flow: Flow): Pick<Report, 'message' | 'help'> | undefined {
  const { hole, leak, who } = flow
  if (hole.origin.kind !== 'folder' || who === 'stranger') return undefined
  const breaking = Object.entries({ ' ': 'a space', "'": 'an apostrophe' })
    .filter(([char]) => leak.chars.includes(char))
    .map(([, name]) => name)
  return {
    message: `${passage(flow)}, and ${breaking.join(' or ')} in its name breaks the code`,
    help: adviceForFolder(flow),
  }
}

const INTO_ENVIRONMENT: Partial<Record<HostName, string>> = {
  powershell: '$env:FOLDER = $folder',
  batch: 'set "FOLDER=..."',
  shell: 'export FOLDER="..."',
  javascript: '{ env: { ...process.env, FOLDER: folder } }',
}

/** Quotes around the folder would only trade the space for the apostrophe or the dollar. */
function adviceForFolder(flow: Flow): string {
  const { kind, host } = flow.sink
  if (kind === 'scriptblock')
    return 'keep the code constant and pass the folder as an argument: & { param($folder) ... } $folder'
  if (kind === 'iex' && host === 'powershell')
    return 'leave Invoke-Expression out, so that the path stays one value: & "$folder\\tool.ps1", or & $command $folder'
  const setting = INTO_ENVIRONMENT[host] ?? 'a variable FOLDER in the environment'
  return `keep the folder out of the code: give it to -File or its script as one quoted argument, or use ${setting} and let PowerShell read $env:FOLDER`
}

const FROM_A_LIST = 'check it against a list of constants'

const BY_LANGUAGE: Partial<Record<Language, string>> = {
  csharp: 'keep the source constant, and pass the value to the compiled code as an argument',
  javascript:
    "evaluate it without running code: evaluate(text, { lang: 'javascript' }) from noiex; for data, JSON.parse",
  name: 'check the name against a list of constants first, or pick a script block from a hashtable',
}

/** The way out for a finding that has no rewrite of its own. */
export function adviceFor(flow: Flow): string {
  const { language, kind } = flow.sink
  if (language === 'sql') return adviceForSql(flow)
  if (kind === 'template') return adviceForTemplate(flow)
  if (isWrittenScript(flow)) return adviceForWrittenScript(flow)
  if (kind === 'shell' || language === 'cmd' || language === 'sh') return adviceForShell(flow)
  return BY_LANGUAGE[language] ?? adviceForPowerShell(flow)
}

/** The outline of the text before the flow's hole, and after it. */
function around({ text, hole }: Flow): [before: string, after: string] {
  const at = text.indexOf(hole)
  return [outline(text.slice(0, at)), outline(text.slice(at + 1))]
}

/** Whether the hole is a whole command, as opposed to the folder of one. */
function isWholeCommand(flow: Flow): boolean {
  return flow.leak.place === 'command' && !/^[\\/]/.test(around(flow)[1])
}

const SQL_NAME =
  /(?:\[[^\]']*|\b(?:from|join|into|update|table|database|schema|use|exec|execute|proc|procedure|view|index|column|login|user|role|order\s+by|group\s+by)\s+(?:[\w.…"`]|\[[^\]]*\])*)$/i
/** SQL Server takes no parameter anywhere in these. */
const SQL_DEFINITION = /(?:^|;)\s*(?:create|alter|drop|grant|deny|revoke)\b[^;]*$/i

function adviceForSql(flow: Flow): string {
  const [before, after] = around(flow)
  const isQuoted = flow.leak.place === 'single-quoted'
  if ((before + after).trim() === '')
    return 'the value is the whole query: take it only from someone who may run any query'
  if (!isQuoted && SQL_NAME.test(before))
    return `a name cannot be a parameter: ${FROM_A_LIST}, or quote it, as in [name] with each ] doubled`
  if (SQL_DEFINITION.test(before))
    return `this statement takes no parameters: ${isQuoted ? "double each ' in the value" : FROM_A_LIST}`
  return flow.sink.host === 'powershell'
    ? "pass the value as a parameter: $command.Parameters.AddWithValue('@name', $value)"
    : 'pass the value as a parameter of the query'
}

function adviceForTemplate(flow: Flow): string {
  const { host } = flow.sink
  if (isWholeCommand(flow))
    return `the value is run as a command, so a variable does not help: take a name, ${FROM_A_LIST}, and write each command out`
  if (host === 'gitlab')
    return "put it in the job's variables: and read it as $env:NAME, or give the input options or a regex"
  return "no quoting helps: pass it through the step's env: and read it as $env:NAME"
}

function isWrittenScript({ sink }: Flow): boolean {
  return sink.name.endsWith('that is written here')
}

/** It runs later and in another process, so it shares no variable with the script that writes it. */
function adviceForWrittenScript(flow: Flow): string {
  if (isWholeCommand(flow))
    return `the value is written as a command: take a name, ${FROM_A_LIST}, and write each command out`
  if (flow.sink.language === 'cmd')
    return "cmd.exe reads whatever is written there: check the value against '^[\\w.\\\\:-]+\\z' first"
  const quoting =
    flow.sink.host === 'javascript'
      ? "build it with noiex's ps tag"
      : String.raw`write the value in single quotes, after -replace '[''\u2018-\u201b]', '$0$0'`
  return `keep the script constant, and give it the value as a parameter or in a data file; or ${quoting}`
}

/** On Windows, cmd.exe reads the arguments of these, however they are started. */
export function namesBatchFile(name: string): boolean {
  return /\.(?:cmd|bat)$|^(?:npx|npm|yarn|pnpm|corepack|az|gcloud|code|mvn|gradle|winrm)$/i.test(
    name,
  )
}

function startsBatchFile({ text }: Flow): boolean {
  const [, quoted, bare] = /^\s*(?:"([^"]*)"|(\S*))/.exec(outline(text))!
  return namesBatchFile(quoted ?? bare)
}

function adviceForShell(flow: Flow): string {
  const { language, host } = flow.sink
  const isPowerShell = language !== 'cmd' && language !== 'sh'
  if (isWholeCommand(flow))
    return `the value is the command itself: take a program and a list of arguments instead, or a name, and ${FROM_A_LIST}`
  if (isPowerShell && host === 'javascript')
    return "build the script with noiex's ps tag and run it with execFile, or pass the value in `env` and read it as $env:NAME"
  if (isPowerShell)
    return 'put the value in an environment variable and read it as $env:NAME, or pass it as an argument after -File'
  if (host === 'javascript' && startsBatchFile(flow))
    return 'on Windows this is a batch file, which needs a shell: start the program behind it, as in spawn(process.execPath, [script, value]), or check the value against /^[\\w@./-]+$/'
  if (host === 'javascript')
    return 'leave the shell out, and pass the value as an argument: execFile(program, [value])'
  if (host !== 'powershell') return 'pass the value as an argument, not as part of the command line'
  return startsBatchFile(flow)
    ? "cmd.exe reads a batch file's arguments however it is started: check the value against '^[\\w.\\\\:-]+\\z' first"
    : 'leave the shell out, and call the program with the value as an argument: & $program $value'
}

/** Guesses from the shape of the code what the evaluation was for. */
function adviceForPowerShell(flow: Flow): string {
  const { text, hole, sink } = flow
  const shape = outline(text)
    .trim()
    .replace(/…(?: …)+/g, '…')
  const isWhole = shape === '…'
  const name = [hole.origin.site, sink.site]
    .map(site => site?.file.text.slice(site.start, Math.min(site.end, site.start + 200)) ?? '')
    .concat(hole.origin.name ?? '')
    .join(' ')
    .replace(/invoke-expression/gi, '')
  if (sink.kind === 'expand' || /^(?:(?:write-output|echo)\s+)?@?"\s*…\s*"@?$/i.test(shape))
    return 'expand it without running it: Expand-SafeString $text -Allow * (better, only the variables that it needs), or noiex expand'
  if (/^(?:write-output|echo|write)\s+(?:--\s+)?…$|^@\(…\)$/i.test(shape))
    return 'split the list without running it: ConvertFrom-FieldList $text, or noiex fields'
  if (isWhole && /\.ps1\b/i.test(name)) return 'run the file itself, and not its text: . $path'
  if (/^@\{/.test(shape) || (isWhole && /psd1|manifest|config|setting|data|hash/i.test(name)))
    return 'read the data without running it: Import-PowerShellDataFile, or noiex data'
  if (isWhole && (!holdsAny(hole.chars, LETTERS) || /formula|expr|calc|math|equation/i.test(name)))
    return 'work the formula out without running it: Invoke-SafeExpression $text -Allow * (better, only the variables that it needs), or noiex calc'
  if (isWhole && hole.origin.kind === 'file')
    return 'dot-source the file if it is a script; if it is data, read it with Import-PowerShellDataFile, or noiex data'
  if (/^\$[\w:{]*…|^\$[\w:.]+\.…|^\$[\w:]+\s*=\s*["']?…/.test(shape))
    return 'use Get-Variable and Set-Variable, a hashtable or $object.$name, which run nothing'
  if (/^(?:&\s*)?(?:cmd|powershell|pwsh)(?:\.exe)?\s(?!(?:.*\s)?-f)/is.test(shape))
    return 'the shell that this starts reads the value as code once more: leave both out, and call the program or a cmdlet directly'
  if (isWholeCommand(flow))
    return 'take a script block, or a name from a fixed list, instead of text; for a formula, use Invoke-SafeExpression, and name its variables with -Allow'
  if (sink.kind === 'scriptblock')
    return 'keep the code constant and pass the value as an argument: & { param($value) ... } $value'
  if (
    /\s-\w+.*\s-\w+/s.test(shape) ||
    /(?:arg(?:ument)?s|param(?:eter)?s|options)$/i.test(
      hole.origin.name?.replace(/^\$?args$/i, '') ?? '',
    )
  )
    return 'put the parameters in a hashtable or an array and splat them: & $command @parameters'
  return 'call the command directly, with the value as an argument: & $command $value'
}
