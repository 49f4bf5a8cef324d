// Code that is all one value: a data file, a script, a template, a number, or text that is only parsed.
import type { Node } from '../../../powershell/ast.js'
import { isText } from '../../../powershell/context.js'
import type { Rewrite } from '../fix.js'

import { replacing } from '../spans.js'
import { calleeOf, stringOf, unwrapped, type Script } from '../syntax.js'
import { redirectionsOf, type Call } from './calls.js'
import { parseWithStandIns, type Code } from './code.js'
import { contentsOf } from './contents.js'
import { operand } from './literal.js'
import { caveatsOfMoving, removal, unusedOf } from './moving.js'
import { isHole, piecesOf, replacementIn } from './pieces.js'
import { nameOf, type Variables } from './variables.js'
import { usesOf } from './written-out.js'

const parsing = (text: string, errors = 'null') =>
  `[System.Management.Automation.Language.Parser]::ParseInput(${text}, [ref]$null, [ref]$${errors})`

/** As an argument of a command or a method. */
function argumentOf(script: Script, node: Node): string {
  const inner = unwrapped(node)
  const isQuoted = isText(inner) && inner.stringConstantType !== 'BareWord'
  if (isText(inner)) return isQuoted ? script.textOf(inner) : `"${script.textOf(inner)}"`
  return operand(script.textOf(inner))
}

/** The call, or the command that does nothing but run its block. */
function runOf(script: Script, call: Call): Node | Call | undefined {
  if (call.kind === 'iex') return call
  const user = script.parentOf(script.wrapped(call.node))
  const isRun =
    user?.kind === 'Command' &&
    user.invocationOperator &&
    user.commandElements.length === 1 &&
    user.redirections.length === 0
  return call.kind === 'block' && isRun ? user : undefined
}

export function fromFile(variables: Variables, call: Call): Rewrite | undefined {
  const { script } = variables
  const run = runOf(script, call)
  const pieces = piecesOf(variables, call.text).filter(piece => piece !== '')
  const isReturned = pieces.length === 2 && /^return $/i.test(isHole(pieces[0]) ? '' : pieces[0])
  const read = unwrapped(isReturned && isHole(pieces[1]) ? pieces[1].node : call.text)
  const assignment = variables.onlyAssignmentOf(read)
  const isFollowed = assignment?.operator === '='
  const path = call.through.every(isJoining)
    ? pathRead(isFollowed ? assignment.right : read)
    : undefined
  const uses = !run && call.kind === 'block' ? usesOf(variables, call.node) : undefined
  if (!path || (!run && uses?.place !== 'here')) return undefined
  if (uses?.nodes.some(use => !variables.isSettled(path, use))) return undefined
  const unused = unusedOf(variables, isFollowed ? [assignment] : [], [read])
  if (!caveatsOfMoving(variables, [path], call.text, unused)) return undefined
  const given = argumentOf(script, path)
  const hints = [given, ...contentsOf(variables, path).constants]
  const rewrite = (text: string, help: string, caveat: string): Rewrite => ({
    edits: [
      ...[...unused].map(node => removal(script, node)),
      run ? replacing(run, text + redirectionsOf(script, call)) : replacing(call, `{ ${text} }`),
    ],
    help,
    caveats: [caveat],
  })
  if (hints.some(hint => /psd1|^\$\w*manifest/i.test(hint)))
    return rewrite(
      `Import-PowerShellDataFile ${given}${call.options}`,
      'read the data without running it: Import-PowerShellDataFile, or noiex data',
      'a file that holds more than one hashtable of constants is refused',
    )
  if (!run || isReturned) return undefined
  const isDotted = call.kind === 'iex' || script.textOf(run).startsWith('.')
  return hints.some(hint => /\.ps1\W*$/i.test(hint)) && call.options === ''
    ? rewrite(
        `${isDotted ? '.' : '&'} (Convert-Path ${given})`,
        'run the file itself, and not its text',
        'the execution policy now applies to the file',
      )
    : undefined
}

function isJoining(node: Node): boolean {
  return calleeOf(node) === 'out-string'
}

/** The path in `Get-Content $path -Raw` and its like. */
function pathRead(source: Node): Node | undefined {
  const node = unwrapped(source)
  if (node.kind === 'Pipeline')
    return node.pipelineElements.slice(1).every(isJoining)
      ? pathRead(node.pipelineElements[0])
      : undefined
  if (node.kind === 'BinaryExpression' && node.operator === '-join') return pathRead(node.left)
  if (node.kind === 'InvokeMemberExpression')
    return calleeOf(node) === 'file::readalltext' ? node.arguments[0] : undefined
  if (node.kind !== 'Command' || !/^(?:get-content|gc|cat|type)$/.test(calleeOf(node)))
    return undefined
  const rest = node.commandElements
    .slice(1)
    .filter(
      element =>
        element.kind !== 'CommandParameter' ||
        !/^(?:raw|(?:literal)?path)$/i.test(element.parameterName),
    )
  return rest.length === 1 && rest[0].kind !== 'CommandParameter' ? rest[0] : undefined
}

/** Text that is wrapped in `@{ }` or `@( )`, or is named as a hashtable's. */
export function asData(variables: Variables, call: Call): Rewrite | undefined {
  const { script } = variables
  const run = runOf(script, call)
  const shape = piecesOf(variables, call.text)
    .map(piece => (isHole(piece) ? '…' : piece.trim()))
    .join('')
  const isData =
    /^@(?:\{…\}|\(…\))$/.test(shape) ||
    (/^(?:return)?…$/i.test(shape) && /psd1|manifest|hash_?table/i.test(script.textOf(call.text)))
  if (
    !run ||
    !isData ||
    call.through.length > 0 ||
    call.options + redirectionsOf(script, call) !== ''
  )
    return undefined
  return {
    edits: [
      replacing(
        run,
        `${parsing(argumentOf(script, call.text))}.EndBlock.Statements[0]${/^return/i.test(shape) ? '.Pipeline' : ''}.SafeGetValue()`,
      ),
    ],
    help: 'read the data without running it',
    caveats: ['text that holds more than constants is refused'],
  }
}

const QUANTITY = /(?:size|bytes|memory|count|quota|threshold)(?:_?(?:in)?[kmgt]b)?\W*$/i
const UNIT = /(?:unit|suffix)s?(?:\.\w+)?\W*$/i

/** A size such as `4GB`, which arithmetic reads as well. */
export function asNumber(variables: Variables, call: Call): Rewrite | undefined {
  const { script } = variables
  const [first, unit, other] = piecesOf(variables, call.text).filter(piece => piece !== '')
  if (call.kind !== 'iex' || !isHole(first) || other || call.through.length > 0) return undefined
  const isNumber =
    unit === undefined
      ? QUANTITY.test(script.textOf(first.node))
      : isHole(unit)
        ? UNIT.test(script.textOf(unit.node))
        : /^[kmgtp]b$/i.test(unit)
  const { constants } = contentsOf(variables, first.node)
  const isPlain =
    constants.every(text => /^[\d.]*(?:[kmgtp]b)?$/i.test(text)) &&
    call.options + redirectionsOf(script, call) === '' &&
    !/Command|Pipeline/.test(unwrapped(first.node).kind)
  if (!isNumber || !isPlain) return undefined
  return {
    edits: [replacing(call, `1 * ${argumentOf(script, call.text)}`)],
    help: 'let arithmetic read the number, with its unit: 1 * $text',
    caveats: ['text that is more than a number and its unit is refused'],
  }
}

/** A block that is thrown away was made to see whether the text parses. */
export function asSyntaxCheck(variables: Variables, call: Call): Rewrite | undefined {
  const { script } = variables
  const statement = script.statementOf(call.node)
  const whole = unwrapped(statement)
  const dropped =
    whole.kind === 'AssignmentStatement' && nameOf(whole.left) === 'null'
      ? whole.right
      : whole.kind === 'ConvertExpression' && /^void$/i.test(whole.type.typeName.name)
        ? whole.child
        : whole.kind === 'Pipeline' && calleeOf(whole.pipelineElements[1]) === 'out-null'
          ? whole.pipelineElements[0]
          : undefined
  if (call.kind !== 'block' || !dropped || unwrapped(dropped) !== call.node) return undefined
  const errors = variables.freshName('syntaxErrors', 'syntaxErrors')
  const statements = [
    `$${errors} = $null`,
    `$null = ${parsing(script.textOf(call.text), errors)}`,
    `if ($${errors}) { throw [System.Management.Automation.ParseException]::new($${errors}) }`,
  ]
  return {
    edits: [replacing(statement, statements.join(script.breakAt(statement)))],
    help: 'parse the text without compiling it: Parser.ParseInput',
    caveats: ['a syntax error is now thrown as itself, and ends the script unless it is caught'],
  }
}

/** Whether the code only gives or prints one value that is not in single quotes. It is then there to expand or split that value. */
export function isExpansion({ script, landings }: Pick<Code, 'script' | 'landings'>): boolean {
  const [only, other] = script.statements.map(unwrapped)
  const words =
    only?.kind === 'Command' && /^(?:write-output|echo|write)$/.test(calleeOf(only))
      ? only.commandElements.slice(1).filter(word => script.textOf(word) !== '--')
      : [only]
  return (
    !other &&
    words.length === 1 &&
    stringOf(words[0]) === 'noiexhole0x' &&
    !landings[0].context.startsWith('single')
  )
}

export function asTemplate(variables: Variables, call: Call): Rewrite | undefined {
  const { script } = variables
  const pieces = piecesOf(variables, call.text)
  const parsed = call.kind === 'expand' ? undefined : parseWithStandIns(pieces, () => false)
  const isWrapped = parsed && isExpansion(parsed) && parsed.landings[0].context.startsWith('double')
  const run = call.kind === 'expand' ? call : isWrapped && runOf(script, call)
  const template = call.kind === 'expand' ? call.text : pieces.find(isHole)?.node
  if (!run || !template || call.through.length > 0) return undefined
  // Quotes that were escaped for the string would now show their escapes.
  const [subject, pattern] = replacementIn(unwrapped(template)) ?? []
  const bare = stringOf(pattern) === '"' ? subject : template
  if (contentsOf(variables, bare).constants.some(text => /^["`]"$/.test(text))) return undefined
  const text = `Expand-SafeString ${argumentOf(script, bare)} -Allow *, env:* -Missing empty${call.options}`
  return {
    edits: [
      replacing(
        run,
        call.kind === 'expand' && script.parentOf(call.node)?.kind !== 'CommandExpression'
          ? `(${text})`
          : text + redirectionsOf(script, call),
      ),
    ],
    help: 'expand it without running it: Expand-SafeString, with -Allow narrowed to the variables that it may read',
    caveats: ['a command in the template is refused'],
    notice: 'needs the Noiex module',
  }
}
