import { ArrayValue, type Value } from '../../dotnet/value.js'
import type { EscapeContext } from '../../powershell/escape.js'
import type { Options } from '../../sandbox/options.js'
import { malformed, optionalList, optionalText, optionalTexts, textField, type Request } from './request.js'

/** Gives the members of a successful reply, as JSON text. */
type Operation = (request: Request, options: Options) => Promise<string>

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
  json: once(() => import('../ordered-json.js')),
  tagged: once(() => import('./tagged.js')),
}

const OPERATIONS: Readonly<Record<string, Operation>> = {
  async eval(request, options) {
    const { evaluateTyped, evaluateValue } = await load.evaluate()
    return request.tagged ? reply(request, evaluateValue(sourceOf(request), options)) : members(evaluateTyped(sourceOf(request), options))
  },
  calc: async (request, options) => reply(request, (await load.calc()).calc(sourceOf(request), options)),
  expand: async (request, options) => reply(request, (await load.expand()).expand(sourceOf(request), options)),
  async format(request, options) {
    return reply(request, (await load.format()).format(sourceOf(request), optionalList(request, 'args') ?? [], options))
  },
  async fields(request) {
    const fields = (await load.fields()).parseFields(sourceOf(request))
    return request.tagged ? reply(request, new ArrayValue(fields)) : members({ type: 'Object[]', text: fields.join(' '), value: fields })
  },
  data: async (request, options) => reply(request, (await load.data()).readData(sourceOf(request), options)),
  async escape(request, options) {
    // The context is also taken from among the options, where callers tend to put it.
    const context = textField({ ...options, ...request }, 'context') as EscapeContext
    return reply(request, (await load.escape()).escape(context, sourceOf(request)))
  },
  async scan(request) {
    const value = await (await load.scan()).scanForBatch({
      paths: optionalTexts(request, 'paths'),
      source: optionalText(request, 'source'),
      fileName: optionalText(request, 'fileName'),
      cwd: optionalText(request, 'cwd') ?? process.cwd(),
      pedantic: request.pedantic === true,
      select: optionalTexts(request, 'select'),
      ignore: optionalTexts(request, 'ignore'),
      exclude: optionalTexts(request, 'exclude'),
    })
    return members({ value })
  },
}

export async function perform(request: Request, options: Options): Promise<string> {
  const op = textField(request, 'op')
  if (!Object.hasOwn(OPERATIONS, op)) malformed(`there is no op '${op}'; use ${Object.keys(OPERATIONS).join(', ')}`)
  const { vars } = options
  return OPERATIONS[op](request, request.tagged && vars ? { ...options, vars: (await load.tagged()).untagVars(vars) } : options)
}

async function reply(request: Request, value: Value): Promise<string> {
  if (request.tagged) return members({ value: (await load.tagged()).tag(value) })
  return typeof value === 'string' ? members({ type: 'String', text: value, value }) : (await load.json()).typedMembers(value)
}

function members(object: object): string {
  return JSON.stringify(object).slice(1, -1)
}
