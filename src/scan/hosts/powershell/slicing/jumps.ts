// Which jumps and stops a slice keeps. They carry no text, but decide which assignments are seen where.
import type { Dependence } from './dependences.js'
import type { Graph } from './graph.js'

/** `outlives` says that variables matter after the routine has ended. */
export function enterJumps(graph: Graph, entered: Set<Dependence>, outlives: boolean): void {
  const returnMatters = outlives || graph.hasBlock || graph.routine.body.processBlock !== null
  // Of like jumps with nothing that matters between them, the first shows all that the others would.
  const shown = new Map<Dependence, Set<string>>()
  const telling = graph.jumps.filter(jump => {
    if (!leavesEntered(jump, entered, returnMatters)) return false
    const place = lastEnteredBefore(jump, entered)
    const kinds = shown.get(place) ?? new Set<string>()
    shown.set(place, kinds)
    return kinds.size < kinds.add(kindOf(jump, graph)).size
  })
  for (const jump of telling) enter(jump, entered)
  // Whatever ends a path is kept wherever its block runs, or a guard would not guard.
  for (const ends of [graph.jumps, graph.stops])
    for (const step of ends) if (entered.has(step.parent!)) entered.add(step)
}

export function enter(step: Dependence, entered: Set<Dependence>): void {
  for (let at: Dependence | undefined = step; at && !entered.has(at); at = at.parent)
    entered.add(at)
}

const hasLabel = ({ node }: Dependence): boolean => 'label' in node && node.label !== null

function kindOf(jump: Dependence, { routine }: Graph): string {
  return hasLabel(jump) ? routine.outline.script.source(jump.node) : jump.node.kind
}

function leavesEntered(
  jump: Dependence,
  entered: Set<Dependence>,
  returnMatters: boolean,
): boolean {
  const isReturn = jump.node.kind === 'ReturnStatement'
  const isLeft = ({ node, makesBlock }: Dependence): boolean =>
    isReturn ? makesBlock : /^(?:For|While|Do|Switch)/.test(node.kind)
  for (let left = jump.parent!; left.parent; left = left.parent) {
    if (isLeft(left) && (entered.has(left) || !hasLabel(jump))) return entered.has(left)
  }
  return !isReturn || returnMatters
}

/** The statement of the slice that is run last before the jump, or else the first of that block. */
function lastEnteredBefore(jump: Dependence, entered: Set<Dependence>): Dependence {
  let at = jump
  while (at.parent?.parent && !entered.has(at.parent)) at = at.parent
  while (at.previous && !entered.has(at.previous)) at = at.previous
  return at
}
