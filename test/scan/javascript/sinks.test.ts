import { describe } from 'vitest'
import { asItIs, cases, inFunction } from './marked.js'

describe('ways to import', () => {
  cases('a.js', asItIs, [
    "require('child_process').exec(process.argv[2]) // error shell-injection",
    "const run = require('node:child_process').execSync; run(process.argv[2]) // error shell-injection",
    "const { exec: run } = await import('child_process'); run(process.argv[2]) // error shell-injection",
    "import('child_process').then(cp => cp.exec(process.argv[2])) // error shell-injection",
    "import * as cp from 'child_process'; cp.default['exec'](process.argv[2]) // error shell-injection",
    "import { createRequire } from 'module'; createRequire(import.meta.url)('child_process').exec(process.argv[2]) // error shell-injection",
    "const cp_1 = require('child_process'); (0, cp_1.exec)(process.argv[2]) // error shell-injection",
    "const run = require('util').promisify(require('child_process').exec); run(process.argv[2]) // error shell-injection",
    "const { exec } = require('child_process'); exec.call(null, process.argv[2]) // error shell-injection",
    "const { exec } = require('child_process'); exec.apply(null, [process.argv[2]]) // error shell-injection",
    "const run = require('child_process').spawn.bind(null, 'pwsh'); run(['-c', process.argv[2]]) // error shell-injection",
    `let cp; try { cp = require('child_process') } catch {}
    cp?.exec(process.argv[2]) // error shell-injection`,
    "const tools = { run: require('child_process').exec }; tools.run(process.argv[2]) // error shell-injection",
    "const { exec } = require('./database'); exec(process.argv[2])",
    "require('child_process'); function exec(text) { return text } exec(process.argv[2])",
    "const { exec } = require('child_process'); exports.f = (exec, x) => exec(x)",
    "require('child_process'); exports.f = (db, x) => db.exec('select ' + x)",
  ])
})

describe('packages', () => {
  cases('a.js', asItIs, [
    "import { execa } from 'execa'; execa('git', ['log', process.argv[2]])",
    "import { execa } from 'execa'; execa('git', ['log', process.argv[2]], { shell: true }) // error shell-injection",
    "import execa from 'execa'; execa.sync('pwsh', ['-c', process.argv[2]]) // error shell-injection",
    "import { execaCommand } from 'execa'; execaCommand('git log ' + process.argv[2])",
    "import { execaCommand } from 'execa'; execaCommand('pwsh -Command Get-Item ' + process.argv[2]) // error shell-injection",
    "import { $ } from 'execa'; $`git log ${process.argv[2]}`",
    "import { $ } from 'execa'; $`pwsh -Command Get-Item ${process.argv[2]}` // error shell-injection",
    "import { $ } from 'execa'; $({ shell: true })`git log ${process.argv[2]}` // error shell-injection",
    "import { execa } from 'execa'; execa('pwsh', ['-Command', '-'], { input: process.argv[2] }) // error shell-injection",
    "import shell from 'shelljs'; shell.exec('git log ' + process.argv[2]) // error shell-injection",
    "import spawn from 'cross-spawn'; spawn.sync('powershell', ['Get-Item', process.argv[2]]) // error shell-injection",
    "import { exec } from '@actions/exec'; exec('git log ' + process.argv[2])",
    "import { exec } from '@actions/exec'; import core from '@actions/core'; exec('pwsh', ['-Command', core.getInput('a')]) // error shell-injection",
    `import { exec } from '@actions/exec'; exec('"C:/Program Files/pwsh.exe" -Command Get-Item ' + process.argv[2]) // error shell-injection`,
    "import { PowerShell } from 'node-powershell'; new PowerShell().invoke('Get-Item ' + process.argv[2]) // error shell-injection",
    "import { PowerShell } from 'node-powershell'; PowerShell.$`Get-Item ${process.argv[2]}` // error shell-injection",
    "import pty from 'node-pty'; pty.spawn('pwsh.exe', []).write('Get-Item ' + process.argv[2]) // error shell-injection",
    "import vscode from 'vscode'; export const f = x => vscode.window.activeTerminal.sendText('Get-Item ' + x) // error shell-injection",
    "export const f = (socket, x) => socket.sendText('hello ' + x)",
    "import { run } from 'runner'; run('powershell.exe', ['-Command', 'Get-Item ' + process.argv[2]]) // error shell-injection",
    "import { run } from 'runner'; run('powershell.exe', ['-File', 'a.ps1', process.argv[2]])",
  ])
})

describe('programs and shells', () => {
  cases('a.js', inFunction, [
    "cp.spawn('git', ['log', x])",
    'cp.spawn(x, [y])',
    "cp.spawn('git', ['log', x], { shell: false })",
    "cp.spawn('git', ['log', x], y)",
    "cp.spawn('git ' + x, { shell: true }) // error shell-injection",
    "cp.spawn('git', [x], { ...y, shell: process.platform === 'win32' }) // error shell-injection",
    "cp.spawn('cmd', ['/c', 'dir ' + x]) // error shell-injection",
    "cp.spawn('/bin/sh', ['-c', 'ls ' + x]) // error shell-injection",
    `cp.spawn('sh', ['-c', 'ls "$1"', 'sh', x])`,
    "cp.spawn(process.env.SHELL, ['-c', 'ls ' + x]) // error shell-injection",
    "cp.spawn(y, ['-Command', 'Get-Item ' + x]) // error shell-injection",
    "cp.spawn(y ? 'pwsh' : 'powershell.exe', ['-Command', x]) // error shell-injection",
    "cp.spawn(process.env.SystemRoot + '/System32/WindowsPowerShell/v1.0/powershell.exe', ['-c', x]) // error shell-injection",
    "cp.spawn('pwsh', ['-File', 'a.ps1', ...x])",
    "cp.spawn('pwsh', ['-Command', 'Get-Item', ...x]) // error shell-injection",
    "cp.spawn('pwsh', ['-Command'].concat(x)) // error shell-injection",
    "const a = []; if (y) a.push('-File', 'a.ps1'); else a.push('-Command', 'Get-Item'); a.push(x); cp.spawn('pwsh', a) // error shell-injection",
    "const a = [x]; a.unshift('-File', 'a.ps1'); cp.spawn('pwsh', a)",
    "cp.spawnSync('pwsh', ['-Command', '-'], { input: x }) // error shell-injection",
    "cp.spawnSync('pwsh', ['-Command', '$input | Set-Clipboard'], { input: x })",
    "cp.spawn('powershell').stdin.end('Get-Item ' + x) // error shell-injection",
    "const { stdin } = exec('pwsh -NoProfile -Command -'); stdin.write(x) // error shell-injection",
    "cp.spawn('cat').stdin.write(x)",
    "cp.spawn(process.execPath, ['-e', 'console.log(' + x + ')']) // error unsafe-eval",
    "exec('pwsh -EncodedCommand ' + Buffer.from('Get-Item ' + x, 'utf16le').toString('base64')) // error shell-injection",
    "exec('pwsh -EncodedCommand ' + Buffer.from('Get-Date', 'utf16le').toString('base64'))",
  ])
})

describe('sources', () => {
  cases(
    'a.js',
    code =>
      `const { exec } = require('child_process'), fs = require('fs'), os = require('os'), path = require('path')\n${code}`,
    [
      "const [, , name] = process.argv; exec('ls ' + name) // error shell-injection",
      "const [name] = process.argv.slice(2); exec('ls ' + name) // error shell-injection",
      "const { TARGET } = process.env; exec('ls ' + TARGET) // error shell-injection",
      "app.post('/a', (req, res) => exec('ls ' + req.body.name)) // error shell-injection",
      "app.get('/a', ({ query: { name } }) => exec('ls ' + name)) // error shell-injection",
      "app.get('/a', req => exec('kill ' + req.params.pid)) // error shell-injection",
      "fs.readFile('a.txt', 'utf8', (error, text) => exec('ls ' + text)) // error shell-injection",
      "for (const name of fs.readdirSync('.')) exec('ls ' + name) // error shell-injection",
      "fetch('https://example.com').then(reply => reply.json()).then(({ name }) => exec('ls ' + name)) // error shell-injection",
      "require('readline').createInterface({}).question('?', name => exec('ls ' + name)) // error shell-injection",
      "require('electron').ipcMain.handle('a', (event, name) => exec('ls ' + name)) // error shell-injection",
      "exec('ls ' + JSON.parse(fs.readFileSync('a.json')).name) // error shell-injection",
      "function unused(name) { exec('ls ' + name) } // warning shell-injection",
      "exec('ls ' + require('settings').get('name')) // warning shell-injection",
      "exec('mktemp -d', (error, out) => exec('ls ' + out))",
      "exec('mktemp -d; tool', (error, out) => exec('ls ' + out)) // warning shell-injection",
      "exec('tool name', (error, out) => exec('git log ' + out)) // warning shell-injection",
      "exec('ls ' + path.join(__dirname, 'a') + ' ' + os.tmpdir() + ' ' + process.env.SystemRoot + ' ' + process.cwd())",
      "exec('kill ' + process.pid + ' ' + Date.now() + ' ' + Math.random().toString(36).slice(2) + new Date().toISOString())",
      "exec('ls ' + require('crypto').createHash('sha1').update(process.argv[2]).digest('hex'))",
      "exec('git tag v' + require('./package.json').version)",
      "exports.stop = child => exec('taskkill /pid ' + child.pid)",
    ],
  )
})

describe('code that something else runs', () => {
  cases('a.js', inFunction, [
    "process.getBuiltinModule('child_process').exec('ls ' + x) // error shell-injection",
    "cp.spawn('powershell', ['-c \"gi ' + x + '\"'], { windowsVerbatimArguments: true }) // error shell-injection",
    "cp.spawn('cmd', ['/c', 'chcp 65001 && pwsh -Command -']).stdin.write('gi ' + x) // error shell-injection",
    "cp.spawn('cmd', ['/c', 'chcp 65001 && clip']).stdin.write(x)",
    "exec('cd a && pwsh -c -').stdin.write('gi ' + x) // error shell-injection",
    "y.send({ line: 'powershell -NoProfile -Command gi ' + x }) // error shell-injection",
    "y.start({ command: 'pwsh', args: ['-c', 'gi ' + x] }) // error shell-injection",
    "y.run('pwsh', y.words('-Command', 'gi ' + x)) // error shell-injection",
    "console.log('powershell -Command gi ' + x)",
    "new (require('ssh2').Client)().exec('ls ' + x) // error shell-injection",
    "new (require('node-ssh').NodeSSH)().execCommand('ls ' + x) // error shell-injection",
    "new (require('@aws-sdk/client-ssm').SendCommandCommand)({ Parameters: { commands: ['gi ' + x] } }) // error shell-injection",
    "require('fs').writeFileSync(y + '/a.ps1', 'gi ' + x) // error unsafe-scriptblock",
    "require('fs').createWriteStream('a.cmd').write('dir ' + x) // error shell-injection",
    "require('fs').writeFileSync('a.ps1', x)",
    "require('fs').writeFileSync('a.txt', 'gi ' + x)",
  ])
})
