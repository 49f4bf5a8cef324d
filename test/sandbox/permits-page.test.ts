import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { PAGE, permitsPage } from '../../tools/permits.js'

test('docs/permits.md is what `npm run docs:permits` writes', async () => {
  expect(readFileSync(PAGE, 'utf8')).toBe(await permitsPage())
})
