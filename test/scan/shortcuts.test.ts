// What is left out for speed must not change a report. SHORTCUTS_SEED and SHORTCUTS_COUNT choose other scripts.
import { createRequire } from 'node:module'
import { expect, test } from 'vitest'
import { memoryProject, scanInMemory } from '../../src/scan/memory.js'
import { generateProject } from '../../tools/flows/generate.js'
import { listing, type Files } from '../../tools/flows/template.js'
import { Random } from '../../tools/random.js'

const { SHORTCUTS_SEED = 1, SHORTCUTS_COUNT = 150 } = process.env

// Only a long routine is sliced, and run once for each class of sink.
const FILLER = `<# ${'x'.repeat(2100)} #>`

function lengthened(files: Files): Files {
  const longer = text => `${text.replace(/^\s*function [^{\n]*\{/gm, `$& ${FILLER}`)}\n${FILLER}`
  return Object.fromEntries(
    Object.entries(files).map(([name, text]) => [
      name,
      /\.psm?1$/.test(name) ? longer(text) : text,
    ]),
  )
}

function verdicts(files: Files, shortcuts: boolean) {
  const texts = new Map(Object.entries(files))
  const project = memoryProject(texts, {}, createRequire(import.meta.url), shortcuts)
  return scanInMemory(project, project.files, {}).findings.map(
    ({ file, line, severity, rule, origin }) =>
      `${file}:${line} ${severity} ${rule} ${origin?.who}`,
  )
}

test('generated PowerShell gets the same report without shortcuts, short or long', () => {
  const random = new Random(Number(SHORTCUTS_SEED))
  let reported = 0
  for (let count = 0; count < Number(SHORTCUTS_COUNT); count++) {
    const { files } = generateProject(random)
    const thorough = verdicts(files, false)
    reported += thorough.length
    expect.soft(verdicts(files, true), listing(files)).toEqual(thorough)
    expect.soft(verdicts(lengthened(files), true), `long: ${listing(files)}`).toEqual(thorough)
  }
  expect(reported).toBeGreaterThan(Number(SHORTCUTS_COUNT) / 4)
})
