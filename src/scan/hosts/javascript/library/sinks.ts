// Calls of the sinks in the tables, each by its signature.
import { unknown } from '../../../engine/engine.js'
import { isArray } from '../../../engine/heap.js'
import { eachOf } from '../../../engine/join.js'
import { dataTexts, NOTHING, NUMBER, ofKind, type Data, type Value } from '../../../engine/value.js'
import type { Hole } from '../../../flow/hole.js'
import type { Language, SinkKind } from '../../../flow/sink.js'
import {
  concat,
  constant,
  HARMLESS,
  holesOf,
  isSuspect,
  mapHoles,
  shapeOf,
  type Text,
  type Texts,
} from '../../../flow/text.js'
import { joined } from '../../../flow/transform.js'
import type { JavaScriptSink, Signature } from '../../../models/javascript/sinks.js'
import { argument, textAt, type Call } from '../interpreter/context.js'
import { dataIn } from '../interpreter/havoc.js'
import { member, sequencesOf } from '../interpreter/members.js'
import { held, native, objectOf, originsIn, textsOf, UNDEFINED } from '../interpreter/values.js'
import { handOver } from './callbacks.js'
import {
  direct,
  execa,
  finished,
  reportCode,
  splitting,
  startPty,
  startTerminal,
  throughShell,
  typeLine,
} from './processes.js'
import { inQuotes, interpolated } from './text-functions.js'

const KINDS: Partial<Record<Language, SinkKind>> = { javascript: 'eval', sql: 'sql' }
const SCRIPT_LANGUAGES: readonly (readonly [RegExp, Language])[] = [
  [/\.psm?1$/i, 'powershell'],
  [/\.(?:bat|cmd)$/i, 'cmd'],
]

type Handler = (call: Call, row: JavaScriptSink) => Value | undefined

const SIGNATURES: Readonly<Record<Signature, Handler>> = {
  line: call => throughShell(call),
  program: call => direct(call),
  words: call => splitting(call),
  execa: call => execa(NOTHING, false)(call),
  'execa-command': call => execa(NOTHING, true)(call),
  pty: call => startPty(call),
  terminal: call => startTerminal(call),
  typed(call) {
    // VS Code quotes the arguments of a ShellExecution that is given a list.
    if (call.isNew && argument(call, 1).some(isArray)) return undefined
    typeLine(call, undefined)
    return finished(call)
  },
  session(call, row) {
    const code = call.template
      ? interpolated(call, call.template.cooked, inQuotes)
      : textAt(call, 0)
    if (call.args.length > 0) runs(call, row, code)
    return finished(call)
  },
  'remote-script'(call, row) {
    const { cx, site } = call
    const options = ofKind(call.args.flat(), 'object')
    const lines = row
      .parameter!.split('.')
      .reduce<Value>((holder, key) => member(cx, holder, key, site), options)
    const runner = textsOf(
      cx,
      eachOf(['DocumentName', 'commandId'], key => member(cx, options, key, site)),
    )
    const language = runner.every(text => shapeOf(text).includes('RunShellScript'))
      ? 'sh'
      : row.language
    for (const { items } of sequencesOf(cx, lines, site))
      reportCode(
        call,
        language,
        call.label,
        joined(
          items.map(item => textsOf(cx, item)),
          constant('\n'),
        ),
      )
    return finished(call)
  },
  file(call) {
    writeScript(call, textAt(call, 0), textAt(call, 1))
    return undefined
  },
  'file-stream'(call) {
    const path = textAt(call, 0)
    if (!languageOf(path)) return undefined
    const write = native(call.cx, {
      call: writing => (writeScript(writing, path, textAt(writing, 0)), UNDEFINED),
    })
    return objectOf(call.cx, { write, end: write })
  },
  function(call, row) {
    if (call.args.length === 0) return undefined
    const texts = call.args.map(value => textsOf(call.cx, value))
    const parameters = joined(texts.slice(0, -1), constant(','))
    return runs(
      call,
      row,
      concat(
        constant('(function ('),
        parameters,
        constant('\n) {\n'),
        texts.at(-1)!,
        constant('\n})'),
      ),
    )
  },
  // Something of unknown shape is taken for a function, unless it came from outside and no function is there.
  timer(call, row) {
    const isFunction = ofKind(argument(call, 0), 'closure').length > 0
    const isText = (atom: Data): boolean =>
      atom.is === 'string' ||
      (!isFunction && originsIn([atom]).some(({ trust }) => trust === 'outside'))
    const texts = ofKind(argument(call, 0), 'data').filter(isText)
    if (texts.length > 0) runs(call, row, dataTexts(texts))
    handOver({ ...call, args: call.args.slice(0, 1) }, index => argument(call, index + 2))
    return NUMBER
  },
  worker(call, row) {
    const isCode = member(call.cx, argument(call, 1), 'eval', call.site).some(
      atom => atom.kind === 'flag' && atom.truth,
    )
    return isCode ? runs(call, { ...row, title: 'Worker' }, textAt(call, 0)) : undefined
  },
}

export function callSink(row: JavaScriptSink, call: Call): Value | undefined {
  // What is only code needs no more than its mark.
  const [first, ...others] = call.args
  const choosers =
    row.signature === 'line' ? others : row.signature === 'file' ? [first ?? NOTHING] : call.args
  if (row.signature) call.cx.run.need(dataIn(call.cx, choosers))
  if (row.signature) return SIGNATURES[row.signature](call, row)
  const { cx, site } = call
  const { parameter = '', position = 0 } = row
  const options = ofKind(call.args.flat(), 'object').filter(
    holder => held(cx, holder, parameter).length > 0,
  )
  const result = runs(
    call,
    row,
    textsOf(
      cx,
      options.length > 0 ? member(cx, options, parameter, site) : argument(call, position),
    ),
  )
  handOver(call, () => result)
  return result
}

function runs(
  call: Call,
  { name, title = name, language, kind = KINDS[language] }: JavaScriptSink,
  code: Texts,
): Value {
  reportCode(call, language, title, code, kind)
  return unknown(`the result of ${title}`, call.site)
}

function languageOf(path: Texts): Language | undefined {
  return SCRIPT_LANGUAGES.find(([ending]) => path.some(text => ending.test(shapeOf(text))))?.[1]
}

function writeScript(call: Call, path: Texts, contents: Texts): void {
  const language = languageOf(path)
  // To copy a script, or to edit one, builds no code from other text.
  const isBuilt = (text: Text): boolean =>
    text.some(piece => typeof piece === 'string' && /[a-z]/i.test(piece))
  const isScript = ({ origin }: Hole): boolean =>
    origin.kind === 'file' && origin.trust !== 'outside'
  const code = mapHoles(contents.filter(isBuilt), hole =>
    isScript(hole) ? holesOf(HARMLESS)[0] : hole,
  )
  if (!language || !isSuspect(code)) return
  if (language === 'cmd') reportCode(call, language, 'a batch file that is written here', code)
  else reportCode(call, language, 'a script that is written here', code, 'scriptblock')
}
