// The variables that Azure sets. Some hold what a key of the pipeline puts in them.
import type { Site } from '../../../flow/site.js'
import { HARMLESS } from '../../../flow/text.js'
import { lacking } from '../../../flow/transform.js'
import { AZURE_SOURCES } from '../../../models/ci/azure.js'
import { blurred, opaque, textsOf, union, withStep, type Value } from '../expression/value.js'
import { SourceTable } from '../sources.js'
import { interpolated, type Syntax } from '../template.js'
import { get, siteOf } from '../yaml.js'
import { BUILD_NUMBER, normalName } from './declarations.js'
import { settingsAt } from './directives.js'
import type { Level } from './pipeline.js'
import { movedTo, nearest, type Scope } from './scope.js'
import { syntaxOf } from './syntax.js'
import { setBySteps, stored } from './variables.js'

const SOURCES = new SourceTable(AZURE_SOURCES, normalName)

export function predefinedVariable(scope: Scope, name: string, site: Site): Value | undefined {
  const listed = SOURCES.lookUp(name, site)
  const [holder, key] = SOURCES.rowOf(name)?.holds ?? []
  if (!listed || !key) return listed && opaque(listed)
  const isHolder = ({ node, parent }: Level): boolean =>
    holder === 'pipeline'
      ? !parent
      : Boolean(get(node, holder) ?? (holder === 'job' && get(node, 'deployment')))
  const places = nearest(scope, level =>
    isHolder(level) ? settingsAt(level.node, key).map(node => ({ node, level })) : [],
  ).filter(({ node }) => !scope.reader.inProgress.has(node))
  if (normalName(name) !== BUILD_NUMBER)
    return blurred(union([opaque(listed), ...places.map(placed => stored(scope, name, placed))]))

  const formats = places.flatMap(({ node, level }) => {
    if (node.kind !== 'scalar') return []
    const value = interpolated(node, runNumberSyntax({ ...movedTo(scope, level), user: level }))
    return [withStep(value, siteOf(node.file, node), 'goes into the number of the run')]
  })
  const texts = textsOf(union([opaque(listed), ...formats, ...setBySteps(scope, BUILD_NUMBER)]))
  // A number with one of these fails the run.
  return opaque(lacking(texts, '"/:<>\\|?@*\r\n'))
}

const TOKENS: Readonly<Record<string, string>> = {
  sourcebranchname: 'Build.SourceBranchName',
  builddefinitionname: 'Build.DefinitionName',
  buildid: 'Build.BuildId',
  teamproject: 'System.TeamProject',
}

const COUNTER =
  /\$\(((date|rev|year):[^()]*|date|dayofmonth|dayofyear|hours|minutes|month|seconds)\)/gi

/** `name:` has tokens of its own beside the variables. */
function runNumberSyntax(scope: Scope): Syntax {
  const variableOf = (name: string): string =>
    Object.hasOwn(TOKENS, name.toLowerCase()) ? TOKENS[name.toLowerCase()] : name
  return (text, siteAt) => {
    const counters = Array.from(text.matchAll(COUNTER), ({ 0: token, index }) => ({
      start: index,
      end: index + token.length,
      value: opaque(HARMLESS),
    }))
    const others = syntaxOf(scope, variableOf)(text, siteAt)
    const own = counters.filter(
      ({ start }) => !others.some(slot => slot.start < start && start < slot.end),
    )
    const rest = others.filter(
      ({ start }) => !own.some(slot => slot.start <= start && start < slot.end),
    )
    return [...own, ...rest].sort((a, b) => a.start - b.start)
  }
}
