// In place of dotnet/strings/collator.ts. Jint's Intl asks the machine, whose rules differ from one Windows to the next.
import { fail } from '../../dotnet/failure.js'
import type { collate as Collate } from '../../dotnet/strings/collator.js'
import { keepingKinds } from '../../dotnet/strings/kinds.js'
import { host } from './host.js'
import { RootOrder } from './root-order.js'

/** These have no rules of their own. */
const IN_ROOT_ORDER = /^(?!fr-CA|en-US-POSIX)(?:en|de|fr|it|pt|nl|$)(?:-|$)/i

let rootOrder: RootOrder | undefined

export const collate: typeof Collate = (a, b, culture, ignoreCase, meter) => {
  if (!IN_ROOT_ORDER.test(culture))
    return (
      host.compare(a, b, culture, ignoreCase) ??
      fail(`this machine cannot compare these texts by the rules of ${culture}`, 'not-allowed')
    )
  rootOrder ??= new RootOrder(host.weights())
  return ignoreCase
    ? rootOrder.compare(keepingKinds(a, meter), keepingKinds(b, meter), true)
    : rootOrder.compare(a, b, false)
}
