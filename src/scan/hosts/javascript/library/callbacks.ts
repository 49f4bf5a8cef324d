// Functions that are handed to code which we cannot look into, and what that code passes them.
import { unknown } from '../../../engine/engine.js'
import { elementsOf } from '../../../engine/heap.js'
import { loop } from '../../../engine/loops.js'
import {
  dataTexts,
  isTainted,
  knownText,
  NUMBER,
  ofKind,
  opaque,
  type Value,
} from '../../../engine/value.js'
import { argument, callBack, type Call } from '../interpreter/context.js'
import { held, originsIn, ownKeys } from '../interpreter/values.js'
import { checkedArguments } from './schemas.js'
import { asRequest, fitsCall, textsFrom } from './sources.js'
import { withChains } from './validators.js'

const CALLBACK_PARAMETERS = 4
const REPEATS = /(?:^|\.)(?:on|addListener|addEventListener|subscribe|setInterval|each|forEach)$/

/** They may be called at any time. At a file's top level they wait for the rest of the file. */
export function handOver(call: Call, parameter: (index: number) => Value): void {
  const { run, scope, store } = call.cx
  for (const callback of call.args.flat()) {
    if (callback.kind !== 'closure' && (callback.kind !== 'native' || !callback.call)) continue
    const once = (): void => {
      run.callbacks++
      callBack(
        [callback],
        call,
        Array.from({ length: CALLBACK_PARAMETERS }, (_, index) => parameter(index)),
      )
      run.callbacks--
    }
    if (!scope.frame.closure && run.loadedAt === 0) run.postponed.push(() => store.maybe(once))
    else if (run.loops > 0 || !run.isThorough || !REPEATS.test(call.label)) store.maybe(once)
    else
      loop(
        run,
        () => call.site,
        exit => (store.fork(exit), once()),
      )
  }
}

/** `names` are those that the callee is looked up by. */
export function callHandlers(call: Call, names: readonly string[], result: Value): void {
  const { cx, site } = call
  const row = names.flatMap(cx.run.models.handlers).find(each => fitsCall(each, call))
  const other = (): Value => {
    if (/^(exit|close)$/.test(knownText(argument(call, 0)) ?? '')) return NUMBER
    const [like] = ofKind(result, 'data')
    const isGraded = originsIn(result).some(({ trust, input }) => trust !== 'unknown' || input)
    if (isGraded || (like?.name && !isTainted(like))) return opaque(dataTexts(result))
    const value = unknown(`an argument from ${call.label}`, site)
    cx.run.link(value, result)
    return value
  }
  if (!row) return handOver(call, other)
  // A handler may also be a property of the options: `{ method, handler }`.
  const inOptions = ofKind(call.args.flat(), 'object').flatMap(holder =>
    holder.isArray
      ? [elementsOf(cx.store, holder)]
      : ownKeys(cx, holder).map(key => held(cx, holder, key)),
  )
  handOver({ ...call, args: [...call.args, ...inOptions] }, index => {
    if (row.gives && index > 0) return other()
    if (row.gives === 'request')
      return withChains(call, asRequest(unknown(`an argument from ${call.label}`, site)))
    const value = opaque(textsFrom(row, site))
    return row.gives === 'schema' ? checkedArguments(call, value) : value
  })
}
