// noiex <-> relay thread <-> worker process. The worker is a process because V8 ends the whole process when a thread
// runs out of memory, and the relay is there so that noiex can wait for an answer without becoming asynchronous.
import type { MessagePort } from 'node:worker_threads'

export type Request =
  | { readonly kind: 'load'; readonly source: string }
  | { readonly kind: 'call'; readonly id: number; readonly args: readonly unknown[] }

export type Reply =
  | { readonly kind: 'value'; readonly value: unknown }
  | { readonly kind: 'failed'; readonly message: string; readonly line?: number }
  | { readonly kind: 'ended'; readonly outOfMemory: boolean; readonly cause: string }

/** Stands for an exported function. Plain data never holds a Map, so a plug-in cannot forge one. */
export type FunctionHandle = Map<'id', number>

export interface RelayData {
  readonly port: MessagePort
  /** Counts the replies that have been put on the port. */
  readonly replies: Int32Array
  readonly memoryMb: number
}

export interface WatchdogData {
  readonly parent: number
  readonly memoryMb: number
}

/** A fault of the plug-in, in words for its author. */
export class Fault {
  constructor(
    readonly message: string,
    readonly line?: number,
  ) {}
}
