import { toText } from '../../dotnet/text.js'
import { ArrayValue, typeName, type Value } from '../../dotnet/value.js'
import { calc } from '../../jobs/calc.js'
import { readData } from '../../jobs/data.js'
import { evaluateTyped, evaluateValue } from '../../jobs/evaluate.js'
import { expand } from '../../jobs/expand.js'
import { parseFields } from '../../jobs/fields.js'
import { format } from '../../jobs/format.js'
import { escape, type EscapeContext } from '../../powershell/escape.js'
import type { Options } from '../../sandbox/options.js'
import { orderedJson } from '../ordered-json.js'
import { malformed, optionalList, optionalText, optionalTexts, textField, type Request } from './request.js'
import { tag } from './tagged.js'

type Operation = (source: string, options: Options, request: Request) => Value

const OPERATIONS: Readonly<Record<string, Operation>> = {
  eval: (source, options) => evaluateValue(source, options),
  calc: (source, options) => calc(source, options),
  expand: (source, options) => expand(source, options),
  format: (source, options, request) => format(source, optionalList(request, 'args') ?? [], options),
  fields: (source, options) => new ArrayValue(parseFields(source, options)),
  data: (source, options) => readData(source, options),
  // The context is also taken from among the options, where callers tend to put it.
  escape: (source, options, request) => escape(textField({ ...options, ...request }, 'context') as EscapeContext, source),
}

/** The members of a successful reply, as JSON text. */
export async function perform(request: Request, options: Options): Promise<string> {
  const op = textField(request, 'op')
  if (op === 'scan') return members({ value: await scan(request) })
  if (!Object.hasOwn(OPERATIONS, op)) malformed(`there is no op '${op}'; use ${Object.keys(OPERATIONS).join(', ')} or scan`)
  const source = textField(request, 'source')
  if (op === 'eval' && request.tagged !== true) return members(evaluateTyped(source, options))
  const value = OPERATIONS[op](source, options, request)
  if (request.tagged === true) return members({ type: typeName(value), value: tag(value) })
  return `${members({ type: typeName(value), text: toText(value) })},"value":${orderedJson(value)}`
}

function members(object: object): string {
  return JSON.stringify(object).slice(1, -1)
}

async function scan(request: Request): Promise<unknown> {
  const { scanForBatch } = await import('../scan/batch.js')
  return scanForBatch({
    paths: optionalTexts(request, 'paths'),
    source: optionalText(request, 'source'),
    fileName: optionalText(request, 'fileName'),
    cwd: optionalText(request, 'cwd') ?? process.cwd(),
    pedantic: request.pedantic === true,
    select: optionalTexts(request, 'select'),
    ignore: optionalTexts(request, 'ignore'),
    exclude: optionalTexts(request, 'exclude'),
  })
}
