// A call of one of the project's functions, methods or scripts: followed, or left with its marks.
import type { Span } from '../../../../text/position.js'
import { follow } from '../../../engine/calls.js'
import { isMarked } from '../../../engine/demand.js'
import { source } from '../../../engine/engine.js'
import { mixInto, spilledFrom } from '../../../engine/havoc.js'
import { isArray, keysOf, orElse, reachable } from '../../../engine/heap.js'
import { join } from '../../../engine/join.js'
import {
  ANY_PARAMETER,
  meets,
  passes,
  type Leak,
  type Threshold,
} from '../../../engine/sensitivity.js'
import {
  fainted,
  FALSE,
  isTainted,
  knownText,
  mapTainted,
  NULL,
  ofKind,
  TRUE,
  type Entity,
  type Value,
} from '../../../engine/value.js'
import { holesIn, withStep } from '../../../flow/hole.js'
import type { Origin } from '../../../flow/origin.js'
import type { Site } from '../../../flow/site.js'
import { isHole, mapHoles, signaturesOf, type Text, type Texts } from '../../../flow/text.js'
import { partsOfId, commandName } from '../names.js'
import { classOfCommand } from '../program/candidates.js'
import { pathOf } from '../program/links.js'
import { sizeOf, type Routine } from '../program/outline.js'
import { ANY_VARIABLE } from '../program/usage.js'
import { allValues } from './arguments.js'
import { runBody, runInScope, runUnseen } from './blocks.js'
import type { Arguments, Block, Context } from './context.js'
import { noteStored, SHARED } from './members.js'
import { capture } from './output.js'
import { EXTRA, INPUT, inputsFor } from './parameters.js'
import { blocksOf, elementOf, partsOf } from './values.js'
import {
  cellOf,
  lookUp,
  mayFail,
  mixIntoReferences,
  newScope,
  outerVariable,
  parentOf,
  scopeNamed,
} from './variables.js'

/** In characters. What a shorter script does to its caller's variables is worked out at once. */
const SHORT_SCRIPT = 2_000

interface RoutineCall {
  readonly span: Span
  readonly routine: Routine
  readonly args: Arguments
  /** It runs in the caller's scope. */
  readonly isDotted?: boolean
  /** Its name and its place suggest that it writes nothing. */
  readonly seemsSilent?: boolean
}

/** The scope of `$script:` for a routine that is called from here. */
export function topFor({ run, top, routine: caller }: Context, { outline }: Routine): Entity {
  const path = pathOf(outline)
  const module =
    path === undefined || outline === caller.outline
      ? undefined
      : run.workspace.files.moduleOf(path)
  return module === undefined ? top : scopeNamed(run, module)
}

export function callRoutine(cx: Context, call: RoutineCall): Value {
  const { engine, run, store } = cx
  const { routine, span, args } = call
  const isFollowed =
    (call.isDotted && sizeOf(routine) <= SHORT_SCRIPT) || engine.demand.follows(routine)
  const result =
    isFollowed && (call.isDotted || !engine.demand.assumesWorst)
      ? followRoutine(cx, call, 'whole')
      : undefined
  if (result) return result
  // Past the budget, a callee that others can call is left to its own run, and any other call is followed once.
  if (
    (!engine.budget.isSpent ||
      (run.workspace.exposureOf(routine) === 'closed' && !run.followedLate.has(span))) &&
    mustFollow(cx, call)
  ) {
    if (engine.budget.isSpent) run.followedLate.add(span)
    const inner = cx.with({ output: undefined })
    let isDone = true
    store.attempt(() => (isDone = followRoutine(inner, call, 'to its sinks') !== undefined))
    // A function that is open to anybody has been run with outside text already.
    if (!isDone && !run.workspace.isOpen(routine))
      run.postponed.push(() => followRoutine(inner.with({ scope: cx.top }), call, 'to its sinks'))
  }
  const given = isFollowed ? spilledFrom(store, allValues(args)) : undefined
  const isHanded = allValues(args).some(value => value.some(({ kind }) => kind === 'object'))
  const isShared =
    !run.findsPatterns && (isHanded || run.workspace.effectsOf(routine).reads.size > 0)
  const markOf = (what: string): Value => {
    if (given) return join(cx.unknown(span, what), given)
    const site = cx.site(span)
    const origin: Origin = { trust: 'unknown', kind: 'other', what, site, pending: routine }
    return source(isShared ? { ...origin, name: SHARED } : origin)
  }
  if (!run.findsPatterns) leaveUnfollowed(cx, call, markOf(`what ${routine.title} may store`))
  const mark = markOf(`the result of ${routine.title}`)
  return call.seemsSilent ? fainted(mark) : mark
}

/** Whether this call can bring text to a sink. */
function mustFollow(cx: Context, { routine, args, span }: RoutineCall): boolean {
  const { engine, run, store } = cx
  if (run.findsPatterns) return routine.hasPattern && routine.outline === cx.routine.outline
  const { parameters, variables, calls, isEmpty } = run.sensitivityOf(routine)
  if (isEmpty) return false
  const inputs = parameters.size > 0 ? inputsFor(cx, routine.parameters, args, value => value) : []
  const top = topFor(cx, routine)
  const outer = (id: string): Value => {
    const [name] = partsOfId(id)
    const found = lookUp(cx, name, top === cx.top ? cx.scope : top)
    return orElse(found, () =>
      outerVariable(cx, { name, scope: null, ...span }, name, found.length > 1, id),
    )
  }
  const given = (name: string): Value => {
    const index = routine.parameters.findIndex(parameter => parameter.name.name === name)
    if (name === ANY_PARAMETER || index < 0)
      return (name === ANY_PARAMETER ? inputs : inputs.slice(EXTRA)).flat()
    const isPiped = /valuefrompipeline/i.test(
      routine.outline.script.source(routine.parameters[index]),
    )
    return [inputs[index], ...(isPiped ? inputs.slice(INPUT) : [])].flat()
  }
  const asked = [
    ...Array.from(parameters, ([name, thresholds]) => ({ value: given(name), thresholds })),
    ...Array.from(variables, ([id, thresholds]) => ({ value: outer(id), thresholds })),
  ]
  const leaks: Leak[] = []
  const isReported = run.workspace.reportsItself(routine)
  for (const { value, thresholds } of asked) {
    const texts = ofKind(reachable(store, value), 'data').flatMap(atom => atom.texts)
    if (thresholds.has('program') && texts.some(text => mayTakeCode(cx, text)))
      return engine.demand.needArguments(routine)
    if (thresholds.has('any') && blocksOf(value).length > 0) return true
    for (const { origin } of holesIn(texts)) {
      const pending = origin.pending as Routine | undefined
      if (isReported && pending && !run.workspace.readsStrangers(pending)) continue
      for (const own of thresholds) {
        const threshold = isReported && own !== 'program' ? 'stranger' : own
        if (
          threshold === 'program'
            ? origin.input
            : passes(origin, threshold) && engine.demand.mayLearn(origin, threshold)
        )
          leaks.push({ origin, threshold, calls: calls === Infinity ? 1 : calls + 1 })
      }
    }
  }
  // What only passes its own inputs on leaves the work to its callers' runs. A chain then takes linear time.
  const isLeft = leaks.every(
    ({ origin, threshold }) =>
      origin.input &&
      (threshold === 'program' ||
        isLeftToCallers(cx, origin, threshold) ||
        (origin.input.variable !== undefined && run.workspace.exposureOf(routine) !== 'closed')),
  )
  if (isLeft) engine.leaksLeft.push(...leaks)
  return !isLeft && !isRepeat(cx, span, [...inputs, ...asked.map(({ value }) => value)])
}

/** A later round of a loop mostly makes the same call, which would reach the same sinks. */
function isRepeat(
  { run, scope, store, engine, script }: Context,
  span: Span,
  given: readonly Value[],
): boolean {
  if (engine.loops === 0 || script.layer > 0 || !engine.shortcuts) return false
  const seen = run.followedWith(scope)
  const before = seen.size
  given.forEach((value, index) => {
    const note = (shape: unknown): void => void seen.add(`${span.start} ${index} ${shape}`)
    for (const atom of reachable(store, value)) {
      if (atom.kind !== 'data') note(atom.kind === 'flag' ? atom.truth : atom.kind)
      else if (!isTainted(atom)) note(knownText([atom]))
      else
        for (const text of atom.texts) for (const signature of signaturesOf(text)) note(signature)
    }
  })
  return seen.size === before
}

function isLeftToCallers({ run }: Context, origin: Origin, threshold: Threshold): boolean {
  return !meets(origin, threshold) || run.workspace.exposureOf(run.entry) === 'closed'
}

function mayTakeCode({ run }: Context, text: Text): boolean {
  const last = text.at(-1)
  return (
    typeof last === 'string' &&
    classOfCommand(commandName(last.trim().split(/\s/)[0]), run.models) === 'code'
  )
}

function followRoutine(
  cx: Context,
  { span, routine, args, isDotted }: RoutineCall,
  extent: 'whole' | 'to its sinks',
): Value | undefined {
  const { body, parameters, outline, title } = routine
  const site = (): Site => cx.site(span)
  const passed = (value: Value, name: string): Value => {
    if (!value.some(isTainted)) return value
    const to = cx.run.workspace.isWrapper(routine) ? outline.script.site(body) : undefined
    const message = `is passed to ${title} as $${name}`
    const traced = (text: Text): Text =>
      mapHoles([text], hole =>
        withStep(hole, site(), message, to && !isPassedOn(text) ? { text, to } : undefined),
      )[0]
    return mapTainted(value, texts => texts.map(traced))
  }
  const isSliced = extent === 'to its sinks'
  const top = isDotted ? cx.top : topFor(cx, routine)
  const scope = top === cx.top ? cx.scope : top
  const inner = cx.with({
    script: outline.script,
    routine,
    top,
    scope,
    exit: undefined,
    slice: isSliced
      ? cx.run.sliceOf(routine)
      : isDotted || routine.key === ''
        ? undefined
        : cx.run.liveIn(routine),
  })
  const code = { code: body, parameters }
  const run = (inputs: readonly Value[]): Value => {
    if (routine.key !== '')
      return isDotted
        ? capture(inner, own => runBody(own, code, inputs, true))
        : runInScope(cx, inner, code, inputs)
    // `exit` ends only the script that it stands in, which has a script scope of its own unless it is dot-sourced.
    const own = isDotted ? scope : newScope(cx, scope)
    const script = inner.with({ scope: own, top: isDotted ? top : own })
    return capture(script, each =>
      cx.store.withTarget(ends => runBody(each.with({ ends }), code, inputs, isDotted === true)),
    )
  }
  const inputs = inputsFor(cx, parameters, args, passed)
  const context = [scope, ...(isDotted ? TRUE : isSliced ? NULL : FALSE)]
  return follow(cx.engine, {
    callee: inner.slice ?? routine,
    code: body,
    size: sizeOf(routine),
    site,
    inputs,
    context,
    isForced: isSliced || cx.run.workspace.isSmallHelper(routine),
    run,
  })
}

/** A function that nothing in sight calls, and that only passes code on, is no place for a finding. */
const isPassedOn = ([only, more]: Text): boolean =>
  !more && isHole(only) && only.origin.trust === 'unknown' && only.origin.input !== undefined

/** Puts `mark` wherever the call may have put anything. It is faint where the callee's code does not name the place. */
function leaveUnfollowed(
  cx: Context,
  { routine, args, isDotted, span }: RoutineCall,
  mark: Value,
): void {
  const { engine, store, run } = cx
  const faintMark = fainted(mark)
  const list = args.named?.get('argumentlist')
  const positional = list && partsOf(cx, list)
  const { assigns, assignsAbove, reads, mutates, mayExit } = run.workspace.effectsOf(routine)
  const values = allValues(args)
  const top = topFor(cx, routine)
  const scope = top === cx.top ? cx.scope : top
  const markAll = (names: ReadonlySet<string>, owner: Entity, within: Entity): void => {
    for (const key of names) store.add(cellOf(cx, key, within), mark)
    if (!names.has(ANY_VARIABLE) || engine.aim === 'other') return
    // One mark is enough to have a variable looked into, and each further one makes every step dearer.
    for (const key of keysOf(store, owner)) {
      const cell = cellOf(cx, key, within)
      if (!isMarked(store.read(cell))) store.add(cell, faintMark)
    }
  }
  markAll(assigns, top, top)
  markAll(assignsAbove, cx.scope, scope)
  for (const key of isDotted ? run.workspace.leftBy(routine) : [])
    store.add(cellOf(cx, key, scope), mark)
  if (engine.isThorough && run.workspace.changesArguments(routine)) {
    mixInto(store, values.flat(), mark)
    values.forEach((value, index) => noteStored(cx, value, values.toSpliced(index, 1).flat()))
  }
  if (mutates && engine.isThorough) {
    mixIntoReferences(cx, values, () => mark)
    for (let each: Entity | undefined = scope; each && reads.size > 0; each = parentOf(cx, each)) {
      for (const key of reads.size < each.cells.size ? reads : each.cells.keys()) {
        if (reads.has(key) && each.cells.has(key)) mixInto(store, store.get(each, key), faintMark)
      }
    }
  }
  const mayRefuse = run.workspace.mayRefuse(routine)
  for (const value of values)
    engine.demand.hand(value.some(isArray) ? elementOf(cx, value) : value, routine, mayRefuse)
  if (engine.isThorough) mayFail(cx, () => mark)
  if (mayExit && run.workspace.mayEndPath(routine)) engine.demand.consultCallee(routine)
  for (const block of blocksOf(values.flat())) {
    // A function that takes both is taken to do what Invoke-Command does.
    if (positional) store.maybe(() => cx.callBlocks(span, [block], { positional }))
    else runUnseen(cx, block, mark, true)
  }
}

/** The script that a path names, if the project has it. */
export function scriptNamed(cx: Context, paths: Texts): Routine[] {
  const { workspace } = cx.run
  const from = pathOf(cx.routine.outline)
  const found = paths.flatMap(text => {
    const tail = text.at(-1)
    return (
      (from !== undefined && typeof tail === 'string' && workspace.files.scriptAt(from, tail)) || []
    )
  })
  return [...new Set(found)].flatMap(path => workspace.outlineAt(path)?.top ?? [])
}

/** A function as a value: `${function:Name}`. */
export function functionValue(cx: Context, name: string): Value {
  const { routines } = cx.run.workspace.resolve(cx.routine.outline, name)
  return routines.map((routine): Block => {
    const top = topFor(cx, routine)
    const { body: code, parameters, outline } = routine
    return {
      kind: 'block',
      born: 0,
      code,
      parameters,
      script: outline.script,
      routine,
      home: top,
      slice: cx.run.liveIn(routine),
      top,
    }
  })
}
