// express-validator: a route's chains say what each field may be, and `validationResult` says whether all of them are.
import { factsAbout } from '../../../engine/conditions.js'
import { unknown } from '../../../engine/engine.js'
import { present, reachable } from '../../../engine/heap.js'
import {
  dataTexts,
  FALSE,
  knownText,
  ofKind,
  rootOf,
  string,
  type Fact,
  type Value,
} from '../../../engine/value.js'
import { matching } from '../../../flow/guard.js'
import { HARMLESS } from '../../../flow/text.js'
import { argument, type Call } from '../interpreter/context.js'
import { elementsIn, member } from '../interpreter/members.js'
import { native, objectOf, SPREAD, type Validator } from '../interpreter/values.js'
import { byName, type Model } from './models.js'
import { patternOf } from './regex.js'

const CHAINS = '\0validators'

const chainOn =
  (...parts: string[]): Model =>
  call => {
    const path = knownText(argument(call, 0))?.split('.')
    const isPlain = path?.every(key => /^[\w-]+$/.test(key))
    return [{ kind: 'validator', paths: isPlain ? parts.map(part => [part, ...path!]) : [] }]
  }

export const VALIDATOR_FUNCTIONS = byName({
  'express-validator.check': chainOn('body', 'query', 'params', 'headers', 'cookies'),
  'express-validator.body': chainOn('body'),
  'express-validator.query': chainOn('query'),
  'express-validator.param': chainOn('params'),
  'express-validator.header': chainOn('headers'),
  'express-validator.validationResult': resultOf,
})

export function callValidator(self: Validator, key: string, call: Call): Value {
  // What follows a condition may not be checked, and a sanitiser after a check makes other text.
  if (/^(?:if|not)$/.test(key)) return [{ kind: 'validator', paths: [] }]
  if (/^(?:customSanitizer|default|replace|unescape)$/.test(key))
    return [{ ...self, narrow: undefined }]
  return [{ ...self, narrow: narrowingOf(key, call) ?? self.narrow }]
}

function narrowingOf(key: string, call: Call): Fact['narrow'] | undefined {
  const first = argument(call, 0)
  if (key === 'equals') return () => first
  if (key === 'isIn') {
    const choices = elementsIn(call.cx, first, call.site)
    return first.every(({ kind }) => kind === 'object') ? () => choices : undefined
  }
  const pattern = key === 'matches' && call.args.length === 1 ? patternOf(call, first) : undefined
  if (pattern) return subject => string(matching(dataTexts([subject]), pattern, call.site))
  // A second argument can let further characters through.
  const isHarmless =
    call.args.length < 2 &&
    call.cx.run.models.sanitizers(`validator.${key}`).some(({ isCheck }) => isCheck)
  return isHarmless ? () => string(HARMLESS) : undefined
}

/** Gives the request the chains that its route has. */
export function withChains({ cx, args }: Call, request: Value): Value {
  const chains = ofKind(reachable(cx.store, args.flat()), 'validator')
  for (const atom of chains.length > 0 ? ofKind(request, 'data') : [])
    cx.store.set(rootOf(atom), CHAINS, chains)
  return request
}

function resultOf(call: Call): Value | undefined {
  const { cx, site } = call
  const [request, other] = ofKind(argument(call, 0), 'data')
  if (!request || other || !rootOf(request).cells?.has(CHAINS)) return undefined
  const chains = ofKind(present(cx.store.get(rootOf(request), CHAINS)), 'validator')
  const facts = chains.flatMap(({ paths, narrow }) =>
    paths.flatMap(path => {
      const field = path.reduce<Value>((holder, key) => member(cx, holder, key, site), [request])
      return factsAbout(field, narrow) ?? []
    }),
  )
  return objectOf(cx, {
    isEmpty: native(cx, {
      call: () => [{ kind: 'flag', truth: true, facts }, ...FALSE],
      isPassive: true,
    }),
    [SPREAD]: unknown('what a check has refused', site),
  })
}
