// iex "tool '$x'"  becomes  & tool "$x", and [scriptblock]::Create("tool '$x'")  becomes  { tool "$x" }
import type { Node } from '../../../powershell/ast.js'
import { isText } from '../../../powershell/context.js'
import { isLogging, whereItRuns } from '../commands.js'
import { NOT_EXPANDED, ONE_ARGUMENT, type Rewrite } from '../fix.js'
import { inserting, inTurn, replacing } from '../spans.js'
import { canNest } from '../strings.js'
import { unwrapped, type Script } from '../syntax.js'
import { redirectionsOf, type Call } from './calls.js'
import { kindOf, readCode, type Code } from './code.js'
import { NO_CMD, withoutCmd } from './launchers.js'
import { Literal } from './literal.js'
import { canRestate, caveatsOfMoving, removal, replacements, unusedOf } from './moving.js'
import { isAppending, isHole, stepsOf } from './pieces.js'
import { withSplats, type Splat } from './splat.js'
import { nameOf, targetOf, usesAutomatic, type Variables } from './variables.js'
import { readerFor } from './words.js'

// Anything else in the code could mean something different outside Invoke-Expression.
const PLAIN_KINDS =
  /^(?:ScriptBlock|NamedBlock|Pipeline|Command|CommandParameter|(?:(?:String)?Constant|Variable|ExpandableString)Expression|ArrayLiteral|\w+Redirection)$/

interface Uses {
  readonly place: 'here' | 'elsewhere'
  /** Where the variable that holds the block is read. */
  readonly nodes: readonly Node[]
}

const IN_A_BLOCK = "the block's text no longer holds the values"

export function writtenOut(variables: Variables, call: Call, code: Code): Rewrite | undefined {
  const uses = call.kind === 'block' ? usesOf(variables, call.node) : undefined
  if (call.kind !== 'iex' && !uses) return undefined
  const splatted = uses?.place === 'elsewhere' ? undefined : withSplats(variables, code)
  return (
    (splatted?.splats.length
      ? atCall(variables, call, uses, splatted.code, splatted.splats)
      : undefined) ??
    atCall(variables, call, uses, code, []) ??
    atAssignments(variables, call, uses, code)
  )
}

/** The last resort for a value that holds a cmdlet's parameters, since it adds a function to the file. */
export function withParametersRead(
  variables: Variables,
  call: Call,
  code: Code,
): Rewrite | undefined {
  const uses = call.kind === 'block' ? usesOf(variables, call.node) : undefined
  return call.kind === 'iex' || uses ? atCall(variables, call, uses, code, [], true) : undefined
}

function atCall(
  variables: Variables,
  call: Call,
  uses: Uses | undefined,
  written: Code,
  splats: readonly Splat[],
  readsParameters = false,
): Rewrite | undefined {
  const { script } = variables
  const code = withoutCmd(variables, written) ?? written
  const splatted = new Map(splats.map(({ hole, name }) => [hole, `@${name}`]))
  const literal = Literal.of(variables, code, {
    block: uses?.place,
    given: splatted,
    readsParameters,
  })
  if (!literal) return undefined

  const gathering = new Map(splats.flatMap(({ statements }) => [...statements]))
  const unused = unusedOf(
    variables,
    [...code.followed.values(), ...gathering.keys()],
    [...code.followed.keys(), ...splats.flatMap(({ reads }) => reads)],
  )
  const values = code.landings.flatMap(({ hole }) => (splatted.has(hole) ? [] : hole.node))
  const moving = caveatsOfMoving(
    variables,
    values,
    uses ? call.node : script.parentOf(call.node)!,
    unused,
  )
  const given = script.wrapped(call.node)
  const statement = script.statementOf(call.node)
  const hoisted = literal.hoisting(script.breakAt(statement))
  const text = uses ? blockOf(script, literal) : inline(variables, call, literal)
  const canWrite =
    moving &&
    splats.every(({ mustGo }) => mustGo.every(assignment => unused.has(assignment))) &&
    (uses?.nodes ?? []).every(use =>
      literal.named.every(value => variables.isSettled(value, use)),
    ) &&
    (hoisted === '' || /^(?:Pipeline|AssignmentStatement|ReturnStatement)$/.test(statement.kind)) &&
    (!script.isNested(call.node) || canNest(text))
  if (!canWrite) return undefined

  const reader = literal.readings.length > 0 ? readerFor(variables, call.node) : undefined
  return {
    edits: [
      ...[...unused].flatMap(assignment =>
        gathering.has(assignment) ? [] : removal(script, assignment),
      ),
      ...replacements(variables, gathering, unused),
      ...(hoisted ? inTurn(reader, inserting(statement.start, hoisted)) : []),
      replacing(uses && script.parentOf(given)?.kind === 'Command' ? given : call, text),
    ],
    help:
      splats.length > 0 || readsParameters
        ? 'gather the arguments in a hashtable or an array, and splat them'
        : uses
          ? helpFor(uses)
          : code.script.nodes.some(({ kind }) => kind === 'Command')
            ? 'call the command directly, as in & $command $value, or splat its parameters'
            : 'write the code itself, and let it name the value',
    caveats: [
      ...literal.caveats,
      ...moving,
      ...(code === written ? [] : [NO_CMD]),
      ...(splats.length > 0 ? [ONE_ARGUMENT] : []),
      ...(uses ? [IN_A_BLOCK] : caveatsOfInlining(variables, call, literal)),
    ],
  }
}

/** Where each path assigns code of its own, each assigns a block. */
function atAssignments(
  variables: Variables,
  call: Call,
  uses: Uses | undefined,
  { pieces, followed }: Code,
): Rewrite | undefined {
  const { script } = variables
  const [hole, other] = pieces.filter(piece => piece !== '')
  const steps = isHole(hole) && !other && followed.size === 0 ? stepsOf(variables, hole) : undefined
  if (!isHole(hole) || !steps || steps.size < 2 || !/^\w+$/.test(hole.variable!.name))
    return undefined
  const name = `$${variables.freshName(`${hole.variable!.name}Block`, nameOf(hole.variable!)!)}`
  const unused = unusedOf(variables, steps.keys(), [hole.variable!])
  const statements = new Map<Node, string>()
  const caveats = new Set([IN_A_BLOCK])
  for (const [assignment, assigned] of steps) {
    const written = isAppending(assignment, assigned) ? undefined : readCode(variables, assigned)
    const code = written && (withoutCmd(variables, written) ?? written)
    if (code !== written) caveats.add(NO_CMD)
    const literal = code && Literal.of(variables, code, { block: uses?.place ?? 'here' })
    const canWrite =
      literal &&
      canRestate(variables, code, assignment, unused.has(assignment)) &&
      [call.node, ...(uses?.nodes ?? [])].every(use =>
        literal.named.every(value => variables.isSettled(value, use)),
      )
    if (!canWrite) return undefined
    statements.set(
      assignment,
      `${literal.hoisting(script.breakAt(assignment))}${name} = ${blockOf(script, literal)}`,
    )
    literal.caveats.forEach(caveat => caveats.add(caveat))
  }
  return {
    edits: [
      ...replacements(variables, statements, unused),
      replacing(call, uses ? name : running(script, call, name)),
    ],
    help: helpFor(uses),
    caveats: [...caveats],
  }
}

function helpFor(uses: Uses | undefined): string {
  return `write a script block, and let it name the value${uses?.place === 'elsewhere' ? ' with $using:' : ''}`
}

/** Where a block is run, if each of its uses is known and they agree. */
export function usesOf(variables: Variables, block: Node): Uses | undefined {
  const { script } = variables
  const holder = script.parentOf(script.wrapped(block))
  const target =
    holder?.kind === 'AssignmentStatement' && holder.operator === '=' ? targetOf(holder) : undefined
  const nodes =
    holder?.kind === 'AssignmentStatement' &&
    target?.kind === 'VariableExpression' &&
    !target.scope &&
    script.isStatement(holder)
      ? variables
          .readersOf(holder)
          .filter(read => !script.ancestorsOf(read).some(isLogging) || whereItRuns(script, read))
      : [block]
  const [place, ...others] = nodes.map(node => whereItRuns(script, node))
  return place && others.every(other => other === place)
    ? { place, nodes: nodes.filter(node => node !== block) }
    : undefined
}

function blockOf(script: Script, literal: Literal): string {
  const code = literal.code.script
  const spansLines = code.nodes.some(node => isText(node) && code.textOf(node).includes('\n'))
  const text = spansLines ? literal.textOf() : literal.textOf().replace(/\r?\n/g, script.lineEnd)
  if (!text.includes('\n') && code.parsed.comments.length === 0) return `{ ${text} }`
  const indent = /[ \t]*(?=\S)/.exec(code.text)![0]
  return `{${script.lineEnd}${indent}${text}${script.lineEnd}}`
}

/** Either way the block shares the caller's variables, as the code of Invoke-Expression does. */
function running(script: Script, call: Call, block: string): string {
  return `${call.options ? 'Invoke-Command -NoNewScope' : '.'} ${block}${call.options}${redirectionsOf(script, call)}`
}

/** The code in the place of the call. */
function inline(variables: Variables, call: Call, literal: Literal): string {
  const { script } = variables
  const code = literal.code.script
  const redirections = redirectionsOf(script, call)

  const [only] = code.statements
  const isWhole = only !== undefined && code.textOf(only) === code.text.trim().replace(/\s*;$/, '')
  const pipeline = script.parentOf(call.node)!
  const isStatement =
    script.isStatement(pipeline) && pipeline.end === call.end && redirections === ''
  const [first, second] = only?.kind === 'Pipeline' && !only.background ? only.pipelineElements : []
  const fits = first
    ? redirections === '' || (!second && first.redirections.length === 0)
    : isStatement && only?.kind === 'AssignmentStatement'
  if (!isWhole || !fits || call.options) return running(script, call, blockOf(script, literal))
  const text = literal.textOf(only)
  const isProgram =
    first?.kind === 'Command' &&
    !/^(?:&|\.\s)/.test(text) &&
    !first.invocationOperator &&
    kindOf(variables, literal.code, first) !== 'powershell'
  return `${isProgram ? '& ' : ''}${text}${redirections}`
}

function caveatsOfInlining(variables: Variables, call: Call, { code, hoisted }: Literal): string[] {
  const { script } = variables
  const pipeline = script.parentOf(call.node) as Node & { kind: 'Pipeline' }
  const commands = code.script.nodes.filter(node => node.kind === 'Command')
  const isPlain =
    code.script.statements.length === 1 &&
    hoisted.size === 0 &&
    code.script.nodes.every(({ kind }) => PLAIN_KINDS.test(kind)) &&
    !usesAutomatic(code.script.parsed.ast) &&
    !code.script.nodes.some(node => node.kind === 'Pipeline' && node.background)
  if (!isPlain) return ['the code is now part of the script, and no longer a script of its own']
  if (commands.some(isLogging) && code.landings.some(({ context }) => context.startsWith('double')))
    return [NOT_EXPANDED]
  // Invoke-Expression succeeds whatever its code does, and lets a program's errors past a redirection.
  const isPiped = unwrapped(pipeline) !== call.node && pipeline.end > call.end
  const isPowerShell = commands.some(command => kindOf(variables, code, command) !== 'program')
  const isOutcomeSeen =
    variables.mentionsOf('?').length > 0 ||
    call.options !== '' ||
    script.parentOf(pipeline)?.kind === 'PipelineChain' ||
    [call.node, ...script.ancestorsOf(call.node)].some(
      node => 'redirections' in node && node.redirections.length > 0,
    ) ||
    (isPowerShell && (isPiped || !script.isStatement(pipeline)))
  if (isOutcomeSeen)
    return ["$?, redirections and the rest of the statement now see the command's own failure"]
  const next = pipeline.pipelineElements[pipeline.pipelineElements.indexOf(call.node as never) + 1]
  return next?.kind === 'Command' && kindOf(variables, code, next) !== 'powershell'
    ? ['one program now pipes bytes to the next, and not lines']
    : []
}
