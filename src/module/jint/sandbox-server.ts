// The module's sandbox on Jint. It is a bundle of its own, so that the common case does not load the scanner.
import type { Message } from '../message.js'
import { serveSandbox } from '../sandbox.js'
import { host } from './host.js'

const { exchange } = host
for (let reply: Message = ['ready']; ;) reply = serveSandbox(exchange(reply), exchange)
