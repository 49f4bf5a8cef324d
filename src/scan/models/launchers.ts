// Programs that start other programs, and where on their command line the other stands.
import { rows, type SinkModel } from './model.js'

export type Shell = 'powershell' | 'cmd' | 'sh'

export const SHELLS: readonly (SinkModel & { readonly language: Shell })[] = [
  ...rows('powershell pwsh pwsh-preview pwsh-lts', { language: 'powershell' }),
  ...rows('cmd %comspec%', { language: 'cmd' }),
  ...rows('sh bash dash ash ksh zsh', { language: 'sh' }),
]

export interface LauncherModel extends Pick<SinkModel, 'name'> {
  /**
   * A `program` with its arguments; the `rest` of its arguments, which it joins; the one `argument`
   * after `parameter`, or else the last; or the `lines` from `parameter` to the next option.
   */
  readonly takes: 'program' | 'rest' | 'argument' | 'lines'
  /** The shell that reads it. Without one it is a Windows command line. */
  readonly language?: Shell
  /** It matches the option, or the start of an argument that holds the value too. */
  readonly parameter?: RegExp
  /** For `rest`: where it starts among the unnamed arguments, from 0. */
  readonly position?: number
  /** Its own options that are followed by a value. */
  readonly valued?: RegExp
  /** Its own options with which it starts nothing. */
  readonly onlyAsks?: RegExp
  /** The row holds only if its arguments, joined by spaces, have this in them. */
  readonly when?: RegExp
}

/** Registry keys whose values Windows runs. */
export const RUN_KEY =
  /\\(?:Run|RunOnce|RunOnceEx|RunServices|RunServicesOnce|Winlogon|Command Processor)\b|\\shell\\[^\\]+\\command\b|\b(?:ImagePath|Debugger|StubPath|UninstallString)\b/i

const PROGRAM = { takes: 'program' } as const
const REMOTE = { takes: 'rest', language: 'sh', position: 1 } as const
const ARGUMENT = { takes: 'argument' } as const
const AZURE_SCRIPT = { takes: 'lines', parameter: /^--scripts?(?:=|$)/ } as const
const AWS_COMMANDS = { takes: 'argument', parameter: /^commands=\[?["']?/ } as const

/** The first row that fits wins. */
export const LAUNCHERS: readonly LauncherModel[] = [
  { name: 'command', ...PROGRAM, onlyAsks: /^-p?[vV]$/ },
  ...rows('cross-env nohup setsid winpty conhost wine arch chroot npx dotnet', PROGRAM),
  ...rows('call time docker podman docker-compose kubectl', PROGRAM),
  ...rows('sudo doas gsudo', { ...PROGRAM, valued: /^(?:-[ugCDhpRrTtU]|--user|--group)$/ }),
  { name: 'env', ...PROGRAM, valued: /^(?:-[uC]|--unset|--chdir)$/ },
  { name: 'exec', ...PROGRAM, valued: /^-a$/ },
  { name: 'xargs', ...PROGRAM, valued: /^-[adEILnPs]$/ },
  ...rows('nice timeout stdbuf xvfb-run', { ...PROGRAM, valued: /^-[nskioef]$/ }),
  { name: 'sshpass', ...PROGRAM, valued: /^-[pfdP]$/ },
  { name: 'start', ...PROGRAM, valued: /^\/\/?(?:d|node|affinity|machine)$/i },
  { name: 'wsl', ...PROGRAM, valued: /^(?:-[du]|--distribution|--user|--cd|--shell-type)$/ },
  { name: 'wt', ...PROGRAM, valued: /^(?:-[dpw]|--title|--profile|--startingDirectory)$/ },
  ...rows('psexec psexec64 paexec', { ...PROGRAM, valued: /^[-/][upwnra]$/i }),

  // A shell reads it, mostly on another machine.
  { name: 'ssh', ...REMOTE, valued: /^-[46AaCfGgKkMNnqsTtVvXxYy]*[BbcDEeFIiJLlmOoPpQRSWw]$/ },
  { name: 'autossh', ...REMOTE, valued: /^-[46AaCfgKkNnqTtvXxYy]*[BbcDEeFIiJLlMmOoPpQRSWw]$/ },
  {
    name: 'plink',
    ...REMOTE,
    valued: /^-(?:[PlimLRD]|pw|pwfile|hostkey|proxycmd|sercfg|nc|sshlog|sshrawlog|loghost)$/,
  },
  { name: 'winrs', takes: 'rest', language: 'cmd', position: 0 },
  ...rows('su runuser flock', { ...ARGUMENT, language: 'sh', parameter: /^(?:-l?c$|--command=?)/ }),
  ...rows('gcloud vagrant', {
    ...ARGUMENT,
    language: 'sh',
    parameter: /^(?:-c$|--command(?:=|$))/,
    when: /\bssh\b/,
  }),
  { name: 'az', ...AZURE_SCRIPT, language: 'powershell', when: /RunPowerShellScript/i },
  { name: 'az', ...AZURE_SCRIPT, language: 'sh', when: /\brun-command\b/ },
  { name: 'aws', ...AWS_COMMANDS, language: 'powershell', when: /AWS-RunPowerShellScript/ },
  { name: 'aws', ...AWS_COMMANDS, language: 'sh', when: /AWS-RunShellScript/ },

  // Windows starts it, now or later.
  { name: 'runas', ...ARGUMENT },
  { name: 'forfiles', ...ARGUMENT, parameter: /^[-/]c$/i },
  { name: 'schtasks', ...ARGUMENT, parameter: /^(?:-|\/\/?)tr(?::|$)/i },
  { name: 'sc', ...ARGUMENT, parameter: /^(?:binpath|command)= ?/i },
  { name: 'reg', ...ARGUMENT, parameter: /^\/\/?d$/i, when: RUN_KEY },
  { name: 'wmic', ...ARGUMENT, parameter: /^create$/i, when: /process call/i },
]
