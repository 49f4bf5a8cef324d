// Running a routine as an entry point, where no call of it is in sight.
import type { Parameter } from '../../../powershell/ast.js'
import type { Span } from '../../../text/position.js'
import { source, type Engine } from '../../engine/engine.js'
import { join, list } from '../../engine/join.js'
import { loop } from '../../engine/loops.js'
import { ABSENT, data, NOTHING, type Value } from '../../engine/value.js'
import type { Origin } from '../../flow/origin.js'
import { SinkLog } from '../../flow/sink.js'
import { fromOrigin } from '../../flow/text.js'
import { memo } from '../../group.js'
import type { SourceModel } from '../../models/model.js'
import { TRIGGERS } from '../../models/powershell/sources.js'
import { folderOf } from '../../paths.js'
import { callBlocks, runBody, runUncalled } from './interpreter/blocks.js'
import { newInstance } from './interpreter/classes.js'
import {
  Context,
  type Block,
  type Interpreter,
  type Run,
  type Surroundings,
} from './interpreter/context.js'
import { evaluate } from './interpreter/expressions.js'
import { typeOf } from './interpreter/parameters.js'
import { execute, valueOf } from './interpreter/statements.js'
import { arrayOf } from './interpreter/values.js'
import { define, newScope, scopeNamed } from './interpreter/variables.js'
import { isModelled } from './library/cmdlets.js'
import { modelsOf } from './models.js'
import { partsOfId, shortType, variableName } from './names.js'
import { pathOf } from './program/links.js'
import { sizeOf, type Routine } from './program/outline.js'
import type { Workspace } from './program/workspace.js'
import type { Graph } from './slicing/graph.js'
import { sliceOf, type Slice } from './slicing/slice.js'

const INTERPRETER: Interpreter = { evaluate, execute, valueOf, callBlocks }

const MAX_WRITER_CALLERS = 4
/** In characters. */
const TOO_SHORT_TO_SLICE = 600

export type Setting = Surroundings &
  Pick<Run, 'workspace' | 'findsPatterns' | 'sensitivityOf'> & { graphOf(routine: Routine): Graph }

/** `state` names outer variables, each with the file that reads it. What sets them is run first. */
export function runEntry(
  setting: Setting,
  entry: Routine,
  engine: Engine,
  state: ReadonlySet<string>,
): void {
  const { workspace } = setting
  const known = new Map<string, boolean>()
  const isSliced = engine.shortcuts && !setting.written
  const sensitivityOf = setting.findsPatterns ? undefined : setting.sensitivityOf
  const { aim, demand } = engine
  const sliceFor = (routine: Routine, variables?: readonly string[], isWhole?: boolean): Slice =>
    sliceOf(setting.graphOf(routine), {
      sensitivityOf,
      variables,
      isWhole,
      aim,
      demand,
      isModelled,
    })
  const toSinks = memo((routine: Routine) => sliceFor(routine))
  const whole = memo((routine: Routine) => sliceFor(routine, undefined, true))
  const run: Run = {
    liveIn: routine =>
      isSliced && sizeOf(routine) > TOO_SHORT_TO_SLICE ? whole(routine) : undefined,
    sliceOf: (routine, variables) =>
      !isSliced || (engine.aim === 'all' && sensitivityOf && sizeOf(routine) <= TOO_SHORT_TO_SLICE)
        ? undefined
        : variables
          ? sliceFor(routine, variables)
          : toSinks(routine),
    ...setting,
    engine,
    entry,
    models: workspace.project.once(modelsOf),
    interpreter: INTERPRETER,
    state: known,
    scopes: new Map(),
    initial: new Map(),
    called: new Set(),
    followedWith: memo(() => new Set()),
    followedLate: new Set(),
    postponed: [],
  }
  // Slicing asks about every callee. Until each has been run, a run of this routine would be in vain.
  const slice = run.sliceOf(entry)
  if (engine.isWaiting || slice?.isEmpty) return
  scopeNamed(run)
  const writers = new Set<Routine>()
  for (const id of state) {
    const found = workspace.writersOf(id, entry) ?? []
    known.set(id, found.length > 0)
    for (const writer of found) for (const each of startsFor(workspace, writer)) writers.add(each)
  }
  if (entry.key === '') writers.delete(entry)
  if (writers.size > 0) runWriters(run, [...writers])
  if (engine.isWaiting) return
  runAlone(run, entry, slice)
  for (const call of run.postponed) {
    engine.store.alive = true
    engine.store.attempt(call)
  }
}

/** A function's few callers show what it is given. */
function startsFor(workspace: Workspace, writer: Routine): readonly Routine[] {
  const callers =
    writer.key !== '' && workspace.exposureOf(writer) === 'closed'
      ? workspace.callersOf(writer)
      : []
  return callers.length > 0 && callers.length <= MAX_WRITER_CALLERS ? callers : [writer]
}

/** Top levels run once, and functions in any order. What they lead to is found by their own runs. */
function runWriters(run: Run, writers: readonly Routine[]): void {
  const { engine, entry } = run
  const { store, sinks } = engine
  const names = Array.from(run.state.keys(), id => partsOfId(id)[0])
  const slices = new Map(writers.map(writer => [writer, run.sliceOf(writer, names)]))
  if (engine.isWaiting) return
  engine.sinks = new SinkLog()
  for (const top of writers.filter(({ key }) => key === '')) {
    const path = store.attempt(() => runAlone(run, top, slices.get(top)))
    if (path) store.merge([path])
  }
  const functions = writers.filter(({ key }) => key !== '')
  loop(
    engine,
    () => entry.outline.script.site(entry.body),
    exit => {
      for (const writer of functions) {
        // The entry may run before a writer has ended.
        const writes = store.writesOf(() =>
          store.attempt(() => runAlone(run, writer, slices.get(writer))),
        )
        for (const [cell, value] of writes) store.add(cell, value)
      }
      store.fork(exit)
    },
  )
  engine.sinks = sinks
  engine.summaries.clear()
  run.called.clear()
  run.postponed.length = 0
}

function runAlone(run: Run, routine: Routine, slice: Slice | undefined): void {
  const { workspace, engine } = run
  const { outline, body, parameters, key } = routine
  const path = pathOf(outline)
  const top = scopeNamed(run, path === undefined ? undefined : workspace.files.moduleOf(path))
  const uncalled: Block[] = []
  const outer = new Context(run, {
    script: outline.script,
    routine,
    scope: top,
    top,
    uncalled,
    slice,
  })
  const cx = key === '' ? outer : outer.with({ scope: newScope(outer, top) })
  const stand = (name: string, parameter?: Parameter): Value => inputFor(cx, name, parameter)
  const inputs = [
    ...parameters.map(parameter =>
      join(stand(parameter.name.name, parameter), parameter.defaultValue ? ABSENT : NOTHING),
    ),
    mentions(routine, /[$@]{?args\b|['"\s]args\b|unboundarguments/i)
      ? [list([stand('args')], false)]
      : ABSENT,
    body.processBlock ? stand('_') : ABSENT,
    stand('_'),
    selfFor(cx),
  ]
  engine.budget.grant(body, sizeOf(routine))
  engine.activations.push({ callee: slice ?? routine })
  engine.store.withTarget(ends => {
    if (!body.processBlock && mentions(routine, /[${'"\s]input\b/i))
      define(cx, 'input', arrayOf(cx, stand('input')))
    runBody(
      cx.with({ ends: key === '' ? ends : undefined }),
      { code: body, parameters },
      inputs,
      false,
    )
  })
  engine.activations.pop()
  runUncalled(cx, uncalled)
}

/** What a routine never names must not turn up where all of its variables are read. */
function mentions({ outline, body }: Routine, pattern: RegExp): boolean {
  return pattern.test(outline.script.source(body))
}

function selfFor(cx: Context): Value {
  const { owner, key, body } = cx.routine
  if (!owner) return ABSENT
  if (key === `.${owner.name}`) return [newInstance(cx, owner)]
  const site = cx.site({ start: body.start, end: body.start + 1 })
  const origin: Origin = {
    trust: 'unknown',
    kind: 'other',
    what: `a property of ${owner.node.name}`,
    site,
    input: inputMark(cx, 'this'),
  }
  return [data('anything', fromOrigin(origin), { name: 'instance', type: owner })]
}

/** Only the entry's own inputs are for its callers to fill. */
const inputMark = ({ run, routine }: Context, parameter: string): Origin['input'] =>
  routine === run.entry ? { parameter } : undefined

function inputFor(cx: Context, name: string, parameter: Parameter | undefined): Value {
  const { routine, run } = cx
  const site = cx.site(parameter?.name ?? firstUse(routine, name))
  const served = parameter && servedBy(cx, parameter)
  if (served)
    return source({ trust: 'outside', kind: served.kind!, what: served.what!, site, name })
  // With no process block, `$_` is only what a caller has left there.
  const isLeftOver = !parameter && name === '_' && !routine.body.processBlock
  const noun = parameter
    ? `the parameter $${name}`
    : name === 'args' || isLeftOver
      ? `$${name}`
      : 'the pipeline input'
  const isOpen = run.workspace.isOpen(routine) && !isLeftOver
  const isUntyped = !parameter || /^(?:object|psobject|)$/.test(typeOf(parameter) ?? '')
  const what = isOpen ? noun : `${noun} of ${routine.title}`
  return source({
    trust: isOpen ? 'outside' : 'unknown',
    kind: 'parameter',
    what,
    site,
    name,
    isUntyped,
    input: inputMark(cx, name),
  })
}

/** The row that says which service fills in the parameter, if one does. */
function servedBy({ routine, run }: Context, parameter: Parameter): SourceModel | undefined {
  const { served, triggers } = run.models
  const types = [...parameter.attributes, ...(routine.body.paramBlock?.attributes ?? [])]
  const byType = types.map(({ typeName }) => served.first(`[${shortType(typeName)}]`)).find(Boolean)
  const trigger = routine.parameters
    .map(({ name }) => triggers.first(variableName(name)))
    .find(Boolean)
  // Azure Functions can also start at a function of a module.
  if (byType || (routine.key !== '' && !trigger)) return byType
  const path = pathOf(routine.outline)
  const isFunction =
    path !== undefined &&
    /(?:^|\/)run\.ps1$/i.test(path) &&
    run.workspace.project.find(folderOf(path), 'function.json')
  const isText = typeOf(parameter) === 'string' && variableName(parameter.name) === 'request'
  return (
    (isText ? undefined : served.first(`$${variableName(parameter.name)}`)) ??
    trigger ??
    (isFunction ? TRIGGERS[0] : undefined)
  )
}

/** `$args`, `$input` and `$_` are declared nowhere, so a trace starts where they are first read. */
function firstUse({ outline, body }: Routine, name: string): Span {
  const use = new RegExp(`[$@]${name}\\b`, 'gi')
  use.lastIndex = body.start
  const found = use.exec(outline.script.code.slice(0, body.end))
  const start = found?.index ?? body.start
  return { start, end: start + (found?.[0].length ?? 1) }
}
