// The flags of `scan`, `init` and `explain`. Their work is loaded only when one of them runs.
import { InvalidArgumentError, Option, type Command } from 'commander'
import type { FailOn } from '../../scan/config.js'
import { WHO } from '../../scan/flow/origin.js'
import type { ScanOptions } from '../../scan/options.js'

export const FORMATS = ['text', 'json', 'sarif', 'github', 'azure', 'gitlab', 'junit'] as const

export interface ScanFlags extends ScanOptions {
  readonly format: (typeof FORMATS)[number]
  readonly output?: string
  readonly failOn?: FailOn
  readonly stdinFilename?: string
  readonly updateBaseline?: boolean
  readonly fix?: boolean
  readonly unsafeFixes?: boolean
  readonly diff?: boolean
}

const EXAMPLES = `
Examples:
  noiex scan                              everything under this folder
  noiex scan --from stranger              only what a stranger can reach
  noiex scan --staged                     what the next commit changes
  noiex scan --since origin/main          only what this branch brings
  noiex scan --baseline known.json --update-baseline

To hide one finding, write above it:  # noiex-ignore RULE: reason`

const each = (value: string, earlier: string[] = []) => [...earlier, value]
const commaSeparated = (value: string, earlier: string[] = []) => [
  ...earlier,
  ...value
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean),
]

function people(value: string, earlier: string[] = []): string[] {
  const given = commaSeparated(value, earlier)
  if (given.length > 0 && given.every(who => WHO.some(known => known === who))) return given
  throw new InvalidArgumentError(`It must be one or more of ${WHO.join(', ')}.`)
}

function wholeNumber(value: string): number {
  if (!/^[1-9]\d{0,2}$/.test(value))
    throw new InvalidArgumentError('It must be a whole number from 1 to 999.')
  return Number(value)
}

export function addScanCommands(program: Command): void {
  program
    .command('scan')
    .description('find where outside text can become code')
    .argument(
      '[path...]',
      'files, folders and wildcards, or - for standard input (default: the working folder)',
    )
    .optionsGroup('Report:')
    .addOption(
      new Option('-f, --format <format>', 'how to print the findings')
        .choices(FORMATS)
        .default('text'),
    )
    .option('-o, --output <file>', 'write the report to a file')
    .option('--pedantic', 'report notes too')
    .addOption(
      new Option('--fail-on <severity>', 'the least that exits 1 (default: warning)').choices([
        'error',
        'warning',
        'note',
        'never',
      ]),
    )
    .optionsGroup('Rules:')
    .option('--select <rules>', 'report these rules only', commaSeparated)
    .option('--from <who>', `report only text that these people choose: ${WHO.join(', ')}`, people)
    .option('--ignore <rules>', 'do not report these rules', commaSeparated)
    .option('--no-suppressions', 'report what noiex-ignore comments and attributes hide')
    .option('--custom-rules <file>', 'a JavaScript module of your own rules, run confined', each)
    .option('--config <file>', 'use this in place of the nearest noiex.json')
    .option('--no-config', 'use no noiex.json')
    .optionsGroup('Files:')
    .option('--exclude <pattern>', 'leave out what matches, written as in .gitignore', each)
    .option('--gitignore', 'leave out what git ignores (the default)')
    .option('--no-gitignore', 'scan what git ignores too')
    .addOption(
      new Option('--staged', "scan what the next commit changes, from git's index").conflicts([
        'fix',
        'stdinFilename',
      ]),
    )
    .option('--stdin-filename <name>', 'scan standard input as if it were this file')
    .option('--shard <i/n>', 'scan the i-th of n shares of the files')
    .option('-j, --jobs <n>', 'the most threads to use', wholeNumber)
    .optionsGroup('Known findings:')
    .option('--baseline <file>', 'do not report the findings in this file')
    .option('--no-baseline', 'do not use the baseline that noiex.json names')
    .addOption(
      new Option('--update-baseline', 'write the findings to the baseline').conflicts([
        'since',
        'fix',
        'diff',
      ]),
    )
    .option('--since <ref>', 'report only what is new since this branch, tag or commit')
    .optionsGroup('Fixes:')
    .option('--fix', 'mend what can be mended with certainty')
    .option('--diff', 'print the fixes as a patch, and change nothing')
    .option('--unsafe-fixes', 'with --fix or --diff: also those that may change behaviour')
    .addHelpText('after', EXAMPLES)
    .action(async (paths: string[], flags: ScanFlags) => {
      process.exitCode = await (await import('./run.js')).runScan(paths, flags)
    })

  program
    .command('init')
    .description('set this repository up: noiex.json, a baseline, a commit hook and a file for CI')
    .option('-y, --yes', 'do it all without asking')
    .addHelpText(
      'after',
      '\nIt shows what a stranger can reach, asks first, and overwrites nothing.',
    )
    .action(async (flags: { yes?: boolean }) =>
      (await import('../commands/init.js')).runInit(flags),
    )

  program
    .command('explain')
    .description('describe a rule, or list them all')
    .argument('[rule]', 'as in unsafe-iex')
    .action(async (rule: string | undefined) => (await import('./explain.js')).explain(rule))
}
