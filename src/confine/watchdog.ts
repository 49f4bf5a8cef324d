// A thread in the worker. If noiex ends while a plug-in loops, nothing else would ever stop the loop.
import { workerData } from 'node:worker_threads'

const parent = workerData as number

function parentLives(): boolean {
  try {
    return process.ppid === parent && process.kill(parent, 0)
  } catch {
    return false
  }
}

setInterval(() => parentLives() || process.kill(process.pid, 'SIGKILL'), 250)
