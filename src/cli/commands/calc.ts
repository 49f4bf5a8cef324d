import { loadCalculator, type CalcLine } from '../../jobs/calculator.js'
import { StreamDecoder } from '../../text/decode.js'
import { CliError, EXIT, FramedError } from '../exit.js'
import { LineReader, MAX_LINE_LENGTH } from '../io/lines.js'
import { binaryError, damagedError, inputName, isStandardStream } from '../io/read.js'
import { printError } from '../io/terminal.js'
import { isSameFile, openOutput, type Output } from '../io/write.js'
import { encodeOutput, type OutputFlags } from '../options/output.js'
import { Setup, type InputFlags } from '../options/setup.js'
import { explained, frame } from '../refusal.js'
import { CALC_FORMATS } from './calc-formats.js'

interface CalcFlags extends InputFlags, OutputFlags {
  readonly format: keyof typeof CALC_FORMATS
  readonly keepGoing?: boolean
}

export async function runCalc(file: string | undefined, flags: CalcFlags): Promise<void> {
  const setup = await Setup.from(flags, 'as-text')
  const output = openOutput(flags.output)
  try {
    const failures = await calculate(file, flags, setup, output)
    if (failures === 0 || flags.keepGoing) await output.commit()
    if (failures === 0) return
    const unchanged = isStandardStream(flags.output) || flags.keepGoing ? '' : `, so ${flags.output} was not written (--keep-going writes the rest)`
    throw new CliError(`${failures} ${failures === 1 ? 'line' : 'lines'} failed${unchanged}`, EXIT.refused)
  } catch (error) {
    throw explained(error, inputName(file), '')
  } finally {
    output.discard()
  }
}

/** Streams the input's results to the output, and returns how many lines failed. */
async function calculate(file: string | undefined, flags: CalcFlags, setup: Setup, output: Output): Promise<number> {
  const calculator = await loadCalculator(setup.options)
  const decoder = new StreamDecoder(flags.encoding)
  const reader = new LineReader(file, decoder)
  const format = CALC_FORMATS[flags.format](flags.keepGoing === true)
  // A file that is rewritten in place keeps its encoding and line ends.
  const inPlace = flags.format === 'text' && isSameFile(file, flags.output)
  let pending = format.opening
  let first = true
  let count = 0
  let failures = 0

  function flush(): void {
    if (!pending) return
    output.write(encodeOutput(pending, flags, inPlace ? decoder.form : undefined, first))
    pending = ''
    first = false
  }

  for await (const texts of reader.batches()) {
    if (decoder.binary) throw binaryError(file)
    if (texts.length === 0) continue
    const lineEnd = (inPlace && reader.lineEnd) || '\n'
    for (const text of texts) {
      count++
      if (decoder.damaged && text.includes('\ufffd')) throw damagedError(file, count, decoder.form.encoding)
      if (text.length > MAX_LINE_LENGTH) throw new CliError(`${inputName(file)}:${count}: the line is longer than ${MAX_LINE_LENGTH} characters`, EXIT.refused)
      const line = calculator.next(text)
      pending += format.row(line, lineEnd)
      const messages = messagesFor(line, file, text)
      if (!messages) continue
      // On a terminal, a message then stands beside the results around it.
      flush()
      if (setup.pluginFailed) throw new FramedError(messages)
      if (line.kind === 'error') failures++
      printError(messages + '\n')
    }
    flush()
  }
  pending += format.closing
  flush()
  return failures
}

function messagesFor(line: CalcLine, file: string | undefined, text: string): string {
  if (line.kind === 'error') return frame('error', line.error, inputName(file), text)
  if (line.kind !== 'result' || line.warnings.length === 0) return ''
  return line.warnings.map(warning => frame('warning', warning, inputName(file), text)).join('\n')
}
