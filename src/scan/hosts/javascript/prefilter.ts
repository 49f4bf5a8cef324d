// What can be told of a file from its text alone, before it is parsed. Comments are blanked first.
import type { Extensions } from '../../extensions.js'

/** A comment, or something in which `//` and `/*` start none: a string, a template or a regex. */
const TOKEN =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|'(?:[^'\\\n]|\\[^]){0,4000}'|"(?:[^"\\\n]|\\[^]){0,4000}"|`|\/(?<=(?:[(,=:[!&|?{};>]|\breturn)\s{0,9}\/)(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.){0,200}\]){1,400}\//
    .source

/** The text with blanks in place of its comments. */
export function withoutComments(text: string): string {
  const [plain, substituted, template] = [
    new RegExp(TOKEN, 'g'),
    new RegExp(`${TOKEN}|[{}]`, 'g'),
    /\\[^]|`|\$\{/g,
  ]
  /** For each `${` that is open, how many braces are open in it. */
  const braces: number[] = []
  let [code, pattern] = ['', plain]
  for (let match; (match = pattern.exec(text));) {
    const [token] = match
    const end = match.index + token.length
    let inTemplate = pattern === template
    if (token === '`') inTemplate = !inTemplate
    else if (token === '${') inTemplate = braces.push(0) < 0
    else if (token === '{') braces[braces.length - 1]++
    else if (token === '}' && braces[braces.length - 1]-- === 0)
      inTemplate = braces.pop() !== undefined
    else if (token.startsWith('//') || token.startsWith('/*'))
      code += text.slice(code.length, match.index) + ' '.repeat(token.length)
    pattern = inTemplate ? template : braces.length > 0 ? substituted : plain
    pattern.lastIndex = end
  }
  return code + text.slice(code.length)
}

const STARTS_PROCESSES =
  /child[_-]process|['"`](?:execa|shelljs(?:\/global)?|cross-spawn|nano-spawn|tinyexec|@actions\/exec|node-(?:powershell|pty|cmd|ssh)|(?:@vscode\/)?sudo-prompt|ssh2(?:-promise)?|simple-ssh|ssh-exec|nodejs-winrm)['"`]/

const SINK_WORDS = [
  STARTS_PROCESSES,
  /\beval\b|\bFunction\s*\(|[=,(]\s*Function\s*[;,)\n]|\}\s*\)?\.constructor\b|['"](?:node:)?(?:vm|worker_threads)['"]|\bexecScript\b/,
  /(?<![.\w])(?:exec(?!ut)|spawn)\w{0,20}\s*\(|\b(?:exec|spawn)(?:File)?(?:Sync|Async)\b|\bsendText\b|\bstdin[?!]?\.(?:write|end)\b/,
  /\b(?:createTerminal|ShellExecution|[sS]endCommand(?:Command)?|getBuiltinModule)\b|arm-compute|\b(?:globalThis|window|global)\[/,
]
const SCRIPT_NAME = /\.(?:psm?1|bat|cmd)['"`]/i
const WRITES = /\b(?:(?:write|append|output)(?:Text)?File(?:Sync)?|createWriteStream|Bun\.write)\b/
const CODE_SWITCH = /['"` ][-/](?:c|command|e|ec|enc|encodedcommand)['"` ]/i

/** A timer's first argument, where that is not plainly a function. */
const TIMER = /\bset(?:Timeout|Interval)\s*\(\s*(?!async\b|function\b|\(|\w+\s*=>)([^,;\n]{1,80})/g
const TEXT_VARIABLE =
  /(?<![\w$])([\w$]+)\s*(?:\+?=(?![=>])[^;\n>]{0,80}?(?:['"`]|\b(?:req|request|location|process)\.)|: string\b)/g

function mayTimeText(text: string): boolean {
  const given = Array.from(text.matchAll(TIMER), match => match[1])
  if (given.length === 0) return false
  const variables = new Set(Array.from(text.matchAll(TEXT_VARIABLE), match => match[1]))
  return given.some(
    argument =>
      variables.has(argument) ||
      /['"`+]|\b(?:req|request|location|process)\.|\.(?:data|value|text)\b/.test(argument),
  )
}

export function mayHoldSink(text: string, extensions: Extensions): boolean {
  if (SINK_WORDS.some(words => words.test(text)) || namesPowerShell(text) || mayTimeText(text))
    return true
  if (SCRIPT_NAME.test(text) && WRITES.test(text)) return true
  const lowered = extensions.sinks.length > 0 ? text.toLowerCase() : ''
  return extensions.sinks.some(({ name }) =>
    lowered.includes(name.toLowerCase().replace(/^.*[.:]/, '')),
  )
}

export function namesPowerShell(text: string): boolean {
  return /powershell|pwsh|-EncodedCommand|-NoProfile/i.test(text) && CODE_SWITCH.test(text)
}

/** Whether it may tell a function in another file to start a shell. */
export function namesShell(text: string): boolean {
  return /powershell|pwsh|-EncodedCommand|\bshell: *true|['"`/](?:cmd|bash|sh)(?:\.exe)?['"`]/i.test(
    text,
  )
}

export function startsProcesses(text: string): boolean {
  return STARTS_PROCESSES.test(text)
}

/** Whether a function may go by another name in the text: `run as start`, `{ run: start }`, `start = promisify(run)`. */
export function isRenamed(text: string, name: string): boolean {
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + name.length)) {
    const around = `${text.slice(Math.max(0, at - 40), at)}\0${text.slice(at + name.length, at + name.length + 5)}`
    if (/\W\0 as |\{[\w\s,]*\0: \w|\w = [\w.('")/]*(?<!\w)\0(?![\w(])/.test(around)) return true
  }
  return false
}

/** Its length without the blanks, and so without the comments. */
export function codeSize(text: string): number {
  let weight = 0
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) > 32) weight++
  return weight
}
