// What programs print, and which variables the shells set, for sh and batch alike.
import { words } from '../words.js'
import { rows, type SourceModel } from './model.js'

export interface OutputModel extends SourceModel {
  /** The row holds only if its arguments, joined by spaces, have this in them. */
  readonly when?: RegExp
  /** Its arguments tell whose text it is: the files that it prints or lists, or an address. */
  readonly reads?: 'path' | 'folder' | 'address'
}

const HARMLESS = { trust: 'trusted' } as const
const WEB = { kind: 'web', what: 'a web reply' } as const

/** The first row that fits wins. git has a table of its own. */
export const PROGRAM_OUTPUTS: readonly OutputModel[] = [
  ...rows(
    `date time uname arch nproc whoami id hostname mktemp wc seq expr bc tty tput uuidgen getconf
     lsb_release sw_vers ver chcp pgrep pidof md5 md5sum sha*sum cksum where vswhere wslvar
     sleep mkdir rm cp mv chmod touch set shopt umask wait`,
    HARMLESS,
  ),
  { name: 'wmic', when: /^os /i, ...HARMLESS },
  { name: 'dpkg', when: /^--print-architecture/, ...HARMLESS },
  { name: 'openssl', when: /^(?:rand|dgst|sha\d+|md5)\b/, ...HARMLESS },
  { name: 'certutil', when: /^-hashfile/i, ...HARMLESS },
  // Batch files ask PowerShell for these, having no good way of their own.
  ...rows('powershell pwsh', {
    when: /^[^|;]*?(?:get-date|\[datetime\]::|new-?guid|get-random|\$psversiontable)[^|;]*$/i,
    ...HARMLESS,
  }),
  { name: 'git', when: /--show-toplevel/, kind: 'folder', what: "the repository's folder" },
  ...rows('ls dir find forfiles', { kind: 'file-name', what: "a file's name", reads: 'folder' }),
  ...rows('type more findstr', { kind: 'file', what: 'the text of a file', reads: 'path' }),
  { name: 'reg', when: /^query /i, kind: 'registry', what: 'a registry value' },
  { name: 'printenv', kind: 'environment', what: 'the environment' },
  ...rows('pbpaste xclip xsel wl-paste zenity kdialog dialog whiptail', {
    kind: 'prompt',
    what: 'what the user gives',
  }),
  ...rows('curl wget', { ...WEB, reads: 'address' }),
  {
    name: 'gh',
    when: /^(?:issue|pr) (?:view|list)/,
    kind: 'ticket',
    what: 'an issue or a request',
  },
  ...rows('sqlcmd psql mysql sqlite3', { kind: 'database', what: 'a row of a database' }),
  ...rows('ldapsearch dsquery dsget', { kind: 'directory', what: 'an attribute in a directory' }),
  ...rows('journalctl wevtutil', { kind: 'event-log', what: 'the text of an event' }),
]

/** A guess: these print the system's own ids and keys. */
export const PRINTS_IDS = words('powercfg pnputil bcdedit mountvol wg dsregcmd')

/** Any program answers these with its version. */
export const ASKS_FOR_VERSION = /^(?:--?version|-v)$/i

export interface FilterModel extends Pick<SourceModel, 'name'> {
  /** It prints its input whole, a part of it, what it parses out of it, or an edited copy. */
  readonly gives: 'whole' | 'part' | 'parsed' | 'edited'
  /** Its options that are followed by a value. */
  readonly valued?: RegExp
  /** How many unnamed arguments come before the files that it reads in place of its input. */
  readonly position?: number
}

export const FILTERS: readonly FilterModel[] = [
  ...rows('cat tac uniq dos2unix unix2dos', { gives: 'whole' }),
  { name: 'sort', gives: 'whole', valued: /^-[kt]$/ },
  { name: 'iconv', gives: 'whole', valued: /^(?:-[ft]|--(?:from|to)-code)$/ },
  { name: 'tee', gives: 'whole', position: Infinity },
  ...rows('head tail cut rev', { gives: 'part', valued: /^-[ncdfb]$/ }),
  ...rows('grep egrep', { gives: 'part', valued: /^-[mABC]$/, position: 1 }),
  { name: 'awk', gives: 'part', valued: /^-[Fv]$/, position: 1 },
  { name: 'xargs', gives: 'part', position: Infinity },
  ...rows('jq yq', { gives: 'parsed', valued: /^(?:--arg|--argjson|e|eval)$/, position: 1 }),
  { name: 'sed', gives: 'edited', position: 1 },
  { name: 'tr', gives: 'edited', position: Infinity },
  { name: 'base64', gives: 'edited', valued: /^-[wb]$/ },
]

export const SET_BY_SH = words(`# ? $ ! _ - RANDOM SRANDOM LINENO SECONDS EPOCHSECONDS UID EUID PPID
  BASHPID OPTIND OSTYPE HOSTTYPE MACHTYPE MSYSTEM BASH_VERSION FUNCNAME PIPESTATUS WSL_DISTRO_NAME`)

/** In lower case. They are left unescaped by mistake: nobody sets them for sh. */
export const MEANT_FOR_POWERSHELL = words(`env true false null erroractionpreference
  progresspreference psversiontable psscriptroot lastexitcode`)

/** In lower case. */
export const SET_BY_CMD = words(`date time random errorlevel cmdextversion __appdir__ =exitcode
  processor_identifier processor_level processor_revision sessionname`)

/** In lower case. A pipeline's service sets them to the folder of the checkout. */
export const CHECKOUT_VARIABLES = words(`github_workspace build_sourcesdirectory ci_project_dir
  build_repository_localpath system_defaultworkingdirectory appveyor_build_folder`)

/** Scripts of the system and of well-known tools. They set their own variables, and no others. */
export const SET_UP_SCRIPTS =
  /(?:^|[\\/])(?:os-release|lsb-release|(?:de)?activate|nvm|conda|vcvars\w*|vsdevcmd|refreshenv|npm|npx|yarn|gradlew|mvnw?)(?:\.(?:sh|bat|cmd))?$/i
