// Members that cannot hold any text: a service, a directory or a form limits them.
import { getMember } from '../../../engine/heap.js'
import { eachOf, join } from '../../../engine/join.js'
import {
  fainted,
  mapTainted,
  NUMBER,
  rootOf,
  type Atom,
  type Data,
  type Value,
} from '../../../engine/value.js'
import type { Origin } from '../../../flow/origin.js'
import { holesOf } from '../../../flow/text.js'
import { lacking } from '../../../flow/transform.js'
import { REFUSED_BY_DIRECTORY, SERVICE_IDS } from '../../../models/powershell/sanitizers.js'
import { GRAPH_REPLY } from '../../../models/powershell/sources.js'
import type { Context } from './context.js'
import { elementOf, SAFE } from './values.js'

export function memberFromService(
  { store }: Context,
  owner: Data,
  name: string,
): Value | undefined {
  const isFrom = (test: (origin: Origin) => boolean): boolean =>
    holesOf(owner.texts).every(({ origin }) => test(origin))
  if (SERVICE_IDS.has(name) && isFrom(setsItsIds)) return SAFE
  const refused = REFUSED_BY_DIRECTORY.get(name)
  if (!refused || !isFrom(({ kind }) => kind === 'directory')) return undefined
  return eachOf(getMember(store, owner, name), atom =>
    mapTainted([atom], texts => lacking(texts, refused)),
  )
}

const setsItsIds = ({ kind, name }: Origin): boolean =>
  kind === 'directory' || kind === 'message' || (kind === 'web' && name === GRAPH_REPLY)

export function memberOfControl(cx: Context, owner: Data, name: string): Value | undefined {
  if (name === 'value' && owner.name?.startsWith('numericupdown ')) return NUMBER
  const isList = name === 'selecteditem' && /^(?:combo|list)box /.test(owner.name ?? '')
  return isList ? chosenItem(cx, owner) : undefined
}

/** What is chosen in a list is one of its items, unless they were put there out of sight. */
function chosenItem(cx: Context, control: Data): Value {
  const items = eachOf(['items', 'datasource', 'itemssource'], key =>
    elementOf(cx, getMember(cx.store, control, key)),
  )
  const isUnseen = (atom: Atom): boolean =>
    atom.kind === 'data' && rootOf(atom).member?.owner === rootOf(control)
  return join(
    fainted(items.filter(isUnseen)),
    items.filter(atom => !isUnseen(atom)),
  )
}
