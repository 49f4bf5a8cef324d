import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { HAS } from '../system.js'
import { done, folder } from './noiex.js'

const blocks = readFileSync('docs/cli.md', 'utf8').match(/(?<=```console\n)[^]*?(?=```)/g)
const examples = blocks
  .flatMap(block => block.split(/^\$ /m).slice(1))
  .map(example => /(.*)\n([^]*)/.exec(example).slice(1))

test.runIf(HAS.bash).each(examples)('the manual is right about: %s', (command, output) => {
  expect(folder().shell(command)).toEqual(done(output))
})
