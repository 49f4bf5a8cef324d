// A case states its findings in comments on their lines: `exec(x) // error shell-injection`. No mark means no finding.
import { expect, test } from 'vitest'
import type { ScanTextOptions } from '../../../src/scan/options.js'
import { lintFiles, type Files } from '../lint.js'

export function expectMarks(files: Files, options?: ScanTextOptions) {
  const marked = Object.entries(files).flatMap(([path, text]) =>
    text.split('\n').flatMap((line, index) => {
      const mark = /\/\/ ((?:error|warning|note) [a-z-]+)$/.exec(line)
      return mark ? [`${path} ${mark[1]}:${index + 1}`] : []
    }),
  )
  expect(lintFiles(files, options).sort()).toEqual(marked.sort())
}

/** One test for each case. `wrap` puts it in a file. */
export function cases(path: string, wrap: (code: string) => string, list: readonly string[]) {
  test.each(list)('%s', code => expectMarks({ [path]: wrap(code) }))
}

/** In an exported function of `x` and `y`. */
export function inFunction(code: string): string {
  return `import cp, { exec } from 'child_process'\nexport async function f(x, y) {\n${code}\n}`
}

export const asItIs = (code: string): string => code
