// Grading parameters by their callers, and finding the files that would tell more.
import type { Hole, Origin, Trust } from '../../flow/hole.js'
import type { Sink } from '../../flow/sink.js'
import { HARMLESS, holesOf, isHole, type Texts } from '../../flow/text.js'
import { Usage, type Run, type Surroundings } from './interpreter/run.js'

const MAX_OPENED = 48
const MAX_CALLERS = 48

/** The run's surroundings and the files that its findings lead to, or undefined when they lead to no others. */
export function widened(run: Run): Surroundings | undefined {
  const { opened, callers, names } = run.surroundings
  const origins = [...new Set(run.sinks.flatMap(sink => holesOf(sink.code).map(hole => hole.origin)))]
  const usages = new Set(origins.flatMap(({ lead }) => (lead instanceof Usage ? [lead] : [])))
  const importers = [...usages].flatMap(usage => (isPublic(usage, run) ? [] : possibleCallers(usage, run)))
  const adding = (known: ReadonlySet<string>, paths: readonly string[], limit: number): Set<string> =>
    new Set([...new Set([...known, ...paths])].filter(path => path !== run.file.path).slice(0, limit))
  const wider = {
    opened: adding(opened, run.wantedFor(origins), MAX_OPENED),
    callers: adding(callers, importers, MAX_CALLERS),
    names: new Set([...names, ...[...usages].flatMap(namesOf)]),
  }
  const isWider = wider.opened.size > opened.size || wider.callers.size > callers.size
  return isWider || (wider.names.size > names.size && isFocused(run)) ? wider : undefined
}

function namesOf({ name, exportedBy }: Usage): string[] {
  return exportedBy.size > 0 ? [...exportedBy.values()] : [name]
}

function isFocused({ modules }: Run): boolean {
  return [...modules.values()].some(module => module.isStudied && module.focus)
}

/**
 * Anyone can call what a package offers, or what nothing in the project imports. Any other function gets what its callers
 * pass: those calls were followed one by one, so the text that stood for any argument no longer counts.
 */
function trustOf(usage: Usage, run: Run): Trust {
  if (isPublic(usage, run)) return 'outside'
  const areAllSeen = possibleCallers(usage, run).every(path => run.modules.get(path)?.isStudied)
  const wasSought = !isFocused(run) || namesOf(usage).every(name => run.surroundings.names.has(name))
  return usage.isCalled && areAllSeen && wasSought && !usage.hasUnseenCall ? 'trusted' : 'unknown'
}

function isPublic({ exportedBy }: Usage, { workspace }: Run): boolean {
  return [...exportedBy.keys()].some(path => workspace.isPublic(path))
}

function possibleCallers({ exportedBy }: Usage, { workspace }: Run): string[] {
  return [...exportedBy].flatMap(([path, name]) => workspace.usersOf(path, name))
}

export function gradedSinks(run: Run): Sink[] {
  const origins = new Map<Origin, Origin>()
  const gradedHole = (hole: Hole): Hole => {
    const decoded = hole.decoded && graded(hole.decoded)
    const { origin } = hole
    if (!(origin.lead instanceof Usage)) return decoded === hole.decoded ? hole : { ...hole, decoded }
    const known = origins.get(origin) ?? { ...origin, trust: trustOf(origin.lead, run) }
    origins.set(origin, known)
    return known.trust === 'trusted' ? holesOf(HARMLESS)[0] : { ...hole, origin: known, decoded }
  }
  const graded = (texts: Texts): Texts => texts.map(text => text.map(piece => (isHole(piece) ? gradedHole(piece) : piece)))
  return run.sinks.map(sink => ({ ...sink, code: graded(sink.code) }))
}
