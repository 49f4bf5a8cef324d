// Compares noiex with real PowerShell, and fails on a different answer.
//   compare.ts KIND [COUNT] [SEED] [--refused]    generated text of a kind that generate.ts has
//   compare.ts files FOLDER...                    the .psd1 files under those folders
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { decode } from '../../src/text/decode.js'
import { Random } from '../random.js'
import { GENERATORS } from './generate.js'
import { compareAnswers, type Question } from './oracle.js'

const [kind, ...rest] = process.argv.slice(2).filter(argument => argument !== '--refused')

function dataFiles(folder: string): Question[] {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter(path => /\.psd1$/i.test(path))
    .map(path => join(folder, path))
  return paths
    .filter(path => statSync(path).isFile())
    .map(path => decode(readFileSync(path)).text)
    .map(source => ({ op: /ConvertFrom-StringData/i.test(source) ? 'localized' : 'data', source }))
}

function generated([count = '5000', seed = '1']: string[]): Question[] {
  if (!Object.hasOwn(GENERATORS, kind))
    throw new Error(`name one of files, ${Object.keys(GENERATORS).join(', ')}`)
  const random = new Random(Number(seed))
  return Array.from({ length: Number(count) }, () =>
    GENERATORS[kind as keyof typeof GENERATORS](random),
  )
}

const { same, bothFail, refused, different } = compareAnswers(
  kind === 'files' ? rest.flatMap(dataFiles) : generated(rest),
)
const shown = process.argv.includes('--refused') ? [...refused, ...different] : different
for (const line of shown.toSorted((a, b) => a.indexOf('\n') - b.indexOf('\n'))) console.log(line)
console.log(
  `${same} the same, ${bothFail} fail in both, ${refused.length} refused only here, ${different.length} different`,
)
process.exitCode = different.length > 0 ? 1 : 0
