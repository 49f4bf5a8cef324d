import { spawn } from 'node:child_process'

export class Session {
  private readonly shell = spawn('pwsh', ['-NoProfile', '-Command', '-'])

  private send(line: string): void {
    this.shell.stdin.write(`${line}\n`) // error unescaped-dollar
  }

  notify(message: string): void {
    this.send(`Write-Host "${message.replace(/"/g, '`"')}"`)
  }
}
