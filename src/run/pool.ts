// Scans the files on this thread or, if there are enough of them, shares them among workers.
import { statSync } from 'node:fs'
import type * as os from 'node:os'
import { resolve } from 'node:path'
import type * as threads from 'node:worker_threads'
import { unreadableFile, type Outcome } from '../scan/runner.js'
import { errorCode, reasonOf } from '../system/errors.js'
import type { Selection } from './discover.js'
import { Disk, heapLimit, MAX_SCANNED_BYTES, requireOwn, type Target } from './project.js'
import type { Surroundings } from './surroundings.js'
import type { Rules, TargetScanner } from './target.js'

export type Progress = (done: number, total: number) => void

export interface WorkerData extends Omit<Rules, 'custom'> {
  readonly cwd: string
  readonly trees: readonly string[]
  readonly surroundings: Surroundings
  readonly targets: readonly Target[]
  /** Shared: the index of the first target that no thread has taken. */
  readonly next: Int32Array
}

// A worker takes as long to start and warm up as about this much script takes to scan.
const BYTES_PER_THREAD = 3 * 2 ** 20
// Each has a heap of its own, and one more would take a large scan past 500 MB.
const DEFAULT_MAX_THREADS = 3
// Threads share nothing, so in one module each does most of the work, and V8 compiles for each on further cores.
const CORES_PER_THREAD = 4
// V8 lets a heap grow to four times what is in use, unless its limit is low.
const SMALL_HEAP = { maxOldGenerationSizeMb: 256, maxYoungGenerationSizeMb: 24 }
const BREATH_MS = 50

// The densest script takes about this much heap for each of its bytes.
const HEAP_PER_BYTE = 256
const ALWAYS_FITS_BYTES = 2 ** 19

export async function scanTargets(
  { storage, surroundings, targets }: Selection,
  scanner: TargetScanner,
  { settings, extensions, custom }: Rules,
  jobs: number | undefined,
  progress?: Progress,
): Promise<Outcome[]> {
  const outcomes = new Map<string, Outcome>()
  const record = (outcome: Outcome) => {
    outcomes.set(outcome.path, outcome)
    progress?.(outcomes.size, targets.length)
  }
  if (storage instanceof Disk && surroundings && !custom) {
    const setting = { cwd: storage.cwd, trees: storage.trees, surroundings, settings, extensions }
    const sized = targets.map(target => ({
      target,
      size: sizeOf(resolve(storage.cwd, target.path)),
    }))
    const light = sized.filter(({ size }) => !mayExhaustHeap(size))
    const queue = new Queue(
      light.map(({ target }) => target),
      record,
    )
    const threads = threadsFor(light, jobs)
    if (threads === 1) await queue.runHere(scanner)
    else
      await Promise.all(Array.from({ length: threads }, () => queue.runWorker(setting, SMALL_HEAP)))
    // Running out of memory ends a worker and not the process, so each of these gets one to itself.
    for (const { target } of sized.filter(({ size }) => mayExhaustHeap(size))) {
      const failure = await new Queue([target], record).runWorker(setting)
      if (failure) record(unreadableFile(target.path, failure, settings))
    }
  } else {
    await new Queue(targets, record).runHere(scanner)
  }
  // What a worker with a small heap died on, or had not yet sent, is left for this thread.
  return targets.map(target => outcomes.get(target.path) ?? scanner.scan(target))
}

class Queue {
  private readonly next = new Int32Array(new SharedArrayBuffer(4))

  constructor(
    private readonly targets: readonly Target[],
    private readonly record: (outcome: Outcome) => void,
  ) {}

  async runHere(scanner: TargetScanner): Promise<void> {
    let breathAt = Date.now() + BREATH_MS
    for (let index; (index = Atomics.add(this.next, 0, 1)) < this.targets.length;) {
      this.record(scanner.scan(this.targets[index]))
      if (Date.now() < breathAt) continue
      // A program that uses the library has other things to do.
      await new Promise(resolve => setImmediate(resolve))
      breathAt = Date.now() + BREATH_MS
    }
  }

  /** Never rejects. Gives the reason if the worker died. */
  async runWorker(
    setting: Omit<WorkerData, 'targets' | 'next'>,
    resourceLimits?: threads.ResourceLimits,
  ): Promise<string | undefined> {
    const { Worker } = requireOwn('node:worker_threads') as typeof threads
    const workerData: WorkerData = { ...setting, targets: this.targets, next: this.next }
    try {
      await new Promise((exited, failed) => {
        new Worker(new URL('./scan-worker.js', import.meta.url), {
          workerData,
          resourceLimits,
          execArgv: [],
        })
          .on('message', (outcomes: readonly Outcome[]) => outcomes.forEach(this.record))
          .on('error', failed)
          .on('exit', exited)
      })
      return undefined
    } catch (error) {
      const isMemory = errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY'
      return isMemory
        ? "it needs more memory than Node's heap allows"
        : `noiex failed on this file (${reasonOf(error)})`
    }
  }
}

function threadsFor(files: readonly { size: number }[], jobs: number | undefined): number {
  const bytes = files.reduce((sum, { size }) => sum + size, 0)
  const worthwhile = Math.min(files.length, Math.floor(bytes / BYTES_PER_THREAD))
  if (worthwhile <= 1) return 1
  return Math.min(worthwhile, jobs ?? defaultThreads())
}

function defaultThreads(): number {
  const cores = (requireOwn('node:os') as typeof os).availableParallelism()
  return Math.max(1, Math.min(DEFAULT_MAX_THREADS, Math.floor(cores / CORES_PER_THREAD)))
}

function mayExhaustHeap(size: number): boolean {
  if (size <= ALWAYS_FITS_BYTES || size > MAX_SCANNED_BYTES) return false
  return size * HEAP_PER_BYTE > heapLimit()
}

function sizeOf(path: string): number {
  try {
    return statSync(path).size
  } catch {
    return 0
  }
}
