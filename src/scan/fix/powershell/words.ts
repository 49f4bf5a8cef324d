// A value that is several arguments: it is taken apart when the script runs, and nothing in it is run.
import type { Node } from '../../../powershell/ast.js'
import type { Edit } from '../../../text/edit.js'
import { whereItRuns } from '../commands.js'
import { inserting } from '../spans.js'
import { unwrapped } from '../syntax.js'
import { contentsOf } from './contents.js'
import { nameOf, type Variables } from './variables.js'

export const SPLIT =
  'the value is split at spaces and quotes, and its variables and wildcards are no longer expanded'
export const PARSED =
  'the value can now hold only parameters and constants: a variable or a command in it is an error'

/** What is more than a word or a constant: a variable, an escape, a group, a splat, a pipe, a redirection or another statement. */
const CODE = /`|\$(?!(?:true|false|null)\b)[a-z_{(]|(?:^|\s)(?:\(|@\w|[\d*]?>|;)|[|;](?:\s|$)/gi

export function countCode(text: string): number {
  return text.match(CODE)?.length ?? 0
}

/** Whether the file puts nothing but words and constants in the value. */
export function holdsOnlyWords(variables: Variables, node: Node): boolean {
  return contentsOf(variables, node).constants.every(text => countCode(text) === 0)
}

/** Whether the file looks for a command or a variable in the value, and so expects code there. */
export function isSearchedForCode(variables: Variables, node: Node): boolean {
  const { script } = variables
  return variables.mentionsOf(nameOf(unwrapped(node)) ?? '').some(read => {
    const test = script.parentOf(read)
    return (
      test?.kind === 'BinaryExpression' &&
      /match|like|replace/.test(test.operator) &&
      /[A-Z][a-z]+-[A-Z]|\\\$/.test(script.textOf(test.right))
    )
  })
}

/** An expression for the arguments that a program would have been given. */
export function wordsOf(text: string): string {
  return `([regex]::Matches(${text}, '(?s)(?:(["'']).*?\\1|\\S)+') -replace '(?s)(["''])(.*?)\\1', '$2')`
}

export const READER = 'Split-ArgumentText'

// A splatted list binds by name only where a string has the note that PowerShell puts on the parameters in $args.
const READER_DEFINITION = `# Gives the parameters and constants in a text as two values to splat, and runs none of it.
function ${READER}([string] $Text) {
    $named = @{}; $listed = @(); $problems = $null
    $line = "command $Text".Trim()
    $code = [System.Management.Automation.Language.Parser]::ParseInput($line, [ref]$null, [ref]$problems)
    $command = $code.Find({ $args[0] -is [System.Management.Automation.Language.CommandAst] }, $false)
    $block = $code.Find({ $args[0] -is [System.Management.Automation.Language.ScriptBlockExpressionAst] }, $true)
    if ($problems -or $block -or $command.Redirections -or $command.Extent.Text -ne $line) { throw 'Expected only parameters and constants.' }
    foreach ($word in $command.CommandElements | Select-Object -Skip 1) {
        $isName = $word -is [System.Management.Automation.Language.CommandParameterAst]
        if ($isName -and -not $word.Argument) {
            $listed += $word.Extent.Text | Add-Member '<CommandParameterName>' $word.ParameterName -PassThru
            continue
        }
        $given = if ($isName) { $word.Argument } else { $word }
        try { $value = $given.SafeGetValue() } catch { throw 'Expected only parameters and constants.' }
        if ($value -is [ValueType] -and $value -isnot [bool] -and "$value" -ne $given.Extent.Text) { $value = $given.Extent.Text }
        if ($isName) { $named[$word.ParameterName] = $value } else { $listed += , $value }
    }
    $named, $listed
}`

/** Defines the reader once in the function, or in the block that may run elsewhere, that the place is in. */
export function readerFor({ script }: Variables, place: Node): Edit | undefined {
  const body = script.ancestorsOf(place).find(outer => {
    const owner = script.parentOf(script.parentOf(outer))
    return (
      outer.kind === 'NamedBlock' &&
      (owner?.kind !== 'ScriptBlockExpression' || whereItRuns(script, owner) !== 'here')
    )
  })
  const statements = body?.kind === 'NamedBlock' ? body.statements : []
  if (statements.some(node => node.kind === 'FunctionDefinition' && node.name === READER))
    return undefined
  // A comment above a function is that function's help.
  const first =
    statements.find(({ kind }) => kind !== 'FunctionDefinition') ?? script.statementOf(place)
  const lineBreak = script.breakAt(first)
  const indent = lineBreak.startsWith(';') ? undefined : lineBreak.slice(script.lineEnd.length)
  const lines = READER_DEFINITION.split('\n').map(line => (indent ?? '') + line + script.lineEnd)
  return inserting(first.start - (indent?.length ?? 0), lines.join('') + script.lineEnd)
}
