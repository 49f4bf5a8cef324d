import schema from '../../schema/noiex.schema.json' with { type: 'json' }
import type { ExtensionOptions } from './extensions.js'
import type { Severity } from './finding.js'
import { readJson } from './json.js'
import type { RuleOptions } from './settings.js'

export type FailOn = Severity | 'never'

/** noiex.json. Its paths and patterns are relative to its own folder. */
export interface Config extends Omit<RuleOptions, 'suppressions'>, ExtensionOptions {
  readonly exclude?: readonly string[]
  readonly gitignore?: boolean
  readonly failOn?: FailOn
  readonly baseline?: string
  readonly customRules?: readonly string[]
}

export function parseConfig(text: string): Config {
  return readJson(text, schema)
}
