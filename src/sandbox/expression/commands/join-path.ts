import { collected, itemsOf } from '../../../dotnet/collections.js'
import { reserve, type Context } from '../../../dotnet/context.js'
import { fail } from '../../../dotnet/failure.js'
import { WINDOWS } from '../../../dotnet/paths.js'
import { toText } from '../../../dotnet/text.js'
import { ArrayValue, type Value } from '../../../dotnet/value.js'
import type { Cmdlet } from './cmdlet.js'

/** `env:`, `HKLM:`, `provider::path` and `//`. */
export const OTHER_DRIVE = /^[^\\/]*:|::|^[\\/]{2}/

function texts(value: Value | undefined, context: Context): string[] {
  const items = itemsOf(value)
  reserve(items.length, context.budget)
  return items.map(item =>
    item instanceof ArrayValue
      ? fail('a part of a path cannot be an array')
      : toText(item, context),
  )
}

function joinPath(parent: string, children: readonly string[], { budget }: Context): string {
  budget.step(parent.length + children.length)
  if (parent === '') fail('the path cannot be empty')
  const windows = WINDOWS.test(parent)
  if (!windows && OTHER_DRIVE.test(parent))
    fail('a path on a PowerShell drive is not allowed', 'not-allowed')
  const slash = windows ? '\\' : '/'
  // With nothing to add, PowerShell leaves the slashes as they are.
  const keepsSlashes = !windows && children.every(child => child === '')
  const pieces: string[] = []
  for (const part of [parent, ...(children.length > 0 ? children : [''])]) {
    budget.step(1 + part.length)
    budget.allocate(1 + part.length)
    const text = keepsSlashes ? part : part.replace(/[\\/]/g, slash)
    const joint = pieces.length === 0 || pieces.at(-1)!.endsWith(slash) ? '' : slash
    const piece = joint + (pieces.length > 0 && text.startsWith(slash) ? text.slice(1) : text)
    if (piece !== '') pieces.push(piece)
  }
  return pieces.join('')
}

export const JOIN_PATH: Cmdlet = {
  doc: '`-Path`, `-ChildPath`, `-AdditionalChildPath`. Joins with `/`, or with `\\` after a drive letter or a share.',
  parameters: {
    Path: { kind: 'text', position: 'next' },
    ChildPath: { kind: 'text', position: 'next' },
    AdditionalChildPath: { kind: 'text', position: 'rest' },
  },
  leftOut: ['Resolve', 'Credential', 'Extension'],
  run(args, context) {
    if (!args.has('Path') || !args.has('ChildPath')) fail('Join-Path needs a path and a child path')
    const children = [
      ...texts(args.get('ChildPath'), context),
      ...texts(args.get('AdditionalChildPath'), context),
    ]
    return (
      collected(
        texts(args.get('Path'), context).map(parent => joinPath(parent, children, context)),
      ) ?? fail('the path cannot be empty')
    )
  },
}
