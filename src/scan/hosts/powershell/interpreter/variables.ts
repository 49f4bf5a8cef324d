// Reading and writing variables, with PowerShell's dynamic scopes.
import type { VariableExpression } from '../../../../powershell/ast.js'
import type { Span } from '../../../../text/position.js'
import { source } from '../../../engine/engine.js'
import { mixIntoCell } from '../../../engine/havoc.js'
import { isAbsent, newObject, orElse, present } from '../../../engine/heap.js'
import { join } from '../../../engine/join.js'
import {
  ABSENT,
  data,
  FALSE,
  inVariable,
  literal,
  NULL,
  NUMBER,
  string,
  TRUE,
  type Atom,
  type Cell,
  type Entity,
  type Value,
} from '../../../engine/value.js'
import { environmentVariable } from '../../../flow/environment.js'
import { folder, SCRIPT_FOLDER, WORKING_FOLDER } from '../../../flow/folder.js'
import { MARKERS } from '../../../flow/landing.js'
import { concat, constant, HARMLESS } from '../../../flow/text.js'
import { SET_BY_POWERSHELL } from '../../../models/powershell/commands.js'
import { baseName } from '../../../paths.js'
import { variableName } from '../names.js'
import { pathOf } from '../program/links.js'
import type { Context, Run } from './context.js'
import { SAFE, table } from './values.js'

export type Variable = Pick<VariableExpression, 'name' | 'scope'> & Span

export const PARENT = '\0parent'
/** The table that `$PSBoundParameters` is. */
export const BOUND = '\0bound'

const AUTOMATIC: ReadonlyMap<string, Value> = new Map([
  ['null', NULL],
  ['true', TRUE],
  ['false', FALSE],
  ['shellid', literal('Microsoft.PowerShell')],
  ['pid', NUMBER],
  ['lastexitcode', NUMBER],
])

/** The global scope, or a module's. */
export function scopeNamed({ scopes, engine: { store } }: Run, module = ''): Entity {
  let scope = scopes.get(module)
  if (!scope) {
    scopes.set(module, (scope = store.permanent('scope')))
    if (module !== '') store.cell(scope, PARENT).binding = { value: [scopes.get('')!], since: 0 }
  }
  return scope
}

export function newScope({ store }: Context, parent: Entity): Entity {
  return newObject(store, 'scope', [[PARENT, [parent]]])
}

export function parentOf({ store }: Context, scope: Entity): Entity | undefined {
  const [parent] = store.read(store.cell(scope, PARENT))
  return parent.kind === 'object' ? parent : undefined
}

/** The scope that the variable's prefix names. */
export function scopeOf(cx: Context, { scope }: Pick<Variable, 'scope'>): Entity {
  if (scope === null) return cx.scope
  return scope === 'script'
    ? cx.top
    : scope === 'global' || scope === 'env'
      ? scopeNamed(cx.run)
      : cx.scope
}

export const keyOf = (variable: Variable): string =>
  (variable.scope === 'env' ? 'env:' : '') + variableName(variable)

/** Absent as far as no scope from `innermost` outwards has set it. */
export function lookUp(cx: Context, key: string, innermost: Entity = cx.scope): Value {
  let value = cx.store.get(innermost, key)
  for (
    let scope: Entity | undefined = innermost;
    value.some(isAbsent) && (scope = parentOf(cx, scope));
  ) {
    value = join(present(value), cx.store.get(scope, key))
  }
  return value
}

/** The cell of the nearest scope that has the variable, or else of the script's. */
export function cellOf(cx: Context, key: string, innermost: Entity = cx.scope): Cell {
  for (let scope: Entity | undefined = innermost; scope; scope = parentOf(cx, scope)) {
    const cell = cx.store.cell(scope, key)
    if (cx.store.read(cell) !== ABSENT) return cell
  }
  return cx.store.cell(key.includes(':') ? scopeNamed(cx.run) : cx.top, key)
}

export function readVariable(
  cx: Context,
  variable: Variable,
  from: Entity = scopeOf(cx, variable),
): Value {
  const key = keyOf(variable)
  const automatic = AUTOMATIC.get(key)
  if (automatic) return automatic
  // It keeps where it was read, for the trace of a path that is taken from it.
  if (key === 'myinvocation')
    return [
      data('anything', HARMLESS, {
        name: 'invocationinfo',
        type: { script: cx.script, span: variable },
      }),
    ]
  const value = lookUp(cx, key, from)
  return value.some(isAbsent)
    ? orElse(value, () => unassigned(cx, variable, key, value.length > 1))
    : value
}

const LONG_FUNCTION = 2_000

function unassigned(cx: Context, variable: Variable, key: string, isSetElsewhere: boolean): Value {
  // A name with a hole in it stands in generated code, whose sink has been judged.
  if (SET_BY_POWERSHELL.has(key) || (cx.script.layer > 0 && key.search(MARKERS) >= 0)) return SAFE
  if (key === 'psboundparameters') return orElse(lookUp(cx, BOUND), () => SAFE)
  const own = ownPath(cx, key, variable)
  if (own) return own
  // A variable that the code here assigns is as a rule its own, and empty until then.
  const isOwn = isSetElsewhere || cx.run.workspace.usageOf(cx.routine).assigned.has(key)
  const id = `${key} ${isOwn} ${variable.scope === 'env' ? '' : (pathOf(cx.routine.outline) ?? '')}`
  let value = cx.run.initial.get(id)
  if (!value) {
    value =
      variable.scope === 'env' ? inherited(cx, variable) : outerVariable(cx, variable, key, isOwn)
    cx.run.initial.set(id, value)
  }
  return cx.store.latest(value)
}

/** Stands for what a caller, or a routine that ran earlier, has left in the variable. */
export function outerVariable(
  cx: Context,
  variable: Variable,
  key: string,
  isOwn: boolean,
  id = `${key} ${pathOf(cx.routine.outline) ?? ''}`,
): Value {
  const { name } = variable
  const site = cx.site(variable)
  const served = cx.run.models.sources.first(`$${key}`)
  if (served && !isOwn)
    return source({
      trust: served.trust ?? 'outside',
      kind: served.kind!,
      what: served.what!,
      site,
      name,
    })
  // Where its writers have been run, a variable that is still not set is empty.
  const isKnown = cx.run.state.get(id)
  if (isKnown && (isOwn || variable.scope === 'script')) return NULL
  // A long function that assigns a variable does not count on its caller's.
  const { key: title, body } = cx.routine
  const isLocal =
    isOwn && variable.scope === null && title !== '' && body.end - body.start > LONG_FUNCTION
  const input = isKnown === undefined && !isLocal ? { variable: id } : undefined
  const trust = isOwn ? 'local' : 'unknown'
  const what = `the variable $${name}`
  return inVariable(source({ trust, kind: 'other', what, site, name, input }), name)
}

function inherited(cx: Context, variable: Variable): Value {
  const { name } = variable
  if (name.toLowerCase() === 'comspec') return literal('cmd.exe')
  const site = cx.site(variable)
  return string(cx.run.environment?.(name, site) ?? environmentVariable(name, site, cx.run.host))
}

const FOLDERS: ReadonlyMap<string, readonly [name: string, what: string, ending: string]> = new Map(
  [
    ['psscriptroot', [SCRIPT_FOLDER, "the script's own folder", '']],
    ['pscommandpath', [SCRIPT_FOLDER, "the script's own folder", '\\']],
    ['pwd', [WORKING_FOLDER, 'the working folder', '']],
    ['home', ['home', 'the home folder', '']],
    ['profile', ['home', 'the home folder', '\\profile.ps1']],
  ],
)

/** The paths that PowerShell keeps in variables. */
export function ownPath(cx: Context, key: string, span: Span): Value | undefined {
  const [name, what, ending] = FOLDERS.get(key) ?? []
  if (name === undefined) return undefined
  const file = ending === '\\' ? ending + baseName(cx.site(span).file.path) : ending!
  return string(concat(folder(name, what!, cx.site(span), cx.run.host), constant(file)))
}

/** Sets a variable that PowerShell itself sets, such as `$_`. */
export function define({ store, scope }: Context, key: string, value: Value): void {
  store.set(scope, key, value)
}

/** Runs code with `$_` set, and then gives `$_` its old value. */
export function withItem<Result>(cx: Context, item: Value, run: () => Result): Result {
  const cell = cx.store.cell(cx.scope, '_')
  const { value, since } = cell.binding
  cx.store.write(cell, item)
  const result = run()
  cx.store.write(cell, value, since)
  return result
}

/** `[ref]$name`. Its value is the variable's. */
export function reference(cx: Context, variable: Variable): Value {
  const { owner, key } = cellOf(cx, keyOf(variable), scopeOf(cx, variable))
  return table(cx, [[PARENT, [owner]]], `ref ${key}`)
}

export function referredCell(cx: Context, atom: Atom): Cell | undefined {
  if (atom.kind !== 'object' || !atom.name.startsWith('ref ')) return undefined
  return cx.store.cell(parentOf(cx, atom)!, atom.name.slice(4))
}

/** Unseen code may store `added` in each variable that it is given by reference. */
export function mixIntoReferences(cx: Context, values: readonly Value[], added: () => Value): void {
  for (const atom of values.flat()) {
    const cell = referredCell(cx, atom)
    if (cell) mixIntoCell(cx.store, cell, added())
  }
}

/** Inside a `try` that is short enough to tell: what the error that it ends in can say. */
export const FAILURE = '\0failure'

export function mayFail({ store, run }: Context, error: () => Value): void {
  const cell = store.cell(scopeNamed(run), FAILURE)
  if (store.read(cell) !== ABSENT) store.add(cell, error())
}
