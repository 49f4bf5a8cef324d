import { OptionError, resolveOptions, type Options } from '../../sandbox/options.js'
import type { Encoding } from '../../text/decode.js'
import { CliError, EXIT } from '../exit.js'
import { explained } from '../refusal.js'
import { argumentValue, splitAssignment, type Numbers } from './argument.js'

/** The flags that stand for library options, as commander gives them. */
export interface SandboxFlags extends Pick<
  Options,
  'lang' | 'profile' | 'missing' | 'culture' | 'decimal' | 'timeZone'
> {
  readonly allow?: string
  readonly now?: string
  readonly var?: readonly string[]
  readonly vars?: readonly string[]
  readonly allowEnv?: readonly string[]
  readonly env?: readonly string[]
  readonly limits?: readonly string[]
  readonly functions?: string
  readonly functionsTime?: number
  readonly functionsMemory?: number
}

export interface InputFlags extends SandboxFlags {
  readonly encoding?: Encoding
}

export type Entries<Item = unknown> = [name: string, value: Item][]

/** The library options that a command's flags ask for. */
export class Setup {
  /** The sandbox words a function's failure as the input's fault. This says that it was the plug-in's, which is exit 2. */
  pluginFailed = false
  options: Options = {}

  /** `numbers` says how a --var that looks like a number is read. */
  static async from(flags: SandboxFlags, numbers: Numbers): Promise<Setup> {
    const setup = new Setup()
    const { lang, profile, allow, missing, culture, decimal, now } = flags
    const plain = {
      lang,
      profile,
      allow,
      missing,
      culture,
      decimal,
      now,
      timeZone: flags.timeZone === 'local' ? machineZone() : flags.timeZone,
      limits: limitsOf(flags.limits),
    }
    try {
      resolveOptions(plain)
    } catch (error) {
      throw error instanceof OptionError ? new CliError(error.message) : error
    }
    const variables = await variablesOf(flags, numbers)
    const functions =
      flags.functions === undefined
        ? undefined
        : await (
            await import('./functions.js')
          ).loadFunctions(flags.functions, flags, () => (setup.pluginFailed = true))
    setup.options = Object.fromEntries(
      Object.entries({ ...plain, ...variables, functions }).filter(
        ([, value]) => value !== undefined,
      ),
    )
    return setup
  }

  /** Runs a job on `text`, and shows a refusal with its code frame. */
  run<Result>(file: string, text: string, job: (text: string, options: Options) => Result): Result {
    try {
      return job(text, this.options)
    } catch (error) {
      throw explained(error, file, text, this.pluginFailed ? EXIT.failed : EXIT.refused)
    }
  }
}

function machineZone(): string {
  const name = new Intl.DateTimeFormat().resolvedOptions().timeZone as string | undefined
  if (name && name !== 'Etc/Unknown') return name
  throw new CliError("this machine's time zone has no name; give one, such as Europe/Berlin")
}

function limitsOf(flags: readonly string[] | undefined): Options['limits'] {
  const pairs = flags
    ?.flatMap(flag => flag.split(','))
    .map(pair => splitAssignment('--limits', pair))
  return (
    pairs &&
    Object.fromEntries(pairs.map(([name, value]) => [name, value.trim() ? Number(value) : NaN]))
  )
}

async function variablesOf(
  flags: SandboxFlags,
  numbers: Numbers,
): Promise<Pick<Options, 'vars' | 'env'>> {
  const valueOf = (text: string) => argumentValue(text, numbers, flags.lang)
  let vars: Entries = []
  let env: Entries<string> = flags.allowEnv
    ? (await import('./environment.js')).openedEnvironment(flags.allowEnv)
    : []
  for (const file of flags.vars ?? []) {
    const read = await (await import('./vars-file.js')).readVarsFile(file, valueOf, flags.lang)
    vars = vars.concat(read.vars)
    env = env.concat(read.env ?? [])
  }
  for (const [name, text] of (flags.var ?? []).map(flag => splitAssignment('--var', flag)))
    vars.push([name, valueOf(text)])
  for (const flag of flags.env ?? []) env.push(splitAssignment('--env', flag))
  return { vars: lastOfEach(vars, flags.lang !== 'javascript'), env: lastOfEach(env, false) }
}

function lastOfEach<Item>(
  entries: Entries<Item>,
  ignoreCase: boolean,
): Record<string, Item> | undefined {
  if (entries.length === 0) return undefined
  return Object.fromEntries(
    new Map(entries.map(entry => [ignoreCase ? entry[0].toLowerCase() : entry[0], entry])).values(),
  )
}
