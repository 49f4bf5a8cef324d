import { describe } from 'vitest'
import { cases } from '../../test/scan/javascript/marked.js'

const inFunction = (code: string) => `import vm from 'node:vm'\nexport function f(x) {\n${code}\n}`

describe('finds', () => {
  cases('a.js', inFunction, [
    'eval(x) // error unsafe-eval',
    ";(0, eval)('(' + x + ')') // error unsafe-eval",
    "globalThis['ev' + 'al'](x) // error unsafe-eval",
    'const run = window.eval; run(x) // error unsafe-eval',
    ';[x].map(eval) // error unsafe-eval',
    "Function('return ' + x)() // error unsafe-eval",
    "new Function(x, 'return 1') // error unsafe-eval",
    "new Function(...['a', 'b'], x) // error unsafe-eval",
    'const Async = Object.getPrototypeOf(async function () {}).constructor; new Async(x) // error unsafe-eval',
    'new vm.Script(x) // error unsafe-eval',
    'vm.runInContext(`f("${x}")`, vm.createContext()) // error unsafe-eval',
    "setInterval('tick(' + x + ')', 9) // error unsafe-eval",
    'const code = `tick(${x})`; window.setTimeout(code, 9) // error unsafe-eval',
    'setTimeout(location.hash.slice(1), 9) // error unsafe-eval',
    "new (require('worker_threads').Worker)(x, { eval: true }) // error unsafe-eval",
    "eval(require('store').load()) // warning unsafe-eval",
  ])
})

describe('leaves to a more specific rule', () => {
  cases('a.js', inFunction, [
    `eval("f('" + x.replace(/'/g, "\\\\'") + "')") // error incomplete-escape`,
    'if (/^[0-9+]+/.test(x)) eval(x) // error weak-allowlist',
  ])
})

describe('is quiet on', () => {
  cases('a.js', inFunction, [
    "eval('require')(x)",
    "new Function('a', 'return a + 1')(x)",
    "vm.runInNewContext('a + 1', { a: x })",
    "eval('2 * ' + Number(x))",
    'if (/^[0-9+*/ ().-]+$/.test(x)) eval(x)',
    'eval(`f(${JSON.stringify(x)}, ${JSON.stringify({ x })})`)',
    "setTimeout(x, 9); setTimeout('tick()', 9)",
    'x.eval(x.text); require("redis").createClient().eval(x)',
    "new (require('worker_threads').Worker)(x)",
    "vm.runInThisContext(require('fs').readFileSync(__dirname + '/lib.js', 'utf8'))",
  ])
})
