// Shares the files among this thread and, if there are enough of them, some workers.
import { statSync } from 'node:fs'
import type * as os from 'node:os'
import { resolve } from 'node:path'
import type * as threads from 'node:worker_threads'
import { unreadableFile, type Outcome } from '../../scan/runner.js'
import type { Selection } from './discover.js'
import { Disk, requireOwn, type Target } from './project.js'
import type { Rules, TargetScanner } from './target.js'

export type Progress = (done: number, total: number) => void

export interface WorkerData extends Omit<Rules, 'custom'> {
  readonly cwd: string
  readonly trees: readonly string[]
  readonly files: readonly string[]
  readonly targets: readonly Target[]
  /** Shared. At NEXT, the first target that no thread has taken; at `slot`, the one that this worker is on. */
  readonly counters: Int32Array
  readonly slot: number
}

export type WorkerMessage = readonly (readonly [index: number, outcome: Outcome])[]

export const NEXT = 0
export const IDLE = -1

// A worker takes as long to start and warm up as about this much script takes to scan.
const BYTES_PER_THREAD = 3 * 2 ** 20
// Each thread has a heap of its own, and this many stay within 500 MB.
const DEFAULT_MAX_THREADS = 4
const BREATH_MS = 50

/** In the order of `selection.targets`. */
export async function scanTargets(
  { storage, files, targets }: Selection,
  scanner: TargetScanner,
  { settings, extensions, custom }: Rules,
  jobs: number | undefined,
  progress?: Progress,
): Promise<Outcome[]> {
  const outcomes = new Array<Outcome | undefined>(targets.length)
  let done = 0
  const record = (index: number, outcome: Outcome) => {
    outcomes[index] = outcome
    progress?.(++done, targets.length)
  }

  const workerCount = storage instanceof Disk && !custom ? threadsFor(storage, targets, jobs) - 1 : 0
  const counters = new Int32Array(new SharedArrayBuffer(4 * (1 + workerCount))).fill(IDLE, 1)
  const workers = Array.from({ length: workerCount }, async (_, index) => {
    const { cwd, trees } = storage as Disk
    const slot = index + 1
    const failure = await runWorker({ cwd, trees, files, targets, settings, extensions, counters, slot }, record)
    const culprit = counters[slot]
    if (failure && culprit !== IDLE) record(culprit, unreadableFile(targets[culprit].path, failure, settings))
  })

  let breathAt = Date.now() + BREATH_MS
  for (let index; (index = Atomics.add(counters, NEXT, 1)) < targets.length;) {
    record(index, scanner.scan(targets[index]))
    if (Date.now() < breathAt) continue
    // Lets the workers' messages in, and whatever else the process has to do.
    await new Promise(resolve => setImmediate(resolve))
    breathAt = Date.now() + BREATH_MS
  }
  await Promise.all(workers)
  // A worker that died took with it the outcomes that it had not yet sent.
  return targets.map((target, index) => outcomes[index] ?? scanner.scan(target))
}

function threadsFor({ cwd }: Disk, targets: readonly Target[], jobs: number | undefined): number {
  const most = Math.min(jobs ?? DEFAULT_MAX_THREADS, targets.length)
  if (most <= 1) return 1
  let bytes = 0
  for (const { path } of targets) if ((bytes += sizeOf(resolve(cwd, path))) >= most * BYTES_PER_THREAD) break
  const worthwhile = Math.min(most, Math.floor(bytes / BYTES_PER_THREAD))
  return worthwhile <= 1 ? 1 : Math.min(worthwhile, jobs ?? (requireOwn('node:os') as typeof os).availableParallelism())
}

function sizeOf(path: string): number {
  try {
    return statSync(path).size
  } catch {
    return 0
  }
}

/** Never rejects. Gives the reason if the worker died. */
function runWorker(workerData: WorkerData, record: (index: number, outcome: Outcome) => void): Promise<string | undefined> {
  const { Worker } = requireOwn('node:worker_threads') as typeof threads
  return new Promise<string | undefined>(done => {
    let failure: string | undefined
    new Worker(new URL('./scan-worker.js', import.meta.url), { workerData, execArgv: [] })
      .on('message', (message: WorkerMessage) => message.forEach(([index, outcome]) => record(index, outcome)))
      .on('error', error => (failure = `noiex failed on this file (${error.message})`))
      .on('exit', () => done(failure))
  }).catch(() => undefined)
}
