import { WHO, type Who } from '../../scan/flow/origin.js'
import { ArrayValue, type Value } from '../../dotnet/value.js'
import type { EscapeContext } from '../../powershell/escape.js'
import type { Options } from '../../sandbox/options.js'
import { payForEscapes } from '../json-output.js'
import {
  malformed,
  optionalList,
  optionalText,
  optionalTexts,
  textField,
  type Request,
} from './request.js'

/** What a successful reply holds beside `id` and `ok`. */
class Members {
  constructor(readonly object: Readonly<Record<string, unknown>>) {}
}

type Operation = (request: Request, options: Options) => Promise<Value | Members>

const sourceOf = (request: Request) => textField(request, 'source')

/** Repeating an import() costs more than most requests do. */
function once<Module>(load: () => Promise<Module>): () => Promise<Module> {
  let loading: Promise<Module> | undefined
  return () => (loading ??= load())
}

const load = {
  evaluate: once(() => import('../../jobs/evaluate.js')),
  calc: once(() => import('../../jobs/calc.js')),
  expand: once(() => import('../../jobs/expand.js')),
  format: once(() => import('../../jobs/format.js')),
  fields: once(() => import('../../jobs/fields.js')),
  data: once(() => import('../../jobs/data.js')),
  escape: once(() => import('../../powershell/escape.js')),
  scan: once(() => import('../scan/batch.js')),
  result: once(() => import('../result.js')),
  tagged: once(() => import('./tagged.js')),
}

const OPERATIONS: Readonly<Record<string, Operation>> = {
  async eval(request, options) {
    const { evaluateTyped, evaluateValue } = await load.evaluate()
    return request.tagged
      ? evaluateValue(sourceOf(request), options)
      : new Members({ ...evaluateTyped(sourceOf(request), options) })
  },
  calc: async (request, options) => (await load.calc()).calc(sourceOf(request), options),
  expand: async (request, options) => (await load.expand()).expand(sourceOf(request), options),
  format: async (request, options) =>
    (await load.format()).format(sourceOf(request), optionalList(request, 'args') ?? [], options),
  fields: async (request, options) =>
    new ArrayValue((await load.fields()).parseFields(sourceOf(request), options)),
  data: async (request, options) => (await load.data()).readData(sourceOf(request), options),
  async escape(request, options) {
    // The context is also taken from among the options, where callers tend to put it.
    const context = textField({ ...options, ...request }, 'context') as EscapeContext
    return (await load.escape()).escape(context, sourceOf(request))
  },
  async scan(request) {
    const value = await (
      await load.scan()
    ).scanForBatch({
      paths: optionalTexts(request, 'paths'),
      source: optionalText(request, 'source'),
      fileName: optionalText(request, 'fileName'),
      cwd: optionalText(request, 'cwd') ?? process.cwd(),
      pedantic: request.pedantic === true,
      from: optionalPeople(request, 'from'),
      select: optionalTexts(request, 'select'),
      ignore: optionalTexts(request, 'ignore'),
      exclude: optionalTexts(request, 'exclude'),
    })
    return new Members({ value })
  },
}

function optionalPeople(request: Request, name: string): Who[] | undefined {
  return optionalTexts(request, name)?.map(
    text =>
      WHO.find(who => who === text.toLowerCase()) ?? malformed(`'${name}' takes ${WHO.join(', ')}`),
  )
}

/** The members of a successful reply. */
export async function perform(request: Request, options: Options): Promise<object> {
  const members = await membersFor(request, options)
  if (request.op !== 'scan') payForEscapes(members.value, options)
  return members
}

async function membersFor(request: Request, given: Options): Promise<Members['object']> {
  const op = textField(request, 'op')
  if (!Object.hasOwn(OPERATIONS, op))
    malformed(`there is no op '${op}'; use ${Object.keys(OPERATIONS).join(', ')}`)
  const tagged = request.tagged ? await load.tagged() : undefined
  const options = tagged && given.vars ? { ...given, vars: tagged.untagVars(given.vars) } : given
  const result = await OPERATIONS[op](request, options)
  if (result instanceof Members) return result.object
  if (tagged) return { value: tagged.tagResult(result, options) }
  if (typeof result === 'string') return { type: 'String', text: result, value: result }
  return (await load.result()).typedMembers(result, options)
}
