import { StreamDecoder } from '../../text/decode.js'
import { LineReader } from '../io/lines.js'
import { isTerminal, printError } from '../io/terminal.js'

/** Questions on standard error, each answered by a line of standard input. */
export class Questions {
  private readonly batches = new LineReader('-', new StreamDecoder()).batches()
  private readonly answers: string[] = []

  /** Undefined once the input has ended. */
  async confirm(question: string): Promise<boolean | undefined> {
    for (;;) {
      printError(`${question} [y/N] `)
      const answer = (await this.nextLine())?.trim()
      if (answer === undefined || !isTerminal('stdin')) printError('\n')
      if (answer === undefined) return undefined
      if (/^(?:y|yes|n|no|)$/i.test(answer)) return /^y/i.test(answer)
    }
  }

  /** An open terminal would keep the process alive. */
  async close(): Promise<void> {
    await this.batches.return(undefined)
  }

  private async nextLine(): Promise<string | undefined> {
    while (this.answers.length === 0) {
      const { done, value } = await this.batches.next()
      if (done) return undefined
      for (const line of value) this.answers.push(line)
    }
    return this.answers.shift()
  }
}
