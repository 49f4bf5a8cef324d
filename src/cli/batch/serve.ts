import { OptionError, type Options } from '../../sandbox/options.js'
import { StreamDecoder } from '../../text/decode.js'
import { NoiexError } from '../../text/error.js'
import { CliError, EXIT, reasonOf } from '../exit.js'
import { LineReader, MAX_LINE_LENGTH } from '../io/lines.js'
import { printJson } from '../io/terminal.js'
import { parseJson } from '../json.js'
import { Setup, type SandboxFlags } from '../options/setup.js'
import { errorAsJson } from '../refusal.js'
import { perform } from './operations.js'
import { isRecord, malformed, type Request } from './request.js'

export async function runBatch(file: string | undefined, flags: SandboxFlags): Promise<void> {
  const setup = await Setup.from(flags, 'as-spelled')
  for await (const lines of new LineReader(file, new StreamDecoder(undefined, true)).batches()) {
    for (const line of lines) {
      // Trimming also removes the byte-order marks that joined files leave at the start of a line.
      const text = line.length > MAX_LINE_LENGTH ? line : line.trim()
      if (text) printJson(`${await replyTo(text, setup.options)}\n`)
    }
  }
  if (setup.pluginFailed)
    throw new CliError(`a function in ${flags.functions} failed; the replies say how`, EXIT.failed)
}

async function replyTo(line: string, fixed: Options): Promise<string> {
  let id = 'null'
  try {
    if (line.length > MAX_LINE_LENGTH)
      throw new NoiexError('limit', `a request may be at most ${MAX_LINE_LENGTH} characters long`)
    const request = parseJson(line)
    if (!isRecord(request))
      malformed('a request must be a JSON object, such as {"op":"eval","source":"1 + 1"}')
    id = idOf(request)
    let options = optionsFor(request, fixed)
    // JavaScript has its own reading of a long number, and a bigint would not mix with the others.
    if (options.lang === 'javascript') options = optionsFor(JSON.parse(line) as Request, fixed)
    return `{"id":${id},"ok":true,${await perform(request, options)}}`
  } catch (error) {
    return `{"id":${id},"ok":false,"error":${JSON.stringify(errorAsJson(asNoiexError(error)))}}`
  }
}

function idOf({ id = null }: Request): string {
  try {
    return typeof id === 'bigint' ? String(id) : JSON.stringify(id)
  } catch {
    return malformed('this "id" cannot be sent back: use a string or a number')
  }
}

/** What the command line fixed outranks the request, so whoever writes requests cannot widen the sandbox. Variables add up. */
function optionsFor(request: Request, fixed: Options): Options {
  const given = request.options ?? {}
  if (!isRecord(given)) throw new OptionError('the options must be an object')
  const options: Record<string, unknown> = { ...given }
  if (request.tagged && fixed.vars)
    throw new OptionError('a tagged request cannot be combined with --var or --vars')
  for (const [name, value] of Object.entries(fixed)) {
    const own = options[name]
    options[name] =
      isRecord(value) && isRecord(own) && name !== 'functions' ? { ...own, ...value } : value
  }
  return options
}

/** Even a fault of ours is a reply: the caller is waiting for one, and its other requests can still be served. */
function asNoiexError(error: unknown): NoiexError {
  if (error instanceof NoiexError) return error
  const expected =
    error instanceof CliError || (error instanceof Error && error.name === 'PluginError')
  return new NoiexError(
    'evaluation',
    expected ? error.message : `internal error: ${reasonOf(error)}`,
  )
}
