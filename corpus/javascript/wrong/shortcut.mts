import { execa } from 'execa'

const quote = (text: string) => `'${text.replaceAll("'", "''")}'`

export async function createShortcut(target: string, link: string): Promise<void> {
  const lines = [`$link = (New-Object -ComObject WScript.Shell).CreateShortcut(${quote(link)})`]
  lines.push(`$link.TargetPath = ${quote(target)}`, '$link.Save()')
  const encoded = Buffer.from(lines.join('\n'), 'utf16le').toString('base64')
  await execa('powershell', ['-NoProfile', '-EncodedCommand', encoded]) // error incomplete-escape
}
