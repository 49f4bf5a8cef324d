const FIRST_AFTER_MS = 400
const EVERY_MS = 100
const ERASE_LINE = '\r\x1b[K'

/** One line on a terminal that counts the files. A short scan ends before it appears. */
export class ProgressLine {
  private nextAt = Date.now() + FIRST_AFTER_MS
  private isShown = false

  constructor(private readonly write: (text: string) => void) {}

  readonly show = (done: number, total: number): void => {
    if (Date.now() < this.nextAt) return
    this.nextAt = Date.now() + EVERY_MS
    this.isShown = true
    this.write(`${ERASE_LINE}Scanning: ${done} of ${total} files`)
  }

  clear(): void {
    if (this.isShown) this.write(ERASE_LINE)
  }
}
