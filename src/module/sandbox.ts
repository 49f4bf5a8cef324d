// The requests of Invoke-SafeExpression, Expand-SafeString and ConvertFrom-FieldList.
import { describe } from '../dotnet/convert.js'
import { fail, Failure } from '../dotnet/failure.js'
import { CaseSensitiveTable } from '../dotnet/results.js'
import { ArrayValue, Dictionary, type Value } from '../dotnet/value.js'
import { evaluateValue } from '../jobs/evaluate.js'
import { expand, type ExpandOptions } from '../jobs/expand.js'
import { parseFields } from '../jobs/fields.js'
import { parse } from '../powershell/parse.js'
import { Budget, DEFAULT_LIMITS } from '../sandbox/budget.js'
import { OptionError, resolveOptions } from '../sandbox/options.js'
import { NoiexError } from '../text/error.js'
import { Caller } from './caller.js'
import { handleOf } from './held.js'
import { piecesOf } from './lines.js'
import { fieldsOf, type Exchange, type Message } from './message.js'

type Job = (sources: readonly string[], options: ExpandOptions) => Value

const JOBS: Readonly<Record<string, Job>> = {
  eval([source], options) {
    try {
      return evaluateValue(source, options)
    } catch (error) {
      if (error instanceof NoiexError && error.code === 'syntax' && isOnlyComments(source))
        return new ArrayValue([])
      throw error
    }
  },
  fields: ([source]) => new ArrayValue(parseFields(source)),
  expand(lines, options) {
    if (lines.length === 1) return expand(lines[0], options)
    const isPowerShell = (options.syntax ?? 'powershell') === 'powershell' && !options.delimiters
    const budget = new Budget(DEFAULT_LIMITS)
    const expanded = piecesOf(lines, isPowerShell).map(({ text, linesBefore }) => {
      try {
        const line = expand(text, options)
        budget.allocate(line.length)
        return line
      } catch (error) {
        if (!(error instanceof NoiexError)) throw error
        const { code, message, line, column } = error
        throw new NoiexError(code, message, { line: line + linesBefore, column })
      }
    })
    return new ArrayValue(expanded)
  },
}

function isOnlyComments(source: string): boolean {
  const { ast, errors } = parse(source)
  const { endBlock } = ast
  return errors.length === 0 && endBlock?.unnamed === true && endBlock.statements.length === 0
}

/** The library's words for its options, and the module's. */
const PARAMETER_NAMES: readonly (readonly [RegExp, string])[] = [
  [/the (?:option allow|allow pattern)/, '-Pattern'],
  [/the option delimiters/, '-Delimiter'],
  [/--culture/, '-Culture'],
  [/ \((?:a tenth of )?limits\.\w+\)$/, ''],
  [/the extended profile|the profile extended/, '-Profile extended'],
]

/**
 * The reply is `result` and a value's tags, or `error` with its code, message, line and column. If the request names the
 * `sessionCulture` and that would change the reply, the session is told so first.
 */
export function serveSandbox(request: Message, exchange: Exchange): Message {
  const { source = [], delimiters, decimal, sessionCulture, ...texts } = fieldsOf(request)
  const caller = new Caller(exchange)
  const options: Record<string, unknown> = {
    vars: caller,
    timeZone: caller.zone,
    now: Date.now(),
    decimal: decimal !== undefined,
  }
  if (delimiters) options.delimiters = delimiters
  for (const name in texts) options[name] = texts[name]![0]
  const replyWith = (given: ExpandOptions) =>
    replyOf(() => {
      const output = caller.asOutput(JOBS[request[0]](source, given))
      return tagsOf(output === undefined ? new ArrayValue([]) : output, caller)
    })

  const reply = replyWith(options)
  if (sessionCulture && caller.usedCulture && isKnown(sessionCulture[0])) {
    const other = replyWith({ ...options, culture: sessionCulture[0] })
    const differs =
      reply[0] === 'error'
        ? other[0] !== 'error'
        : other.length !== reply.length || other.some((tag, at) => tag !== reply[at])
    if (differs) exchange(['culture'])
  }
  return reply
}

function isKnown(culture: string): boolean {
  try {
    resolveOptions({ culture })
    return true
  } catch (error) {
    if (error instanceof OptionError) return false
    throw error
  }
}

function replyOf(job: () => Message): Message {
  try {
    return job()
  } catch (error) {
    const { code, message, line, column } = asNoiexError(error)
    const worded = PARAMETER_NAMES.reduce((text, [from, to]) => text.replace(from, to), message)
    return ['error', code, worded, String(line), String(column)]
  }
}

function asNoiexError(error: unknown): NoiexError {
  if (error instanceof NoiexError) return error
  if (error instanceof Failure) return new NoiexError(error.code, error.message)
  if (error instanceof RangeError && error.message.includes('call stack'))
    return new NoiexError('limit', 'this is nested too deeply')
  return new NoiexError('evaluation', `internal error: ${String(error)}`)
}

/** A list or a dictionary is a tag with its type and size, and then its parts. What the session holds is only named. */
function tagsOf(root: Value, caller: Caller): Message {
  const budget = new Budget(DEFAULT_LIMITS)
  const tags = ['result']
  function add(value: Value, depth: number): void {
    budget.checkDepth(depth)
    budget.allocateItems(1)
    const tag = caller.tagOf(value)
    if (tag !== undefined) {
      // A list can hold one long string a million times.
      if (depth > 0) budget.allocate(tag.length)
      tags.push(tag)
    } else if (value instanceof ArrayValue) {
      tags.push(`Array:${value.items.length} ${value.elementType}`)
      for (const item of value.items) add(item, depth + 1)
    } else if (value instanceof Dictionary) {
      const type =
        value instanceof CaseSensitiveTable ? `CaseSensitive${value.className}` : value.type
      tags.push(`${type}:${value.size}`)
      for (const entry of value.entries()) {
        // The session would ask it for its hash code.
        if (handleOf(entry.key)) fail(`a ${describe(entry.key)} cannot be a key`, 'not-allowed')
        add(entry.key, depth + 1)
        add(entry.value, depth + 1)
      }
    }
  }
  add(root, 0)
  return tags
}
