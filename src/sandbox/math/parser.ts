// The grammar of formulas: the part of PowerShell's expressions that is about numbers, and calc's additions to it. All that
// it does not name is refused, and nothing runs until the whole formula has been read.
import { located } from '../../dotnet/failure.js'
import type { Value } from '../../dotnet/value.js'
import { isDigit, isLetter, isWordChar } from '../../powershell/chars.js'
import { overLimit } from '../budget.js'
import type { Permit, Permits } from '../permits.js'
import { PlanBuilder } from './builder.js'
import { commaAdvice } from './causes.js'
import type { Dialect } from './dialect.js'
import { MATH_METHODS, numberConstant } from './members.js'
import { Method } from './method.js'
import {
  BINARY_OPERATORS,
  castNamed,
  Level,
  UNARY_OPERATORS,
  type BinaryOperator,
  type Operator,
} from './operators.js'
import { Op, type Callable, type Instruction, type Plan } from './plan.js'
import { Code, Scanner } from './scanner.js'

const {
  '+': ADD,
  '-': SUBTRACT,
  '*': MULTIPLY,
  '/': DIVIDE,
  '%': REMAINDER,
} = BINARY_OPERATORS.entries
const { '+': PLUS, '-': NEGATE, '!': NOT } = UNARY_OPERATORS.entries

const KEYWORDS = new Map<string, Value>([
  ['true', true],
  ['false', false],
  ['null', null],
])
const MATH = /^(?:system\.)?math$/i

/** Reads the source from `start` to its end. */
export function parseFormula(source: string, start: number, dialect: Dialect): Plan {
  const parser = new Parser(source, start, dialect)
  try {
    return parser.formula()
  } catch (error) {
    throw located(error, source, { start: parser.at, end: parser.at })
  }
}

class Parser extends Scanner {
  private readonly plan = new PlanBuilder()
  private depth = 0
  /** Where the operator that was last looked at ends. */
  private operatorEnd = 0
  /** The latest cast, which steers an overload if it turns out to be a whole argument. */
  private lastCast: Instruction | undefined
  private lastCastType = ''

  formula(): Plan {
    const result = this.expression()
    if (this.peek() === Code.Semicolon) this.trailingSemicolon()
    if (this.peekAcrossLines() !== Code.End)
      this.unexpected(/[\r\n]/.test(this.source) ? 'the end' : 'an operator')
    const { code } = this.plan
    const { limits } = this.dialect
    if (code.length + this.plan.folded > limits.steps) overLimit('steps', limits)
    return { source: this.source, code, result, limits, hasRadix: this.hasRadix }
  }

  private trailingSemicolon(): void {
    const offset = this.at++
    if (this.peekAcrossLines() !== Code.End) this.unexpected('an operator', offset)
  }

  private expression(): Instruction {
    const condition = this.binary(Level.Logical)
    return this.peek() === Code.Question ? this.ternary(condition) : condition
  }

  private ternary(condition: Instruction): Instruction {
    const { plan } = this
    // Directly after a value, ?. and ?[ reach into it.
    const next = this.codeAt(this.at + 1)
    if ((next === Code.Dot || next === Code.Bracket) && !this.followsSpace())
      this.unexpected('an operator')
    this.enter()
    this.at++
    const toElse = plan.jump(Op.JumpUnless, condition)
    const result = plan.junction()
    plan.copy(this.expression(), result)
    const toEnd = plan.jump(Op.Jump)
    this.expect(Code.Colon, "the ':' of ? :")
    plan.land(toElse)
    plan.copy(this.expression(), result)
    plan.land(toEnd)
    this.depth--
    return result
  }

  private binary(level: number): Instruction {
    const { plan } = this
    let left = this.unary()
    for (
      let operator = this.binaryOperator();
      operator !== undefined && operator.level >= level;
      operator = this.binaryOperator()
    ) {
      const { at: start, operatorEnd: end } = this
      const { op, run } = operator
      this.at = end
      if (op === Op.JumpIf || op === Op.JumpUnless) {
        left = plan.emit(Op.Apply, left, left, run, start, end)
        const skip = plan.jump(op, left)
        plan.copy(plan.emit(Op.Apply, this.binary(operator.level + 1), left, run, start, end), left)
        plan.land(skip)
      } else {
        const right =
          operator.level === Level.Product ? this.unary() : this.binary(operator.level + 1)
        const isFolded =
          op <= Op.Divide && this.isPlain(left) && this.isPlain(right) && plan.fold(op, left, right)
        if (!isFolded) left = plan.emit(op, left, right, run, start, end)
      }
    }
    return left
  }

  /** A constant Int32 or Double. After one in hex or binary, all stay as they are, since calc may warn of it. */
  private isPlain(value: Instruction): boolean {
    return value.op === Op.Constant && !value.isBoxed && !this.hasRadix
  }

  /** Looks at the next operator without passing it. */
  private binaryOperator(): BinaryOperator | undefined {
    const code = this.peek()
    this.operatorEnd = this.at + 1
    switch (code) {
      case Code.Star:
        return MULTIPLY
      case Code.Slash:
        return DIVIDE
      case Code.Percent:
        return REMAINDER
      case Code.Plus:
        this.refuseDoubled(code)
        return ADD
      case Code.Minus:
        this.refuseDoubled(code)
        return this.namedOperator(BINARY_OPERATORS) ?? SUBTRACT
      default:
        return undefined
    }
  }

  /** At a dash. In calc, letters that name no operator are a name to subtract. */
  private namedOperator<Entry extends Permit>(operators: Permits<Entry>): Entry | undefined {
    const from = this.at + 1
    const end = this.lettersEnd(from)
    if (end === from) return undefined
    const name = `-${this.source.slice(from, end)}`
    const operator = operators.find(name)
    if (this.dialect.extras !== undefined && (operator === undefined || this.subtractsName(end)))
      return undefined
    this.operatorEnd = end
    return operator ?? this.refuse('not-allowed', operators.refusal(name), this.at, end)
  }

  /** At what may be an operator, up to `end`. With a variable called `ge` or `or2`, a-ge and a-or2 have two readings. */
  private subtractsName(end: number): boolean {
    const wordEnd = this.wordEnd(end)
    if (wordEnd > end && !isDigit(this.codeAt(end))) return true
    const word = this.source.slice(this.at + 1, wordEnd)
    if ((wordEnd === end && this.followsSpace()) || !this.dialect.extras?.isVariable(word))
      return false
    return this.refuse(
      'syntax',
      `-${word} could be an operator or a subtraction; write - ${word} to subtract`,
      this.at,
      wordEnd,
    )
  }

  private unary(): Instruction {
    const code = this.peekAcrossLines()
    if (code === Code.Minus || code === Code.Plus) return this.signed(code)
    this.operatorEnd = this.at + 1
    if (code === Code.Bang) return this.not()
    return code === Code.Bracket ? this.typed() : this.raised(this.primary(code))
  }

  /** A sign directly before digits is part of the number: -2147483648 is an Int32. But -2^2 is -(2^2). */
  private signed(sign: number): Instruction {
    const start = this.at
    this.refuseDoubled(sign)
    if (this.startsNumber(start + 1)) {
      const value = this.number(start + 1)
      const end = this.at
      if (this.peek() !== Code.Caret) return this.plan.constant(value, start, end)
      this.at = start
    }
    this.operatorEnd = start + 1
    return this.prefixed(
      sign === Code.Plus ? PLUS : (this.namedOperator(UNARY_OPERATORS) ?? NEGATE),
    )
  }

  private not(): Instruction {
    if (/^0[xb]/i.test(this.source.slice(this.at + 1, this.at + 3))) {
      this.refuse(
        'syntax',
        'put a space after this !, or PowerShell takes it for the start of a command',
        this.at,
        this.at + 1,
      )
    }
    return this.prefixed(NOT)
  }

  private prefixed({ run }: Operator, start: number = this.at): Instruction {
    const end = this.operatorEnd
    this.enter()
    this.at = end
    const operand = this.unary()
    this.depth--
    return this.plan.emit(Op.Apply, operand, operand, run, start, end)
  }

  private raised(base: Instruction): Instruction {
    const { extras } = this.dialect
    if (extras === undefined || this.peek() !== Code.Caret) return base
    this.enter()
    const start = this.at++
    const exponent = this.unary()
    this.depth--
    return this.plan.emit(Op.Apply, base, exponent, extras.power, start, start + 1)
  }

  private primary(code: number): Instruction {
    const start = this.at
    if (code === Code.Dollar) return this.variable(this.variableName(), start)
    if (this.startsNumber(start)) return this.plan.constant(this.number(start), start, this.at)
    if (code !== Code.Open)
      return code !== Code.End && isWordChar(code) ? this.bareName() : this.unexpected('a value')
    this.enter()
    this.at++
    const inner = this.expression()
    this.close(start, 'an operator')
    return inner
  }

  private close(open: number, expected: string): void {
    const code = this.peekAcrossLines()
    if (code === Code.End) this.refuse('syntax', 'this ( is never closed', open, open + 1)
    if (code !== Code.Close) this.unexpected(`${expected} or ')'`)
    this.at++
    this.depth--
  }

  private variable(name: string, start: number): Instruction {
    const keyword =
      name.length === 4 || name.length === 5 ? KEYWORDS.get(name.toLowerCase()) : undefined
    return keyword === undefined
      ? this.plan.load(name, start, this.at)
      : this.plan.constant(keyword)
  }

  private bareName(): Instruction {
    const { dialect, at: start } = this
    const name = this.word()
    const end = this.at
    if ((dialect.extras === undefined ? this.codeAt(end) : this.peek()) === Code.Open) {
      return this.call(
        name,
        this.located(start, () => dialect.callable(name)),
        start,
      )
    }
    this.at = end
    if (dialect.extras === undefined) {
      this.refuse(
        'not-allowed',
        `PowerShell would run '${name.slice(0, 40)}' as a command; a variable starts with $`,
        start,
      )
    }
    const constant = dialect.extras.constant(name)
    return constant === undefined ? this.plan.load(name, start, end) : this.plan.constant(constant)
  }

  /** A cast, or a static member. */
  private typed(): Instruction {
    const start = this.at
    const type = this.typeName()
    if (this.codeAt(this.at) === Code.Colon && this.codeAt(this.at + 1) === Code.Colon)
      return this.raised(this.member(type, start))
    const cast =
      castNamed(type) ??
      this.refuse(
        'not-allowed',
        `[${type.slice(0, 60)}] is not allowed as a cast in a formula`,
        start,
      )
    if (this.codeAt(this.at) === Code.Dot) this.unexpected('a value')
    const end = this.at
    // After a line end, PowerShell takes the type for a value by itself.
    if (this.peek() < Code.Space) this.unexpected('a value')
    this.operatorEnd = end
    this.lastCast = this.prefixed(cast, start)
    this.lastCastType = cast.type
    return this.lastCast
  }

  private member(type: string, start: number): Instruction {
    this.at += 2
    if (!isLetter(this.codeAt(this.at))) this.unexpected('the name of a member')
    const member = this.word()
    if (type === 'math' || MATH.test(type)) {
      if (this.codeAt(this.at) === Code.Open) {
        const method =
          MATH_METHODS.find(member) ??
          this.refuse('not-allowed', MATH_METHODS.refusal(member), start)
        return this.call(member, method, start)
      }
      if (MATH_METHODS.find(member))
        this.refuse(
          'not-allowed',
          `[math]::${member} is a method: put ( directly after its name`,
          start,
        )
    }
    return this.plan.constant(this.located(start, () => numberConstant(type, member)))
  }

  private call(name: string, callee: Callable, start: number): Instruction {
    const args: Instruction[] = []
    let casts: string[] | undefined
    this.enter()
    const open = this.at++
    if (this.peekAcrossLines() !== Code.Close) {
      do {
        const mode =
          args.length > 0 && callee === MATH_METHODS.entries.Round ? this.roundingMode() : undefined
        const argument = mode === undefined ? this.expression() : this.plan.constant(mode)
        if (argument === this.lastCast) (casts ??= [])[args.length] = this.lastCastType
        args.push(argument)
      } while (this.separator())
    }
    this.close(open, "an operator, ','")
    if (!callee.takes(args.length)) {
      const advice = commaAdvice(this.source.slice(open, this.at), this.dialect)
      this.refuse('evaluation', `${name} takes ${callee.arity}, not ${args.length}${advice}`, start)
    }
    const real = callee instanceof Method ? callee.real : undefined
    if (real !== undefined)
      return this.plan.emit(Op.ApplyReal, args[0], args.at(-1), real, start, this.at)
    return this.plan.emit(
      Op.Call,
      undefined,
      undefined,
      { name, callee, args, casts },
      start,
      this.at,
    )
  }

  private enter(): void {
    const { limits } = this.dialect
    if (++this.depth > limits.depth) overLimit('depth', limits)
  }
}
