import { readFileSync } from 'node:fs'

function read(name: string) {
  return readFileSync(new URL(`../recordings/${name}.jsonl`, import.meta.url), 'utf8')
    .trimEnd()
    .split('\n')
    .map(line => JSON.parse(line))
}

/** `shape` is null where PowerShell fails. */
export const RECORDINGS = read('expressions')
export const EXTENDED_RECORDINGS = read('extended')
