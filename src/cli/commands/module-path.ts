import { fileURLToPath } from 'node:url'
import { printPath } from '../io/terminal.js'

export function runModulePath(): void {
  // Relative to the bundle, which is in dist/.
  printPath(fileURLToPath(new URL('../powershell/Noiex.psd1', import.meta.url)))
}
