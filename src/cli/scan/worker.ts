// A worker thread of a large scan: it takes the next file until none is left.
import { parentPort, workerData } from 'node:worker_threads'
import { IDLE, NEXT, type WorkerData, type WorkerMessage } from './pool.js'
import { Disk } from './project.js'
import { TargetScanner } from './target.js'

const OUTCOMES_PER_MESSAGE = 64

const { cwd, trees, files, targets, counters, slot, ...rules } = workerData as WorkerData
const scanner = await TargetScanner.load({ storage: new Disk(cwd, trees), files, targets }, rules)
const unsent: WorkerMessage[number][] = []
for (let index; (index = Atomics.add(counters, NEXT, 1)) < targets.length;) {
  Atomics.store(counters, slot, index)
  unsent.push([index, scanner.scan(targets[index])])
  Atomics.store(counters, slot, IDLE)
  if (unsent.length === OUTCOMES_PER_MESSAGE) parentPort!.postMessage(unsent.splice(0))
}
parentPort!.postMessage(unsent)
