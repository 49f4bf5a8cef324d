// Picks the rewrite for a finding in a PowerShell file.
import type { Command } from '../../../powershell/ast.js'
import { isFromDownload, outline } from '../../advice.js'
import { holesOf, isHole, type Text } from '../../flow/text.js'
import { groupBy } from '../../group.js'
import type { Detection, Flow } from '../../rule.js'
import type { Fixer, Rewrite } from '../fix.js'
import { Script, unwrapped } from '../syntax.js'
import { callAt, type Call } from './calls.js'
import { isManyWords, parseWithStandIns, readCode, STAND_IN, type Code } from './code.js'
import { completedEscapes, escaped } from './escapes.js'
import { pathsTo, SEES_ESCAPES } from './paths.js'
import { doubledIn, listedIn, piecesOf } from './pieces.js'
import { Variables } from './variables.js'
import {
  asData,
  asNumber,
  asSyntaxCheck,
  asTemplate,
  fromFile,
  isExpansion,
} from './whole-texts.js'
import { countCode } from './words.js'
import { withParametersRead, writtenOut } from './written-out.js'

const SIGNATURE = /^# SIG # Begin signature block/m

export const powershell: Fixer = file => {
  const script = Script.parse(file.text)
  if (!script) return () => []
  const variables = new Variables(script)
  const isSigned = SIGNATURE.test(file.text)
  const calls = groupBy(
    script.nodes.flatMap(node => callAt(script, node) ?? []),
    ({ node }) => node.start,
  )
  const commands = groupBy(
    script.nodes.filter(node => node.kind === 'Command'),
    ({ start }) => start,
  )
  const rewriteFor = ({ rule, site, flow }: Detection): Rewrite | undefined => {
    if (!flow || flow.sink.host !== 'powershell' || isFromDownload(flow)) return undefined
    const isAtSink = flow.sink.site.file.path === file.path && flow.sink.site.start === site.start
    const call =
      isAtSink && flow.sink.language.startsWith('powershell')
        ? calls.get(site.start)?.at(-1)
        : undefined
    // A finding that stands at the call of a wrapper is no reason to change the wrapper.
    const wrapperCall = isAtSink ? undefined : commands.get(site.start)?.at(-1)
    return (
      (call && rewriteOf(variables, call, flow)) ||
      (wrapperCall && escapedFor(variables, wrapperCall, flow)) ||
      (rule === 'incomplete-escape' ? completedEscapes(variables, flow, file.path) : undefined)
    )
  }
  return detections =>
    detections.flatMap(detection => {
      const rewrite = rewriteFor(detection)
      if (!rewrite) return []
      const fix = { ...rewrite, mends: [detection] }
      if (!isSigned) return fix
      const notice = [rewrite.notice ?? [], 'must be signed again'].flat().join(', and ')
      return { ...fix, notice, caveats: [...fix.caveats, 'the signature no longer holds'] }
    })
}

function rewriteOf(variables: Variables, call: Call, flow: Flow): Rewrite | undefined {
  const whole =
    asSyntaxCheck(variables, call) ??
    fromFile(variables, call) ??
    asData(variables, call) ??
    asTemplate(variables, call) ??
    asNumber(variables, call)
  if (whole || call.kind === 'expand') return whole
  const text = call.through.at(-1) ?? call.text
  const code = readCode(variables, piecesOf(variables, text))
  if (code && (isExpansion(code) || !isAllSeen(variables, code, flow))) return undefined
  const direct = call.through.length === 0 ? code : undefined
  return (
    (direct && writtenOut(variables, call, direct)) ??
    (picksCommand(flow)
      ? undefined
      : escaped(variables, pathsTo(variables, text, flow.sink.code))) ??
    (direct && withParametersRead(variables, call, direct))
  )
}

/** No escape helps where the value is all of a command's name. */
function picksCommand({ leak, text, hole }: Flow): boolean {
  return (
    leak.place === 'command' && /^(?:$|[\s'"])/.test(outline(text.slice(text.indexOf(hole) + 1)))
  )
}

/** Escapes the values in the one argument whose longest constant piece is in the code that the wrapper runs. */
function escapedFor(
  variables: Variables,
  { commandElements }: Command,
  flow: Flow,
): Rewrite | undefined {
  const { sink } = flow
  if (
    picksCommand(flow) ||
    sink.language !== 'powershell' ||
    (sink.kind !== 'iex' && sink.kind !== 'scriptblock')
  )
    return undefined
  const run = sink.code.map(outline)
  const isRun = ({ pieces, landings }: Code) => {
    const [longest] = pieces
      .filter(piece => typeof piece === 'string')
      .sort((a, b) => b.length - a.length)
    return landings.length > 0 && Boolean(longest) && run.some(text => text.includes(longest))
  }
  const [paths, other] = commandElements
    .slice(1)
    .flatMap(node => (node.kind === 'CommandParameter' ? (node.argument ?? []) : node))
    .flatMap(node => pathsTo(variables, node, sink.code) ?? [])
    .filter(({ codes }) => codes.some(isRun))
  const isSeen =
    paths?.codes.some(code => isAllSeen(variables, code, flow)) && !paths.codes.some(isExpansion)
  return isSeen && !other
    ? escaped(variables, { ...paths, caveats: [...paths.caveats, SEES_ESCAPES] })
    : undefined
}

/** The analysis sees into callers and other files. False if it saw a value escaped, quoted or made of several words there. */
function isAllSeen(variables: Variables, code: Code, { sink }: Flow): boolean {
  const doublings = code.landings.map(({ hole }) => unwrapped(hole.node)).filter(doubledIn)
  const isEscapedElsewhere = holesOf(sink.code).some(
    ({ defence, sequences }) =>
      (defence?.kind === 'placeholder' || sequences.some(sequence => /['"`]/.test(sequence))) &&
      !doublings.some(({ end }) => end === defence?.site.end),
  )
  if (isEscapedElsewhere) return false
  const isGivenCode =
    code.landings.some(landing => !landing.holdsSyntax && isManyWords(variables, code, landing)) &&
    sink.code.some(
      text =>
        countCode(outline(text)) >
        countCode(code.script.text.replace(new RegExp(STAND_IN, 'g'), '…')),
    )
  if (isGivenCode) return false
  return (
    code.landings.some(
      landing =>
        landing.holdsSyntax ||
        landing.hole.isQuotedList ||
        isManyWords(variables, code, landing) ||
        listedIn(unwrapped(landing.hole.node)),
    ) || sink.code.every(text => sizeOf(text) <= code.script.nodes.length)
  )
}

function sizeOf(text: Text): number {
  // A value that may be a list is shown twice, with a space between.
  const originAt = (index: number) => holesOf([text.slice(index, index + 1)]).at(0)?.origin.what
  const once = text.filter(
    (piece, index) =>
      !(isHole(piece) && text[index - 1] === ' ' && originAt(index - 2) === piece.origin.what),
  )
  return parseWithStandIns(once, () => false)?.script.nodes.length ?? 0
}
