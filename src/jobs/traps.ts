// Text that PowerShell reads in another way than most who write it expect. The answer stays PowerShell's, and the command
// line warns of it.
import { cultureNamed } from '../dotnet/culture/culture.js'
import { Failure } from '../dotnet/failure.js'
import { ArrayValue, Dictionary, type Value } from '../dotnet/value.js'
import type { ExpandableStringExpression, Node, VariableExpression } from '../powershell/ast.js'
import { parse, parseTemplate } from '../powershell/parse.js'
import { walk } from '../powershell/walk.js'
import { Compiler } from '../sandbox/expression/compiler.js'
import { methodOf, ownProperty } from '../sandbox/expression/members/instance.js'
import { loneExpression } from '../sandbox/expression/nodes/statements.js'
import { Runtime } from '../sandbox/expression/runtime.js'
import { resolveOptions, type Options } from '../sandbox/options.js'
import type { Span } from '../text/position.js'

export interface Trap extends Span {
  readonly message: string
}

const MOST_TRAPS = 10
const OWN_BRACKETS = /^\((?:x86|arm)\)/i
const ACCESS = /^(?:\.([\p{L}_][\p{L}\p{N}_]*)(\(\))?|\[(?:-?\d+|'\w+')\])/u
const WITH_COMMA = /^[-+]?\d[\d.]*,\d+$/
const GROUPED = /^[-+]?[1-9]\d{0,2},\d{3}$/
const ON_NUMBERS = /^(?:[-+*/%]|\.\.|-c?(?:eq|ne|lt|le|gt|ge))$/
const NUMBER_TYPE =
  /^(?:system\.)?(?:u?(?:int|long|short)\d*|s?byte|bigint|float|single|double|decimal)$/i

/** In the order of the source. Text that cannot be read has none. */
export function findTraps(source: string, isTemplate: boolean, options: Options): Trap[] {
  const settings = resolveOptions(options)
  const longest = isTemplate ? settings.limits.document : settings.limits.length
  if (settings.lang !== 'powershell' || source.length > longest || !source.includes('$')) return []
  const maxNodes = new Compiler(source, settings).mostParts
  const { ast, errors } = (isTemplate ? parseTemplate : parse)(source, { maxNodes })
  if (errors[0]?.code === 'limit') return []
  const finder = new TrapFinder(source, new Runtime(settings))
  try {
    walk(ast, node => finder.visit(node))
  } catch (error) {
    // A variable that cannot be read fails where the text reads it.
    if (!(error instanceof Failure)) throw error
  }
  return finder.traps.sort((a, b) => a.start - b.start)
}

class TrapFinder {
  readonly traps: Trap[] = []
  /** The variables that a loop or a block sets, whose values are not known here. */
  private readonly own = new Set(['_', 'psitem'])
  private readonly misread = new Set<string>()

  constructor(
    private readonly source: string,
    private readonly runtime: Runtime,
  ) {}

  visit(node: Node): void {
    if (this.traps.length >= MOST_TRAPS) return
    if (node.kind === 'ForEachStatement') this.own.add(node.variable.name.toLowerCase())
    if (node.kind === 'ExpandableStringExpression') this.inString(node)
    if (node.kind === 'VariableExpression') this.environmentName(node)
    for (const operand of numberOperands(node)) this.asNumber(operand)
  }

  private add(start: number, end: number, message: string): void {
    if (this.traps.length < MOST_TRAPS) this.traps.push({ start, end, message })
  }

  /** What follows a variable that has no braces, up to where a name would long have ended. */
  private after({ start, end }: VariableExpression): string {
    return this.source[start + 1] === '{' ? '' : this.source.slice(end, end + 80)
  }

  private environmentName(node: VariableExpression): void {
    const rest = node.scope === 'env' && OWN_BRACKETS.exec(this.after(node))?.[0]
    if (!rest) return
    const name = `env:${node.name.slice(0, 80)}`
    this.add(
      node.start,
      node.end + rest.length,
      `this reads $${name}, and ${rest} is no part of the name; write \${${name}${rest}}`,
    )
  }

  private inString({ nestedExpressions }: ExpandableStringExpression): void {
    for (const node of nestedExpressions) {
      if (node.kind !== 'VariableExpression' || node.scope === 'env') continue
      const [access, member, call] = ACCESS.exec(this.after(node)) ?? []
      if (!access || !this.isMeant(node, member, call !== undefined)) continue
      const written = `$${node.name.slice(0, 80)}`
      this.add(
        node.start,
        node.end + access.length,
        `this inserts all of ${written}, and ${access} stays text; write $(${written}${access}), or \${${written.slice(1)}}${access} if that is meant`,
      )
    }
  }

  /** `$name.txt` and `$host.example.com` are everyday text. With no `member`, an index follows. */
  private isMeant(
    { name }: VariableExpression,
    member: string | undefined,
    isCall: boolean,
  ): boolean {
    if (this.own.has(name.toLowerCase()))
      return member !== undefined && /^\p{Lu}\p{Ll}/u.test(member)
    const value = this.runtime.variable(name) ?? null
    if (value instanceof Dictionary || value instanceof ArrayValue) return true
    if (value === null || member === undefined) return false
    return isCall ? methodOf(value, member) !== undefined : this.hasProperty(value, member)
  }

  private hasProperty(value: Value, name: string): boolean {
    try {
      return ownProperty(value, name, this.runtime) !== undefined
    } catch (error) {
      if (error instanceof Failure && error.code === 'not-allowed') return false
      throw error
    }
  }

  private asNumber(operand: Node): void {
    const node = unwrapped(operand)
    if (node.kind !== 'VariableExpression') return
    const { runtime } = this
    const name = node.scope === 'env' ? `env:${node.name}` : node.name
    const text =
      node.scope === 'env'
        ? runtime.environmentVariable(node.name)
        : runtime.hostVariable(node.name)
    if (
      typeof text !== 'string' ||
      text.length > 40 ||
      !WITH_COMMA.test(text) ||
      this.misread.has(name.toLowerCase())
    )
      return
    if (GROUPED.test(text) && cultureNamed(runtime.settings.culture).number.decimalMark !== ',')
      return
    this.misread.add(name.toLowerCase())
    const asRead = text.includes('.')
      ? 'is no number'
      : `as a number is ${text.replace(',', '').replace(/^([-+]?)0+(?=\d)/, '$1')}`
    const meant = text.replaceAll('.', '').replace(',', '.')
    this.add(
      node.start,
      node.end,
      `$${name.slice(0, 80)} is the text '${text}', which ${asRead}, in any culture; for a fraction, give ${meant}`,
    )
  }
}

function unwrapped(node: Node): Node {
  const inner = node.kind === 'ParenExpression' ? loneExpression(node.pipeline) : undefined
  return inner ? unwrapped(inner) : node
}

/** The parts of a node that are likely meant as numbers. */
function numberOperands(node: Node): readonly Node[] {
  switch (node.kind) {
    case 'BinaryExpression': {
      const operands = [node.left, node.right]
      const meetsText = operands.some(({ kind }) => kind.includes('String'))
      return ON_NUMBERS.test(node.operator) && !meetsText ? operands : []
    }
    case 'AssignmentStatement':
      return ON_NUMBERS.test(node.operator[0]) ? [loneExpression(node.right) ?? node.right] : []
    case 'UnaryExpression':
      return ON_NUMBERS.test(node.operator) ? [node.child] : []
    case 'ConvertExpression':
      return NUMBER_TYPE.test(node.type.typeName.fullName) ? [node.child] : []
    case 'InvokeMemberExpression': {
      const { expression } = node
      return expression.kind === 'TypeExpression' && /math$/i.test(expression.typeName.fullName)
        ? node.arguments
        : []
    }
    default:
      return []
  }
}
