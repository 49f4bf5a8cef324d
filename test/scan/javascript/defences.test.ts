import { describe } from 'vitest'
import { cases, inFunction } from './marked.js'

describe('checks', () => {
  cases('a.js', inFunction, [
    String.raw`if (/^\w+$/.test(x)) exec('ls ' + x)`,
    String.raw`if (/^\w+$/.test(y)) exec('ls ' + x) // error shell-injection`,
    String.raw`if (!/^\w+$/.test(x)) console.log('bad'); exec('ls ' + x) // error shell-injection`,
    String.raw`if (/^\w+$/.test(x)) console.log('good'); else exec('ls ' + x) // error shell-injection`,
    String.raw`if (!/^\w+$/m.test(x)) return; exec('ls ' + x) // error weak-allowlist`,
    String.raw`if (!x.match(/^\w+$/)) process.exit(1); exec('ls ' + x)`,
    String.raw`if (/^\w+$/.exec(x) === null) return; exec('ls ' + x)`,
    String.raw`if (/[^\w.-]/.test(x)) throw new Error(); exec('ls ' + x)`,
    "if (/[;&]/.test(x)) throw new Error(); exec('ls ' + x) // error weak-allowlist",
    String.raw`if (x.search(/\W/) !== -1) return; exec('ls ' + x)`,
    "if (!new RegExp('^[a-z]+$').test(x)) return; exec('ls ' + x)",
    String.raw`if (typeof x !== 'string' || !/^\w+$/.test(x)) return; exec('ls ' + x)`,
    String.raw`if (x && !/^\w+$/.test(x)) return; exec('ls ' + x)`,
    String.raw`if (/^\w+$/.test(x) || y) exec('ls ' + x) // error shell-injection`,
    String.raw`if (/^\w+$/.test(x) && y) exec('ls ' + x)`,
    "if (y && x) return; exec('ls ' + x) // error shell-injection",
    String.raw`const ok = /^\w+$/.test(x); if (!ok) return; exec('ls ' + x)`,
    String.raw`if (!/^\w+$/.test(x)) x = 'default'; exec('ls ' + x)`,
    String.raw`if (!/^\w+$/.test(x)) return; x = y; exec('ls ' + x) // error shell-injection`,
    String.raw`exec('ls ' + (/^\w+$/.test(x) ? x : '.'))`,
    String.raw`if (!/^\w+$/.test(x.name)) return; exec('ls ' + x.name)`,
    String.raw`if (!/^\w+$/.test(x.name)) return; exec('ls ' + x.other) // error shell-injection`,
    String.raw`const valid = a => { if (!a) return false; if (!/^\w+$/.test(a)) return false; return true }; if (valid(x)) exec('ls ' + x)`,
    String.raw`const check = a => { if (!/^\w+$/.test(a)) throw new Error() }; check(x); exec('ls ' + x)`,
    String.raw`const check = a => { if (!/^\w+$/.test(a)) throw new Error() }; try { check(x) } catch {} exec('ls ' + x) // error shell-injection`,
    String.raw`const clean = a => { if (!/^\w+$/.test(a)) return null; return a }; exec('ls ' + clean(x))`,
    String.raw`require('assert')(/^\w+$/.test(x)); exec('ls ' + x)`,
    String.raw`const m = /^(\w+):(.*)$/.exec(x); if (m) exec('ls ' + m[1])`,
    String.raw`const m = /^(\w+):(.*)$/.exec(x); if (m) exec('ls ' + m[2]) // error shell-injection`,
    String.raw`const { groups: { id } } = x.match(/id=(?<id>\d+)/); exec('kill ' + id)`,
    "if (!['a', 'b'].includes(x)) return; exec('ls ' + x)",
    "if (['a', 'b'].indexOf(x) < 0) return; exec('ls ' + x)",
    "if (['a', 'b'].includes(x.toLowerCase())) exec('ls ' + x)",
    "if (['a', 'b'].some(each => each === x)) exec('ls ' + x)",
    "if (['a', 'b'].includes(x)) return; exec('ls ' + x) // error shell-injection",
    "if (new Set(['a', 'b']).has(x)) exec('ls ' + x)",
    "if (Object.hasOwn({ a: 1 }, x) && y in { b: 1 }) exec('ls ' + x + y)",
    "if (x !== 'a' && x !== 'b') return; exec('ls ' + x)",
    "switch (x) { case 'a': case 'b': exec('ls ' + x) }",
    "switch (x) { case 'a': case 'b': break; default: return } exec('ls ' + x)",
    "switch (x) { case 'a': break; default: exec('ls ' + x) } // error shell-injection",
    "if (typeof x === 'number' && Number.isInteger(y)) exec('kill ' + x + y)",
    "if (isNaN(x) || Number.isNaN(Number(y))) return; exec('kill ' + x + y)",
    "if (Number.isNaN(x)) return; exec('kill ' + x) // error shell-injection",
    "if (isNaN(parseInt(x))) return; exec('kill ' + x) // error shell-injection",
    String.raw`if (x.every(each => /^\w+$/.test(each))) exec('ls ' + x.join(' '))`,
    String.raw`if (x.some(each => /^\w+$/.test(each))) exec('ls ' + x.join(' ')) // error shell-injection`,
    String.raw`exec('ls ' + x.filter(each => /^\w+$/.test(each)).join(' '))`,
    String.raw`for (const each of x) if (!/^\w+$/.test(each)) throw new Error(); exec('ls ' + x.join(' '))`,
    String.raw`for (const each of x) { if (!/^\w+$/.test(each)) continue; exec('ls ' + each) }`,
    String.raw`for (const each of x) { if (!/^\w+$/.test(each)) continue } exec('ls ' + x.join(' ')) // error shell-injection`,
    String.raw`if (!/^\w+$/.test(x)) return; return () => exec('ls ' + x)`,
    `if (x.includes("'")) return; exec("ls '" + x + "'")`,
  ])
})

describe('checks of a value with several origins', () => {
  cases('a.js', inFunction, [
    String.raw`const name = x || y; if (!name.match(/^\w+$/)) return; exec('ls ' + name)`,
    `const name = x ?? y; if (['a', 'b'].includes(name.toLowerCase())) exec('ls ' + name)`,
  ])
})

describe("a project's own template tag", () => {
  const tag = (insert: string) =>
    `const sh = (parts, ...values) => parts.reduce((line, part, i) => line + ${insert} + part); exec(sh\`ls \${x} -l\`)`
  cases('a.js', inFunction, [
    tag(String.raw`values[i - 1].replace(/\W/g, '')`),
    `${tag('values[i - 1]')} // error shell-injection`,
  ])
})

describe('escapes', () => {
  cases('a.js', inFunction, [
    String.raw`exec('ls ' + x.replace(/[^\w.-]/g, ''))`,
    String.raw`exec('ls ' + x.replace(/[^\w.-]/, '')) // error weak-allowlist`,
    String.raw`exec("ls '" + x.replace(/'/g, "'\\''") + "'")`,
    String.raw`exec("ls '" + x.split("'").join("'\\''") + "'")`,
    String.raw`exec("ls '" + x.replace("'", "'\\''") + "'") // error incomplete-escape`,
    "exec('ls \"' + x.replace(/([\"$`\\\\])/g, '\\\\$1') + '\"')",
    String.raw`if (process.platform === 'win32') exec("dir '" + x.replace(/'/g, "'\\''") + "'") // error incomplete-escape`,
    "exec('ls ' + require('shell-quote').quote([x, y]))",
    "exec('ls ' + Buffer.from(x).toString('base64') + Buffer.from(y).toString('hex'))",
    `cp.spawn('pwsh', ['-c', "Get-Item '" + x.replaceAll("'", "''") + "'"]) // error incomplete-escape`,
    `cp.spawn('pwsh', ['-c', "Get-Item '" + x.replace(/['‘’‚‛]/g, quote => quote + quote) + "'"])`,
    `cp.spawn('pwsh', ['-c', "Get-Item '" + x.replace(/['‘’‚‛]/g, quote => quote.repeat(2)) + "'"])`,
    `cp.spawn('pwsh', ['-c', "Get-Item '" + x.replace(/['‘’‚‛]/g, '$&$&').slice(0, 9) + "'"]) // error incomplete-escape`,
    `cp.spawn('pwsh', ['-c', "Get-Item '" + x.slice(0, 9).replace(/['‘’‚‛]/g, '$&$&').trim() + "'"])`,
    "cp.spawn('pwsh', ['-c', 'Get-Item \"' + x.replace(/`/g, '``').replace(/[$\"“”„]/g, '`$&') + '\"'])",
    "cp.spawn('pwsh', ['-c', 'Get-Item \"' + x.replace(/[$\"“”„]/g, '`$&').replace(/`/g, '``') + '\"']) // error incomplete-escape",
    "const E = { '$': '`$', '`': '``', '\"': '`\"', '“': '', '”': '', '„': '' }; cp.spawn('pwsh', ['-c', 'Get-Item \"' + x.replace(/[$`\"“”„]/g, c => E[c]) + '\"'])",
    "const E = { '$': '$', '`': '``', '\"': '`\"', '“': '', '”': '', '„': '' }; cp.spawn('pwsh', ['-c', 'Get-Item \"' + x.replace(/[$`\"“”„]/g, c => E[c]) + '\"']) // error unescaped-dollar",
    `cp.spawn('pwsh', ['-c', "[Convert]::FromBase64String('" + btoa(x) + "')"])`,
    `cp.spawn('pwsh', ['-c', "Get-Item 'NAME'".replace('NAME', x)]) // error shell-injection`,
    `cp.spawn('pwsh', ['-c', "Get-Item '" + encodeURIComponent(x) + "'"]) // error incomplete-escape`,
    `cp.spawn('pwsh', ['-c', 'Get-Item "' + require('noiex').escape('double-quoted', x) + '"'])`,
    `cp.spawn('pwsh', ['-c', 'Get-Item "' + require('noiex').escape('single-quoted', x) + '"']) // error unescaped-dollar`,
    "cp.spawn('pwsh', ['-c', require('noiex').ps`Get-Item \"a ${x}\" 'b ${y}' ${x}`])",
    "exec('pwsh -Command \"' + require('noiex').ps`Get-Item ${x}` + '\"') // error incomplete-escape",
  ])
})

describe('express-validator', () => {
  const inRoute = (code: string) => {
    const [chains, body] = code.split(' THEN ')
    return `const { check, body, query, validationResult } = require('express-validator'), { exec } = require('child_process')
require('express')().post('/a', [${chains}], (req, res) => { ${body}
})`
  }
  const CHECKED = 'THEN if (!validationResult(req).isEmpty()) return res.end();'
  cases('a.js', inRoute, [
    `check('a').isInt(), body('b.c').optional().isAlphanumeric() ${CHECKED} exec('ls ' + req.query.a + req.body.b.c)`,
    `body('a').isIn(['x', 'y']) ${CHECKED} exec('ls ' + req.body.a)`,
    String.raw`body('a').matches(/^\w+$/).withMessage('no') ${CHECKED} exec('ls ' + req.body.a)`,
    String.raw`body('a').matches(/^\w+/) ${CHECKED} exec('ls ' + req.body.a) // error weak-allowlist`,
    `body('a').isInt() THEN exec('ls ' + req.body.a) // error shell-injection`,
    `body('a').isInt() THEN if (!validationResult(req).isEmpty()) res.end(); exec('ls ' + req.body.a) // error shell-injection`,
    `query('a').isInt() ${CHECKED} exec('ls ' + req.body.a) // error shell-injection`,
    `body('a').escape() ${CHECKED} exec('ls ' + req.body.a) // error shell-injection`,
    `body('a').not().isInt() ${CHECKED} exec('ls ' + req.body.a) // error shell-injection`,
    `body('a').if(body('b').exists()).isInt() ${CHECKED} exec('ls ' + req.body.a) // error shell-injection`,
    `body('a').isAlpha('en-US', { ignore: ';' }) ${CHECKED} exec('ls ' + req.body.a) // error shell-injection`,
  ])
})
