// One walk over a script that finds its functions and classes, and what each calls.
import type {
  Command,
  FunctionDefinition,
  Node,
  Parameter,
  ScriptBlock,
  TypeDefinition,
} from '../../../../powershell/ast.js'
import { forEachChild } from '../../../../powershell/walk.js'
import type { PowerShellModels } from '../models.js'
import { bareName, commandName, memberName, shortType } from '../names.js'
import type { Script } from '../script.js'
import { mayBePattern, sinkIn, writesFile, type SinkClass } from './candidates.js'

/** A function, a method, or the top level of a script. */
export interface Routine {
  readonly outline: Outline
  /** As `calls` has it: `get-thing`, or `.method`. Empty for the top level. */
  readonly key: string
  readonly title: string
  readonly body: ScriptBlock
  readonly parameters: readonly Parameter[]
  /** The function that it is defined in. */
  readonly parent: Routine | undefined
  readonly owner: Class | undefined
  readonly calls: Set<string>
  /** The worst that its own code may hold. */
  sink: SinkClass | undefined
  hasPattern: boolean
  hasLoop: boolean
  writesFile: boolean
}

export interface Class {
  readonly name: string
  readonly node: TypeDefinition
  readonly outline: Outline
  readonly methods: Routine[]
}

export class Outline {
  readonly routines: Routine[] = []
  readonly functions = new Map<string, Routine[]>()
  readonly classes = new Map<string, Class>()
  readonly enums = new Set<string>()
  readonly aliases = new Map<string, string>()
  /** The commands that load other scripts. */
  readonly includes: Command[] = []
  readonly exports: Command[] = []
  readonly top: Routine
  /** Some string in it ends as the name of a script does. */
  namesScript = false

  constructor(
    readonly script: Script,
    private readonly models: PowerShellModels,
  ) {
    const { ast } = script.parsed
    this.top = this.add('', 'the script', ast, ast.paramBlock?.parameters ?? [])
    for (const node of ast.endBlock?.statements ?? [])
      if (node.kind === 'TypeDefinition') this.addType(node)
    const pending: Node[] = []
    const push = (child: Node): void => void pending.push(child)
    for (const routine of this.routines) {
      pending.push(routine.body)
      if (!routine.body.paramBlock) pending.push(...routine.parameters)
      for (let node; (node = pending.pop());) if (this.note(node, routine)) forEachChild(node, push)
    }
    if (this.namesScript)
      for (const each of this.routines) if (each.writesFile) each.sink ??= 'other'
  }

  private add(
    key: string,
    title: string,
    body: ScriptBlock,
    parameters: readonly Parameter[],
    parent?: Routine,
    owner?: Class,
  ): Routine {
    const routine: Routine = {
      outline: this,
      key,
      title,
      body,
      parameters,
      parent,
      owner,
      calls: new Set(),
      sink: undefined,
      hasPattern: false,
      hasLoop: false,
      writesFile: false,
    }
    this.routines.push(routine)
    if (key) this.functions.set(key, [routine, ...(this.functions.get(key) ?? [])])
    return routine
  }

  private addFunction({ name, body, parameters }: FunctionDefinition, parent: Routine): void {
    const key = bareName(name)
    this.add(
      key,
      name,
      body,
      body.paramBlock?.parameters ?? parameters,
      parent.key ? parent : undefined,
    )
    for (const { typeName, positionalArguments } of body.paramBlock?.attributes ?? []) {
      for (const alias of shortType(typeName) === 'alias' ? positionalArguments : []) {
        if (alias.kind === 'StringConstantExpression') this.aliases.set(bareName(alias.value), key)
      }
    }
  }

  private addType(node: TypeDefinition): void {
    const name = node.name.toLowerCase()
    if (node.isEnum) return void this.enums.add(name)
    if (this.classes.get(name)?.node === node) return
    const owner: Class = { name, node, outline: this, methods: [] }
    this.classes.set(name, owner)
    for (const member of node.members) {
      if (member.kind !== 'FunctionMember') continue
      const { body, parameters } = member.definition
      owner.methods.push(
        this.add(`.${member.name.toLowerCase()}`, member.name, body, parameters, undefined, owner),
      )
    }
    // Making an instance runs the constructors of its bases.
    for (const { typeName } of node.baseTypes) {
      for (const { calls } of owner.methods) calls.add(`.${shortType(typeName)}`)
    }
  }

  /** Returns whether the node's children belong to the same routine. */
  private note(node: Node, routine: Routine): boolean {
    switch (node.kind) {
      case 'VariableExpression':
        if (node.scope === 'function') routine.calls.add(bareName(node.name))
        return false
      case 'StringConstantExpression':
        this.namesScript ||= isScriptName(node.value)
        return false
      case 'ExpandableStringExpression':
        this.namesScript ||= isScriptName(node.literals[node.literals.length - 1])
        return true
      case 'FunctionDefinition':
        this.addFunction(node, routine)
        return false
      case 'ForEachStatement':
      case 'ForStatement':
      case 'WhileStatement':
      case 'DoWhileStatement':
      case 'DoUntilStatement':
      case 'ScriptBlockExpression':
        routine.hasLoop = true
        return true
      case 'FunctionMember':
        return false
      case 'TypeDefinition':
        this.addType(node)
        return true
      case 'Command':
        this.noteCommand(node, routine)
        break
      case 'InvokeMemberExpression': {
        const name = memberName(node)
        const { expression } = node
        const isNew = name === 'new' && expression.kind === 'TypeExpression'
        if (name) routine.calls.add(`.${isNew ? shortType(expression.typeName) : name}`)
        break
      }
      case 'ConvertExpression':
        // A cast can call a constructor.
        if (this.classes.size > 0 || this.script.parsed.ast.usingStatements.length > 0)
          routine.calls.add(`.${shortType(node.type.typeName)}`)
        break
      case 'AssignmentStatement':
      case 'MemberExpression':
      case 'BinaryExpression':
      case 'SwitchStatement':
      case 'FileRedirection':
        break
      default:
        return true
    }
    if (routine.sink !== 'code')
      routine.sink = sinkIn(node, this.models, this.script.code) ?? routine.sink
    routine.hasPattern ||= mayBePattern(node)
    routine.writesFile ||= writesFile(node)
    return true
  }

  private noteCommand(command: Command, routine: Routine): void {
    const [first, ...rest] = command.commandElements
    const name = first?.kind === 'StringConstantExpression' ? commandName(first.value) : ''
    if (name) routine.calls.add(name)
    if (command.invocationOperator === '.' || name === 'import-module') this.includes.push(command)
    else if (name === 'export-modulemember') this.exports.push(command)
    else if (name === 'set-alias' || name === 'new-alias') this.noteAlias(rest)
    else if (name === 'new-object') {
      const type = rest.find(element => element.kind === 'StringConstantExpression')
      if (type) routine.calls.add(`.${shortType(type.value)}`)
    }
  }

  private noteAlias(elements: Command['commandElements']): void {
    const named = new Map<string, string>()
    const positional: string[] = []
    elements.forEach((element, index) => {
      const before = elements[index - 1]
      if (element.kind !== 'StringConstantExpression') return
      if (
        before?.kind === 'CommandParameter' &&
        !/^(?:force|passthru)$/i.test(before.parameterName)
      ) {
        named.set(before.parameterName[0].toLowerCase(), element.value)
      } else positional.push(element.value)
    })
    const name = named.get('n') ?? positional.shift()
    const target = named.get('v') ?? positional.shift()
    if (name && target) this.aliases.set(bareName(name), commandName(target))
  }
}

function isScriptName(text: string): boolean {
  return (
    text.length > 3 && text[text.length - 4] !== ' ' && /\.(?:psm?1|bat|cmd)$/i.test(text.slice(-5))
  )
}

/** In characters. */
export const sizeOf = ({ body }: Routine): number => body.end - body.start

/** Without the parameters, and the help that comes before them. */
export const codeSizeOf = ({ body }: Routine): number =>
  body.end - (body.paramBlock?.end ?? body.start)
