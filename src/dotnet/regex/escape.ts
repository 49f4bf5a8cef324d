const NAMED: Readonly<Record<string, string>> = { '\t': 't', '\n': 'n', '\f': 'f', '\r': 'r' }

/** `[regex]::Escape`, which leaves `]` and `}` alone. */
export function escapeRegex(text: string): string {
  return text.replace(/[\t\n\f\r #$()*+.?[\\^{|]/g, char => `\\${NAMED[char] ?? char}`)
}
