import type { ExtensionOptions } from './extensions.js'
import type { RuleOptions } from './settings.js'

export interface ScanTextOptions extends RuleOptions, ExtensionOptions {
  /** The name that the text would have as a file. It chooses the host; the default is `script.ps1`. */
  readonly file?: string
}

/** Each is the flag of the same name. They are laid over noiex.json. */
export interface ScanOptions extends RuleOptions, ExtensionOptions {
  /** What paths are relative to. The default is the process's working folder. */
  readonly cwd?: string
  /** A configuration file in place of the nearest noiex.json, or `false` for none. */
  readonly config?: string | false
  /** Patterns as in .gitignore. */
  readonly exclude?: readonly string[]
  readonly gitignore?: boolean
  readonly baseline?: string | false
  /** Report only the findings that the code did not have where it branched off from this ref. */
  readonly since?: string
  readonly staged?: boolean
  /** `2/5` scans the second fifth of the files. */
  readonly shard?: string
  /** The most threads to use. */
  readonly jobs?: number
  readonly customRules?: readonly string[]
}
