// The module's server on Node. It reads each message as a line of JSON, and writes one as a line of fields between tabs, which
// PowerShell reads much faster. Both wait, because a question is put in the middle of an evaluation.
import { readSync } from 'node:fs'
import { pause, writeAll } from '../cli/io/terminal.js'
import { forEachEscapedSlice } from '../cli/json-output.js'
import { errorCode } from '../system/errors.js'
import type { Exchange, Message } from './message.js'
import { serveSandbox } from './sandbox.js'

const LINE_FEED = 10
const MOST_PENDING = 2 ** 20

function send(message: Message): void {
  let text = ''
  for (const field of message) {
    forEachEscapedSlice(field, escaped => {
      text += escaped
      if (text.length < MOST_PENDING) return
      writeAll(1, text)
      text = ''
    })
    text += '\t'
  }
  writeAll(1, `${text.slice(0, -1)}\n`)
}

/** The module sends nothing more until it has an answer, so a line ends where a read does. */
function receive(buffer: Buffer): Message {
  const chunks: Buffer[] = []
  while (chunks.at(-1)?.at(-1) !== LINE_FEED) {
    const size = readInput(buffer)
    if (size === 0) process.exit()
    chunks.push(Buffer.from(buffer.subarray(0, size)))
  }
  // Windows PowerShell may begin with a byte order mark.
  return JSON.parse(Buffer.concat(chunks).toString().trim()) as Message
}

function readInput(buffer: Buffer): number {
  for (;;) {
    try {
      return readSync(0, buffer)
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') return 0
      pause()
    }
  }
}

const [major, minor] = process.versions.node.split('.').map(Number)
if (major < 20 || (major === 20 && minor < 19)) {
  writeAll(2, `It needs Node.js 20.19 or later, and this is ${process.versions.node}.`)
  process.exit(2)
}

const buffer = Buffer.allocUnsafe(2 ** 16)
const exchange: Exchange = message => {
  send(message)
  return receive(buffer)
}
for (let reply: Message = ['ready']; ;) {
  const request = exchange(reply)
  reply =
    request[0] === 'scan'
      ? await (await import('./scan.js')).serveScan(request)
      : serveSandbox(request, exchange)
}
