import { describe } from 'vitest'
import { cases, inFunction } from './marked.js'

describe('variables and branches', () => {
  cases('a.js', inFunction, [
    "let c = x; c = 'ls'; exec(c)",
    "let c = 'ls'; if (y) c += x; exec(c) // error shell-injection",
    "let c = x; if (y) c = 'a'; else c = 'b'; exec(c)",
    "let c = 'ls'; if (y) { c = x; return } exec(c)",
    "let c = 'ls'; { let c = x } exec(c)",
    "var c = 'ls'; { var c = x } exec(c) // error shell-injection",
    "let a = 'ls', b = 'ls'; while (y.more()) { exec(a); a = b; a = x } // error shell-injection",
    "let c = 'ls'; for (const each of x) c += ' ' + each; exec(c) // error shell-injection",
    "let c = 'ls'; for (let i = 0; i < y; i++) c += ' ' + i; exec(c)",
    "let c = 'ls'; for (;;) { if (y) { c = x; break } } exec(c) // error shell-injection",
    "let c = 'ls'; try { c = x; y(); c = 'ls' } catch { c = 'pwd' } exec(c)",
    "let c = 'ls'; try { c = x; y() } catch { exec(c) } // error shell-injection",
    "let c; switch (y) { case 1: c = x; case 2: c += ' -l'; break; default: c = 'ls' } exec(c) // error shell-injection",
    "let c = 'ls'; c ||= x; exec(c)",
    "exec('ls ' + (x ?? '.')) // error shell-injection",
    "exec('ls ' + (x && '-l'))",
    "exec('sleep ' + (x * 2) + ' ' + +y + ' ' + x.length + ' ' + !y)",
  ])
})

describe('arrays and objects', () => {
  cases('a.js', inFunction, [
    "const o = { a: 'ls', b: x }; exec(o.a)",
    "const o = { a: 'ls', b: x }; exec(o[y]) // error shell-injection",
    "const o = { a: 'ls', b: 'pwd' }; exec(o[x])",
    'const o = {}; const alias = o; alias.c = x; exec(o.c) // error shell-injection',
    "const o = { c: 'ls', ...x }; exec(o.c) // error shell-injection",
    "const o = { ...x, c: 'ls' }; exec(o.c)",
    "const { c = 'ls' } = Object.assign({}, x); exec(c) // error shell-injection",
    "const m = new Map([['a', 'ls']]); exec(m.get(x))",
    "const m = new Map(); m.set('a', x); exec(m.get(y)) // error shell-injection",
    "const [a, b] = ['ls', x]; exec(a)",
    "exec(['ls', y && '-l', x].filter(Boolean).join(' ')) // error shell-injection",
    "exec(x.map(each => Number(each)).join(' '))",
    "exec(x.reduce((line, each) => line + ' ' + each, 'ls')) // error shell-injection",
    "const parts = []; x.forEach(each => parts.push(each)); exec(parts.join(' ')) // error shell-injection",
    "for (const [key, value] of Object.entries(x)) exec('set ' + key) // error shell-injection",
    "for (const name of ['a', 'b']) exec('ls ' + name)",
    'exec(await new Promise(resolve => resolve(x))) // error shell-injection',
    "exec(require('util').format('kill %d', x))",
    "exec(require('util').format('ls %s', x)) // error shell-injection",
  ])
})

describe('functions and classes', () => {
  cases(
    'a.js',
    code => `const { exec, spawn } = require('child_process'), x = process.argv[2]\n${code}`,
    [
      "const same = a => a; console.log(same(x)); exec(same('ls'))",
      "function run(c, { shell = false } = {}) { spawn('git', [c], { shell }) } run(x); run('log', { shell: true })",
      "function run(...words) { exec(words.join(' ')) } run('ls', x) // error shell-injection",
      "function run() { exec(arguments[1]) } run('ls', x) // error shell-injection",
      'const make = c => () => exec(c); make(x)() // error shell-injection',
      "function again(c, n) { if (n) again(c + x, n - 1); else exec(c) } again('ls', Math.random()) // error shell-injection",
      "class A { constructor(c) { this.c = c } run() { exec(this.c) } } new A('ls').run()",
      'class A { constructor(c) { this.c = c } run() { exec(this.c) } } new A(x).run() // error shell-injection',
      'class A { run(c) { exec(c) } } class B extends A { go(c) { super.run(c) } } new B().go(x) // error shell-injection',
      "class A { get line() { return 'ls ' + x } static run() { exec(new A().line) } } // error shell-injection",
      "module.exports = class { #run(c) { exec(c) } list() { this.#run('ls') } }",
      'module.exports = class { run() { exec(this.c) } set(c) { this.c = c } } // error shell-injection',
      "module.exports = class { run() { exec(this.c) } set() { this.c = 'ls' } }",
      "module.exports = class { constructor() { this.p = spawn('pwsh') } send(c) { this.p.stdin.write(c) } } // error shell-injection",
      'function A(c) { this.c = c } A.prototype.run = function () { exec(this.c) }; module.exports = A // error shell-injection',
      "let c = 'ls'; exports.run = () => exec(c); exports.set = next => { c = next } // error shell-injection",
      'let on = false; exports.run = () => { if (on) exec(x) } // error shell-injection',
      'module.exports = () => ({ run(c) { exec(c) } }) // error shell-injection',
      ";(function () { function run(c) { exec(c) } run('ls'); module.exports = { run } })() // error shell-injection",
      "setImmediate(() => exec(later)); const later = 'ls'",
    ],
  )
})

describe('TypeScript', () => {
  cases('a.ts', code => `import { exec } from 'child_process'\n${code}`, [
    "export const f = (a: number, b?: boolean, c: bigint | null = null) => exec('ls ' + a + b + c)",
    "export const f = (a: number | string) => exec('ls ' + a) // error shell-injection",
    "type Mode = 'a' | 'b'; type All = Mode | 'c'; export const f = (a: All) => exec('ls ' + a)",
    "enum Mode { A = 'a', B = 'b' } export const f = (a: Mode, b: Mode.A) => exec('ls ' + a + b)",
    "const MODES = ['a', 'b'] as const; export const f = (a: (typeof MODES)[number]) => exec('ls ' + a)",
    "const T = { a: 1 }; export const f = (a: keyof typeof T) => exec('ls ' + a)",
    "export const f = <T extends 'a' | 'b'>(a: T) => exec('ls ' + a)",
    "interface B { id: number } interface O extends B { name: string } export const f = ({ id }: O, o: Readonly<O>) => exec('ls ' + id + o.id)",
    "interface O { id: number; name: string } export const f = (o: O) => exec('ls ' + o.name) // error shell-injection",
    "export const f = (ids: number[], more: Array<1 | 2>) => exec('kill ' + ids.join(' ') + more.map(each => each))",
    "export const f = (a: string) => exec('ls ' + (a as unknown as number)) // error shell-injection",
    "const port: number = process.argv[2] as any; exec('ls ' + port) // error shell-injection",
    "export class A { constructor(private readonly id: number) {} run() { exec('kill ' + this.id) } }",
    "export class A { constructor(private readonly id: string) {} run() { exec('kill ' + this.id) } } // error shell-injection",
    "export class A { private run(c: string) { exec(c) } list() { this.run('ls') } }",
    'class Shell { run(c: string) { exec(c) } } export const f = (shell: Shell, c: string) => shell.run(c) // error shell-injection',
    'class Job { name!: string } export const f = (job: Job) => exec(job.name) // error shell-injection',
    'export namespace N { export function f(c: string) { exec(c) } } // error shell-injection',
    "import cp = require('child_process'); export = (c: string) => cp.exec(c!) // error shell-injection",
    "type A = B; type B = A | A; export const f = (a: A) => exec('ls ' + a) // error shell-injection",
  ])
})

describe('a chain of replacements, each of which puts in quoted text', () => {
  const fill = Array.from(
    { length: 10 },
    (_, n) => `line = line.replace(/#${n}/g, '"' + (y.a ?? y.b) + '"');`,
  )
  cases('a.js', inFunction, [`let line = x; ${fill.join(' ')} exec(line) // error shell-injection`])
})
