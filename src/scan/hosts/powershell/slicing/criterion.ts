// What a slice is for: which statements it starts from, and which arguments of a call matter to it.
import type { Demand } from '../../../engine/demand.js'
import { ANY_PARAMETER, type Aim, type Sensitivity } from '../../../engine/sensitivity.js'
import { modelsOf } from '../models.js'
import { isCmdletSwitch, variableName } from '../names.js'
import { FILE_WRITERS } from '../program/candidates.js'
import type { Routine } from '../program/outline.js'
import type { Argument, Dependence } from './dependences.js'
import type { Graph } from './graph.js'

export interface Criterion {
  /** Which of a callee's inputs can reach a sink. Without it, regexes and formats are the sinks. */
  readonly sensitivityOf?: (routine: Routine) => Sensitivity
  readonly aim: Aim
  readonly demand: Demand
  /** Whether what the cmdlet gives or does is worked out from its arguments. */
  readonly isModelled: (cmdlet: string) => boolean
  /** All that a caller can notice matters: what is left out is what nothing reads. */
  readonly isWhole?: boolean
  /** Variables whose values matter when the routine has ended. Its sinks then do not. */
  readonly variables?: readonly string[]
}

/** Whether the statement holds a sink, or may hand something to a callee that leads to one. */
export function reachesSink(
  graph: Graph,
  { sensitivityOf, aim }: Criterion,
  step: Dependence,
): boolean {
  if (!sensitivityOf) return step.hasPattern
  // Each callee is asked about, so that all which have not been run yet come to light at once.
  const reached = graph
    .calleesOf(step)
    .filter(callee => mayReach(graph, step, callee, sensitivityOf(callee)))
  if (reached.length > 0) return true
  if (aim === 'all')
    return step.sink !== undefined || (step.script !== undefined && !isImport(step))
  return step.sink === aim
}

const isImport = ({ calls }: Dependence): boolean => calls.includes('import-module')

function mayReach(
  graph: Graph,
  step: Dependence,
  callee: Routine,
  sensitivity: Sensitivity,
): boolean {
  if (sensitivity.isEmpty) return false
  const { commands, calls, node, parts } = step
  const { parameters, variables } = sensitivity
  const isPiped = node.kind === 'Pipeline' ? node.pipelineElements.length > 1 : commands.length > 1
  return (
    variables.size > 0 ||
    isPiped ||
    calls.length > commands.length ||
    graph.byName.has('psdefaultparametervalues') ||
    [...parameters.values()].some(thresholds => thresholds.has('program')) ||
    parts.some(({ argument }) => argument && mayBind(argument, callee, sensitivity))
  )
}

/** Whether the argument may go to a parameter that can reach a sink. */
function mayBind({ parameter }: Argument, callee: Routine, { parameters }: Sensitivity): boolean {
  if (parameters.size === 0) return false
  if (parameter === undefined || parameters.has(ANY_PARAMETER) || parameters.has('_')) return true
  for (const name of parameters.keys()) if (name.toLowerCase().startsWith(parameter)) return true
  // Anything else may be an alias, or a switch before an argument that goes by position.
  return !callee.parameters.some(
    ({ name, attributes }) =>
      variableName(name) === parameter &&
      !attributes.some(({ typeName }) => /switch/i.test(typeName.fullName)),
  )
}

/** A call that is not followed, and a cmdlet that is not modelled, give the same whatever they are handed. */
export function argumentMatters(graph: Graph, criterion: Criterion, argument: Argument): boolean {
  const { sensitivityOf, demand, isModelled } = criterion
  const name = graph.targetOf(argument.command)
  const models = graph.workspace.project.once(modelsOf)
  const routines = models.declared.has(name) ? [] : graph.routinesNamed(argument.command)
  if (!sensitivityOf) return true
  if (routines.length > 0) {
    return routines.some(
      callee => demand.takesArguments(callee) || mayBind(argument, callee, sensitivityOf(callee)),
    )
  }
  const isProgram = !/^[a-z]+-[a-z][\w]*$/.test(name)
  const source = models.sources.first(name)
  return (
    isProgram ||
    isModelled(name) ||
    source?.reads !== undefined ||
    models.sanitizers.first(name) !== undefined ||
    (FILE_WRITERS.has(name) && graph.routine.outline.namesScript) ||
    models.sinks.all(name).some(sink => sink.when || mayBe(argument, sink.parameter))
  )
}

function mayBe({ parameter }: Argument, wanted = ''): boolean {
  return (
    parameter === undefined ||
    wanted.toLowerCase().startsWith(parameter) ||
    isCmdletSwitch(parameter)
  )
}
