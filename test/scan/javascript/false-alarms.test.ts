// Each kind of false alarm that a scan of public repositories has shown, in our own words, beside the finding that must stay.
import { describe } from 'vitest'
import { cases, inFunction } from './marked.js'

describe('text that is copied one character at a time', () => {
  cases('a.js', inFunction, [
    `let kept = ''; for (let i = 0; i < x.length; i++) if (!(x[i] === "'" || x[i] === ';')) kept += x[i]; exec("ls '" + kept + "'")`,
    `let kept = ''; for (let i = 0; i < x.length; i++) if (x[i] !== ';') kept += x[i]; exec("ls '" + kept + "'") // error weak-allowlist`,
    `let kept = ''; for (const c of String(x)) if (/[a-z]/.test(c)) kept += c; exec('ls ' + kept)`,
    `exec('ls ' + x.split('').filter(c => 'abc'.includes(c)).join(''))`,
    `exec("ls '" + [...x].filter(c => !["'", '"'].includes(c)).join('') + "'")`,
    `exec("ls '" + [...x].map(c => (c === "'" ? '' : c)).join('') + "'")`,
    `if (x !== "'") exec("ls '" + x + "'") // error shell-injection`,
  ])
})

describe('values that are not free text', () => {
  cases('a.js', inFunction, [
    `exec('npm version ' + require('semver').inc(x, 'patch'))`,
    String.raw`exec('kill ' + cp.execSync('pidof node').toString().replace(/\D/g, ''))`,
    `function run() { exec.apply(null, Array.prototype.slice.call(arguments)) } run('ls')`,
    `const copy = request => exec('ls ' + request.path); copy({ path: 'a' })`,
  ])
})

describe('standard input of a program that is only sometimes a shell', () => {
  cases('a.js', inFunction, [
    `cp.spawn(y.isBatch ? 'cmd.exe' : y.tool, y.isBatch ? ['/c', 'a.cmd'] : []).stdin.end(x)`,
    `let shell = ''; if (y) shell = 'pwsh'; cp.spawn(shell, ['-Command', '-']).stdin.end(x) // error shell-injection`,
  ])
})

describe('tests', () => {
  cases('test/run.test.js', inFunction, [
    `exec('ls ' + x + require('fixtures').folder())`,
    `terminal.verify(terminal => terminal.sendText(require('mocks').anyText()))`,
    `exec('ls ' + process.env.FOLDER) // error shell-injection`,
  ])
})

describe("switches that are a script's, and not Node's", () => {
  cases('a.js', inFunction, [
    `cp.spawn('node', ['build.js', '-p', x])`,
    `cp.spawn('node', ['--no-warnings', '-p', x]) // error unsafe-eval`,
  ])
})

describe('encodeURI takes out some of what means something to a shell', () => {
  cases('a.js', inFunction, [
    `cp.spawn('pwsh', ['-c', "$a = @'\\nurl " + encodeURI(x) + "\\n'@"])`,
    `exec('open "' + encodeURI(x) + '"') // error shell-injection`,
  ])
})

describe('a program and its arguments that one condition picks', () => {
  cases('a.js', inFunction, [
    `const [program, args] = y ? ['powershell', ['-File', x]] : ['/bin/sh', [x]]; cp.spawn(program, args)`,
    `const [program, args] = y ? ['powershell', ['-File', x]] : ['sh', ['-c', x]]; cp.spawn(program, args) // error shell-injection`,
    `cp.spawn(y ? 'pwsh' : 'powershell', y ? ['-File', x] : [x]) // error shell-injection`,
    `cp.spawn('npm', x === undefined ? ['test'] : [x, 'test'], { shell: x === undefined })`,
    `cp.spawn('npm', x === undefined ? ['test'] : [x, 'test'], { shell: x !== undefined }) // error shell-injection`,
  ])
})

describe('dates, and what seems to be a number', () => {
  cases('a.js', inFunction, [
    `exec('log --since ' + require('moment')().subtract(1, 'day').format('YYYY-MM-DD'))`,
    `exec('kill ' + require('tool').find().id)`,
    `exec('kill ' + require('tool').find().name) // warning shell-injection`,
    `const linkUUID = cp.execSync('links').toString().trim(); exec('drop ' + linkUUID)`,
    `const valid = cp.execSync('links').toString().trim(); exec('drop ' + valid) // warning shell-injection`,
    `const deviceId = x.trim(); exec('drop ' + deviceId) // error shell-injection`,
    `exec('kill ' + x.id) // error shell-injection`,
  ])
})

describe('the items that a package hands to a callback', () => {
  cases('a.js', inFunction, [
    `require('lodash').each(['a', 'b'], name => exec('ls ' + name))`,
    `require('lodash').each([x], name => exec('ls ' + name)) // error shell-injection`,
    `require('underscore').map(x.names, name => exec('ls ' + name)) // error shell-injection`,
    `exec('ls ' + require('lodash').find(['a', 'b'], name => name === x))`,
    `require('async').eachSeries(['a', 'b'], (name, done) => exec('ls ' + name, done))`,
    `require('async').eachLimit(x, 2, (name, done) => exec('ls ' + name, done)) // error shell-injection`,
    `require('async').each([], (name, done) => done(), () => exec('ls ' + x)) // error shell-injection`,
  ])
})

describe('processes, programs and timers', () => {
  cases('a.js', inFunction, [
    `let child = null; require('tool').on('stop', () => exec('kill ' + child.pid))`,
    `exec(require('ffmpeg-static') + ' -version')`,
    `const all = { beat() {} }; all[y] = x; setTimeout(all.beat, 10)`,
    `setTimeout(require('fs').readFileSync(x).later, 10) // error unsafe-eval`,
  ])
})

describe('a function that a package calls on an object of its own', () => {
  cases('a.js', inFunction, [
    `require('host').add(function () { this.pin = { a: '1' }[x]; const node = this; exec('gpio ' + node.pin) })`,
    `require('host').add(function () { this.pin = x; exec('gpio ' + this.pin) }) // error shell-injection`,
    `require('host').add(function () { exec('gpio ' + this.pin) }) // warning shell-injection`,
  ])
})
