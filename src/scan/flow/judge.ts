/** Where in the code a hole lands. */
export type Place =
  | 'command'
  | 'argument'
  | 'variable'
  | 'single-quoted'
  | 'double-quoted'
  | 'single-here'
  | 'double-here'
  | 'template'
  | 'line-comment'
  | 'block-comment'

export interface Leak {
  readonly place: Place
  /** The characters by which it gets out. Empty where any word is already a command. */
  readonly chars: string
}
