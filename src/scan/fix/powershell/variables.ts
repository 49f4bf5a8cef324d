// Which assignments give a variable its value, and whether it keeps that value.
import type {
  AssignmentStatement,
  Command,
  FunctionDefinition,
  Node,
  VariableExpression,
} from '../../../powershell/ast.js'
import type { Span } from '../../../text/position.js'
import { groupBy } from '../../group.js'
import { calleeOf, isBlock, nodesIn, stringOf, type Script } from '../syntax.js'
import { hasEffect, isLogging, whereItRuns } from '../commands.js'
import { holds, startingIn } from '../spans.js'

/** It starts where the variable has changed: after the right side of an assignment. */
interface Write extends Span {
  readonly name: string
  readonly node: Node
  /** Only for `=` and `+=` on the variable itself. */
  readonly assignment?: AssignmentStatement
}

interface Reaching {
  readonly writes: ReadonlySet<Write>
  /** The value may also come from outside the function, or as a parameter. */
  readonly isOpen: boolean
}

/** Following a variable that has more takes quadratic time. */
const MAX_WRITES = 400

const REPEATS = /^(?:(?:ForEach|For|While|DoWhile|DoUntil|Switch)Statement|ScriptBlockExpression)$/
const LEAVES = /^(?:Return|Throw|Exit)Statement$/
const SETS_AUTOMATIC = /^(?:ScriptBlock|CatchClause|SwitchStatement)$/
const AUTOMATIC =
  /^(?:[_?^$]|psitem|args|input|this|matches|error|lastexitcode|pwd|myinvocation|ps(?:boundparameters|cmdlet|scriptroot|commandpath))$/
const MUTATES = /^(?:add|append|insert|remove|clear|set|push|enqueue)/

/** In lower case, and without a scope: `$script:A` may be `$a`. */
export function nameOf(node: Node): string | undefined {
  if (node.kind !== 'VariableExpression') return undefined
  return `${node.scope === 'env' ? 'env:' : ''}${node.name.toLowerCase()}`
}

export function usesAutomatic(node: Node): boolean {
  return nodesIn(node).some(inner => AUTOMATIC.test(nameOf(inner) ?? ''))
}

/** The variable in `[string]$x = ...`. */
export function targetOf({ left }: AssignmentStatement): Node {
  return left.kind === 'ConvertExpression' ? left.child : left
}

export class Variables {
  private readonly mentions: Map<string | undefined, Node[]>
  private readonly writes: Map<string, Write[]>
  private readonly effects: Node[]
  private readonly calls: Map<string, Command[]>
  private readonly functions: Map<string, FunctionDefinition[]>
  private readonly owners = new Map<string, Node | string>()
  private readonly callers = new Map<Node | undefined, Set<FunctionDefinition | undefined>>()
  private readonly reached = new Map<Node, Reaching>()

  constructor(readonly script: Script) {
    const byStart = (a: Span, b: Span) => a.start - b.start
    this.mentions = groupBy(script.nodes, nameOf)
    this.calls = groupBy(
      script.nodes.filter(node => node.kind === 'Command'),
      calleeOf,
    )
    this.functions = groupBy(
      script.nodes.filter(node => node.kind === 'FunctionDefinition'),
      ({ name }) => name.toLowerCase(),
    )
    this.writes = groupBy(
      script.nodes.flatMap(node => this.writeAt(node) ?? []).sort(byStart),
      ({ name }) => name,
    )
    this.effects = script.nodes
      .filter(
        node =>
          hasEffect(node) &&
          !isLogging(node) &&
          !(node.kind === 'AssignmentStatement' && nameOf(targetOf(node))),
      )
      .sort(byStart)
  }

  mentionsOf(name: string): readonly Node[] {
    return this.mentions.get(name) ?? []
  }

  /** By its name in lower case. */
  functionNamed(name: string): FunctionDefinition | undefined {
    return this.functions.get(name)?.[0]
  }

  callsOf({ name }: FunctionDefinition): readonly Command[] {
    return this.calls.get(name.toLowerCase()) ?? []
  }

  isWritten(name: string): boolean {
    return this.writes.has(name)
  }

  /** The assignments that the value can come from, if it can come from nowhere else. */
  assignmentsOf(read: VariableExpression): AssignmentStatement[] | undefined {
    const { writes, isOpen } = this.reaching(read)
    if (this.foreignWritesTo(read).length > 0) return undefined
    const found = [...writes].flatMap(({ node, assignment }) =>
      assignment && (node as VariableExpression).scope === read.scope ? assignment : [],
    )
    return isOpen || found.length === 0 || found.length < writes.size
      ? undefined
      : found.sort((a, b) => a.start - b.start)
  }

  onlyAssignmentOf(read: Node): AssignmentStatement | undefined {
    const found = read.kind === 'VariableExpression' ? this.assignmentsOf(read) : undefined
    return found?.length === 1 ? found[0] : undefined
  }

  /** The assignments, parameters and loops that the value may come from. */
  definitionsOf(read: VariableExpression): Node[] {
    const { writes, isOpen } = this.reaching(read)
    const around = this.script.ancestorsOf(read).filter(node => node.kind === 'FunctionDefinition')
    const outerScopes = new Set([...around.slice(1), ...this.callersOf(around.at(0))])
    const parameter = this.parameterOf(read)
    const isOuter = ({ node }: Write) =>
      parameter
        ? node === parameter.name
        : (node as VariableExpression).scope || outerScopes.has(this.functionOf(node))
    const outer = isOpen ? this.writesTo(read).filter(isOuter) : this.foreignWritesTo(read)
    return [...new Set([...writes, ...outer])].map(
      ({ node, assignment }) => assignment ?? this.script.parentOf(node)!,
    )
  }

  /** The places that may read what the assignment stores. */
  readersOf(assignment: AssignmentStatement): Node[] {
    const target = targetOf(assignment)
    const home = this.functionOf(assignment)
    return this.mentionsOf(nameOf(target)!).filter(read => {
      const write = this.writeAt(read)
      if (write?.assignment?.operator === '=' || this.script.parentOf(read)?.kind === 'Parameter')
        return false
      const { writes, isOpen } = this.reaching(read)
      // A function sees the variables of whoever calls it.
      return (
        [...writes].some(({ node }) => node === target) ||
        (isOpen && this.functionOf(read) !== home && !this.parameterOf(read))
      )
    })
  }

  /** The type that a parameter is declared with, in lower case, unless it is assigned to. */
  typeOf(read: Node): string | undefined {
    const parameter =
      read.kind === 'VariableExpression' && this.reaching(read).writes.size === 0
        ? this.parameterOf(read)
        : undefined
    return parameter?.attributes
      .find(({ kind }) => kind === 'TypeConstraint')
      ?.typeName.fullName.toLowerCase()
      .replace(/^system\./, '')
  }

  /** Whether none of the expression's variables is assigned to before the later place. */
  isSettled(expression: Node, later: Node): boolean {
    if (holds(later, expression)) return true
    const around = this.script.ancestorsOf(later).filter(outer => !holds(outer, expression))
    const end = around.findLast(({ kind }) => REPEATS.test(kind))?.end ?? later.start
    if (expression.start > later.start) return false
    if (
      usesAutomatic(expression) &&
      (around.some(({ kind }) => SETS_AUTOMATIC.test(kind)) || !this.isQuiet(expression, later))
    )
      return false
    return nodesIn(expression).every(
      node => startingIn(this.writesTo(node), { start: expression.end, end: end + 1 }).length === 0,
    )
  }

  /** Whether nothing but logging and plain assignments happens between the two places. */
  isQuiet(earlier: Node, later: Node): boolean {
    const isLater = (outer: Node) => REPEATS.test(outer.kind) && !holds(outer, earlier)
    return (
      !this.script.ancestorsOf(later).some(isLater) &&
      startingIn(this.effects, { start: earlier.end, end: later.start }).every(node =>
        holds(node, later),
      )
    )
  }

  /** A name that neither the file nor another fix uses. The same owner gets the same name again. */
  freshName(stem: string, owner: Node | string): string {
    for (let copy = 1; ; copy++) {
      const name = copy === 1 ? stem : stem + copy
      const key = name.toLowerCase()
      if (!this.mentions.has(key) && !this.owners.has(key)) this.owners.set(key, owner)
      if (this.owners.get(key) === owner) return name
    }
  }

  private writesTo(node: Node): readonly Write[] {
    return this.writes.get(nameOf(node) ?? '') ?? []
  }

  /** Any call may run a function that assigns to `$script:x`. */
  private foreignWritesTo(read: VariableExpression): Write[] {
    const home = this.functionOf(read)
    if (home && !read.scope) return []
    return this.writesTo(read).filter(
      ({ node }) =>
        (node as VariableExpression).scope && ![undefined, home].includes(this.functionOf(node)),
    )
  }

  /** The functions whose variables it can see, since they lead to it. Undefined stands for the script. */
  private callersOf(own: FunctionDefinition | undefined): Set<FunctionDefinition | undefined> {
    const known = this.callers.get(own)
    if (known) return known
    const callers = new Set([own])
    this.callers.set(own, callers)
    for (const callee of callers)
      for (const call of callee ? this.callsOf(callee) : []) callers.add(this.functionOf(call))
    callers.add(undefined).delete(own)
    return callers
  }

  private functionOf(node: Node): FunctionDefinition | undefined {
    return this.script.ancestorsOf(node).find(outer => outer.kind === 'FunctionDefinition')
  }

  private parameterOf(read: Node): (Node & { kind: 'Parameter' }) | undefined {
    return this.script
      .ancestorsOf(read)
      .flatMap(outer => parametersOf(outer))
      .find(({ name }) => nameOf(name) === nameOf(read))
  }

  private writeAt(node: Node): Write | undefined {
    const name = nameOf(node) ?? this.nameGiven(node)
    if (name === undefined) return undefined
    const at = ({ end }: Node, assignment?: AssignmentStatement) => ({
      start: end - 1,
      end,
      name,
      node,
      assignment,
    })
    if (node.kind !== 'VariableExpression') return at(node)
    let inner: Node = node
    for (let outer; (outer = this.script.parentOf(inner)); inner = outer) {
      if (outer.kind === 'AssignmentStatement') {
        const isPlain =
          targetOf(outer) === node &&
          /^\+?=$/.test(outer.operator) &&
          this.script.isStatement(outer)
        return outer.left === inner ? at(outer, isPlain ? outer : undefined) : undefined
      }
      const changes =
        (outer.kind === 'ForEachStatement' && outer.variable === node) ||
        (outer.kind === 'Parameter' && outer.name === node) ||
        (outer.kind === 'UnaryExpression' && hasEffect(outer)) ||
        (outer.kind === 'ConvertExpression' && /^ref$/i.test(outer.type.typeName.name)) ||
        (outer.kind === 'InvokeMemberExpression' &&
          outer.expression === inner &&
          MUTATES.test(calleeOf(outer)))
      if (changes) return at(node)
      const isPart =
        outer.kind === 'ArrayLiteral' ||
        /^(?:Convert|Attributed)Expression$/.test(outer.kind) ||
        (/^(?:Member|Index)Expression$/.test(outer.kind) && outer.start === inner.start)
      if (!isPart) return undefined
    }
    return undefined
  }

  /** The name in `Set-Variable x` or `-OutVariable x`. */
  private nameGiven(node: Node): string | undefined {
    const word = stringOf(node)
    if (word === undefined) return undefined
    const before = this.script.text.slice(Math.max(0, node.start - 30), node.start)
    return /(?:Variable(?: +-Name)?|-[oep]v)[ :]+$/i.test(before)
      ? word.toLowerCase().replace('+', '')
      : undefined
  }

  /** Whether it declares a parameter of a block that runs in another session than the read. */
  private isRemoteParameter(node: Node, read: Node): boolean {
    const { script } = this
    if (script.parentOf(node)?.kind !== 'Parameter') return false
    const block = script.ancestorsOf(node).find(({ kind }) => kind === 'ScriptBlockExpression')
    return block !== undefined && !holds(block, read) && whereItRuns(script, block) === 'elsewhere'
  }

  private reaching(read: Node): Reaching {
    if (!this.reached.has(read)) this.reached.set(read, this.search(read))
    return this.reached.get(read)!
  }

  /** Goes back from the read, and outwards, until every path has met a write. */
  private search(read: Node): Reaching {
    const writes = new Set<Write>()
    if (this.writesTo(read).length > MAX_WRITES) return { writes, isOpen: true }
    const all = this.writesTo(read).filter(({ node }) => !this.isRemoteParameter(node, read))
    const addAll = (span: Span) => startingIn(all, span).forEach(write => writes.add(write))

    /** Adds the last writes in a statement, and tells whether no path through it keeps the old value. */
    const overwrites = (node: Node | null): boolean => {
      if (!node || node.kind === 'FunctionDefinition') return false
      if (isBlock(node))
        return (
          LEAVES.test(node.statements.at(-1)?.kind ?? '') ||
          anyOverwrites(node.statements, node.end)
        )
      const inside = startingIn(all, node)
      if (inside.length === 0) return false
      const branches = branchesOf(node)
      if (branches) {
        inside
          .filter(write => !branches.some(block => block && holds(block, write)))
          .forEach(write => writes.add(write))
        return branches.map(overwrites).every(Boolean)
      }
      addAll(node)
      return inside.at(-1)!.assignment === node
    }
    const anyOverwrites = (statements: readonly Node[], end: number) =>
      startingIn(statements, { start: 0, end }).findLast(overwrites) !== undefined

    let inner = read
    for (const outer of this.script.ancestorsOf(read)) {
      if (isBlock(outer) && anyOverwrites(outer.statements, inner.start))
        return { writes, isOpen: false }
      if (
        outer.kind === 'FunctionDefinition' ||
        parametersOf(outer).some(({ name }) => nameOf(name) === nameOf(read))
      )
        break
      if (REPEATS.test(outer.kind) && outer.kind !== 'SwitchStatement') addAll(outer)
      else if (outer.kind === 'IfStatement')
        outer.clauses.forEach(([condition]) => addAll(condition))
      else if (!isBlock(outer)) addAll({ start: outer.start, end: inner.start })
      if (outer.kind === 'ForEachStatement' && nameOf(outer.variable) === nameOf(read))
        return { writes, isOpen: false }
      inner = outer
    }
    return { writes, isOpen: true }
  }
}

export function parametersOf(node: Node): readonly (Node & { kind: 'Parameter' })[] {
  if (node.kind === 'FunctionDefinition') return node.parameters
  return node.kind === 'ScriptBlock' ? (node.paramBlock?.parameters ?? []) : []
}

/** The ways through a statement. Null is the way that runs none of its blocks. */
function branchesOf(node: Node): (Node | null)[] | undefined {
  if (node.kind === 'IfStatement') return [...node.clauses.map(([, body]) => body), node.elseClause]
  if (node.kind === 'SwitchStatement')
    return [...node.clauses.map(([, body]) => body), node.default]
  if (node.kind === 'TryStatement') return [node.body, ...node.catchClauses.map(({ body }) => body)]
  return undefined
}
