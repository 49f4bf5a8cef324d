// How PowerShell spells the same command, type or variable in several ways.
import type { Expression, Statement, TypeName } from '../../../powershell/ast.js'
import { ALIASES, SWITCHES } from '../../models/powershell/commands.js'

/** The parameters that name a variable for what a command writes. */
export const OUTPUT_VARIABLE =
  /^(?:(?:out|pipeline|error|warning|information)variable|outvar|ov|pv|ev|wv|iv)$/i

/** Lower case, without a module or a scope. */
export function bareName(written: string): string {
  const name = written.toLowerCase()
  if (!/[\\:\x1b]/.test(name)) return name
  // Windows PowerShell reads `e as e, where later versions read an escape character.
  return name
    .replaceAll('\x1b', 'e')
    .replace(/^(?:\w[\w.]*\\(?=[\w-]+$)|(?:global|script|local|private):)/, '')
}

/** The same, with built-in aliases resolved. */
export function commandName(written: string): string {
  const name = bareName(written)
  return ALIASES.get(name) ?? name
}

/** `[System.Text.StringBuilder]` is `stringbuilder`. */
export function shortType(type: TypeName | string): string {
  const name = typeof type === 'string' ? type.replace(/[[`].*/s, '') : type.name
  return name.slice(name.lastIndexOf('.') + 1).toLowerCase()
}

export function variableName({ name }: { readonly name: string }): string {
  const lower = name.toLowerCase()
  return lower === 'psitem' ? '_' : lower
}

/** A member's name where it is written out, in lower case. */
export function memberName({ member }: { readonly member: Expression }): string | undefined {
  return member.kind === 'StringConstantExpression' ? member.value.toLowerCase() : undefined
}

/** The lower-case words of a name such as `preBuildScript`. */
export function wordsIn(name: string): string[] {
  return name.split(/[^a-zA-Z]+|(?<=[a-z])(?=[A-Z])/).map(word => word.toLowerCase())
}

export function soleExpression(node: Statement): Expression | undefined {
  const only =
    node.kind === 'Pipeline' && node.pipelineElements.length === 1 ? node.pipelineElements[0] : node
  return only.kind === 'CommandExpression' ? only.expression : undefined
}

/** The variable or type that `$a.b[0].c()` starts from. */
export function startOf(place: Expression): Expression {
  for (let start = place; ;) {
    if (start.kind === 'MemberExpression' || start.kind === 'InvokeMemberExpression') {
      if (start.static) return start
      start = start.expression
    } else if (start.kind === 'IndexExpression') start = start.target
    else if (start.kind === 'ConvertExpression' || start.kind === 'AttributedExpression')
      start = start.child
    else return start
  }
}

/** An outer variable's id is its name and the path of a file that reads it. */
export function partsOfId(id: string): [name: string, reader: string] {
  const space = id.indexOf(' ')
  return [id.slice(0, space), id.slice(space + 1)]
}

/** One letter is too little to tell, as in `iex -c $code`. */
export function isCmdletSwitch(written: string): boolean {
  return (
    written === '-' ||
    (written.length > 2 && written !== 'value' && SWITCHES.some(name => name.startsWith(written)))
  )
}
