// The static methods that only the extended profile has.
import { itemsOf } from '../../../dotnet/collections.js'
import { scan, type Context } from '../../../dotnet/context.js'
import { cultureNamed } from '../../../dotnet/culture/culture.js'
import { findName } from '../../../dotnet/enums.js'
import { fail } from '../../../dotnet/failure.js'
import { isFormattable } from '../../../dotnet/format/value.js'
import { hostOf } from '../../../dotnet/hosted.js'
import {
  extensionOf,
  joinParts,
  Path,
  relativePath,
  withoutExtension,
} from '../../../dotnet/paths.js'
import {
  decodeHtml,
  decodeUrl,
  encodeHtml,
  encodeUrl,
  wellFormed,
} from '../../../dotnet/strings/web.js'
import { dotnetText, toText } from '../../../dotnet/text.js'
import { DATE_STYLES, parseExact, type DateStyle } from '../../../dotnet/time/parse-exact.js'
import { ArrayValue, Dictionary, type Value } from '../../../dotnet/value.js'
import type { Expression, InvokeMemberExpression } from '../../../powershell/ast.js'
import type { Compiler } from '../compiler.js'
import {
  invoke,
  method,
  NULL,
  overload,
  permits,
  type Method,
  type Parameter,
} from '../members/overloads.js'
import { shortTypeName } from '../members/static.js'
import { loneExpression } from '../nodes/statements.js'
import type { Run } from '../runtime.js'

const STEPS_PER_CALL = 12

/** Any single value, as its text. Reading it is paid for here. */
const TEXT: Parameter<string> = (value, context) => {
  if (value instanceof ArrayValue || (value instanceof Dictionary && !hostOf(value)))
    return undefined
  const text = toText(value, context)
  scan(text.length * 16, context.budget)
  context.budget.allocate(text.length)
  return text
}

/** Windows would take a backslash in any other path for a separator, and Linux for a part of a name. */
const PATH: Parameter<Path> = (value, context) => {
  const text = TEXT(value, context)
  const path = text === undefined ? undefined : new Path(text)
  if (path && !path.isWindows && path.text.includes('\\'))
    fail(
      'a \\ is allowed only in a path that starts with a drive or a share; write /, or use Split-Path',
      'not-allowed',
    )
  return path
}

function ofPath(doc: string, read: (path: Path) => Value): Method<null> {
  return method(
    `\`(path)\`: ${doc}`,
    overload([PATH], (_, [path]) => read(path)),
  )
}

/** `from` says at which of the parts the result starts. */
function joining(doc: string, from: (parts: readonly string[]) => number): Method<null> {
  return method(`\`(part, part...)\`${doc}`, (_, args, context) => {
    const parts = args.map(part => TEXT(part, context))
    if (args.length < 2 || !parts.every(part => part !== undefined)) return undefined
    return PATH(joinParts(parts.slice(from(parts))), context)!.text
  })
}

function lastRooted(parts: readonly string[]): number {
  const isWindows = parts.some(part => new Path(part).isWindows)
  return Math.max(
    0,
    parts.findLastIndex(part => new Path(part).rootLength > 0 || (isWindows && part[0] === '\\')),
  )
}

function changeExtension({ text, fileName }: Path, extension: string): string {
  const stem = text.slice(0, text.length - fileName.length) + withoutExtension(fileName)
  return text === '' ? '' : `${stem}${extension.startsWith('.') ? '' : '.'}${extension}`
}

function coding(doc: string, code: (text: string) => string): Method<null> {
  return method(
    `\`(text)\`: ${doc}`,
    overload([TEXT], (_, [text], { budget }) => {
      budget.step(text.length)
      const result = code(text)
      budget.allocate(result.length)
      return result
    }),
  )
}

/** Where .NET has other overloads, which would take $null, or a number as bytes. */
function textOnly({ doc, overloads: [only] }: Method<null>): Method<null> {
  return method(doc, (self, args, context) =>
    typeof args[0] === 'string' ? only(self, args, context) : undefined,
  )
}

const HTML_ENCODE = coding('markup, U+00A0 to U+00FF and what lies past U+FFFF.', text =>
  encodeHtml(text, /[&<>"'\xa0-\xff\p{Cs}\u{10000}-\u{10ffff}]/gu),
)
const HTML_DECODE = coding("numbers and HTML 4's names.", decodeHtml)
const formEncoded = (text: string) => encodeUrl(text, /[^\w.!*() -]/gu).replaceAll(' ', '+')
const formDecoded = (text: string) => decodeUrl(text.replaceAll('+', ' '), '\ufffd')

function unitsDecoded(text: string): string {
  const parts = text.split(/%u([\da-fA-F]{4})/)
  const decoded = parts.map((part, at) =>
    at % 2 ? String.fromCharCode(parseInt(part, 16)) : formDecoded(part),
  )
  return wellFormed(decoded.join(''))
}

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

export const EXTENDED_STATICS = permits<Method<null>>(
  'Static methods of the extended profile',
  'a method',
  {
    '[datetime]::ParseExact': method(
      `\`(text, format, culture, styles?)\`. The culture is \`$null\`, \`[cultureinfo]::InvariantCulture\`, \`::CurrentCulture\` or \`[cultureinfo]'de-DE'\`. With styles (${DATE_STYLES.join(', ')}), the format may be a \`[string[]]\`.`,
      parseDate,
    ),
    '[IO.Path]::ChangeExtension': method(
      '`(path, extension)`.',
      overload([PATH, TEXT], (_, [path, extension]) => changeExtension(path, extension)),
    ),
    '[IO.Path]::Combine': joining(', from the last that has a root.', lastRooted),
    '[IO.Path]::Join': joining('.', () => 0),
    '[IO.Path]::GetDirectoryName': ofPath('`$null` for a root.', path => path.directory),
    '[IO.Path]::GetExtension': ofPath('with its dot.', path => extensionOf(path.fileName)),
    '[IO.Path]::GetFileName': ofPath('the last part.', path => path.fileName),
    '[IO.Path]::GetFileNameWithoutExtension': ofPath('the last part, up to its last dot.', path =>
      withoutExtension(path.fileName),
    ),
    '[IO.Path]::GetPathRoot': ofPath('`/`, a drive or a share.', path => path.root),
    '[IO.Path]::GetRelativePath': method(
      '`(from, to)`, which both start from a root.',
      overload([PATH, PATH], (_, [from, to]) => relativePath(from, to)),
    ),
    '[IO.Path]::TrimEndingDirectorySeparator': ofPath(
      'without one slash at its end, unless it is a root.',
      path =>
        path.text.length > path.rootLength && path.isSlashAt(path.text.length - 1)
          ? path.text.slice(0, -1)
          : path.text,
    ),
    '[IO.Path]::EndsInDirectorySeparator': ofPath('true or false.', path =>
      path.isSlashAt(path.text.length - 1),
    ),
    '[IO.Path]::HasExtension': ofPath('true or false.', path => extensionOf(path.fileName) !== ''),
    '[IO.Path]::IsPathFullyQualified': ofPath('true or false.', path => path.isFullyQualified),
    '[IO.Path]::IsPathRooted': ofPath('true or false.', path => path.rootLength > 0),
    '[uri]::EscapeDataString': coding('all but letters, digits and `-._~`.', text =>
      encodeUrl(text, /[^\w.~-]/gu),
    ),
    '[uri]::EscapeUriString': coding('what no URL may hold.', text =>
      encodeUrl(text, /[^\w.~!#$&'()*+,/:;=?@[\]-]/gu),
    ),
    '[uri]::UnescapeDataString': coding('`+` stays.', text => decodeUrl(text)),
    '[Net.WebUtility]::UrlEncode': coding('a space is `+`.', formEncoded),
    '[Net.WebUtility]::UrlDecode': coding('`+` is a space.', formDecoded),
    '[Net.WebUtility]::HtmlEncode': HTML_ENCODE,
    '[Web.HttpUtility]::HtmlEncode': method(
      HTML_ENCODE.doc,
      overload([NULL], () => null),
      // This one takes any object, and so follows the culture.
      (self, args, context) =>
        HTML_ENCODE.overloads[0](
          self,
          args.map(value => (isFormattable(value) ? dotnetText(value, context) : value)),
          context,
        ),
    ),
    '[Net.WebUtility]::HtmlDecode': HTML_DECODE,
    '[Web.HttpUtility]::HtmlDecode': HTML_DECODE,
    '[Web.HttpUtility]::HtmlAttributeEncode': coding('quotes, `&` and `<`.', text =>
      encodeHtml(text, /[&<"']/g),
    ),
    '[Web.HttpUtility]::UrlEncode': textOnly(
      coding('a space is `+`, and the digits are in lower case.', text =>
        formEncoded(text).replace(/%../g, code => code.toLowerCase()),
      ),
    ),
    '[Web.HttpUtility]::UrlDecode': textOnly(
      coding('`+` is a space, and `%u20AC` is read too.', unitsDecoded),
    ),
    '[Security.SecurityElement]::Escape': coding("XML's five characters.", text =>
      encodeHtml(text, /[&<>"']/g, '&apos;'),
    ),
  },
  ['extended'],
)

const OWN_TYPES = /^(?:io\.path|uri|net\.webutility|web\.httputility|security\.securityelement)$/

/** Undefined for a method that is not one of these. */
export function compileExtendedStatic(
  type: string,
  name: string,
  node: InvokeMemberExpression,
  compiler: Compiler,
): Run | undefined {
  const key = `[${shortTypeName(type)}]::${name}`
  const found = OWN_TYPES.test(shortTypeName(type))
    ? EXTENDED_STATICS.require(key)
    : EXTENDED_STATICS.find(key)
  if (!found) return undefined
  const takesCulture = found === EXTENDED_STATICS.entries['[datetime]::ParseExact']
  const args = node.arguments.map((argument, at) =>
    takesCulture && at === 2
      ? compileCulture(argument, compiler)
      : takesCulture && at === 3
        ? compileStyles(argument, compiler)
        : compiler.value(argument),
  )
  return runtime => {
    const values = args.map(argument => argument(runtime))
    runtime.at = { start: node.member.start, end: node.end }
    runtime.budget.step(STEPS_PER_CALL)
    return invoke(name, found, null, values, runtime)
  }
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
