import { OptionError, type Profile, type Settings } from '../sandbox/options.js'
import { NoiexError } from '../text/error.js'

/**
 * What to throw when `compile` has refused a text: the same refusal, which also names the extended profile if only that
 * would take the text. Nothing is run to find out.
 */
export function withAdvice(
  error: unknown,
  settings: Settings,
  compile: (settings: Settings) => unknown,
): unknown {
  if (!(error instanceof NoiexError) || error instanceof OptionError) return error
  if (error.code === 'limit' || settings.profile === 'extended' || settings.lang !== 'powershell')
    return error
  function takes(profile: Profile): boolean {
    try {
      compile({ ...settings, profile })
      return true
    } catch (other) {
      if (other instanceof NoiexError) return false
      throw other
    }
  }
  const needsIt = takes('extended') && (settings.profile === 'expression' || !takes('expression'))
  return needsIt
    ? new NoiexError(
        error.code,
        `${error.message}; the extended profile allows it`,
        error,
        error.length,
      )
    : error
}
