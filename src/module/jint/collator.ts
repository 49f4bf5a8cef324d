// In place of dotnet/strings/collator.ts. That imitates .NET, and here the session's own .NET is at hand.
import type { collate as Collate } from '../../dotnet/strings/collator.js'
import { host } from './host.js'

export const collate: typeof Collate = (a, b, culture, ignoreCase) =>
  host.compare(a, b, culture, ignoreCase)
