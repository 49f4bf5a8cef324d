// Reading and writing variables, with PowerShell's dynamic scopes.
import type { VariableExpression } from '../../../powershell/ast.js'
import type { Span } from '../../../text/position.js'
import { environmentVariable } from '../../flow/environment.js'
import type { Lead, Machine, Scope } from './machine.js'
import { variableName, words } from './names.js'
import { isFollowedIn } from './slice.js'
import { literal, NULL, NUMBER, SAFE, scalar, table, type Value } from './value.js'

export type Variable = Pick<VariableExpression, 'name' | 'scope'> & Span

const SET_BY_POWERSHELL = words(`psscriptroot pscommandpath pshome home pwd profile psversiontable psedition psculture psuiculture
  shellid host executioncontext myinvocation pscmdlet erroractionpreference verbosepreference debugpreference warningpreference
  whatifpreference confirmpreference progresspreference informationpreference iswindows islinux ismacos iscoreclr ? testdrive`)

const AUTOMATIC: ReadonlyMap<string, Value> = new Map([
  ['null', NULL],
  ['true', { ...literal('True'), type: 'bool' }],
  ['false', { ...literal('False'), type: 'bool' }],
  ['pid', NUMBER],
  ['lastexitcode', NUMBER],
])

const COMMAND_PROCESSOR = literal('cmd.exe')

const isScriptWide = ({ scope }: Variable): boolean => scope === 'script' || scope === 'global'

/** The key under which the variable has a value now. */
function findKey(machine: Machine, variable: Variable): string | undefined {
  const name = variableName(variable)
  if (variable.scope === 'env') return machine.store.get(`env:${name}`) && `env:${name}`
  for (let scope: Scope | undefined = isScriptWide(variable) ? machine.scriptScope : machine.scope; scope; scope = scope.caller) {
    if (machine.store.get(scope.prefix + name)) return scope.prefix + name
  }
  return undefined
}

export function lookUp(machine: Machine, name: string): Value | undefined {
  const key = findKey(machine, { name, scope: null, start: 0, end: 0 })
  return key === undefined ? undefined : machine.store.get(key)
}

export function readVariable(machine: Machine, variable: Variable): Value {
  const key = findKey(machine, variable)
  return (key === undefined ? undefined : machine.store.get(key)) ?? unassigned(machine, variable)
}

function unassigned(machine: Machine, variable: Variable): Value {
  const name = variableName(variable)
  if (variable.scope === 'env') {
    if (name === 'comspec') return COMMAND_PROCESSOR
    return scalar(machine.survey.environment?.(variable.name, machine.site(variable)) ?? environmentVariable(variable.name, machine.site(variable)))
  }
  if (variable.scope === 'function') return SAFE
  if (SET_BY_POWERSHELL.has(name)) return SAFE
  if (name === 'psboundparameters') {
    return table(machine.scope.parameters.map(parameter => [parameter, lookUp(machine, parameter) ?? NULL]))
  }
  const automatic = AUTOMATIC.get(name)
  if (automatic) return automatic
  // A script's own variable is empty until the script assigns it.
  if (machine.entry.key === '' && isFollowedIn(machine.survey, machine.entry, name)) return NULL
  const lead: Lead = { kind: 'input', unit: machine.entry, variable: name }
  return machine.source(variable, { trust: 'unknown', kind: 'other', what: `the variable $${variable.name}`, name: variable.name, lead })
}

function keyToWrite(machine: Machine, variable: Variable): string {
  const name = variableName(variable)
  return variable.scope === 'env' ? `env:${name}` : (isScriptWide(variable) ? machine.scriptScope : machine.scope).prefix + name
}

export function writeVariable(machine: Machine, variable: Variable, value: Value): void {
  const name = variableName(variable)
  if (name === 'null') return
  const scope = isScriptWide(variable) ? machine.scriptScope : machine.scope
  const key = keyToWrite(machine, variable)
  // A local variable that is assigned on one path only is otherwise the caller's, if there is one, or else empty.
  if (!machine.fallbacks.has(key) && !machine.store.get(key)) {
    const before = variable.scope === 'env' ? unassigned(machine, variable) : scope.caller && lookUp(machine, name)
    if (before) machine.fallbacks.set(key, before)
  }
  scope.assigned.add(name)
  put(machine, key, scope.constraints.get(name)?.(value) ?? value)
}

/** Changes what is known of the value that a variable holds, wherever that variable lives. */
export function updateVariable(machine: Machine, variable: Variable, value: Value): void {
  const found = findKey(machine, variable)
  const key = found ?? keyToWrite(machine, variable)
  if (!found) machine.fallbacks.set(key, unassigned(machine, variable))
  const twin = machine.scope.twins.get(variableName(variable))
  if (twin && machine.store.get(machine.scope.prefix + twin) === machine.store.get(key)) put(machine, machine.scope.prefix + twin, value)
  put(machine, key, value)
}

/** Sets a variable of the current scope that PowerShell itself sets, such as `$_`. */
export function define(machine: Machine, name: string, value: Value): void {
  machine.store.set(machine.scope.prefix + name, value)
}

function put(machine: Machine, key: string, value: Value): void {
  if (!key.startsWith(machine.scope.prefix)) {
    for (let exit = machine.returns; exit; exit = exit.outer) exit.keys?.add(key)
  }
  machine.store.set(key, value)
}
