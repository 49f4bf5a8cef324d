// The kinds of node that each profile permits.
import type { Output } from '../../dotnet/collections.js'
import { fail } from '../../dotnet/failure.js'
import type { Node, NodeKind, NodeOf } from '../../powershell/ast.js'
import { EXPRESSIONS, type Profile } from '../options.js'
import { Permits, type Permit } from '../permits.js'
import { compileCommand } from './commands/command.js'
import { compilePipeline, writePipeline } from './commands/pipeline.js'
import type { Compiler } from './compiler.js'
import { compileAssignment } from './extended/assignment.js'
import {
  compileDo,
  compileFor,
  compileForEach,
  compileJump,
  compileReturn,
  compileWhile,
} from './extended/loops.js'
import { compileSwitch } from './extended/switch.js'
import { compileCall, compileIndex, compileProperty } from './nodes/access.js'
import {
  compileArrayLiteral,
  compileHashtable,
  compileNumber,
  compileString,
} from './nodes/literals.js'
import { compileBinary, compileCast, compileTernary, compileUnary } from './nodes/operations.js'
import {
  compileArray,
  compileCommandExpression,
  compileIf,
  compileSubExpression,
  writing,
} from './nodes/statements.js'
import { compileVariable } from './nodes/variables.js'
import type { Run, Writer } from './runtime.js'

export interface NodePermit<Of extends Node = never> extends Permit {
  /** Where its value is wanted. Without this, the value is what it writes. */
  readonly compile?: (node: Of, compiler: Compiler) => Run<Output>
  /** Where it is a statement. */
  readonly write?: (node: Of, compiler: Compiler) => Writer
  /** It counts as a level against `limits.depth`. */
  readonly nests?: boolean
}

type Entries = { readonly [Kind in NodeKind]?: NodePermit<NodeOf<Kind>> }

function syntax(
  title: string,
  profiles: readonly Profile[],
  entries: Entries,
): Permits<NodePermit> {
  return new Permits(
    { title, noun: 'syntax', lang: 'powershell', profiles },
    entries as Record<string, NodePermit>,
  )
}

export const VARIABLE_SYNTAX = syntax(
  'Syntax of variables',
  ['math', 'variables', 'data', ...EXPRESSIONS],
  {
    VariableExpression: {
      doc: '`$x`, `${x}`, `$script:x`, `$env:X`. In `data`, only `$true`, `$false` and `$null`.',
      compile: compileVariable,
    },
    Pipeline: {
      doc: 'One expression or command. No `&`, and `|` only in `extended`.',
      compile: compilePipeline,
      write: writePipeline,
    },
    CommandExpression: {
      doc: 'An expression as a statement. No redirection.',
      compile: compileCommandExpression,
    },
  },
)

export const DATA_SYNTAX = syntax('Syntax of data', ['data', ...EXPRESSIONS], {
  ConstantExpression: {
    doc: 'A number in any form: `1.5`, `0xFF`, `2kb`, `1d`.',
    compile: compileNumber,
  },
  StringConstantExpression: {
    doc: 'A string or here-string with nothing to expand.',
    compile:
      ({ value }) =>
      () =>
        value,
  },
  ExpandableStringExpression: {
    doc: 'A string or here-string with `$x` or `$( )` in it.',
    compile: compileString,
  },
  ArrayLiteral: { doc: '`1, 2` and `,1`.', compile: compileArrayLiteral, nests: true },
  ArrayExpression: { doc: '`@( )`.', compile: compileArray, nests: true },
  SubExpression: { doc: '`$( )`.', compile: compileSubExpression, nests: true },
  ParenExpression: {
    doc: '`( )`.',
    compile: (node, compiler) => compiler.output(node.pipeline),
    nests: true,
  },
  Hashtable: { doc: '`@{ }`.', compile: compileHashtable, nests: true },
  ConvertExpression: { doc: 'A cast to a permitted type.', compile: compileCast, nests: true },
  UnaryExpression: {
    doc: 'A permitted operator before a value.',
    compile: compileUnary,
    nests: true,
  },
})

export const EXPRESSION_SYNTAX = syntax('Syntax of expressions', EXPRESSIONS, {
  BinaryExpression: {
    doc: 'A permitted operator between two values.',
    compile: compileBinary,
    nests: true,
  },
  TernaryExpression: { doc: '`a ? b : c`.', compile: compileTernary, nests: true },
  IndexExpression: { doc: '`$a[0]`, `$a[1..3]`, `${a}?[0]`.', compile: compileIndex, nests: true },
  MemberExpression: {
    doc: '`$a.Name`, `$a.$name`, `${a}?.Name`, `[type]::Name`.',
    compile: compileProperty,
    nests: true,
  },
  InvokeMemberExpression: {
    doc: 'A call of a permitted method, whose name is written out.',
    compile: compileCall,
    nests: true,
  },
  IfStatement: { doc: '`if`, `elseif` and `else`.', write: compileIf, nests: true },
  Command: {
    doc: 'A permitted command, or one of the `functions` option.',
    compile: compileCommand,
  },
})

export const EXTENDED_SYNTAX = syntax('Syntax of the extended profile', ['extended'], {
  AssignmentStatement: {
    doc: '`=`, `+=`, `-=`, `*=`, `/=`, `%=`, `??=`, and also `++` and `--`: to a local variable, to several, or to an entry of a hashtable or object that the text made.',
    compile: compileAssignment,
    write: (node, compiler) => writing(node, compileAssignment(node, compiler, false)),
    nests: true,
  },
  ForEachStatement: { doc: '`foreach ($x in $list) { }`.', write: compileForEach, nests: true },
  ForStatement: { doc: '`for ($i = 0; $i -lt 3; $i++) { }`.', write: compileFor, nests: true },
  WhileStatement: { doc: '`while ($x) { }`.', write: compileWhile, nests: true },
  DoWhileStatement: { doc: '`do { } while ($x)`.', write: compileDo, nests: true },
  DoUntilStatement: { doc: '`do { } until ($x)`.', write: compileDo, nests: true },
  SwitchStatement: {
    doc: '`switch`, with `-Regex`, `-Wildcard`, `-Exact` and `-CaseSensitive`. A clause may be a block.',
    write: compileSwitch,
    nests: true,
  },
  BreakStatement: {
    doc: 'Among the statements of a loop or `switch`, with or without a label.',
    write: compileJump,
  },
  ContinueStatement: {
    doc: 'Among the statements of a loop or `switch`, with or without a label.',
    write: compileJump,
  },
  ReturnStatement: { doc: 'Among the statements of a block.', write: compileReturn },
})

const TABLES = [VARIABLE_SYNTAX, DATA_SYNTAX, EXPRESSION_SYNTAX, EXTENDED_SYNTAX]

const WHAT: { readonly [Kind in NodeKind]?: string } = {
  AssignmentStatement: 'an assignment',
  AttributedExpression: 'an attribute',
  BinaryExpression: 'an operator',
  Command: 'a command',
  ConstantExpression: 'a number',
  FunctionDefinition: 'a function',
  IndexExpression: 'an index',
  InvokeMemberExpression: 'a method call',
  MemberExpression: 'a property',
  PipelineChain: '&& or ||',
  ScriptBlockExpression: 'a script block',
  SubExpression: '$( )',
  TernaryExpression: '? :',
  TypeDefinition: 'a class or enum',
  TypeExpression: 'a type as a value',
  UsingExpression: '$using:',
}

export function permitFor({ kind }: Node, profile: Profile): NodePermit {
  for (const table of TABLES) {
    const permit = Object.hasOwn(table.entries, kind) ? table.entries[kind] : undefined
    if (permit && table.scope.profiles.includes(profile)) return permit
  }
  if (kind === 'ScriptBlockExpression' && profile === 'extended')
    fail(
      'a script block is allowed only as the argument of a command or method that takes one',
      'not-allowed',
    )
  const what =
    WHAT[kind] ??
    (kind.endsWith('Statement')
      ? `'${kind.replace(/(?:While|Until)(?<=Do.+)|Statement$/g, '').toLowerCase()}'`
      : 'this')
  return fail(`${what} is not allowed in the ${profile} profile`, 'not-allowed')
}
