// Real PowerShell, as an oracle for tests and tools. The product never needs it.
import { spawnSync } from 'node:child_process'

export const PWSH = process.env.PWSH ?? 'pwsh'

/** Runs a script file and returns what it printed. Throws when PowerShell is missing or the script fails. */
export function runPowerShell(
  script: string,
  args: readonly string[] = [],
  input = '',
  timeZone = 'UTC',
): string {
  const run = spawnSync(PWSH, ['-NoProfile', '-NonInteractive', '-File', script, ...args], {
    input,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    env: {
      ...process.env,
      POWERSHELL_TELEMETRY_OPTOUT: '1',
      POWERSHELL_UPDATECHECK: 'Off',
      TZ: timeZone,
    },
  })
  if (run.error)
    throw new Error(`cannot run ${PWSH}: set PWSH to PowerShell 7.6 (${run.error.message})`)
  if (run.status !== 0)
    throw new Error(
      `${script} failed with exit code ${run.status}:\n${run.stderr}${run.stdout.slice(-2000)}`,
    )
  return run.stdout
}

/** Sends one JSON line per request to a script's standard input, and reads one JSON line per reply. */
export function askPowerShell<Reply>(
  script: string,
  requests: readonly unknown[],
  timeZone?: string,
): Reply[] {
  // ASCII only, so that no console encoding can change a request.
  const ascii = (json: string) =>
    json.replace(
      /[\u007f-\uffff]/g,
      char => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
    )
  const output = runPowerShell(
    script,
    [],
    requests.map(request => ascii(JSON.stringify(request)) + '\n').join(''),
    timeZone,
  )
  const replies = output
    .split('\n')
    .filter(line => line.trim())
    .map(line => JSON.parse(line) as Reply)
  if (replies.length !== requests.length)
    throw new Error(`${script} gave ${replies.length} replies to ${requests.length} requests`)
  return replies
}
