import { execa } from 'execa'
import { ps } from 'noiex'

export async function createShortcut(target: string, link: string): Promise<void> {
  const lines = [ps`$link = (New-Object -ComObject WScript.Shell).CreateShortcut(${link})`]
  lines.push(ps`$link.TargetPath = ${target}`, '$link.Save()')
  const encoded = Buffer.from(lines.join('\n'), 'utf16le').toString('base64')
  await execa('powershell', ['-NoProfile', '-EncodedCommand', encoded])
}
