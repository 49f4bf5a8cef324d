// Checks a tree against the permits, node by node, and turns it into closures. Branches that will not run are checked too.
import type { Output } from '../../dotnet/collections.js'
import { cultureNamed } from '../../dotnet/culture/culture.js'
import { fail, Failure, located } from '../../dotnet/failure.js'
import type { Node, Parsed } from '../../powershell/ast.js'
import type { ParseOptions } from '../../powershell/parse.js'
import { errorAt } from '../../text/error.js'
import type { Span } from '../../text/position.js'
import { overLimit } from '../budget.js'
import { OptionError, type Settings } from '../options.js'
import { Session } from '../session.js'
import { collecting, type Jump, type Run, type Runtime, type Writer } from './runtime.js'
import { permitFor, type NodePermit } from './syntax.js'

/** Only these can give no output at all. */
const PASSING_ON: ReadonlySet<Node['kind']> = new Set([
  'SubExpression',
  'ParenExpression',
  'TernaryExpression',
  'IndexExpression',
  'Pipeline',
  'CommandExpression',
  'IfStatement',
])

/** And these, where a session has stored no output in what they read. */
const READING: ReadonlySet<Node['kind']> = new Set([
  'VariableExpression',
  'MemberExpression',
  'IndexExpression',
])

const STEPS_PER_PART = 10
const FEWEST_PARTS = 1000

/** A loop or a `switch`. */
export interface Loop {
  /** In lower case. */
  readonly label: string | undefined
  readonly break: Jump
  readonly continue: Jump
}

interface Surroundings {
  /** Those that `break` can reach, from the outside in. */
  readonly loops: readonly Loop[]
  /** What `return` gives, where it can reach the end of a block. */
  readonly leave: Jump | undefined
  /** `$_` is the text's own here, and not one of the host's variables. */
  readonly hasItem: boolean
}

export class Compiler {
  /** What is being checked. It gives a refusal its position. */
  at: Span = { start: 0, end: 1 }
  /** The variables that the text reads, by their names in lower case, as first spelt. */
  readonly names = new Map<string, string>()
  /** Set inside a string that keeps an expansion whose variable is missing. */
  keeping = false
  /** The variables that the text has assigned so far, in lower case. */
  readonly assigned = new Set<string>()
  surroundings: Surroundings = { loops: [], leave: undefined, hasItem: false }
  /** The nodes that no `metered` has paid for yet. */
  parts = 0
  private depth = 0

  constructor(
    readonly source: string,
    readonly settings: Settings,
    /** A data file may also call ConvertFrom-StringData, in any profile. */
    readonly isDataFile = false,
  ) {
    checkCulture(settings)
  }

  get inData(): boolean {
    return this.settings.profile === 'data'
  }

  get isExtended(): boolean {
    return this.settings.profile === 'extended'
  }

  /** How many nodes or expansions the text may have. Each takes memory long before anything runs. */
  get mostParts(): number {
    return Math.max(FEWEST_PARTS, Math.floor(this.settings.limits.steps / STEPS_PER_PART))
  }

  /** The tree, unless the text has a syntax error. */
  parse<Root>(parser: (source: string, options: ParseOptions) => Parsed<Root>): Root {
    const {
      ast,
      errors: [first],
    } = parser(this.source, { maxNodes: this.mostParts })
    if (!first) return ast
    const isTooLarge = first.code === 'limit' && first.message.endsWith(' parts')
    throw errorAt(
      first.code,
      isTooLarge ? `${first.message} (a tenth of limits.steps)` : first.message,
      this.source,
      first,
    )
  }

  /** Gives each refusal in `build` its position. */
  compile<Result>(build: () => Result): Result {
    try {
      return build()
    } catch (error) {
      throw located(error, this.source, this.at)
    }
  }

  output(node: Node): Run<Output> {
    const { compile, write, nests } = this.permit(node)
    const run = this.nested(nests, () =>
      compile
        ? compile(node as never, this)
        : collecting(this.apart(() => write!(node as never, this))),
    )
    if (!this.readsSession(node)) return run
    return runtime => runtime.session!.asOutput(run(runtime))
  }

  private readsSession({ kind }: Node): boolean {
    return Session.is(this.settings.vars) && READING.has(kind)
  }

  value(node: Node): Run {
    const run = this.output(node)
    const canBeEmpty =
      this.isExtended ||
      PASSING_ON.has(node.kind) ||
      this.readsSession(node) ||
      (node.kind === 'BinaryExpression' && node.operator === '??')
    return canBeEmpty ? runtime => run(runtime) ?? null : (run as Run)
  }

  statement(node: Node): Writer {
    const { write, nests } = this.permit(node)
    return this.metered(node, () => this.nested(nests, () => write!(node as never, this)))
  }

  /** What can run many times pays a step for each of its nodes each time, but for those that pay for themselves. */
  metered<Rest, Result>(
    span: Span,
    build: () => (runtime: Runtime, rest: Rest) => Result,
  ): (runtime: Runtime, rest: Rest) => Result {
    if (!this.isExtended) return build()
    const outside = this.parts
    const run = build()
    const steps = 1 + this.parts - outside
    this.parts = outside
    return (runtime, rest) => {
      runtime.at = span
      runtime.budget.step(steps)
      return run(runtime, rest)
    }
  }

  /** Compiles statements that stand inside other statements, or in a block. */
  within<Result>(change: Partial<Surroundings>, build: () => Result): Result {
    const outside = this.surroundings
    this.surroundings = { ...outside, ...change }
    const result = build()
    this.surroundings = outside
    return result
  }

  /** Compiles statements whose output is a value. No jump may leave them. */
  apart<Result>(build: () => Result): Result {
    return this.isExtended ? this.within({ loops: [], leave: undefined }, build) : build()
  }

  nested<Result>(nests: boolean | undefined, build: () => Result): Result {
    if (!nests) return build()
    if (++this.depth > this.settings.limits.depth) overLimit('depth', this.settings.limits)
    const result = build()
    this.depth--
    return result
  }

  private permit(node: Node): NodePermit {
    this.at = node
    this.parts++
    return permitFor(node, this.settings.profile)
  }

  list(name: string): void {
    const folded = name.toLowerCase()
    if (!this.names.has(folded) && !this.assigned.has(folded)) this.names.set(folded, name)
  }

  refuse(message: string, span: Span): never {
    this.at = span
    return fail(message, 'not-allowed')
  }
}

function checkCulture({ culture }: Settings): void {
  try {
    cultureNamed(culture)
  } catch (error) {
    throw error instanceof Failure ? new OptionError(error.message) : error
  }
}
