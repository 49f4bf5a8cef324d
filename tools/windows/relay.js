// Runs under Wine: starts a program and copies what it prints to a file. Node cannot use a pipe that Linux made, so they are made here.
import { spawn } from 'node:child_process'
import { openSync, writeSync } from 'node:fs'
import process from 'node:process'

const [file, program, ...args] = process.argv.slice(2)
const output = openSync(file, 'w')
const child = spawn(program, args)
child.stdin.end()
for (const stream of [child.stdout, child.stderr])
  stream.on('data', bytes => writeSync(output, bytes))
child.on('error', error => writeSync(output, `cannot run ${program}: ${error.message}\n`))
child.on('close', status => (process.exitCode = status !== null && status >= 0 ? status : 127))
