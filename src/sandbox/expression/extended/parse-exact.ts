// [datetime]::ParseExact, whose culture and styles are of types that the sandbox has no values of.
import { itemsOf } from '../../../dotnet/collections.js'
import type { Context } from '../../../dotnet/context.js'
import { cultureNamed } from '../../../dotnet/culture/culture.js'
import { findName } from '../../../dotnet/enums.js'
import { fail } from '../../../dotnet/failure.js'
import { toText } from '../../../dotnet/text.js'
import { DATE_STYLES, parseExact, type DateStyle } from '../../../dotnet/time/parse-exact.js'
import { ArrayValue, type Value } from '../../../dotnet/value.js'
import type { Expression } from '../../../powershell/ast.js'
import type { Compiler } from '../compiler.js'
import { method } from '../members/overloads.js'
import { loneExpression } from '../nodes/statements.js'
import type { Run } from '../runtime.js'
import { TEXT } from './text-parameter.js'

function stylesOf(value: Value, context: Context): Set<DateStyle> {
  const names = toText(value, context).slice(0, 200).split(',')
  const styles = new Set(
    names.map(
      name =>
        DATE_STYLES[findName(name.trim(), DATE_STYLES) ?? -1] ??
        fail(`the styles are ${DATE_STYLES.join(', ')}`, 'not-allowed'),
    ),
  )
  styles.delete('None')
  const clash =
    (styles.has('RoundtripKind') && styles.size > 1) ||
    (styles.has('AssumeLocal') && styles.has('AssumeUniversal'))
  return clash ? fail('these styles contradict each other') : styles
}

function parseDate(_: null, args: readonly Value[], context: Context): Value | undefined {
  const [given, formats, culture, styles = 'None'] = args
  const isList =
    args.length === 4 && formats instanceof ArrayValue && formats.elementType === 'String'
  if (args.length < 3 || args.length > 4 || (typeof formats !== 'string' && !isList))
    return undefined
  const text = TEXT(given, context)
  if (text === undefined || (culture !== null && typeof culture !== 'string')) return undefined
  const [read, allowed] = [
    culture === null ? context.culture : cultureNamed(culture),
    stylesOf(styles, context),
  ]
  for (const format of itemsOf(formats)) {
    const date = parseExact(text, toText(format, context), read, allowed, context)
    if (date) return date
  }
  return fail('this text is not a date in that format')
}

export const PARSE_EXACT = method(
  `\`(text, format, culture, styles?)\`. The culture is \`$null\`, \`[cultureinfo]::InvariantCulture\`, \`::CurrentCulture\` or \`[cultureinfo]'de-DE'\`. With styles (${DATE_STYLES.join(', ')}), the format may be a \`[string[]]\`.`,
  parseDate,
)

export function compileParseExactArgument(
  node: Expression,
  place: number,
  compiler: Compiler,
): Run {
  if (place === 2) return compileCulture(node, compiler)
  return place === 3 ? compileStyles(node, compiler) : compiler.value(node)
}

function unwrapped(node: Expression): Expression {
  const inner = node.kind === 'ParenExpression' ? loneExpression(node.pipeline) : undefined
  return inner ? unwrapped(inner) : node
}

/** The name in `[type]::Name`, if the type fits. */
function memberOfType(node: Expression, type: RegExp): string | undefined {
  if (node.kind !== 'MemberExpression' || !node.static || node.expression.kind !== 'TypeExpression')
    return undefined
  const { fullName, assemblyName } = node.expression.typeName
  const fits = assemblyName === null && type.test(fullName)
  return fits && node.member.kind === 'StringConstantExpression' ? node.member.value : undefined
}

const CULTURE_TYPE = /^(?:(?:system\.)?globalization\.)?cultureinfo$/i

/** A culture is no value here, so it is read where it is written, and passed on as its name. */
function compileCulture(written: Expression, compiler: Compiler): Run {
  const node = unwrapped(written)
  const member = memberOfType(node, CULTURE_TYPE)?.toLowerCase()
  if (member === 'invariantculture') return () => ''
  const isNull =
    node.kind === 'VariableExpression' && node.scope === null && /^null$/i.test(node.name)
  if (member === 'currentculture' || isNull) return () => null
  if (
    node.kind === 'ConvertExpression' &&
    node.type.typeName.assemblyName === null &&
    CULTURE_TYPE.test(node.type.typeName.fullName)
  ) {
    const name = compiler.value(node.child)
    return runtime => toText(name(runtime), runtime).slice(0, 80)
  }
  return compiler.refuse(
    "the culture is $null, [cultureinfo]::InvariantCulture or such as [cultureinfo]'de-DE'",
    node,
  )
}

/** So too the members of DateTimeStyles, alone or with -bor between them. */
function compileStyles(written: Expression, compiler: Compiler): Run {
  const names: (string | undefined)[] = []
  let node = unwrapped(written)
  const nameOf = (each: Expression) =>
    memberOfType(each, /^(?:system\.)?globalization\.datetimestyles$/i)
  for (; node.kind === 'BinaryExpression' && node.operator === '-bor'; node = node.left)
    names.push(nameOf(node.right))
  names.push(nameOf(node))
  const isWhole = (name: string | undefined) =>
    DATE_STYLES.some(style => style.toLowerCase() === name?.toLowerCase())
  const styles = [...new Set(names)].join()
  return names.every(isWhole) ? () => styles : compiler.value(written)
}
