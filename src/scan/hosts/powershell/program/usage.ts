// What a routine's own code does with variables, read off its syntax.
import type { Command, Expression, Node, Statement } from '../../../../powershell/ast.js'
import { forEachChild, walk } from '../../../../powershell/walk.js'
import { words } from '../../../words.js'
import {
  commandName,
  memberName,
  OUTPUT_VARIABLE,
  shortType,
  soleExpression,
  startOf,
  variableName,
} from '../names.js'
import type { Routine } from './outline.js'

/** Stands among the names for a variable whose name is worked out. */
export const ANY_VARIABLE = '*'

/** Whether the names, as `Usage` has them, include this one. */
export const mayName = (names: ReadonlySet<string>, name: string): boolean =>
  names.has(name) || names.has(name.startsWith('env:') ? `env:${ANY_VARIABLE}` : ANY_VARIABLE)

const MAX_LENDERS = 8

const GIVEN = ['_', 'args', 'input', 'this', 'psboundparameters']

const AUTOMATIC =
  words(`_ args input this null true false matches psboundparameters pscmdlet psscriptroot
  myinvocation lastexitcode ? foreach switch host executioncontext psversiontable`)

/** Methods that leave their object and their arguments as they are. */
export const PURE_METHOD =
  /^(?:to[a-z]|get(?!newclosure)|is[a-z]|has[a-z]|trim|pad|contains|(?:last)?indexof|startswith|endswith|substring|split|equals|compareto|clone|should|where$|match|format$|join$|escape|parse$|combine$)/

export class Usage {
  /** The variables of its own scope that it assigns. Its parameters count only if it does. */
  readonly assigned = new Set<string>()
  /** The variables of other scopes that it assigns: `name`, `env:name`, or `class::name`. */
  readonly outerAssigned = new Set<string>()
  /** Of those, the ones that it assigns in a caller's own scope, as with `-Scope 1`. */
  readonly assignedAbove = new Set<string>()
  /** The variables that it reads and that may be those of another scope. */
  readonly outerRead = new Set<string>()
  /** Of those, the ones whose objects it changes, under their own name or another. */
  readonly outerChanged = new Set<string>()
  /** The commands that it hands one of its parameters as it is. */
  readonly forwardsTo = new Set<string>()
  /** The variables that it hands to each command. */
  readonly handed: (readonly [command: string, variable: string])[] = []
  /** Strings that may name a function, and patterns for the names that it puts together. */
  readonly namesGiven = new Set<string>()
  /** It may change an object that it did not make. */
  mutates = false
  /** That may be one that it was handed. */
  changesArgument = false
  /** The commands that it hands what may be an object that it was handed. */
  readonly lendsTo = new Set<string>()
  /** It may end the script, or refuse an argument. */
  mayExit = false

  private readonly parameters: ReadonlySet<string>
  private readonly read = new Set<string>()
  private readonly changed = new Set<string>()
  /** The local variables that may hold an object from elsewhere, with the variables that they got it from. */
  private readonly borrowed = new Map<string, string[]>()
  /** By variable, those whose objects it may hold or lead to. */
  private readonly madeFrom = new Map<string, string[]>()
  /** The variables that may be another scope's although it assigns them too. */
  private readonly inherited = new Set<string>()
  /** The variables from which something that it changes is reached. */
  private readonly entered = new Set<string>()

  constructor({ body, parameters }: Routine) {
    this.parameters = new Set(parameters.map(({ name }) => variableName(name)))
    const pending: Node[] = [body, ...(body.paramBlock ? [] : parameters)]
    const push = (child: Node): void => void pending.push(child)
    for (let node; (node = pending.pop());) if (this.note(node)) forEachChild(node, push)
    for (const name of this.read)
      if (!this.parameters.has(name) && !AUTOMATIC.has(name)) this.outerRead.add(name)
    const isOwn = (name: string): boolean =>
      this.assigned.has(name) && !this.borrowed.has(name) && !this.parameters.has(name)
    this.mutates ||= [...this.changed].some(name => !isOwn(name))
    for (const name of this.assigned) if (!this.inherited.has(name)) this.outerRead.delete(name)
    for (const name of this.entered) {
      for (const lender of this.borrowed.get(name) ?? []) this.entered.add(lender)
      if (this.outerRead.has(name)) this.outerChanged.add(name)
    }
    const given = this.holdingArguments()
    this.changesArgument ||= [...this.entered, ...this.changed].some(name => given.has(name))
    for (const [command, name] of this.handed) if (given.has(name)) this.lendsTo.add(command)
    this.changesArgument ||= this.lendsTo.has('')
  }

  /** The variables that may hold what it was handed, or a part of that. */
  private holdingArguments(): Set<string> {
    const given = new Set([...this.parameters, ...GIVEN])
    for (let size = 0; size < given.size;) {
      size = given.size
      for (const [name, from] of this.madeFrom)
        if (from.some(each => given.has(each))) given.add(name)
    }
    return given
  }

  private note(node: Node): boolean {
    switch (node.kind) {
      case 'FunctionDefinition':
      case 'FunctionMember':
        return false
      case 'VariableExpression': {
        const name = scopedName(node)
        this.read.add(name)
        if (node.scope === 'script' || node.scope === 'global') this.inherited.add(name)
        break
      }
      case 'MemberExpression':
        if (node.static) this.read.add(scopedName(node))
        break
      case 'AssignmentStatement':
        this.noteTarget(node.left, node.right)
        if (node.operator !== '=' && node.left.kind === 'VariableExpression')
          this.inherited.add(scopedName(node.left))
        break
      case 'ForEachStatement':
        this.noteTarget(node.variable, node)
        break
      case 'ConvertExpression':
        if (shortType(node.type.typeName) === 'ref') this.mutates = true
        break
      case 'InvokeMemberExpression': {
        const name = memberName(node) ?? ''
        if (name === 'setenvironmentvariable') this.noteNamed(node.arguments[0], 'env:')
        else if (
          name === 'set' &&
          node.expression.kind === 'MemberExpression' &&
          memberName(node.expression) === 'psvariable'
        )
          this.noteNamed(node.arguments[0], '', true)
        else if (name === 'throwterminatingerror' || name === 'exit') this.mayExit = true
        else if (!PURE_METHOD.test(name) && name !== 'new') {
          for (const operand of [node.expression, ...node.arguments])
            this.noteChange(operand, operand === node.expression)
        }
        break
      }
      case 'CommandExpression':
        if (node.expression.kind === 'BaseCtorInvokeMemberExpression')
          this.mutates = this.changesArgument = true
        break
      case 'Command':
        this.noteCommand(node)
        break
      case 'StringConstantExpression':
        if (node.stringConstantType !== 'BareWord' && node.value.length < 80)
          this.namesGiven.add(node.value.toLowerCase())
        break
      case 'ThrowStatement':
      case 'ExitStatement':
        this.mayExit = true
        break
      case 'Attribute':
        this.mayExit ||= shortType(node.typeName).startsWith('validate')
    }
    return true
  }

  private noteTarget(target: Expression, given: Statement): void {
    if (target.kind === 'ArrayLiteral')
      return target.elements.forEach(element => this.noteTarget(element, given))
    if (target.kind === 'ConvertExpression' || target.kind === 'AttributedExpression')
      return this.noteTarget(target.child, given)
    if (target.kind === 'MemberExpression' && target.static)
      return void this.outerAssigned.add(scopedName(target))
    if (target.kind === 'MemberExpression') return this.noteChange(target.expression, true)
    if (target.kind === 'IndexExpression') return this.noteChange(target.target, true)
    if (target.kind !== 'VariableExpression') return
    const isOuter = target.scope === 'script' || target.scope === 'global' || target.scope === 'env'
    ;(isOuter ? this.outerAssigned : this.assigned).add(scopedName(target))
    const sources = objectsIn(given.kind === 'ForEachStatement' ? given.condition : given)
    const earlier = this.madeFrom.get(scopedName(target))
    if (earlier) earlier.push(...sources)
    else this.madeFrom.set(scopedName(target), sources)
    if (makesObject(given)) return
    const from = soleExpression(given.kind === 'ForEachStatement' ? given.condition : given)
    const lenders = this.borrowed.get(scopedName(target)) ?? []
    this.borrowed.set(scopedName(target), [...lenders, ...namesAtStart(from)].slice(-MAX_LENDERS))
  }

  private noteChange(owner: Expression, isReceiver: boolean): void {
    for (const name of isReceiver ? namesAtStart(owner) : []) this.entered.add(name)
    if (owner.kind === 'VariableExpression' && owner.scope === null)
      this.changed.add(variableName(owner))
    else if (isReceiver || owner.kind === 'VariableExpression')
      this.mutates ||= startOf(owner).kind !== 'TypeExpression'
    if (isReceiver && namesAtStart(owner).length === 0)
      for (const name of objectsIn(owner)) this.changed.add(name)
  }

  private noteNamed(name: Node | undefined, prefix = '', isAbove = false): void {
    const key =
      prefix + (name?.kind === 'StringConstantExpression' ? name.value.toLowerCase() : ANY_VARIABLE)
    this.outerAssigned.add(key)
    if (isAbove) this.assignedAbove.add(key)
  }

  private noteCommand({ commandElements }: Command): void {
    const [first, ...rest] = commandElements
    if (first?.kind === 'ExpandableStringExpression')
      this.namesGiven.add(first.literals.join('*').toLowerCase())
    const name = first?.kind === 'StringConstantExpression' ? commandName(first.value) : ''
    this.mutates ||= name === 'add-member' || name === 'get-variable'
    this.changesArgument ||= name === 'add-member'
    this.mayExit ||= name === 'write-error'
    const after = (parameter: RegExp): Node | undefined => {
      const index = rest.findIndex(
        each => each.kind === 'CommandParameter' && parameter.test(each.parameterName),
      )
      return index < 0 ? undefined : rest[index + 1]
    }
    const scope = /^(?:set|new)-variable$/.test(name) ? after(/^sc/i) : undefined
    const level = scope?.kind === 'StringConstantExpression' ? scope.value.toLowerCase() : '1'
    if (scope && level !== 'local' && level !== 'private')
      this.noteNamed(after(/^n/i) ?? rest[0], '', level !== 'script' && level !== 'global')
    const asked = name === 'get-variable' ? (after(/^n/i) ?? rest[0]) : undefined
    if (asked?.kind === 'StringConstantExpression') {
      this.read.add(asked.value.toLowerCase())
      this.inherited.add(asked.value.toLowerCase())
    }
    const [drive] = rest.flatMap(each =>
      each.kind === 'StringConstantExpression'
        ? [each.value]
        : each.kind === 'ExpandableStringExpression'
          ? [`${each.literals[0]}*`]
          : [],
    )
    const variable =
      /^(?:set|new)-item$|^set-content$/.test(name) &&
      /^(env:|variable:)[\\/]?(?:\w+:)?(.*)/i.exec(drive ?? '')
    if (variable) {
      const prefix = variable[1].length === 4 ? 'env:' : ''
      this.outerAssigned.add(
        prefix + (variable[2].endsWith('*') ? ANY_VARIABLE : variable[2].toLowerCase()),
      )
    }
    const kept = after(OUTPUT_VARIABLE)
    if (kept?.kind === 'StringConstantExpression') this.assigned.add(kept.value.toLowerCase())
    for (const element of rest) {
      const given = element.kind === 'CommandParameter' ? element.argument : element
      for (const each of given ? objectsIn(given) : []) this.handed.push([name, each])
      if (
        given?.kind === 'VariableExpression' &&
        (given.splatted || this.parameters.has(variableName(given)))
      )
        this.forwardsTo.add(name)
      if (
        given?.kind === 'StringConstantExpression' &&
        given.value.includes('-') &&
        !/alias$|^export-modulemember$/.test(name)
      )
        this.namesGiven.add(given.value.toLowerCase())
    }
  }
}

/** As `Usage` names a variable or a static property. */
export function scopedName(
  node: Extract<Expression, { kind: 'VariableExpression' | 'MemberExpression' }>,
): string {
  if (node.kind === 'VariableExpression')
    return (node.scope === 'env' ? 'env:' : '') + variableName(node)
  const type = node.expression.kind === 'TypeExpression' ? shortType(node.expression.typeName) : ''
  return `${type}::${memberName(node)}`
}

function namesAtStart(place: Expression | undefined): string[] {
  const start = place && startOf(place)
  return start?.kind === 'VariableExpression' || start?.kind === 'MemberExpression'
    ? [scopedName(start)]
    : []
}

/** The variables whose objects the code's value may be, or hold. */
function objectsIn(code: Node): string[] {
  if (code.kind === 'VariableExpression') return [scopedName(code)]
  const names: string[] = []
  walk(code, node => {
    if (node.kind === 'VariableExpression') names.push(scopedName(node))
    return node.kind !== 'ExpandableStringExpression' && node.kind !== 'ScriptBlockExpression'
  })
  return names
}

/** Whether the statement gives a new object, or none at all. */
function makesObject(statement: Statement): boolean {
  if (statement.kind === 'Pipeline') {
    const [only, other] = statement.pipelineElements
    const first = only.kind === 'Command' && !other ? only.commandElements[0] : undefined
    return first?.kind === 'StringConstantExpression' && /^new-/i.test(first.value)
  }
  if (statement.kind !== 'CommandExpression') return false
  let { expression } = statement
  while (expression.kind === 'ConvertExpression') expression = expression.child
  if (expression.kind === 'InvokeMemberExpression') return memberName(expression) === 'new'
  return /^(?:Hashtable|Array(?:Expression|Literal)|\w*(?:Constant|String)Expression)$/.test(
    expression.kind,
  )
}
