// What is known of PowerShell's own commands and variables, beyond sources and sinks.
import { words } from '../../words.js'

export const ALIASES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    'invoke-expression': 'iex',
    'invoke-restmethod': 'irm',
    'invoke-webrequest': 'iwr curl wget',
    'invoke-command': 'icm',
    'foreach-object': '% foreach',
    'where-object': '? where',
    'select-object': 'select',
    'sort-object': 'sort',
    'select-string': 'sls',
    'get-content': 'gc cat type',
    'get-childitem': 'gci ls dir',
    'get-item': 'gi',
    'set-item': 'si',
    'new-item': 'ni',
    'get-itemproperty': 'gp',
    'get-itempropertyvalue': 'gpv',
    'get-clipboard': 'gcb',
    'get-command': 'gcm',
    'get-alias': 'gal',
    'get-member': 'gm',
    'set-alias': 'sal',
    'new-alias': 'nal',
    'get-variable': 'gv',
    'set-variable': 'sv set',
    'new-variable': 'nv',
    'get-location': 'pwd gl',
    'set-location': 'cd sl chdir',
    'resolve-path': 'rvpa',
    'convert-path': 'cvpa',
    'import-csv': 'ipcsv',
    'import-module': 'ipmo',
    'start-process': 'start saps',
    'start-job': 'sajb',
    'write-output': 'echo write',
    'measure-object': 'measure',
    'tee-object': 'tee',
    'group-object': 'group',
    'set-itemproperty': 'sp',
    'add-content': 'ac',
    'get-wmiobject': 'gwmi',
    'get-ciminstance': 'gcim',
    'invoke-wmimethod': 'iwmi',
    'invoke-cimmethod': 'icim',
    'clear-variable': 'clv',
    'remove-variable': 'rv',
    'remove-item': 'rm del ri erase rd rmdir',
    'copy-item': 'cp copy cpi',
    'move-item': 'mv move mi',
    'start-sleep': 'sleep',
    'receive-job': 'rcjb',
    'push-location': 'pushd',
    'pop-location': 'popd',
    'clear-host': 'cls clear',
  }).flatMap(([name, aliases]) => aliases.split(' ').map(alias => [alias, name] as const)),
)

/** The parameters of the modelled cmdlets that take no value. */
export const SWITCHES = [
  ...words(`raw force recurse usebasicparsing usedefaultcredentials passthru wait nonewwindow verbose
  debug whatif confirm unique descending directory leaf leafbase parent resolve simplematch notmatch
  allmatches casesensitive quiet valueonly compress ashashtable assecurestring asplaintext asjob
  nonewline noenumerate stream skipcertificatecheck nonewscope global disablenamechecking append`),
]

/** They write nothing unless given -PassThru, and change no argument. */
export const SILENT_COMMANDS = words(`write-host write-verbose write-debug write-warning write-error
  write-progress write-information out-null out-host out-file set-content add-content clear-content
  export-csv export-clixml export-modulemember remove-item copy-item move-item rename-item set-item
  set-itemproperty remove-itemproperty set-location push-location pop-location start-sleep
  set-strictmode set-alias new-alias remove-module stop-process start-service stop-service
  restart-service set-service set-executionpolicy clear-host expand-archive compress-archive
  unblock-file add-type remove-job stop-job remove-pssession set-acl should`)

/** A guess: other commands with these verbs write nothing. What they do write is a note. */
export const SILENT_VERBS = words(`write out set remove add clear stop export register unregister
  enable disable push pop copy move rename assert`)

/** The same guess, for a command whose output is not what its function ends with. */
export const MOSTLY_SILENT_VERBS = words(
  'import show start wait update install initialize test connect disconnect confirm send',
)
export const SILENT_NOUN = /callerpreference$/
/** The same for a name with no verb. */
export const LOGS = /^(?:write|log|trace|print|enter|exit)[a-z]*$|(?:write|to)log$/

/** A guess: what these commands, and these classes of WMI, give is the ids and host names of a machine or a domain. */
export const SYSTEM_REPORTS = words(`get-computerinfo get-addomain get-adforest get-adrootdse
  get-addomaincontroller get-netipaddress get-disk get-partition get-tpm`)
export const SYSTEM_CLASS =
  /^get-(?:ciminstance|wmiobject) .*\b(?:win32_(?:computersystem(?:product)?|operatingsystem|bios|processor|baseboard|systemenclosure|ntdomain)|softwarelicensing\w+)\b/i

/** A guess: a function of this name ends the script, where its body is not in sight. */
export const ENDS_PATH = /^(?:(?:throw|exit|abort|fail)-(?!pssession|pshost)|(?:die|abort)$)/

/** PSFramework's Stop-PSFFunction, and its copies. With -Continue, it goes on to the next item. */
export const STOPS_FUNCTION = /^stop-\w*function$/

/** The arguments with which a tool prints its own shell set-up: `starship init powershell`. */
export const SET_UP =
  /\s['"]?(?:(?:--)?init|hook|env|shellenv|activate|shell\.powershell|-{0,2}(?:generate-)?(?:shell-)?completions?|docker-env|--alias)\b/i

export const SET_BY_POWERSHELL = words(`pshome psversiontable psedition psculture psuiculture host
  executioncontext pscmdlet erroractionpreference verbosepreference debugpreference
  warningpreference whatifpreference confirmpreference progresspreference informationpreference
  iswindows islinux ismacos iscoreclr ? testdrive psstyle getscript setscript testscript foreach
  switch psdefaultparametervalues outputencoding nestedpromptlevel`)

/** A guess: a parameter with one of these words in its name is a script block or a tool's path. */
export const CALLABLE_WORDS = words(`block scriptblock script scripts callback handler delegate
  predicate selector filter condition factory sb fn func function hook test code body path file
  filepath fullname exe executable tool bin binary dir root home location source definition program
  installer editor compiler shell cli python node java git dotnet msbuild nuget npm`)

/** The same guess, for a parameter that has no type. */
export const BLOCK_WORDS =
  words(`action actions task tasks step steps work job operation process begin
  end input object item module`)
