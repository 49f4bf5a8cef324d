import { cultureNamed } from '../dotnet/culture/culture.js'
import { Failure } from '../dotnet/failure.js'
import { TimeZone, UTC, zoneNamed } from '../dotnet/time/zone.js'
import { NoiexError } from '../text/error.js'
import { nearest } from '../text/nearest.js'
import { DEEPEST, DEFAULT_LIMITS, type Limits } from './budget.js'

export type Lang = 'powershell' | 'javascript'
export type Profile = 'math' | 'variables' | 'data' | 'expression' | 'extended'
export type Missing = 'error' | 'empty' | 'keep'

/** The profiles that take any expression. */
export const EXPRESSIONS: readonly Profile[] = ['expression', 'extended']

/** Plain data: null, booleans, numbers, bigints, strings, dates, and arrays and objects of them. */
export type Vars = object

/** Takes and returns plain data. */
export type HostFunction = (...args: never[]) => unknown

export interface Options {
  /** Default: `powershell`. */
  readonly lang?: Lang
  /** Default: `math` for calc, `data` for parseData, else `expression`. */
  readonly profile?: Profile
  /** Each whole formula or expansion must match it. A string is a .NET regex, run in linear time; a RegExp runs as it is. */
  readonly allow?: string | RegExp
  readonly vars?: Vars
  /** The environment variables that may be read. The process's own are never read. */
  readonly env?: Readonly<Record<string, string | undefined>>
  /** What an unknown variable gives. Default: `error`. */
  readonly missing?: Missing
  /** A name such as `de-DE`. Default: the invariant culture. */
  readonly culture?: string
  /** Read fractions as exact decimals. */
  readonly decimal?: boolean
  readonly functions?: Readonly<Record<string, HostFunction>>
  /** The clock: a date, ISO 8601 text or milliseconds since 1970, or a function that gives one. Default: the real time. */
  readonly now?: Instant | (() => Instant)
  /** Where local time is: an IANA name such as `America/New_York`. Default: UTC. */
  readonly timeZone?: string
  readonly limits?: Partial<Limits>
}

export type Instant = Date | string | number

/** Options that have been checked, with their defaults filled in. */
export interface Settings {
  readonly lang: Lang
  readonly profile: Profile
  readonly allow: string | RegExp | undefined
  readonly vars: Vars | undefined
  readonly env: Options['env']
  readonly missing: Missing
  /** Empty for the invariant culture. */
  readonly culture: string
  readonly decimal: boolean
  readonly functions: Options['functions']
  readonly now: Options['now']
  readonly timeZone: TimeZone
  readonly limits: Limits
}

/** The caller's mistake rather than the input's. */
export class OptionError extends NoiexError {
  constructor(message: string) {
    super('not-allowed', message)
  }
}

const OPTION_NAMES = [
  'lang',
  'profile',
  'allow',
  'vars',
  'env',
  'missing',
  'culture',
  'decimal',
  'functions',
  'now',
  'timeZone',
  'limits',
]

export function resolveOptions(
  options: Options | undefined,
  defaultProfile: Profile = 'expression',
): Settings {
  const settings: { -readonly [Name in keyof Settings]: Settings[Name] } = {
    lang: 'powershell',
    profile: defaultProfile,
    allow: undefined,
    vars: undefined,
    env: undefined,
    missing: 'error',
    culture: '',
    decimal: false,
    functions: undefined,
    now: undefined,
    timeZone: UTC,
    limits: DEFAULT_LIMITS,
  }
  if (options == null) return settings
  if (!isRecord(options)) throw new OptionError('the options must be an object')
  for (const name in options) {
    const value = options[name]
    if (value === undefined || !Object.prototype.hasOwnProperty.call(options, name)) continue
    // A switch rather than a table: this runs for every call of evaluate, and each case stays a plain store.
    switch (name) {
      case 'vars':
        settings.vars = record(name, value)
        break
      case 'profile':
        settings.profile = oneOf(name, value, PROFILES)
        break
      case 'lang':
        settings.lang = oneOf(name, value, LANGS)
        break
      case 'missing':
        settings.missing = oneOf(name, value, MISSING)
        break
      case 'allow':
        settings.allow = value instanceof RegExp ? value : text(name, value)
        break
      case 'env':
        settings.env = record(name, value) as Options['env']
        break
      case 'culture':
        named(cultureNamed, (settings.culture = text(name, value)))
        break
      case 'decimal':
        settings.decimal = typeof value === 'boolean' ? value : wrong(name, 'true or false')
        break
      case 'functions':
        settings.functions = functions(value)
        break
      case 'now':
        settings.now = clock(value)
        break
      case 'timeZone':
        // Our own hosts may pass a TimeZone, which the package does not export.
        settings.timeZone = value instanceof TimeZone ? value : named(zoneNamed, text(name, value))
        break
      case 'limits':
        settings.limits = limits(value)
        break
      default:
        unknown('option', name, OPTION_NAMES)
    }
  }
  if (settings.profile === 'extended' && settings.lang !== 'powershell')
    throw new OptionError('only PowerShell has the extended profile')
  return settings
}

const PROFILES: readonly Profile[] = ['math', 'variables', 'data', ...EXPRESSIONS]
const LANGS: readonly Lang[] = ['powershell', 'javascript']
const MISSING: readonly Missing[] = ['error', 'empty', 'keep']

function wrong(name: string, wanted: string): never {
  throw new OptionError(`the option ${name} must be ${wanted}`)
}

/** A misspelt `allow` or `profile` would silently widen the sandbox, so no unknown name is ignored. */
function unknown(kind: string, name: string, known: readonly string[]): never {
  const meant = nearest(name, known)
  throw new OptionError(
    `there is no ${kind} '${name}'; ${meant ? `did you mean '${meant}'?` : `use ${known.join(', ')}`}`,
  )
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

function record(name: string, value: unknown): Record<string, unknown> {
  return isRecord(value) ? value : wrong(name, 'an object')
}

function text(name: string, value: unknown): string {
  return typeof value === 'string' ? value : wrong(name, 'a string')
}

function oneOf<Choice extends string>(
  name: string,
  value: unknown,
  choices: readonly Choice[],
): Choice {
  for (const choice of choices) if (choice === value) return choice
  return wrong(name, `one of ${choices.join(', ')}`)
}

function named<Found>(find: (name: string) => Found, name: string): Found {
  try {
    return find(name)
  } catch (error) {
    throw error instanceof Failure ? new OptionError(error.message) : error
  }
}

function functions(value: unknown): Options['functions'] {
  for (const [name, item] of Object.entries(record('functions', value))) {
    if (typeof item !== 'function') wrong(`functions.${name}`, 'a function')
  }
  return value as Options['functions']
}

function clock(value: unknown): Options['now'] {
  if (typeof value !== 'function') instant(value)
  return value as Options['now']
}

export function instant(value: unknown): Date {
  const date = new Date(
    value instanceof Date || typeof value === 'string' || typeof value === 'number' ? value : NaN,
  )
  return Number.isNaN(date.getTime()) ? wrong('now', 'a date, such as 2024-03-05T14:30:00Z') : date
}

function limits(value: unknown): Limits {
  const given = Object.entries(record('limits', value)).filter(([, most]) => most !== undefined)
  for (const [name, most] of given) {
    if (!Object.hasOwn(DEFAULT_LIMITS, name)) unknown('limit', name, Object.keys(DEFAULT_LIMITS))
    if (typeof most !== 'number' || !(most >= 0)) wrong(`limits.${name}`, 'a number, 0 or more')
    if (name === 'depth' && most > DEEPEST) wrong('limits.depth', `at most ${DEEPEST}`)
  }
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(given) }
}
