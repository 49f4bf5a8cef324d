import type { Finding, Location } from '../scan/finding.js'

export function placeOf({ file, line, column }: Location): string {
  return `${file}:${line}:${column}`
}

/** A finding's trace and help as plain lines, for formats that have no place of their own for them. */
export function detailsOf({ trace, help }: Finding): string[] {
  const steps = trace.map(step => `at ${placeOf(step)}: ${step.message}`)
  return help ? [...steps, `help: ${help}`] : steps
}
