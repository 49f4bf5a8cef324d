// Most functions can reach no sink of the file that is being scanned. A call of one is left out, and all that it could have changed is marked.
// Only where a mark gets out at a sink is the function followed, in the next run.
import { source } from '../../../engine/engine.js'
import { isHidden } from '../../../engine/heap.js'
import { NOTHING, ofKind, type Atom, type Entity, type Value } from '../../../engine/value.js'
import type { JavaScriptSink } from '../../../models/javascript/sinks.js'
import { isClass } from '../ast.js'
import { ANY_ELEMENT, ANY_MEMBER, type Effects } from '../effects.js'
import type { Lookup } from '../library/models.js'
import type { Call, Context } from './context.js'
import { dataIn, mayStore, mayWrite } from './havoc.js'
import { FUNCTION_KEY, type Run } from './run.js'
import { held, resolved, SPREAD, typeKey, type Closure } from './values.js'

interface Reach {
  readonly closures: readonly Closure[]
  readonly atoms: ReadonlySet<Atom>
  /** It has to do with the sinks of other files, and so may give one back. */
  readonly hasSink: boolean
}

export function keyOf({ cx, code }: Closure): string {
  return `${FUNCTION_KEY}${cx.module.file.path} ${code.range[0]}`
}

/** The mark, or undefined if the call has to be followed. */
export function leaveOut(closure: Closure, call: Call): Value | undefined {
  const { run, store } = call.cx
  const { workspace } = run
  if (call.isNew || isClass(closure.code) || closure.reachesSink) return undefined
  if (workspace.effectsOf(closure.code).isAlwaysRun && !run.budget.isSpent) return undefined
  const handed = call.args.flat()
  const reach = reachOf(closure, call.self, handed)
  if (!reach) return undefined

  const label = call.label || closure.name || 'a function'
  const [mark, stored] = [`the result of ${label}`, `what ${label} may store`].map(what =>
    source({ trust: 'unknown', kind: 'other', what, site: call.site, pending: closure.code }),
  )

  run.want(mark, [keyOf(closure)])
  run.hand(dataIn(call.cx, call.args), closure.code, keyOf(closure))
  if (reach.closures.some(({ code }) => workspace.effectsOf(code).mayRefuse)) run.test(mark)
  if (reach.hasSink) run.sinkGivers.add(keyOf(closure))
  const assigned = new Set<string>()
  for (const { cx, code } of reach.closures) {
    const { assignedNames, assignedMembers } = workspace.effectsOf(code)
    for (const name of assignedNames) {
      const scope = cx.scopeOf(name)
      if (scope) mayStore(cx, store.cell(scope.variables, name), stored)
      else if (run.globals.cells.has(name)) mayStore(cx, store.cell(run.globals, name), stored)
    }
    for (const key of assignedMembers) assigned.add(key)
  }
  for (const atom of reach.atoms) {
    if (atom.kind === 'native' && atom.isPassive) atom.call?.({ ...call, args: [mark] })
    else if (atom.kind === 'object' && assigned.size > 0)
      markMembers(call.cx, atom, assigned, stored)
  }
  return mark
}

export function markMembers(
  cx: Context,
  holder: Entity,
  assigned: ReadonlySet<string>,
  mark: Value,
): void {
  const isAny = assigned.has(ANY_MEMBER)
  if (holder.isArray || holder.name === 'map') {
    if (isAny || assigned.has(ANY_ELEMENT)) mayWrite(cx, holder, mark)
  } else if (assigned.size > Number(assigned.has(ANY_ELEMENT)))
    mayWrite(cx, holder, mark, key => isAny || assigned.has(key))
}

/** What the function can get at, by the names that it and its callees mention. Undefined if that is a sink. */
function reachOf(start: Closure, self: Value, handed: Value): Reach | undefined {
  const { run, store } = start.cx
  const closures: Closure[] = []
  const members = new Set<string>()
  const atoms = new Set<Atom>([start, ...handed])
  const indexed = new Set<string>()
  /** The objects of which any function may be called. Of the others, only those that are named are. */
  const whole = new Set<Atom>(handed)
  const add = (value: Value, name = ''): void => {
    for (const atom of resolved(value)) {
      atoms.add(atom)
      if (indexed.has(name)) whole.add(atom)
    }
  }
  const addMembers = (holder: Entity): void => {
    const isWhole = whole.has(holder) || holder.name === 'map'
    for (const key of holder.cells.keys()) {
      const isNamed =
        members.has(key) || key === SPREAD || (isHidden(key) && !key.startsWith(typeKey('')))
      if (!isNamed && !members.has(ANY_MEMBER)) continue
      const value = store.get(holder, key)
      add(isNamed || isWhole ? value : ofKind(value, 'object'), key)
      if (isWhole && isHidden(key)) for (const parent of ofKind(value, 'object')) whole.add(parent)
    }
  }
  const done = new Set<Atom>()
  let [hasSink, isOwn] = [false, false]
  // A callee's members may be those of an object that was met before it.
  for (let known = -1; known < members.size;) {
    known = members.size
    for (const atom of atoms) {
      run.budget.spend(1)
      if (atom.kind === 'object') addMembers(atom)
      else if (atom.kind === 'list') atom.items.forEach(item => add(item))
      else if (atom.kind === 'native' && atom.call) hasSink ||= !atom.isPassive
      else if (atom.kind === 'data' && atom.name)
        hasSink ||= namesSink(run.models, atom.name, members)
      else if (atom.kind === 'closure') {
        addMembers(atom.statics)
        if (done.has(atom)) continue
        const effects = run.workspace.effectsOf(atom.code)
        const { file, outline } = atom.cx.module
        const isSinking = effects.namesSink || namesDeclaredSink(run, effects)

        if ((isSinking && file === run.file) || atom.reachesSink) {
          start.reachesSink =
            atom === start ||
            ![...self, ...handed].some(({ kind }) => kind === 'closure' || kind === 'object')
          return undefined
        }
        hasSink ||= isSinking
        isOwn ||= file === run.file
        for (const path of effects.loads ? outline.imports : [])
          add(run.modules.has(path) ? [run.modules.get(path)!.object] : NOTHING)
        if (effects.loads) members.add('exports')
        done.add(atom)
        closures.push(atom)
        for (const key of effects.members) members.add(key)
        for (const name of effects.indexed) indexed.add(name)
        for (const name of effects.names)
          add(atom.cx.scopeOf(name) ? atom.cx.lookUp(name) : held(atom.cx, run.globals, name), name)
        if (atom === start && effects.names.has('this')) add(self, 'this')
        add([...(atom.parent ?? []), ...(atom.prototype ? [atom.prototype] : [])])
      }
    }
  }
  return hasSink && isOwn ? undefined : { closures, atoms, hasSink }
}

function namesSink(models: Lookup, name: string, members: ReadonlySet<string>): boolean {
  if (name === 'setTimeout' || name === 'setInterval') return false

  const isCode = ({ signature }: JavaScriptSink): boolean =>
    signature !== 'file' && signature !== 'file-stream'
  const keys = models.sinkRoots.has(name.replace(/[.(].*/, '').toLowerCase()) ? [...members] : []
  return [name, ...keys.map(key => `${name}.${key}`)].some(each => models.sinks(each).some(isCode))
}

function namesDeclaredSink({ workspace }: Run, { names, members }: Effects): boolean {
  return workspace.project.extensions.sinks.some(({ name }) => {
    const last = name.toLowerCase().replace(/^.*[.:]/, '')
    return [...names, ...members].some(word => word.toLowerCase() === last)
  })
}
