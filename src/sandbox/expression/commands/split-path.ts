import { itemsOf } from '../../../dotnet/collections.js'
import { scan, type Context } from '../../../dotnet/context.js'
import { fail } from '../../../dotnet/failure.js'
import { extensionOf, Path, WINDOWS, withoutExtension } from '../../../dotnet/paths.js'
import type { Value } from '../../../dotnet/value.js'
import { SWITCH, type Filter } from './cmdlet.js'
import { inputText } from './input-text.js'
import { OTHER_DRIVE } from './join-path.js'

const STEPS_PER_PATH = 20

/** Either slash separates, and one at the end counts for nothing. */
function tidy(text: string): { parent: string; leaf: string } {
  const isWindows = WINDOWS.test(text)
  const even = isWindows ? text.replaceAll('/', '\\') : text.replaceAll('\\', '/')
  if (/.[\\/]{2}/s.test(even)) fail('a path with a doubled slash is not allowed', 'not-allowed')
  const { rootLength, slash } = new Path(even)
  const path = new Path(even.length > rootLength && even.endsWith(slash) ? even.slice(0, -1) : even)
  if (path.text.length === rootLength) fail('a root cannot be split', 'not-allowed')
  return { parent: path.directory === '/' ? '' : path.directory!, leaf: path.fileName }
}

function leafOf(text: string): string {
  const { leaf } = tidy(text)
  // PowerShell would look at the current folder.
  return /^(?:\.\.?|~)$/.test(leaf)
    ? fail(`the name of '${leaf}' depends on the current folder`, 'not-allowed')
    : leaf
}

function qualifierOf(text: string): string | undefined {
  return /^[a-z]:/i.exec(text)?.[0]
}

const PARTS: Readonly<Record<string, (text: string) => Value>> = {
  Parent: text => tidy(text).parent,
  Leaf: leafOf,
  LeafBase: text => withoutExtension(leafOf(text)),
  Extension: text => extensionOf(leafOf(text)),
  Qualifier: text => qualifierOf(text) ?? fail('this path has no drive'),
  NoQualifier: text => text.slice(qualifierOf(text)?.length),
  IsAbsolute: text => qualifierOf(text) !== undefined || /^[\\/]/.test(text),
}

function split(text: string, part: string, { budget }: Context): Value {
  budget.step(STEPS_PER_PATH)
  scan(text.length * 16, budget)
  budget.allocate(text.length)
  if (text === '') fail('the path cannot be empty')
  if (!WINDOWS.test(text) && OTHER_DRIVE.test(text))
    fail('a path on a PowerShell drive is not allowed', 'not-allowed')
  return PARTS[part](text)
}

export const SPLIT_PATH: Filter = {
  doc: `\`-Path\` or \`-LiteralPath\`, and one of ${Object.keys(PARTS)
    .map(name => `\`-${name}\``)
    .join(', ')}. It writes \`/\`, or \`\\\` after a drive letter or a share.`,
  parameters: {
    Path: { kind: 'text', position: 'next' },
    LiteralPath: { kind: 'text', aliases: ['PSPath', 'LP'] },
    ...Object.fromEntries(Object.keys(PARTS).map(name => [name, SWITCH])),
  },
  leftOut: ['Resolve', 'Credential'],
  inputs: ['Path', 'LiteralPath'],
  start(args, next, runtime) {
    args.exclusive(['LiteralPath'], ...Object.keys(PARTS).map(name => [name]))
    const part = Object.keys(PARTS).find(name => args.isSet(name)) ?? 'Parent'
    return {
      process(item) {
        if (itemsOf(item).length === 0) fail('the path cannot be empty')
        for (const each of itemsOf(item)) next.push(split(inputText(each, runtime), part, runtime))
      },
    }
  },
}
