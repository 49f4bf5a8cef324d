// What a scan is to do: its options laid over noiex.json.
import { lstatSync, realpathSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { RULES } from '../../rules/index.js'
import type { Config, FailOn } from '../scan/config.js'
import { extensionsOf } from '../scan/extensions.js'
import type { Extensions } from '../scan/extensions.js'
import type { ScanOptions } from '../scan/options.js'
import { settingsOf, type RuleInfo, type Settings } from '../scan/settings.js'
import { NoiexError } from '../text/error.js'
import { CliError, ioError } from '../system/errors.js'
import type { CustomRules } from './custom-rules.js'
import { configuredMatcher, typedMatcher } from './patterns.js'
import { Spelling } from './spelling.js'
import { readStored } from './stored.js'
import { ancestorsOf, isInTrees, relativePath, repositoryOf, treeOf } from './tree.js'

export interface Plan {
  readonly cwd: string
  readonly settings: Settings
  readonly rules: readonly RuleInfo[]
  readonly extensions: Extensions
  /** Must be closed. */
  readonly custom?: CustomRules
  readonly gitignore: boolean
  readonly failOn: FailOn
  /** An absolute path. */
  readonly baseline: string | undefined
  /** Absolute: the configuration, and the modules of custom rules. */
  readonly setupFiles: readonly string[]
  excludes(absolutePath: string, isFolder: boolean): boolean
}

export async function planOf(options: ScanOptions & { readonly failOn?: FailOn }): Promise<Plan> {
  const spelling = new Spelling()
  const cwd = spelling.of(resolve(options.cwd ?? '.'))
  const file =
    options.config === false
      ? undefined
      : options.config === undefined
        ? findConfig(cwd)
        : resolve(cwd, options.config)
  const name = file ? relativePath(cwd, file) : ''
  const config: Config = file
    ? readStored(file, name, (await import('../scan/config.js')).parseConfig)
    : {}
  const home = file ? dirname(file) : cwd
  const fromConfig = (path: string) => within(home, path, `${name} names ${path}, which`)

  const baseline = options.baseline ?? (config.baseline && fromConfig(config.baseline))
  const modules = [
    ...(config.customRules ?? []).map(fromConfig),
    ...(options.customRules ?? []).map(path => resolve(cwd, path)),
  ]
  const custom =
    modules.length > 0
      ? new (await import('./custom-rules.js')).CustomRules([...new Set(modules)], cwd)
      : undefined
  const rules = [...RULES, ...(custom?.rules ?? [])]
  const failOn = options.failOn ?? config.failOn ?? 'warning'
  const both = <Item>(list: (from: Config | ScanOptions) => readonly Item[] | undefined) => [
    ...(list(config) ?? []),
    ...(list(options) ?? []),
  ]
  const matchers = [
    typedMatcher(cwd, options.exclude ?? []),
    configuredMatcher(home, config.exclude ?? []),
  ]
  try {
    explaining(`${name}: `, () => settingsOf(config, rules))
    const merged = {
      pedantic: (options.pedantic ?? config.pedantic) || failOn === 'note',
      from: options.from ?? config.from,
      select: options.select ?? config.select,
      ignore: [
        ...(config.ignore ?? []).filter(id => !options.select?.includes(id)),
        ...(options.ignore ?? []),
      ],
      severity: { ...config.severity, ...options.severity },
      suppressions: options.suppressions,
    }
    return {
      cwd,
      rules,
      custom,
      failOn,
      settings: explaining('', () => settingsOf(merged, rules)),
      extensions: extensionsOf({
        strangers: both(from => from.strangers),
        sources: both(from => from.sources),
        sinks: both(from => from.sinks),
        sanitizers: both(from => from.sanitizers),
      }),
      gitignore: options.gitignore ?? config.gitignore ?? true,
      baseline: baseline ? spelling.of(resolve(cwd, baseline)) : undefined,
      setupFiles: file ? [file, ...modules] : modules,
      excludes: (path, isFolder) =>
        matchers[0](path, isFolder) ?? matchers[1](path, isFolder) ?? false,
    }
  } catch (error) {
    custom?.close()
    throw error
  }
}

/** In the working folder, or above it in the same repository. */
function findConfig(cwd: string): string | undefined {
  const top = repositoryOf(cwd) ?? cwd
  for (const folder of ancestorsOf(cwd)) {
    if (lstatSync(join(folder, 'noiex.json'), { throwIfNoEntry: false }))
      return within(folder, 'noiex.json', 'noiex.json')
    if (folder === top) break
  }
  return undefined
}

/** A stranger may have written the configuration, so neither it nor what it names may lead out of its repository. */
function within(home: string, path: string, subject: string): string {
  const absolute = resolve(home, path.replaceAll('\\', '/'))
  let isInside: boolean
  try {
    const exists = () => lstatSync(absolute, { throwIfNoEntry: false })
    const real = () =>
      exists()
        ? realpathSync.native(absolute)
        : join(realpathSync.native(dirname(absolute)), basename(absolute))
    isInside = !/^[\\/]{2}/.test(path) && isInTrees([treeOf(home)], real())
  } catch (error) {
    throw ioError('read', path, error)
  }
  if (!isInside)
    throw new CliError(
      `${subject} leads out of the project. If you trust it, name it on the command line`,
    )
  return absolute
}

function explaining<Result>(prefix: string, action: () => Result): Result {
  try {
    return action()
  } catch (error) {
    throw error instanceof NoiexError ? new CliError(prefix + error.message) : error
  }
}
