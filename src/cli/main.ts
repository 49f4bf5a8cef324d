import { Command, CommanderError } from 'commander'
import { visible } from '../text/frame.js'
import { addSandboxCommands } from './commands.js'
import { CliError, EXIT, FramedError, reasonOf } from './exit.js'
import { print, printError } from './io/terminal.js'
import { addScanCommands } from './scan/commands.js'
import { VERSION } from './version.js'

const HELP = `
Examples:
  noiex calc prices.txt -o results.txt    work out "name = formula" lines
  noiex expand mail.txt --var name=Ada    fill in a template without running it
  noiex scan .                            find where text can still become code
  noiex init                              stop such code before it is committed

A missing FILE, or -, is standard input. "noiex help COMMAND" has each command's options.
Exit codes: 0 nothing to report; 1 input refused, or findings; 2 wrong usage, configuration or I/O.`

function createProgram(): Command {
  const program = new Command('noiex')
    .description('Takes Invoke-Expression out of your scripts.')
    .version(VERSION)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ writeOut: print, writeErr: printError })
    .showHelpAfterError('(add --help for usage)')
    .addHelpText('after', HELP)
  addSandboxCommands(program)
  addScanCommands(program)
  return program
}

function report(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.failed
  } else if (error instanceof CliError) {
    printError(error instanceof FramedError ? error.message : `noiex: ${visible(error.message)}\n`)
    process.exitCode = error.exitCode
  } else if (error instanceof Error && error.name === 'PluginError') {
    // Known by name, so that only a run with a plug-in loads the class.
    report(new CliError(error.message))
  } else {
    printError(
      `noiex: internal error: ${visible(reasonOf(error))}\nPlease report it. NOIEX_DEBUG=1 shows where it arose.\n`,
    )
    if (process.env.NOIEX_DEBUG && error instanceof Error) printError(`${error.stack}\n`)
    process.exitCode = EXIT.failed
  }
}

process.on('uncaughtException', error => {
  report(error)
  process.exit()
})
createProgram().parseAsync().catch(report)
