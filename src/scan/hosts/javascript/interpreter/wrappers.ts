// A wrapper is a sink: where a function only runs the code that it is handed, the finding stands at its call.
import { ITEMS, listsOf } from '../../../engine/heap.js'
import { list } from '../../../engine/join.js'
import { isTainted, mapTainted, ofKind, type Value } from '../../../engine/value.js'
import { retraced, withStep, type Trail } from '../../../flow/hole.js'
import { placeOf, type Sink } from '../../../flow/sink.js'
import type { Site } from '../../../flow/site.js'
import { isSuspectHole, mapHoles, type Text } from '../../../flow/text.js'
import { launchedBy } from '../library/plain-launches.js'
import type { Call } from './context.js'
import type { Run } from './run.js'
import { ownKeys, type Closure } from './values.js'

/** Adds the call to the trace of each argument. `placeOf` later tells whether the callee ran it unchanged. */
export function passedTo({ code, cx: home, name }: Closure, call: Call): readonly Value[] {
  const { cx, site, label, written } = call
  const to = written && name !== undefined ? home.site(code) : undefined
  const passed = (value: Value, whole?: Text): Value => {
    if (!value.some(isTainted)) return value
    const step = (text: Text): Text =>
      mapHoles([text], hole =>
        withStep(hole, site, `is passed to ${label}`, to && { text: whole ?? text, to }),
      )[0]
    return mapTainted(cx.store.latest(value), texts => texts.map(step))
  }
  const [launch] = to ? launchedBy(call).flatMap(sink => sink.code) : []
  if (launch) cx.run.handedLaunches.add(launch)
  // What is changed in place would keep the step, so only lists of a launch and literals get it.
  return call.args.map((value, index) => {
    for (const holder of to ? ofKind(value, 'object') : []) {
      if (holder.isArray && launch) {
        const lists = listsOf(cx.store, holder).map(({ items, exact }) =>
          list(
            items.map(item => passed(item, launch)),
            exact,
          ),
        )
        cx.store.set(holder, ITEMS, lists)
      } else if (written?.[index]?.type === 'ObjectExpression')
        for (const key of ownKeys(cx, holder))
          cx.store.set(holder, key, passed(cx.store.get(holder, key)))
    }
    return passed(value, launch)
  })
}

/**
 * Settles where each finding stands. The shells in front of a wrapper's interpreter count as part of it,
 * and so does whatever a function adds to a whole launch. A call that `mayStandAt` refuses ends the search.
 */
export function placed(
  run: Run,
  sinks: readonly Sink[],
  mayStandAt: (site: Site) => boolean,
): Sink[] {
  const trailOf = (text: Text): Trail | undefined => text.find(isSuspectHole)?.trail
  const innermost = new Map<Trail | undefined, Map<number, Site>>()
  for (const sink of sinks) {
    for (const text of sink.code) {
      const place = placeOf(sink, text)
      const known = innermost.get(trailOf(text)) ?? new Map<number, Site>()
      if (place !== sink.site) innermost.set(trailOf(text), known.set(sink.site.start, place))
    }
  }
  const settled = (sink: Sink, text: Text): Text => {
    const hole = text.find(isSuspectHole)
    let goal = innermost.get(hole?.trail)?.get(sink.site.start)
    const later: Trail[] = []
    let step = hole?.trail
    for (let isOpen = true; step && isOpen; step = step.previous) {
      const { handed, site } = step
      isOpen =
        !handed || (mayStandAt(site) && (goal !== undefined || run.handedLaunches.has(handed.text)))
      later.push(handed ? { ...step, handed: { ...handed, text: isOpen ? text : [] } } : step)
      if (site === goal) goal = undefined
    }
    return text.map(piece => (piece === hole ? retraced(hole, step, later.toReversed()) : piece))
  }
  return sinks.flatMap(sink => sink.code.map(text => ({ ...sink, code: [settled(sink, text)] })))
}
