// Adds to a YAML file, and leaves its comments and layout as they are.
import { isDeepStrictEqual } from 'node:util'
import { isCollection, isNode, isSeq, parseDocument, stringify, type Document } from 'yaml'
import { lineEndOf } from './read.js'

/** Adds the items of a list, or the keys of a mapping, to the one at `path`. Undefined if that cannot be done for certain. */
export function withAdded(
  text: string,
  path: readonly string[],
  items: object,
): string | undefined {
  const document = parseDocument(text)
  if (document.errors.length > 0) return undefined
  try {
    const wanted = merged(document.toJS(), nested(path, items))
    const added = inserted(text, document, path, items)
    const result = parseDocument(added)
    return result.errors.length === 0 && isDeepStrictEqual(result.toJS(), wanted)
      ? added
      : undefined
  } catch {
    // The file has another shape than its tool documents.
    return undefined
  }
}

function inserted(
  text: string,
  document: Document,
  path: readonly string[],
  items: object,
): string {
  let depth = path.length
  while (depth > 0 && !document.hasIn(path.slice(0, depth))) depth--
  const node = depth === 0 ? document.contents : document.getIn(path.slice(0, depth), true)
  const lineEnd = lineEndOf(text)
  const block = (indent: number): string =>
    stringify(nested(path.slice(depth), items), { lineWidth: 0 })
      .replace(/^(?=.)/gm, ' '.repeat(indent))
      .replaceAll('\n', lineEnd)
  const joined = (start: number, end: number, indent: number): string => {
    const before = text.slice(0, start)
    return before + (/(?:^|\n)$/.test(before) ? '' : lineEnd) + block(indent) + text.slice(end)
  }
  if (!isNode(node)) return joined(text.length, text.length, 0)
  const [start, end] = node.range!
  const lineStart = text.lastIndexOf('\n', start - 1) + 1
  const nextLine = (from: number): number => text.indexOf('\n', from) + 1 || text.length
  if (isCollection(node) && !node.flow) {
    const after = nextLine(text.slice(0, end).trimEnd().length)
    return joined(after, after, text.slice(lineStart, start).replace('\ufeff', '').length)
  }
  // A key with nothing after it, or with `[]`.
  const indent = text.slice(lineStart).search(/\S/) + 2
  const rest = isSeq(node) ? text.slice(0, start).trimEnd() + text.slice(end) : text
  const after = rest.indexOf('\n', lineStart) + 1 || rest.length
  return rest.slice(0, after).replace(/(?<!\n)$/, lineEnd) + block(indent) + rest.slice(after)
}

function nested(path: readonly string[], items: object): object {
  return path.reduceRight((inner, key) => ({ [key]: inner }), items)
}

/** Throws where that would replace a value. */
function merged(old: unknown, added: unknown): unknown {
  if (old == null) return added
  if (Array.isArray(old) && Array.isArray(added)) return [...old, ...added]
  if ([old, added].some(value => typeof value !== 'object' || Array.isArray(value)))
    throw new TypeError('not a mapping')
  const known = old as Record<string, unknown>
  const entries = Object.entries(added as object)
  return {
    ...known,
    ...Object.fromEntries(entries.map(([key, value]) => [key, merged(known[key], value)])),
  }
}
