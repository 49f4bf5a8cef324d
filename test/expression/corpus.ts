import { readdirSync, readFileSync } from 'node:fs'

const CORPUS = new URL('../../corpus/', import.meta.url)

export const read = path => readFileSync(new URL(path, CORPUS), 'utf8')
export const expectedIn = folder => readdirSync(new URL(`${folder}/expected/`, CORPUS)).sort()
export const vars = JSON.parse(read('templates/vars.json'))
