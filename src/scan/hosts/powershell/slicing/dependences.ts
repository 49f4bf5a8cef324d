// What each statement of a routine reads, changes and calls, by name. Slicing works on this.
import type {
  BaseCtorInvokeMemberExpression,
  Command,
  ExpandableStringExpression,
  Expression,
  InvokeMemberExpression,
  MemberExpression,
  Node,
  VariableExpression,
} from '../../../../powershell/ast.js'
import { forEachChild } from '../../../../powershell/walk.js'
import type { PowerShellModels } from '../models.js'
import {
  bareName,
  commandName,
  memberName,
  OUTPUT_VARIABLE,
  shortType,
  soleExpression,
  startOf,
} from '../names.js'
import {
  fileNamedBy,
  mayBePattern,
  sinkIn,
  writesFile,
  type SinkClass,
} from '../program/candidates.js'
import type { Routine } from '../program/outline.js'
import { ANY_VARIABLE, PURE_METHOD, scopedName } from '../program/usage.js'

/** An argument of a command that is no constant. */
export interface Argument {
  /** Empty where the command's name is worked out. */
  readonly command: string
  /** In lower case, the parameter that stands before it. */
  readonly parameter: string | undefined
}

/** A piece of a statement that can matter while the rest does not. */
export interface Part {
  /** The side of an `-and` or `-or`, or the condition, that it lies in. */
  readonly operand: Node
  readonly argument: Argument | undefined
  readonly reads: string[]
  /** The script block that it is, if that may be run at another time. */
  readonly deferredIn?: Node
}

/** One statement, without the statements nested in it. */
export class Dependence {
  readonly children: Dependence[] = []
  /** The block that it stands in, and the statement before it there. */
  block: Node | undefined
  previous: Dependence | undefined
  /** The nearest script block around it that may be run at another time. */
  deferredIn: Node | undefined
  /** The variable that it surely gives a new value. */
  replaces: string | undefined
  readonly parts: Part[] = []
  /** Every variable that it names. */
  readonly reads: string[] = []
  /** Of those, the ones that it uses as they are, and not as part of a string. */
  readonly uses: string[] = []
  readonly assigns: string[] = []
  /** The variables whose objects it stores into, or calls a method of that may do so. */
  readonly changes: string[] = []
  readonly commands: Command[] = []
  readonly calls: string[] = []
  /** The file that it runs or loads, in lower case. Empty where the name is worked out. */
  script: string | undefined
  isDotted = false
  sink: SinkClass | undefined
  /** It may change variables in a way that their names do not show. */
  isOpaque = false
  hasPattern = false
  /** It compares or converts, so what it gives may be the answer to a check. */
  tests = false
  makesObject = false
  makesBlock = false
  /** Statements stand in its expressions, and not only in its body. */
  holdsStatements = false

  constructor(
    readonly node: Node,
    readonly parent: Dependence | undefined,
    /** Where it stands in its parent. */
    readonly part: Part | undefined,
    /** The name that `$_` goes by in it. Each script block has its own. */
    readonly item: string,
  ) {
    parent?.children.push(this)
    this.deferredIn = part?.deferredIn ?? parent?.deferredIn
  }
}

export interface Dependences {
  /** A statement comes after the one that it stands in. */
  readonly steps: readonly Dependence[]
  /** The pipelines in `$(...)` and `@(...)`, which are part of their statement. */
  readonly operands: ReadonlySet<Node>
  /** The variables that are declared with a type, or named with a scope. */
  readonly qualified: ReadonlySet<string>
}

const SETS_VARIABLE = /^(?:set|new|remove|clear)-variable$/
const VARIABLE_DRIVE = /['"\s](?:env|variable):/i
const TESTING =
  /^-c?(?:not)?(?:match|like|in|contains|eq|ne|is|as|isnot)$|^\.(?:is[a-z]|tryparse|contains|indexof|equals|match|trim$|tolower|toupper|tostring)|^test-|^select-string$|^where-object$/
const NAMES_IN_CODE = /\$\{?(?:\w+:)?(\w+)/g

/** `targetOf` gives the command that an alias stands for. */
export function dependencesOf(
  routine: Routine,
  models: PowerShellModels,
  targetOf: (name: string) => string,
): Dependences {
  const reader = new Reader(routine, models, targetOf)
  for (let index = 0; index < reader.steps.length; index++) reader.read(index)
  return { steps: reader.steps, operands: reader.operands, qualified: reader.qualified }
}

class Reader {
  readonly steps: Dependence[]
  readonly operands = new Set<Node>()
  readonly qualified = new Set<string>()
  private readonly nodes: Node[] = []
  private readonly partsOfNodes: Part[] = []
  /** The variables of which only the text is taken, and those that are only assigned. */
  private readonly quoted = new Set<Node>()
  private readonly overwritten = new Set<Node>()
  private step: Dependence
  private part!: Part

  constructor(
    private readonly routine: Routine,
    private readonly models: PowerShellModels,
    private readonly targetOf: (name: string) => string,
  ) {
    this.step = new Dependence(routine.body, undefined, undefined, '_')
    this.steps = [this.step]
  }

  read(index: number): void {
    const step = (this.step = this.steps[index])
    this.pushPart(step.node, step.node)
    for (let node; (node = this.nodes.pop());) {
      this.part = this.partsOfNodes.pop()!
      if (node.kind === 'StatementBlock' || node.kind === 'NamedBlock') {
        const bindsItem =
          (node.kind === 'NamedBlock' && index > 0) || step.node.kind === 'SwitchStatement'
        if (bindsItem && !step.assigns.includes(`_${index}`)) step.assigns.push(`_${index}`)
        this.addBlock(node, bindsItem ? `_${index}` : step.item)
      } else if (node.kind === 'SubExpression' || node.kind === 'ArrayExpression') {
        step.makesObject ||= node.kind === 'ArrayExpression'
        forEachChild(node.subExpression, this.addOperand)
      } else if (node.kind !== 'FunctionDefinition' && node.kind !== 'TypeDefinition') {
        this.note(node)
        this.noteSink(node)
        this.pushChildren(node)
      }
    }
  }

  private addBlock(block: Node, item: string): void {
    let last: Dependence | undefined
    forEachChild(block, statement => {
      const added = new Dependence(statement, this.step, this.part, item)
      this.steps.push(added)
      added.block = block
      added.previous = last
      last = added
    })
  }

  private readonly addOperand = (statement: Node): void => {
    if (statement.kind === 'Pipeline') {
      this.operands.add(statement)
      this.push(statement)
    } else {
      this.step.holdsStatements = true
      this.steps.push(new Dependence(statement, this.step, this.part, this.step.item))
    }
  }

  private readonly push = (node: Node): void => {
    this.nodes.push(node)
    this.partsOfNodes.push(this.part)
  }

  private pushPart(node: Node, operand: Node, argument?: Argument, deferredIn?: Node): void {
    const part = { operand, argument, reads: [], deferredIn }
    this.step.parts.push(part)
    this.nodes.push(node)
    this.partsOfNodes.push(part)
  }

  private pushChildren(node: Node): void {
    const { argument } = this.part
    const isLogical =
      node.kind === 'BinaryExpression' && (node.operator === '-and' || node.operator === '-or')
    if (node.kind === 'Command') this.pushElements(node)
    else if (node.kind === 'ScriptBlockExpression' && !this.runsAtOnce())
      this.pushPart(node.scriptBlock, this.part.operand, argument, node)
    else if (isLogical || node.kind === 'IfStatement')
      forEachChild(node, child => this.pushPart(child, child, argument))
    else forEachChild(node, this.push)
  }

  private runsAtOnce(): boolean {
    const call = this.part.argument?.command ?? this.step.calls.at(-1) ?? ''
    return /^\.?(?:foreach|where)(?:-object)?$/.test(call)
  }

  private pushElements({ commandElements, redirections }: Command): void {
    const [first] = commandElements
    // After `3>&1`, what a command writes may quote any of its arguments.
    const isMerged = redirections.some(
      each => each.kind === 'MergingRedirection' && each.fromStream !== 'error',
    )
    const command = isMerged ? '' : nameOf(first)
    commandElements.forEach((element, index) => {
      const given = element.kind === 'CommandParameter' ? element.argument : element
      if (!given) return
      if (index === 0 || given.kind.endsWith('ConstantExpression')) return this.push(given)
      const before = element.kind === 'CommandParameter' ? element : commandElements[index - 1]
      const isNamed =
        before.kind === 'CommandParameter' &&
        (before === element || !before.argument) &&
        !(given.kind === 'VariableExpression' && given.splatted)
      const parameter = isNamed ? before.parameterName.toLowerCase() : undefined
      this.pushPart(given, this.part.operand, { command, parameter })
    })
    redirections.forEach(this.push)
  }

  private noteSink(node: Node): void {
    const { step, routine } = this
    if (step.sink !== 'code')
      step.sink = sinkIn(node, this.models, routine.outline.script.code) ?? step.sink
    if (routine.outline.namesScript && writesFile(node)) step.sink ??= 'other'
    step.hasPattern ||= mayBePattern(node)
  }

  private note(node: Node): void {
    const { step } = this
    switch (node.kind) {
      case 'MemberExpression':
        return node.static ? this.noteVariable(node) : undefined
      case 'VariableExpression':
        if (node.scope === 'function') step.calls.push(bareName(node.name))
        return this.noteVariable(node)
      case 'StringConstantExpression':
        return this.noteCode(node.value)
      case 'ExpandableStringExpression':
        if (node.literals.some(text => text !== '')) this.noteQuoted(node)
        return node.literals.forEach(text => this.noteCode(text))
      case 'AssignmentStatement':
        if (node === step.node && node.operator === '=' && node.left.kind === 'VariableExpression')
          step.replaces = this.nameIn(node.left)
        return this.noteTarget(node.left, node.operator === '=')
      case 'ForEachStatement':
        step.replaces = this.nameIn(node.variable)
        return this.noteTarget(node.variable, true)
      case 'DataStatement':
        return void step.assigns.push(node.variable?.toLowerCase() ?? '')
      case 'UnaryExpression':
        if (node.operator === '++' || node.operator === '--') this.noteTarget(node.child, false)
        return
      case 'SwitchStatement':
        if (node.flags.includes('regex')) this.noteMatch()
        return
      case 'BinaryExpression':
        if (node.operator.endsWith('match')) this.noteMatch()
        step.tests ||= TESTING.test(node.operator)
        return
      case 'ConvertExpression': {
        const type = shortType(node.type.typeName)
        if (type === 'ref') this.noteTarget(node.child, false)
        if (this.routine.calls.has(`.${type}`)) step.calls.push(`.${type}`)
        step.makesObject ||= !/^(?:string|int|bool|void|switch)$/i.test(node.type.typeName.fullName)
        step.tests = true
        return
      }
      case 'Hashtable':
      case 'ArrayLiteral':
        step.makesObject = true
        return
      case 'ScriptBlockExpression':
        step.makesBlock = true
        return
      case 'InvokeMemberExpression':
        return this.noteMethod(node)
      case 'CommandExpression':
        // A walk visits the parts of `: base(...)`, and not the call.
        if (node.expression.kind === 'BaseCtorInvokeMemberExpression')
          this.noteMethod(node.expression)
        return
      case 'Command':
        return this.noteCommand(node)
    }
  }

  private noteVariable(node: VariableExpression | MemberExpression): void {
    const name = this.nameIn(node)
    if (name === 'null' || name === 'true' || name === 'false') return
    if (node.kind === 'MemberExpression' || node.scope !== null) this.qualified.add(name)
    this.step.reads.push(name)
    if (!this.overwritten.has(node)) this.part.reads.push(name)
    if (!this.quoted.has(node)) this.step.uses.push(name)
  }

  private noteMatch(): void {
    this.step.assigns.push('matches')
    if (this.step.node.kind !== 'AssignmentStatement') this.step.replaces ??= 'matches'
  }

  private noteRead(name: string): void {
    this.step.reads.push(name)
    this.part.reads.push(name)
  }

  /** A string may be run as code. */
  private noteCode(text: string): void {
    if (text.includes('$'))
      for (const [, name] of text.matchAll(NAMES_IN_CODE)) this.noteRead(name.toLowerCase())
  }

  /** The variables whose text, or whose members' text, is all that a string takes. */
  private noteQuoted({ nestedExpressions }: ExpandableStringExpression): void {
    for (const nested of nestedExpressions) {
      const [only, other] = nested.kind === 'SubExpression' ? nested.subExpression.statements : []
      let start = only && !other ? soleExpression(only) : nested
      while (start?.kind === 'MemberExpression') start = start.expression
      if (start) this.quoted.add(start)
    }
  }

  private nameIn(node: VariableExpression | MemberExpression): string {
    const name = scopedName(node)
    return name === '_' ? this.step.item : name
  }

  private noteTarget(target: Expression, isReplaced: boolean): void {
    if (target.kind === 'ArrayLiteral')
      return target.elements.forEach(element => this.noteTarget(element, isReplaced))
    if (target.kind === 'ConvertExpression' || target.kind === 'AttributedExpression') {
      if (target.child.kind === 'VariableExpression') this.qualified.add(this.nameIn(target.child))
      return this.noteTarget(target.child, isReplaced)
    }
    if (
      target.kind !== 'VariableExpression' &&
      !(target.kind === 'MemberExpression' && target.static)
    )
      return this.noteChange(target)
    this.step.assigns.push(this.nameIn(target))
    if (isReplaced) this.overwritten.add(target)
  }

  private noteChange(owner: Expression): void {
    const { step } = this
    const start = startOf(owner)
    if (start.kind === 'VariableExpression' || start.kind === 'MemberExpression')
      step.changes.push(this.nameIn(start))
    // What a call or a cast gives may be anybody's object.
    else if (
      step.node.kind === 'AssignmentStatement' ||
      start.kind === 'ParenExpression' ||
      start.kind === 'InvokeMemberExpression'
    )
      step.changes.push(ANY_VARIABLE)
  }

  private noteMethod(node: InvokeMemberExpression | BaseCtorInvokeMemberExpression): void {
    const { step } = this
    const name = memberName(node) ?? ''
    const isNew = name === 'new' && node.expression.kind === 'TypeExpression'
    const call = `.${isNew ? shortType(node.expression.typeName) : name}`
    if (PURE_METHOD.test(name)) step.tests ||= TESTING.test(call)
    else if (!node.static && !name.startsWith('add_')) this.noteChange(node.expression)
    step.calls.push(call)
    step.makesObject ||= !/^\.(?:to[slu]|trim|replace|substring|format|join)/.test(call)
    if (name === 'setenvironmentvariable') this.noteAssigned(node.arguments[0], 'env:')
    step.isOpaque ||=
      node.kind === 'BaseCtorInvokeMemberExpression' ||
      name === 'set' ||
      name === 'checkrestrictedlanguage'
    if (name === 'getvalue' || name === 'getenvironmentvariable') this.noteNames(node.arguments)
  }

  private noteNames(elements: readonly Node[]): void {
    for (const element of elements) {
      if (element.kind === 'CommandParameter') continue
      const name =
        element.kind === 'StringConstantExpression'
          ? element.value.toLowerCase().replace(/^variable:\\?/, '')
          : ANY_VARIABLE
      this.noteRead(name)
      this.noteRead(`env:${name}`)
    }
  }

  private noteAssigned(name: Node | undefined, prefix = ''): void {
    if (name?.kind !== 'StringConstantExpression') this.step.isOpaque = true
    else this.step.assigns.push(prefix + name.value.toLowerCase().replace(/^\+|^\w+:/, ''))
  }

  private noteCommand(command: Command): void {
    const { step } = this
    const [first, ...rest] = command.commandElements
    const name = this.targetOf(nameOf(first))
    step.commands.push(command)
    step.calls.push(nameOf(first))
    step.tests ||= TESTING.test(name)
    step.makesObject ||= !/^(?:(?:join|split|resolve)-path|read-host|out-string|get-date)$/.test(
      name,
    )
    this.noteScript(command, name)
    const after = (parameter: RegExp): Node | undefined => {
      const at = rest.findIndex(
        each => each.kind === 'CommandParameter' && parameter.test(each.parameterName),
      )
      const found = rest[at]
      return found?.kind === 'CommandParameter' ? (found.argument ?? rest[at + 1]) : undefined
    }
    if (SETS_VARIABLE.test(name)) this.noteAssigned(after(/^n/i) ?? rest[0])
    if (name === 'get-variable') this.noteNames(rest)
    step.isOpaque ||=
      name === 'add-member'
        ? rest.some(({ kind }) => kind === 'ScriptBlockExpression')
        : /^(?:set-item|new-item|set-content)$/.test(name) &&
          VARIABLE_DRIVE.test(this.routine.outline.script.source(this.routine.body))
    rest.forEach((element, index) => {
      if (element.kind === 'StringConstantExpression' && /^(?:variable|env):/i.test(element.value))
        this.noteNames([element])
      if (element.kind !== 'CommandParameter') return
      const next = element.argument ?? rest[index + 1]
      const isKept = OUTPUT_VARIABLE.test(element.parameterName) || name === 'tee-object'
      if (isKept && next?.kind === 'StringConstantExpression') this.noteAssigned(next)
    })
  }

  private noteScript({ commandElements, invocationOperator }: Command, name: string): void {
    const [first] = commandElements
    const file = name || (first && fileNamedBy(first)) || ''
    const isDotted = invocationOperator === '.' && first?.kind !== 'ScriptBlockExpression'
    this.step.isDotted ||= isDotted
    if (/\.ps1$/i.test(file)) this.step.script = file.replace(/.*[\\/]/, '').toLowerCase()
    else if (name === 'import-module' || (isDotted && name === '')) this.step.script = ''
  }
}

const nameOf = (first: Node | undefined): string =>
  first?.kind === 'StringConstantExpression' ? commandName(first.value) : ''

export const isCompound = ({ node: { kind } }: Dependence): boolean => COMPOUND.has(kind)

const COMPOUND: ReadonlySet<string> = new Set(
  ['If', 'Switch', 'For', 'ForEach', 'While', 'DoWhile', 'DoUntil', 'Try', 'Trap'].map(
    name => `${name}Statement`,
  ),
)
