import { fileURLToPath } from 'node:url'
import { print } from '../io/terminal.js'

export function runModulePath(): void {
  // Relative to the bundle, which is in dist/.
  print(`${fileURLToPath(new URL('../powershell/Noiex.psd1', import.meta.url))}\n`)
}
