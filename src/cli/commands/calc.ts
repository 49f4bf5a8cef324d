import { Calculator } from '../../jobs/calculator.js'
import { findOtherCodePage, StreamDecoder } from '../../text/decode.js'
import { visible } from '../../text/frame.js'
import { CliError, EXIT } from '../exit.js'
import { asciiJson } from '../io/code-page.js'
import { LineReader, MAX_LINE_LENGTH } from '../io/lines.js'
import {
  binaryError,
  damagedError,
  inputName,
  isStandardStream,
  OTHER_CODE_PAGE,
} from '../io/read.js'
import { mayBeRecoded, printError } from '../io/terminal.js'
import { isSameFile, openOutput, type Output } from '../io/write.js'
import { encodeOutput, type OutputFlags } from '../options/output.js'
import { Setup, type InputFlags } from '../options/setup.js'
import { explained, frame, type Problem } from '../refusal.js'
import { CALC_FORMATS, type CalcFormat } from './calc-formats.js'

interface CalcFlags extends InputFlags, OutputFlags {
  readonly format: keyof typeof CALC_FORMATS
  readonly keepGoing?: boolean
}

export async function runCalc(file: string | undefined, flags: CalcFlags): Promise<void> {
  const setup = await Setup.from(flags, 'as-text')
  const output = openOutput(flags.output)
  try {
    const calculation = new Calculation(file, flags, setup, output)
    await calculation.run()
    const { failures } = calculation
    if (failures === 0 || flags.keepGoing) await output.commit()
    if (failures === 0) return
    const unchanged =
      isStandardStream(flags.output) || flags.keepGoing
        ? ''
        : `, so ${flags.output} was not written (--keep-going writes the rest)`
    throw new CliError(
      `${failures} ${failures === 1 ? 'line' : 'lines'} failed${unchanged}`,
      EXIT.refused,
    )
  } catch (error) {
    throw explained(error, inputName(file), '')
  } finally {
    output.discard()
  }
}

/** Text that is added to piece by piece is many small objects, which each collection has to copy until it is written. */
const MOST_PENDING = 8192

/** One input, streamed to one output. */
class Calculation {
  failures = 0
  private readonly calculator: Calculator
  private readonly decoder: StreamDecoder
  private readonly reader: LineReader
  private readonly format: CalcFormat
  /** A file that is rewritten in place keeps its encoding and line ends. */
  private readonly inPlace: boolean
  private pending: string
  private written = false
  /** Names and comments in another code page change no result, so that is one warning and not a refusal. */
  private watchCodePage: boolean

  constructor(
    private readonly file: string | undefined,
    private readonly flags: CalcFlags,
    private readonly setup: Setup,
    private readonly output: Output,
  ) {
    this.calculator = new Calculator(setup.options)
    this.decoder = new StreamDecoder(flags.encoding)
    this.reader = new LineReader(file, this.decoder)
    this.format = CALC_FORMATS[flags.format](flags.keepGoing === true)
    this.inPlace = flags.format === 'text' && isSameFile(file, flags.output)
    this.pending = this.format.opening
    this.watchCodePage = flags.encoding === undefined
  }

  async run(): Promise<void> {
    for await (const texts of this.reader.batches()) {
      if (this.decoder.binary) throw binaryError(this.file)
      for (const text of texts) this.take(text)
      if (texts.length > 0) this.flush()
    }
    const unclosed = this.calculator.finish()
    if (unclosed) this.fail(unclosed, undefined)
    this.pending += this.format.closing
    this.flush()
  }

  private take(text: string): void {
    const line = this.calculator.next(text)
    // Neither could be written back as it was, not even under --keep-going.
    if (this.decoder.damaged && text.includes('\ufffd'))
      throw damagedError(this.file, line.line, this.decoder.form.encoding)
    if (text.length > MAX_LINE_LENGTH) {
      throw new CliError(
        `${inputName(this.file)}:${line.line}: the line is longer than ${MAX_LINE_LENGTH} characters`,
        EXIT.refused,
      )
    }
    if (
      this.watchCodePage &&
      this.decoder.form.encoding === 'windows-1252' &&
      findOtherCodePage(text) >= 0
    ) {
      this.watchCodePage = false
      this.say(`warning: line ${line.line} of ${visible(inputName(this.file))} ${OTHER_CODE_PAGE}`)
    }
    this.pending += this.format.row(line, (this.inPlace && this.reader.lineEnd) || '\n')
    if (this.pending.length > MOST_PENDING) this.flush()
    if (line.kind === 'error') this.fail(line.error, text)
    else if (line.kind === 'result')
      for (const warning of line.warnings)
        this.say(frame('warning', warning, inputName(this.file), text))
  }

  private fail(problem: Problem, text: string | undefined): void {
    this.failures++
    this.say(frame('error', problem, inputName(this.file), text))
    if (this.setup.pluginFailed)
      throw new CliError(`stopped, since a function in ${this.flags.functions} failed`)
  }

  private say(message: string): void {
    // On a terminal, a message then stands beside the results around it.
    this.flush()
    printError(`${message}\n`)
  }

  private flush(): void {
    if (!this.pending) return
    if (this.flags.format === 'json' && isStandardStream(this.flags.output) && mayBeRecoded())
      this.pending = asciiJson(this.pending)
    this.output.write(
      encodeOutput(
        this.pending,
        this.flags,
        this.inPlace ? this.decoder.form : undefined,
        !this.written,
      ),
    )
    this.pending = ''
    this.written = true
  }
}
