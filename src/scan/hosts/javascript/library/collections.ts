// What lodash, Underscore, Bluebird and async do with a list and a callback: the same as an array's own methods.
import { unknown } from '../../../engine/engine.js'
import { isArray } from '../../../engine/heap.js'
import { eachOf } from '../../../engine/join.js'
import { ofKind, type Value } from '../../../engine/value.js'
import { argument, callBack, type Call } from '../interpreter/context.js'
import { member } from '../interpreter/members.js'
import { array, ELEMENT, native, UNDEFINED } from '../interpreter/values.js'
import { handOver } from './callbacks.js'
import { byName, type Model } from './models.js'

/** Undefined for an object with keys, which they go through too. */
function listIn(call: Call): Value | undefined {
  const { cx, site } = call
  const given = argument(call, 0)
  if (given.some(atom => atom.kind === 'object' && !isArray(atom))) return undefined
  return eachOf(given, atom =>
    atom.kind === 'data' ? array(cx, [member(cx, [atom], ELEMENT, site)], false) : [atom],
  )
}

const takesKey = (callback: Value): boolean =>
  ofKind(callback, 'closure').some(({ code }) => 'params' in code && code.params.length > 1)

const asMethod =
  (method: string): Model =>
  call => {
    const [self, callback] = [listIn(call), argument(call, 1)]
    const isKnown = ofKind(callback, 'closure').length > 0 && self?.some(isArray)
    if (!self || !isKnown || (takesKey(callback) && !argument(call, 0).every(isArray)))
      return undefined
    return call.cx.run.operations.invokeMethod(method, { ...call, self, args: [callback] })
  }

/** The callback gets an item, and a function to call when it is done. A last one is called after all. */
function eachInTurn(call: Call): Value | undefined {
  const { cx } = call
  const self = listIn(call)
  const at = call.args.findIndex(value => ofKind(value, 'closure').length > 0)
  if (!self?.some(isArray) || at < 1) return undefined
  const done = native(cx, { call: () => UNDEFINED, isPassive: true })
  const step = native(cx, {
    call: each => callBack(call.args[at], call, [argument(each, 0), done]),
  })
  cx.run.operations.invokeMethod('forEach', { ...call, self, args: [step] })
  handOver({ ...call, args: call.args.slice(at + 1) }, () => unknown('a caught error', call.site))
  return UNDEFINED
}

export const COLLECTION_FUNCTIONS = byName({
  '{lodash,underscore}.{each,forEach}': asMethod('forEach'),
  '{lodash,underscore}.map bluebird.{map,mapSeries}': asMethod('map'),
  '{lodash,underscore,bluebird}.filter': asMethod('filter'),
  '{lodash,underscore}.find': asMethod('find'),
  'async.{each,forEach}{,Series,Limit}': eachInTurn,
})
