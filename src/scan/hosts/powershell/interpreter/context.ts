// Where the interpreter stands: the run, the script, the scope, and where output and jumps lead.
import type {
  AttributeBase,
  Expression,
  Parameter,
  ScriptBlock,
  Statement,
} from '../../../../powershell/ast.js'
import type { Span } from '../../../../text/position.js'
import { unknown, type Engine } from '../../../engine/engine.js'
import type { Sensitivity } from '../../../engine/sensitivity.js'
import type { Store, Target } from '../../../engine/store.js'
import type { Atom, Entity, Value } from '../../../engine/value.js'
import type { HostName, Sink } from '../../../flow/sink.js'
import type { Site } from '../../../flow/site.js'
import type { Texts } from '../../../flow/text.js'
import type { PowerShellModels } from '../models.js'
import type { Routine } from '../program/outline.js'
import type { Workspace } from '../program/workspace.js'
import type { Script } from '../script.js'
import type { Slice } from '../slicing/slice.js'

/** A script block, or a function as a value. */
export interface Block {
  readonly kind: 'block'
  readonly born: number
  readonly code: ScriptBlock
  readonly parameters: readonly Parameter[]
  readonly script: Script
  readonly routine: Routine
  /** The scope that it was written in, and that scope's module or script. */
  readonly home: Entity
  readonly top: Entity
  readonly slice?: Slice
  /** The same for blocks that were made from the same text. */
  readonly shape?: string
  /** `GetNewClosure` has bound it to its home. */
  readonly isClosure?: boolean
}

/** The type and validation that a variable was declared with. */
export interface Constraint {
  readonly kind: 'constraint'
  readonly code: readonly AttributeBase[]
  readonly shape: string
  readonly script: Script
}

declare module '../../../engine/value.js' {
  interface Atoms {
    block: Block
    constraint: Constraint
  }
}

/** What the file around a script knows of it. */
export interface Surroundings {
  readonly host: HostName
  /** What the host is known to put in an environment variable. */
  readonly environment?: (name: string, site: Site) => Texts | undefined
  /** Told of text that goes to the file that an environment variable names, or with `''`, that may be printed. */
  readonly written?: (destination: string, text: Texts) => void
}

/** The parts of the interpreter that call each other. They meet here, so that imports run one way. */
export interface Interpreter {
  evaluate(cx: Context, node: Expression): Value
  execute(cx: Context, statement: Statement): void
  /** What the statement writes, as an assignment would get it. */
  valueOf(cx: Context, statement: Statement): Value
  callBlocks(cx: Context, span: Span, blocks: Value, args: Arguments, isDotted?: boolean): Value
}

/** One run from one entry point. */
export interface Run extends Surroundings {
  readonly engine: Engine
  readonly workspace: Workspace
  readonly models: PowerShellModels
  readonly interpreter: Interpreter
  readonly entry: Routine
  /** Which of a routine's inputs can reach a sink. */
  readonly sensitivityOf: (routine: Routine) => Sensitivity
  /** `variables` are those that matter when the routine has ended. */
  sliceOf(routine: Routine, variables?: readonly string[]): Slice | undefined
  /** It looks for regexes and formats, which give only notes, and follows no call of another file. */
  readonly findsPatterns: boolean
  /** The outer variables that are not left to callers, and for each whether its writers have been run. */
  readonly state: ReadonlyMap<string, boolean>
  /** The global scope under `''`, and each module's under its path. */
  readonly scopes: Map<string, Entity>
  /** What variables hold that nothing has set. Each is made once, so that it can be checked. */
  readonly initial: Map<string, Value>
  /** The script blocks that have been called, and the arguments that a runspace has been run with. */
  readonly called: Set<ScriptBlock | Atom>
  /** Calls that were too deep to follow where they stood, and that may reach a sink. */
  readonly postponed: (() => void)[]
  /** The statements of a function without those that nothing can notice. */
  liveIn(routine: Routine): Slice | undefined
  /** The calls in a scope's loops that have been followed to their sinks, and with what. */
  followedWith(scope: Entity): Set<string>
  /** The calls that have been followed since the budget was spent. */
  readonly followedLate: Set<Span>
}

/** An enclosing loop or `switch`. */
export interface Exit {
  readonly label: string | undefined
  readonly onBreak: Target
  readonly onContinue: Target
  readonly outer: Exit | undefined
}

/** Takes what statements write. `loops` is how many loops stood around it when it was made. */
export interface Output {
  readonly holder: Entity
  readonly loops: number
}

type Place = Pick<Context, 'script' | 'routine' | 'scope' | 'top' | 'uncalled'> &
  Partial<Pick<Context, 'output' | 'exit' | 'returns' | 'ends' | 'slice'>>

export class Context {
  readonly engine: Engine
  readonly store: Store
  readonly script: Script
  /** The routine whose code this is, or that made it. Names are looked up from its file. */
  readonly routine: Routine
  readonly scope: Entity
  /** The scope of `$script:`. */
  readonly top: Entity
  /** The script blocks made in this call. Those that nothing calls are run when it ends. */
  readonly uncalled: Block[]
  /** Undefined where nothing takes the output. */
  readonly output: Output | undefined
  readonly exit: Exit | undefined
  readonly returns: Target | undefined
  /** Where `exit` leads: to the end of the script that is running. */
  readonly ends: Target | undefined
  /** The statements of the routine that matter, where not all do. */
  readonly slice: Slice | undefined

  constructor(
    readonly run: Run,
    place: Place,
  ) {
    this.engine = run.engine
    this.store = run.engine.store
    this.script = place.script
    this.routine = place.routine
    this.scope = place.scope
    this.top = place.top
    this.uncalled = place.uncalled
    this.output = place.output
    this.exit = place.exit
    this.returns = place.returns
    this.ends = place.ends
    this.slice = place.slice
  }

  with(changes: Partial<Place>): Context {
    const { script, routine, scope, top, uncalled, output, exit, returns, ends, slice } = this
    return new Context(this.run, {
      script,
      routine,
      scope,
      top,
      uncalled,
      output,
      exit,
      returns,
      ends,
      slice,
      ...changes,
    })
  }

  evaluate(node: Expression): Value {
    return this.run.interpreter.evaluate(this, node)
  }

  execute(statement: Statement): void {
    this.run.interpreter.execute(this, statement)
  }

  resultOf(statement: Statement): Value {
    return this.run.interpreter.valueOf(this, statement)
  }

  /** With `isDotted`, the blocks run in this scope. */
  callBlocks(span: Span, blocks: Value, args: Arguments, isDotted = false): Value {
    return this.run.interpreter.callBlocks(this, span, blocks, args, isDotted)
  }

  site(span: Span): Site {
    return this.script.site(span)
  }

  unknown(span: Span, what: string): Value {
    return unknown(what, this.site(span))
  }

  sink(
    { kind, language, name }: Pick<Sink, 'kind' | 'language' | 'name'>,
    span: Span,
    code: Texts,
  ): void {
    const { host, findsPatterns } = this.run
    if (findsPatterns !== (kind === 'pattern')) return
    this.engine.report({
      kind,
      language,
      name,
      host,
      site: this.site(span),
      code,
      scannedByHost: true,
    })
  }
}

/** A command's arguments, sorted by how they were given. */
export interface Arguments {
  /** By lower-case name as written, which may be the start of the parameter's. */
  readonly named?: ReadonlyMap<string, Value>
  readonly positional: readonly Value[]
  /** What comes down the pipeline. */
  readonly input?: Value
  /** For a script block that is called with `$_` set. */
  readonly item?: Value
  /** Unknown data was splatted: any parameter may have got a member of it. */
  readonly anything?: Value
}
