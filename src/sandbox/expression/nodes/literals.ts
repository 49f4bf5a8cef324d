import { addEntry, arrayOf } from '../../../dotnet/collections.js'
import { fail } from '../../../dotnet/failure.js'
import { parseLiteral } from '../../../dotnet/numbers/literal.js'
import { toText } from '../../../dotnet/text.js'
import { Dictionary, type DictionaryType } from '../../../dotnet/value.js'
import type {
  ArrayLiteral,
  ConstantExpression,
  ExpandableStringExpression,
  Hashtable,
  Node,
} from '../../../powershell/ast.js'
import type { Span } from '../../../text/position.js'
import type { Compiler } from '../compiler.js'
import type { Run } from '../runtime.js'
import { MissingVariable } from './variables.js'

/** Gives undefined where its variable is missing and the expansion is to be kept as written. */
export type Expansion = Run<string | undefined>

/** An empty one takes as much room as this many items of a list, which matters once a loop can make them. */
const ITEMS_PER_TABLE = 24

export function compileNumber({ raw }: ConstantExpression, { settings }: Compiler): Run {
  const value = parseLiteral(raw, settings.decimal) ?? fail('this is not a number', 'syntax')
  return () => value
}

export function compileArrayLiteral(node: ArrayLiteral, compiler: Compiler): Run {
  const elements = node.elements.map(element => compiler.output(element))
  return runtime => {
    runtime.at = node
    runtime.budget.allocateItems(elements.length)
    return arrayOf(elements.map(element => element(runtime)))
  }
}

export function compileHashtable(
  node: Hashtable,
  compiler: Compiler,
  type: DictionaryType = 'Hashtable',
): Run<Dictionary> {
  const pairs = node.keyValuePairs.map(([key, value]) => ({
    at: key,
    key: compiler.value(key),
    value: compiler.value(value),
  }))
  const room = compiler.isExtended ? ITEMS_PER_TABLE : 0
  return runtime => {
    runtime.budget.allocateItems(room)
    const table = new Dictionary(type)
    table.maker = runtime.budget
    for (const pair of pairs) {
      const key = pair.key(runtime)
      const value = pair.value(runtime)
      runtime.at = pair.at
      addEntry(table, key, value, runtime.budget)
    }
    return table
  }
}

export function compileString(node: ExpandableStringExpression, compiler: Compiler): Run {
  const { literals, nestedExpressions } = node
  const run = interleave(
    literals,
    nestedExpressions,
    nestedExpressions.map(nested => compileExpansion(nested, compiler)),
    compiler.source,
  )
  if (!compiler.isExtended) return run
  // In a loop, the source's own text is copied again and again.
  const written = literals.reduce((sum, literal) => sum + literal.length, 0)
  return runtime => {
    runtime.at = node
    runtime.budget.allocate(written)
    return run(runtime)
  }
}

/** `$x` or `$( )` inside a string. Only the outermost string keeps an expansion, so that it is kept whole. */
export function compileExpansion(node: Node, compiler: Compiler): Expansion {
  const keeps = compiler.settings.missing === 'keep' && !compiler.keeping
  if (keeps) compiler.keeping = true
  const run = compiler.value(node)
  if (keeps) compiler.keeping = false
  const expansion: Run<string> = runtime => {
    const value = run(runtime)
    runtime.at = node
    return toText(value, runtime)
  }
  return keeps ? keepingMissing(expansion) : expansion
}

function keepingMissing(expansion: Run<string>): Expansion {
  return runtime => {
    try {
      return expansion(runtime)
    } catch (error) {
      if (error instanceof MissingVariable) return undefined
      throw error
    }
  }
}

/** There is one more literal than there are expansions. What an expansion gives is never read again. */
export function interleave(
  literals: readonly string[],
  spans: readonly Span[],
  expansions: readonly Expansion[],
  source: string,
): Run<string> {
  return runtime => {
    let text = literals[0]
    for (let i = 0; i < expansions.length; i++) {
      const span = spans[i]
      const inserted = expansions[i](runtime) ?? source.slice(span.start, span.end)
      runtime.at = span
      runtime.budget.allocate(inserted.length)
      text += inserted + literals[i + 1]
    }
    return text
  }
}
