/** Both count from 1; a column counts UTF-16 units, as PowerShell's do. */
export interface Position {
  readonly line: number
  readonly column: number
}

/** UTF-16 offsets into a text; `end` is exclusive. */
export interface Span {
  readonly start: number
  readonly end: number
}

/** Turns offsets into lines and columns. LF, CRLF and a lone CR each end a line. */
export class LineIndex {
  private readonly starts: number[] = [0]

  constructor(readonly text: string) {
    const lineEnd = /\r\n?|\n/g
    while (lineEnd.test(text)) this.starts.push(lineEnd.lastIndex)
  }

  get lineCount(): number {
    return this.starts.length
  }

  positionAt(offset: number): Position {
    let low = 0
    let high = this.starts.length - 1
    while (low < high) {
      const middle = (low + high + 1) >>> 1
      if (this.starts[middle] <= offset) low = middle
      else high = middle - 1
    }
    return { line: low + 1, column: offset - this.starts[low] + 1 }
  }

  /** The extent of a line, without its line end. */
  lineSpan(line: number): Span {
    const start = this.starts[line - 1] ?? this.text.length
    let end = this.starts[line] ?? this.text.length
    while (end > start && (this.text[end - 1] === '\n' || this.text[end - 1] === '\r')) end--
    return { start, end }
  }

  lineText(line: number): string {
    const { start, end } = this.lineSpan(line)
    return this.text.slice(start, end)
  }
}
