import { unrolled } from '../../dotnet/collections.js'
import { fail, located } from '../../dotnet/failure.js'
import { toText } from '../../dotnet/text.js'
import { ArrayValue, typeName, type Value } from '../../dotnet/value.js'
import type { ScriptBlock } from '../../powershell/ast.js'
import { parse } from '../../powershell/parse.js'
import { toHost, toJson } from '../host-values.js'
import { EXPRESSIONS, type Settings, type Vars } from '../options.js'
import type { PowerShellProgram } from '../program.js'
import { readsStringData } from './commands/pipeline.js'
import { Compiler } from './compiler.js'
import { bodyOf, compileStatements, isSilent } from './nodes/statements.js'
import { Runtime, type Run } from './runtime.js'

/** For every profile but math. */
export function compileExpression(
  source: string,
  settings: Settings,
  isDataFile = false,
): PowerShellProgram {
  const compiler = new Compiler(source, settings, isDataFile)
  const script = compiler.parse(parse)
  const run = compiler.compile(() => compileScript(script, compiler))

  function finish<Result>(
    vars: Vars | undefined,
    convert: (value: Value, runtime: Runtime) => Result,
  ): Result {
    return execute(source, settings, vars, runtime => {
      const value = run(runtime)
      runtime.at = script
      return convert(value, runtime)
    })
  }

  return {
    raw: vars => finish(vars, value => value),
    value: vars =>
      finish(vars, (value, runtime) =>
        toHost(value, item => toText(item, runtime), runtime.budget, runtime.zone),
      ),
    typed: vars =>
      finish(vars, (value, runtime) => ({
        type: typeName(value),
        text: expandedText(value, runtime),
        value: toJson(value, item => toText(item, runtime), runtime.budget, runtime.zone),
      })),
  }
}

/** Runs on a fresh budget, and gives each failure its position. */
export function execute<Result>(
  source: string,
  settings: Settings,
  vars: Vars | undefined,
  run: (runtime: Runtime) => Result,
): Result {
  const runtime = new Runtime(settings, vars)
  try {
    return run(runtime)
  } catch (error) {
    throw located(error, source, runtime.at)
  }
}

/** What `"$( ... )"` gives. */
export function expandedText(value: Value, runtime: Runtime): string {
  return toText(unrolled(value, runtime.budget) ?? null, runtime)
}

function compileScript(script: ScriptBlock, compiler: Compiler): Run {
  const body = bodyOf(script, compiler)
  if (!body || body.statements.length + body.traps.length === 0) {
    return fail('there is nothing here to evaluate', 'syntax')
  }
  const { profile } = compiler.settings
  const [first, second] = body.statements
  const isLocalisation = compiler.isDataFile && body.statements.every(readsStringData)
  if (second && !EXPRESSIONS.includes(profile) && !isLocalisation)
    compiler.refuse(`the ${profile} profile takes one value, and this is a second`, second)
  const isSingle = !second && body.traps.length === 0 && !isSilent(first)
  const run = isSingle ? compiler.output(first) : compileStatements(body, compiler)
  return runtime => {
    const output = run(runtime)
    // A session writes the result to its pipeline, where no output is not $null.
    return output === undefined && runtime.session ? new ArrayValue([]) : (output ?? null)
  }
}
