// A thread in the worker, which runs while a plug-in holds the main one. It ends the worker when noiex has gone, or when
// memory passes the cap: V8 alone first spends seconds collecting garbage, and does not count memory outside its heap.
import { writeSync } from 'node:fs'
import { workerData } from 'node:worker_threads'
import type { WatchdogData } from './protocol.js'

const { parent, memoryMb } = workerData as WatchdogData
// What Node itself and the young generation take.
const OVERHEAD_MB = 128

function parentLives(): boolean {
  try {
    return process.ppid === parent && process.kill(parent, 0)
  } catch {
    return false
  }
}

setInterval(() => {
  if (parentLives()) {
    if (process.memoryUsage.rss() < (memoryMb + OVERHEAD_MB) * 2 ** 20) return
    writeSync(2, 'out of memory\n')
  }
  process.kill(process.pid, 'SIGKILL')
}, 50)
