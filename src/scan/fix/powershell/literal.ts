// Writes the code out as it would be written by hand, with each hole's expression where its value was pasted.
import type { Command, Node } from '../../../powershell/ast.js'
import { isText } from '../../../powershell/context.js'
import type { Text } from '../../../powershell/grammar/strings.js'
import { applyEdits, type Edit } from '../../../text/edit.js'
import { namesBatchFile } from '../../advice.js'
import { hasEffect, runsText, whereItRuns } from '../commands.js'
import { AS_TEXT, ONE_ARGUMENT } from '../fix.js'
import { clashing, distinct, holds, inserting, replacing } from '../spans.js'
import { canNest, doubleQuoted, embedded, isPlainVariable, partsOf } from '../strings.js'
import { calleeOf, nodesIn, Script, unwrapped } from '../syntax.js'
import {
  COMPARISON,
  isManyWords,
  kindOf,
  namesProgram,
  STAND_IN,
  valueIn,
  type Code,
  type Landing,
} from './code.js'
import { contentsOf } from './contents.js'
import { listedIn, type Hole } from './pieces.js'
import { nameOf, usesAutomatic, Variables } from './variables.js'
import { holdsOnlyWords, isSearchedForCode, PARSED, READER, SPLIT, wordsOf } from './words.js'

export const ONE_NAME =
  'the value is now one name, and can no longer hold arguments or a path of members'

export interface Options {
  /** The code runs in a script block of its own, in this session or in another. */
  readonly block?: 'here' | 'elsewhere'
  /** What to write in place of a hole. */
  readonly given?: ReadonlyMap<Hole, string>
  /** What the command is, for code that is only some of its arguments. */
  readonly kind?: ReturnType<typeof kindOf>
  /** A value that holds a cmdlet's parameters is read when the script runs. */
  readonly readsParameters?: boolean
}

export class Literal {
  readonly caveats = new Set<string>()
  /** Variables to set just before the code, for values that cannot be worked out where they land. */
  readonly hoisted = new Map<string, string>()
  /** Statements that read parameters from text, to follow those. */
  readonly readings: string[] = []
  /** The values that are not hoisted, and so are worked out when the code runs. */
  readonly named: Node[] = []
  private readonly edits: Edit[] = []
  private readonly sources: string[] = []

  private constructor(
    private readonly variables: Variables,
    readonly code: Code,
    private readonly options: Options,
  ) {}

  /** Undefined if any hole is code, and not a value. */
  static of(variables: Variables, code: Code, options: Options = {}): Literal | undefined {
    const literal = new Literal(variables, code, options)
    return literal.write() ? literal : undefined
  }

  /** All of the code, or one node of it. */
  textOf({ start, end } = { start: 0, end: this.code.script.text.length }): string {
    const inside = this.edits.filter(edit => holds({ start, end }, edit))
    const moved = inside.map(edit => ({
      ...edit,
      start: edit.start - start,
      end: edit.end - start,
    }))
    return applyEdits(this.code.script.text.slice(start, end), distinct(moved)).trim()
  }

  hoisting(lineBreak: string): string {
    return [...[...this.hoisted].map(([name, value]) => `$${name} = ${value}`), ...this.readings]
      .map(statement => statement + lineBreak)
      .join('')
  }

  private write(): boolean {
    const { script, landings } = this.code
    if (script.nodes.some(({ kind }) => /^(?:UsingStatement|TypeDefinition)$/.test(kind)))
      return false
    if (script.text.includes('--%') && !landings.some(({ context }) => context === 'verbatim'))
      return false
    const own = new Variables(script)
    for (const landing of landings) {
      const source = this.sourceOf(landing, own)
      if (source === undefined) return false
      this.sources.push(source)
    }
    for (const [index, landing] of landings.entries()) {
      const given = this.options.given?.get(landing.hole)
      const edits = given ? [replacing(landing, given)] : this.editsAt(landing, this.sources[index])
      if (!edits || (landing.nested && !edits.every(({ text }) => canNest(text)))) return false
      this.edits.push(...edits)
    }
    return clashing(this.edits).length === 0 && Script.parse(this.textOf()) !== undefined
  }

  /** How the code can name the hole's value. */
  private sourceOf({ hole, context, ancestors }: Landing, own: Variables): string | undefined {
    if (this.options.given?.has(hole)) return ''
    const { variables, code } = this
    const places = ancestors.flatMap(outer => {
      if (outer.kind === 'ScriptBlockExpression')
        return whereItRuns(code.script, outer) ?? 'unknown'
      return /^(?:FunctionDefinition|Attribute|DataStatement)$/.test(outer.kind) ? 'unknown' : []
    })
    if (this.options.block) places.unshift(this.options.block)
    const hops = places.filter(place => place === 'elsewhere').length
    if (
      places.includes('unknown') ||
      hops > 1 ||
      hole.isQuotedList ||
      hole.beforeAppended !== undefined
    )
      return undefined
    if (!hole.isExact) this.caveats.add(AS_TEXT)

    const value = valueIn(hole.node, context)
    const written = variables.script.textOf(value)
    const source = /Statement$/.test(value.kind) ? `$(${written})` : written
    const isShadowed = nodesIn(value).some(node => own.isWritten(nameOf(node) ?? ''))
    const isLocal = isPlainVariable(source) && value.kind === 'VariableExpression' && !value.scope
    const needsName =
      isShadowed ||
      (places.length > 0 && (usesAutomatic(value) || nodesIn(value).some(hasEffect))) ||
      (hops > 0 && !isLocal) ||
      !canNest(source)
    if (!needsName) this.named.push(hole.node)
    const named = needsName
      ? this.hoist(value, source, context === 'bare-argument' && value !== unwrapped(hole.node))
      : source
    return hops > 0 ? named.replace(/^\$\{?/, '$&using:') : named
  }

  private hoist(value: Node, source: string, isList: boolean): string {
    const text = isList
      ? source
      : canNest(source)
        ? doubleQuoted([{ source }])
        : `[string](${source})`
    const known = [...this.hoisted].find(([, other]) => other === text)?.[0]
    const word = /[a-z]\w*(?=\W*$)/i.exec(isOperand(value) ? source : '')?.[0] ?? 'pasted'
    const name =
      known ?? this.variables.freshName(`${word[0].toLowerCase()}${word.slice(1)}Value`, value)
    this.hoisted.set(name, text)
    return `$${name}`
  }

  private editsAt(landing: Landing, source: string): Edit[] | undefined {
    const { script } = this.code
    const { node, context, isAlone } = landing
    const command = script.commandGiven(node)
    const kind = command && this.kindOf(command)
    const parent = script.parentOf(node)
    if (runsText(command) || script.text[landing.start - 1] === '`') return undefined
    if (context === 'verbatim') return this.verbatim(landing, command!)
    if (isAlone && parent === command && /^\$args$/i.test(source)) {
      this.caveats.add(ONE_ARGUMENT)
      return [replacing(node, '@args')]
    }
    if (isManyWords(this.variables, this.code, landing)) {
      if (parent !== command || !holdsOnlyWords(this.variables, landing.hole.node)) return undefined
      return kind === 'program' ? this.split(landing, source) : kind && this.read(landing, source)
    }
    if (
      context === 'bare-argument' &&
      listedIn(unwrapped(landing.hole.node)) &&
      !(isAlone && kind === 'powershell')
    )
      return undefined
    if (landing.holdsSyntax || context.endsWith('comment')) return undefined

    if (landing.isOperand) {
      this.caveats.add(ONE_ARGUMENT)
      return isValuePlace(script, landing) ? [replacing(node, operand(source))] : undefined
    }
    if (node.kind === 'VariableExpression') return this.variableByName(node, source)
    if (
      node.kind === 'TypeExpression' &&
      node.end - node.start === landing.end - landing.start + 2
    ) {
      this.caveats.add(ONE_NAME)
      return [replacing(node, `([type]${operand(source)})`)]
    }
    if (node.kind === 'CommandParameter' && kind === 'program' && !node.argument) {
      this.caveats.add(ONE_ARGUMENT)
      return [replacing(node, this.quotedText(script.textOf(node)))]
    }
    if (!isText(node)) return undefined
    if (parent?.kind === 'ArrayLiteral' && command && kind !== 'powershell') {
      // A program is given `a,b` as it is written, with any variable in it unexpanded.
      this.caveats.add(ONE_ARGUMENT)
      if (
        kind !== 'program' ||
        /['"]/.test(script.textOf(parent)) ||
        !parent.elements.every(isText)
      )
        return undefined
      return [
        replacing(
          parent,
          doubleQuoted(
            parent.elements.flatMap((word, index) => [index > 0 ? ',' : '', ...this.partsOf(word)]),
          ),
        ),
      ]
    }

    const isBare = node.stringConstantType === 'BareWord'
    const isMember =
      (parent?.kind === 'MemberExpression' || parent?.kind === 'InvokeMemberExpression') &&
      parent.member === node
    if (isMember && isBare && this.mayBePath(landing.hole)) return undefined
    const word =
      isAlone && (!isMember || isPlainVariable(source))
        ? [replacing(node, operand(source))]
        : this.quoted(node, landing, source)
    if (parent?.kind === 'Command' && !command) {
      if (parent.invocationOperator && !isBare) return word
      this.caveats.add(ONE_NAME)
      if (parent.invocationOperator) return word
      return namesProgram(this.variables, this.code, landing, parent)
        ? [inserting(node.start, '& '), ...word]
        : undefined
    }
    if (!isBare) return word
    const isQuotedOption = context !== 'bare-argument' && /^-[^*?[]*$/.test(script.textOf(node))
    if (!isQuotedOption) this.caveats.add(isMember ? ONE_NAME : ONE_ARGUMENT)
    return command || isMember || parent?.kind === 'Hashtable' ? word : undefined
  }

  /** Whether a member's name may be several, with dots between them. The file's help may show such a value. */
  private mayBePath({ node }: Hole): boolean {
    const { script } = this.variables
    const name = nameOf(unwrapped(node))
    const showsPath = (line: string) =>
      name !== undefined && line.split(/\W+/).includes(name) && /(['"])\w+(?:\.\w+)+\1/.test(line)
    return (
      /path|selector|expr/i.test(script.textOf(node)) ||
      contentsOf(this.variables, node).constants.some(text => text.includes('.')) ||
      script.parsed.comments.some(comment =>
        script.textOf(comment).toLowerCase().split('\n').some(showsPath),
      )
    )
  }

  private kindOf(command: Command): ReturnType<typeof kindOf> {
    const isOutermost = command.start === 0 && this.options.kind
    return isOutermost || kindOf(this.variables, this.code, command)
  }

  private partsOf(word: Text): ReturnType<typeof partsOf> {
    return partsOf(word, this.code.script.text, STAND_IN, index => this.sources[Number(index)])
  }

  private quotedText(text: string): string {
    return doubleQuoted(
      this.partsOf({
        kind: 'StringConstantExpression',
        value: text,
        stringConstantType: 'BareWord',
        start: 0,
        end: 0,
      }),
    )
  }

  private quoted(word: Text, landing: Landing, source: string): Edit[] {
    const type = word.stringConstantType
    return type.startsWith('Double')
      ? [
          replacing(
            landing,
            embedded(source, this.code.script.text.slice(landing.end).replace(/^noiexhole/, '$')),
          ),
        ]
      : [replacing(word, doubleQuoted(this.partsOf(word), type === 'SingleQuotedHereString'))]
  }

  private split({ hole, node, isAlone }: Landing, source: string): Edit[] | undefined {
    if (node.kind !== 'StringConstantExpression' || node.value !== this.code.script.textOf(node))
      return undefined
    this.caveats.add(SPLIT)
    const { constants, isKnown } = contentsOf(this.variables, hole.node)
    const word = doubleQuoted(this.partsOf(node))
    const hasNoQuotes = isAlone && isKnown && !constants.some(text => /["']/.test(text))
    const text = hasNoQuotes
      ? `((-split ${word}) -ne '')`
      : wordsOf(isAlone ? operand(source) : word)
    return [replacing(node, text)]
  }

  private read({ node, isAlone, ancestors, hole }: Landing, source: string): Edit[] | undefined {
    const isInBlock =
      this.options.block === 'elsewhere' ||
      ancestors.some(({ kind }) => kind === 'ScriptBlockExpression')
    if (!this.options.readsParameters || !isAlone || isInBlock) return undefined
    if (isSearchedForCode(this.variables, hole.node)) return undefined
    this.caveats.add(PARSED)
    const [named, listed] = ['named', 'listed'].map(stem =>
      this.variables.freshName(`${stem}Arguments`, hole.node),
    )
    this.readings.push(`$${named}, $${listed} = ${READER} ${doubleQuoted([{ source }])}`)
    // The list comes first, since it may begin with the value of the parameter before it.
    return [replacing(node, `@${listed} @${named}`)]
  }

  /** After `'--%'` in quotes, a program is given the next string just as it was given the rest of the line. */
  private verbatim({ node }: Landing, command: Command): Edit[] | undefined {
    if (this.kindOf(command) !== 'program' || namesBatchFile(calleeOf(command))) return undefined
    this.caveats.add("a space or a quote in the value still shapes the program's arguments")
    return [
      replacing(command.commandElements.at(-2)!, "'--%'"),
      replacing(node, this.quotedText(this.code.script.textOf(node))),
    ]
  }

  private variableByName(
    variable: Node & { kind: 'VariableExpression' },
    source: string,
  ): Edit[] | undefined {
    const { script } = this.code
    const { scope } = variable
    const parent = script.parentOf(variable)!
    this.caveats.add(ONE_NAME)
    if (
      variable.splatted ||
      !/^(?:env|script|global|local|)$/.test(scope ?? '') ||
      /^(?:ExpandableString|Using)Expression$/.test(parent.kind)
    )
      return undefined
    // -Force:$ and a value is how a Boolean is pasted in.
    if (parent.kind === 'CommandParameter' && /^\$noiexhole\d+x$/.test(script.textOf(variable)))
      return [replacing(variable, `([bool]::Parse(${operand(source)}))`)]
    const name = this.quotedText(variable.name)
    const named = `-Name ${name}${scope ? ` -Scope ${scope}` : ''}`
    if (parent.kind !== 'AssignmentStatement' || parent.left !== variable)
      return [
        replacing(
          variable,
          scope === 'env'
            ? `([Environment]::GetEnvironmentVariable(${name}))`
            : `(Get-Variable ${named} -ValueOnly -ErrorAction Ignore)`,
        ),
      ]
    if (parent.operator !== '=') return undefined
    const head = { start: parent.start, end: parent.right.start }
    const call =
      scope === 'env'
        ? `Set-Item -LiteralPath ${this.quotedText(`env:${variable.name}`)}`
        : `Set-Variable ${named}`
    return isText(unwrapped(parent.right))
      ? [replacing(head, `${call} -Value `)]
      : [replacing(head, `${call} -Value $(`), inserting(parent.end, ')')]
  }
}

/** Where a pasted value can only have been a number or a quoted string, and text serves as well. */
export function isValuePlace(script: Script, { node, isAlone }: Landing): boolean {
  const parent = script.parentOf(node)
  if (!isAlone) return false
  if (parent?.kind === 'BinaryExpression')
    return parent.right === node && COMPARISON.test(parent.operator)
  return parent?.kind === 'IndexExpression'
    ? parent.index === node
    : parent?.kind === 'InvokeMemberExpression' && parent.expression !== node
}

/** A variable, with any members and constant indexes. */
function isOperand(node: Node): boolean {
  return nodesIn(node).every(({ kind }) =>
    /^(?:Variable|Member|Index|(?:String)?Constant)Expression$/.test(kind),
  )
}

/** As one argument or operand. */
export function operand(source: string): string {
  return /^\$(?:\w+(?::\w+)*|\{[^}]+\})(?:\.\w+|\[\$?\w+\])*$|^\$\([^()]*\)$/.test(source)
    ? source
    : `(${source})`
}
