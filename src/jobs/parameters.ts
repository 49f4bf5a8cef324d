// The option `parameters` of compile: a function that takes its values by position.
import type { Data } from '../sandbox/host-values.js'
import { realFunction, toRealPlan } from '../sandbox/math/real-plan.js'
import { OptionError, type Settings } from '../sandbox/options.js'
import type { Program } from '../sandbox/program.js'

/** Its values hide the `vars` of the options. One that is undefined, or left out, hides nothing. */
export type Positional = (...values: unknown[]) => Data | undefined

/** Each name's place. */
function placesOf(parameters: unknown, { lang }: Settings): (name: string) => number | undefined {
  const fold = (name: string) => (lang === 'powershell' ? name.toLowerCase() : name)
  const isName = (name: unknown) => typeof name === 'string' && name !== ''
  if (!Array.isArray(parameters) || !Array.from(parameters).every(isName))
    throw new OptionError('the option parameters must be an array of names')
  const places = new Map<string, number>()
  for (const name of parameters as string[]) {
    if (places.has(fold(name))) throw new OptionError(`the option parameters has '${name}' twice`)
    if (lang === 'powershell' && name.startsWith('$'))
      throw new OptionError(`write the parameter '${name}' without its $`)
    places.set(fold(name), places.size)
  }
  return name => places.get(fold(name))
}

export function byPosition(
  program: Program,
  parameters: readonly string[],
  settings: Settings,
): Positional {
  const placeOf = placesOf(parameters, settings)
  const names = [...parameters]
  const exactly = (...values: unknown[]) =>
    program.value(Object.fromEntries(names.map((name, place) => [name, values[place]])))
  const real = program.plan && !settings.decimal ? toRealPlan(program.plan, placeOf) : undefined
  return real ? realFunction(real, exactly) : exactly
}
