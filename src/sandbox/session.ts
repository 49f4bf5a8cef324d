import type { Output } from '../dotnet/collections.js'
import type { Value } from '../dotnet/value.js'

/**
 * Given as `vars`, it hands over each variable only when the text reads it. The PowerShell module has one. The package does
 * not export this.
 */
export abstract class Session {
  readonly #brand = true

  /** Unlike `instanceof`, this reaches no trap of a proxy. */
  static is(vars: object | undefined): vars is Session {
    return vars !== undefined && #brand in vars
  }

  /** `scope` is what stands before the colon of `$script:name`. Undefined when there is no such variable. */
  abstract variable(name: string, scope: string | null): Value | undefined
  abstract environmentVariable(name: string): string | undefined
  /** A property that the session has put on a string, a number or a date, as Get-Content does on each line. */
  abstract addedProperty(value: Value, name: string): Value | undefined
  /** For what has just been read. After `$found = Get-Item none*`, the variable holds no output, which is not quite `$null`. */
  abstract asOutput(read: Output): Output
  /** A message. `listed` is the name, after `env:` if it is one of the environment's. */
  abstract whyMissing(listed: string): string
  /** Called when the result may depend on the culture. */
  abstract noteCulture(): void
}
