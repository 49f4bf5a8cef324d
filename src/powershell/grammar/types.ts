import type {
  Attribute,
  AttributeBase,
  Expression,
  NamedAttributeArgument,
  TypeConstraint,
  TypeName,
} from '../ast.js'
import { isSpace } from '../chars.js'
import {
  CLOSE_BRACKET,
  CLOSE_PAREN,
  COMMA,
  EQUALS,
  NAME_CHARS,
  OPEN_BRACKET,
  OPEN_PAREN,
  asciiSet,
  isNameChar,
} from './codes.js'
import { type Cursor, NONE } from './cursor.js'
import { parseItem } from './expressions.js'

const TYPE_CHAR = asciiSet(NAME_CHARS + '.`+#\\')
const ASSEMBLY =
  /[^\s,=\]\0]+(?:[^\S\r\n]*,[^\S\r\n]*[^\s,=\]\0]*(?:[^\S\r\n]*=[^\S\r\n]*[^\s,=\]\0]*)?)*/y

/** Reads `List[int][]`. A comma after it starts an assembly's name only where it cannot start the next type. */
export function parseTypeName(p: Cursor, withAssembly: boolean): TypeName | null {
  p.skipSpace()
  const start = p.pos
  let end = p.nameEnd()
  if (end === start || !p.descend()) return null
  for (let code = p.at(end); code < 0x80 ? TYPE_CHAR[code] === 1 : isNameChar(code);)
    code = p.at(++end)
  const name = p.text.slice(start, end)
  let fullName = name
  let genericArguments: readonly TypeName[] = NONE
  let arrayRanks: number[] | null = null
  for (p.pos = end; p.skipSpace() === OPEN_BRACKET && p.count(); end = p.pos) {
    p.pos++
    const next = p.skipLines()
    if (fullName === name && next !== COMMA && next !== CLOSE_BRACKET) {
      genericArguments = parseGenericArguments(p)
      fullName += `[${genericArguments.map(argument => argument.fullName).join(',')}]`
    } else {
      let rank = 1
      for (; p.skipSpace() === COMMA; p.pos++) rank++
      closeBracket(p, 'to close the array type')
      fullName += `[${','.repeat(rank - 1)}]`
      ;(arrayRanks ??= []).push(rank)
    }
  }
  const assemblyName = withAssembly && p.peek() === COMMA ? readAssemblyName(p) : null
  if (assemblyName !== null) end = p.pos
  p.depth--
  return {
    start,
    end,
    name,
    genericArguments,
    arrayRanks: arrayRanks ?? NONE,
    assemblyName,
    fullName,
  }
}

/** Reads from after the `[` to after the `]`. */
export function parseGenericArguments(p: Cursor): TypeName[] {
  const types: TypeName[] = []
  do {
    const bracketed = p.eat(OPEN_BRACKET)
    if (!bracketed) p.skipLines()
    const type = parseTypeName(p, bracketed)
    if (type) types.push(type)
    else p.expected('a type name')
    if (bracketed) closeBracket(p, 'after the type name')
  } while (p.eat(COMMA))
  p.expect(CLOSE_BRACKET, 'after the type arguments')
  return types
}

function readAssemblyName(p: Cursor): string {
  do p.pos++
  while (isSpace(p.peek()))
  ASSEMBLY.lastIndex = p.pos
  const name = ASSEMBLY.exec(p.text)?.[0] ?? ''
  if (name === '') p.expected('an assembly name after the comma')
  p.pos += name.length
  return name
}

function closeBracket(p: Cursor, where: string): void {
  if (p.skipSpace() === CLOSE_BRACKET) p.pos++
  else p.expected(`] ${where}`)
}

export function typeConstraint(start: number, end: number, typeName: TypeName): TypeConstraint {
  return { kind: 'TypeConstraint', start, end, typeName }
}

/** Reads `[type]` or `[Attribute(...)]`, from the `[`. Without a type name it reports that, and returns null. */
export function parseAttribute(p: Cursor): AttributeBase | null {
  const start = p.pos
  const known = p.attributes?.get(start)
  if (known) {
    for (const fault of known.faults) p.faults.push(fault)
    for (const comment of known.comments) p.comments.push(comment)
    p.pos = known.node.end
    return known.node
  }
  const faultCount = p.faults.length
  const commentCount = p.comments.length
  p.pos++
  p.skipLines()
  const typeName = parseTypeName(p, true)
  if (!typeName) {
    p.expected('a type name after [')
    return null
  }
  if (p.skipSpace() !== OPEN_PAREN) {
    closeBracket(p, 'after the type name')
    return typeConstraint(start, p.pos, typeName)
  }
  const node = parseAttributeArguments(p, start, typeName)
  const faults = p.faults.length > faultCount ? p.faults.slice(faultCount) : NONE
  const comments = p.comments.length > commentCount ? p.comments.slice(commentCount) : NONE
  if (p.lookingAhead > 0) (p.attributes ??= new Map()).set(start, { node, faults, comments })
  return node
}

function parseAttributeArguments(p: Cursor, start: number, typeName: TypeName): Attribute {
  const positionalArguments: Expression[] = []
  const namedArguments: NamedAttributeArgument[] = []
  p.pos++
  if (p.skipLines() !== CLOSE_PAREN) {
    // PowerShell passes over one comma before the first argument.
    p.eat(COMMA)
    do {
      p.skipLines()
      if (p.nameEnd() > p.pos) namedArguments.push(parseNamedArgument(p))
      else positionalArguments.push(parseItem(p) ?? p.missingExpression("an attribute's argument"))
    } while (p.eat(COMMA) && p.count())
  }
  if (p.expect(CLOSE_PAREN, "after the attribute's arguments"))
    p.expect(CLOSE_BRACKET, 'to close the attribute')
  return { kind: 'Attribute', start, end: p.pos, typeName, positionalArguments, namedArguments }
}

function parseNamedArgument(p: Cursor): NamedAttributeArgument {
  const start = p.pos
  const nameEnd = p.nameEnd()
  const argumentName = p.text.slice(start, nameEnd)
  p.pos = nameEnd
  const expressionOmitted = p.skipSpace() !== EQUALS
  let argument: Expression
  if (expressionOmitted)
    argument = { kind: 'ConstantExpression', start, end: nameEnd, raw: '$true' }
  else {
    p.pos++
    p.skipLines()
    argument = parseItem(p) ?? p.missingExpression('a value after =')
  }
  return {
    kind: 'NamedAttributeArgument',
    start,
    end: argument.end,
    argumentName,
    argument,
    expressionOmitted,
  }
}

/** Reads attributes and types, which may stand on several lines, and the line ends after them. */
export function parseAttributes(p: Cursor): readonly AttributeBase[] {
  if (p.skipLines() !== OPEN_BRACKET) return NONE
  const attributes: AttributeBase[] = []
  do {
    const attribute = parseAttribute(p)
    if (attribute) attributes.push(attribute)
  } while (p.skipLines() === OPEN_BRACKET)
  return attributes
}

/**
 * `[Flags()]` may start an enum, a `param` block or an expression, and only the word after it tells which.
 * Reads the attributes if one of the keywords follows. Otherwise stays in place, and returns null.
 */
export function parseAttributesBefore(
  p: Cursor,
  keywords: readonly string[],
): readonly Attribute[] | null {
  const goBack = p.mark()
  p.lookingAhead++
  const attributes = parseAttributes(p)
  p.lookingAhead--
  if (!keywords.includes(p.word())) {
    if (keywords.includes('class')) p.plainAttributesEnd = p.pos
    goBack()
    return null
  }
  const type = attributes.find(attribute => attribute.kind === 'TypeConstraint')
  if (type)
    p.fail(
      `a type cannot stand before ${p.word()}; an attribute needs parentheses`,
      type.start,
      type.end,
    )
  return attributes.filter(attribute => attribute.kind === 'Attribute')
}

/** Reads the `[type]` of a `catch` or a `trap`, if there is one. */
export function parseTypeConstraint(p: Cursor): TypeConstraint | null {
  const type = p.skipLines() === OPEN_BRACKET ? parseAttribute(p) : null
  if (type?.kind !== 'Attribute') return type
  p.fail('expected a type, but found an attribute', type.start, type.end)
  return typeConstraint(type.start, type.end, type.typeName)
}
