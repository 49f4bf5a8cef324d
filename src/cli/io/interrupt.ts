const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

/** Does one last thing before a signal ends the process. Returns a function that stops listening. */
export function onInterrupt(lastWords: () => void): () => void {
  const stop = () => SIGNALS.forEach(signal => process.off(signal, interrupt))
  const interrupt = (signal: NodeJS.Signals) => {
    stop()
    lastWords()
    // Ending by the signal itself lets a calling shell stop too.
    process.kill(process.pid, process.platform === 'win32' ? 'SIGTERM' : signal)
  }
  for (const signal of SIGNALS) process.on(signal, interrupt)
  return stop
}
