import { LineIndex, type Span } from '../../text/position.js'

export class SourceFile {
  private index: LineIndex | undefined

  /** `path` is relative to the working folder, with `/`. */
  constructor(
    readonly path: string,
    readonly text: string,
  ) {}

  get lines(): LineIndex {
    return (this.index ??= new LineIndex(this.text))
  }

  site(start: number, end: number): Site {
    return { file: this, start, end }
  }
}

/** A place in a file that the user wrote, never in text that was cut out of it or put together. */
export interface Site extends Span {
  readonly file: SourceFile
}

/** One label of a trace. Read in order, the labels make a sentence. */
export interface Step {
  readonly site: Site
  readonly message: string
}

/** The same for sites that start at one place, whichever run has made them. */
export function placeKey({ file, start }: Site): string {
  return `${file.path} ${start}`
}

/** In characters. What is guessed from the code around a place looks no further. */
const NEAR = 200

export function sourceOf({ file, start, end }: Site): string {
  return file.text.slice(start, Math.min(end, start + NEAR))
}

export function lineBefore({ file, start }: Site): string {
  const before = file.text.slice(Math.max(0, start - NEAR), start)
  return before.slice(before.lastIndexOf('\n') + 1)
}

/** A line that ends in a pipe goes on. */
export function restOfLine({ file, end }: Site): string {
  return /^(?:\|\s*|[^\n|])*/.exec(file.text.slice(end, end + NEAR))![0]
}
