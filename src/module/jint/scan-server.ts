// The module's scanner on Jint, for machines that have no Node.
import type { Message } from '../message.js'
import { serveScan } from '../scan.js'
import { host } from './host.js'

async function serve(): Promise<never> {
  for (let reply: Message = ['ready']; ;) reply = await serveScan(host.exchange(reply))
}

void serve()
