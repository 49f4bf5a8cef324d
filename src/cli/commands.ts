// The sandbox's commands and their flags. Each is loaded only when it runs, to keep start-up short.
import { Argument, InvalidArgumentError, Option, type Command } from 'commander'
import { ENCODINGS } from '../text/encodings.js'
import { CliError } from './exit.js'

const STORED_FORMS = [...ENCODINGS, 'utf-8-bom']

function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value]
}

function positive(text: string): number {
  if (!(Number(text) > 0 && Number(text) < 1e6))
    throw new InvalidArgumentError('It must be a number above 0.')
  return Number(text)
}

const FLAGS = {
  output: () =>
    new Option(
      '-o, --output <file>',
      'replace this file, whole or not at all; it may be the input',
    ),
  encoding: () =>
    new Option(
      '--encoding <name>',
      "the input's, if it has no byte-order mark (default: detected)",
    ).choices(ENCODINGS),
  outputEncoding: () =>
    new Option('--output-encoding <name>', "the output's").choices(STORED_FORMS),
  var: () => new Option('--var <name=value>', 'set a variable; repeatable').argParser(repeated),
  vars: () =>
    new Option(
      '--vars <file>',
      'read variables from a JSON, YAML, .psd1 or .env file; repeatable',
    ).argParser(repeated),
  allowEnv: () =>
    new Option(
      '--allow-env <regex>',
      'open the environment variables whose whole name matches',
    ).argParser(repeated),
  env: () =>
    new Option(
      '--env <name=value>',
      'set an environment variable for the input to read; repeatable',
    ).argParser(repeated),
  missing: () =>
    new Option('--missing <what>', 'what an unknown variable gives (default: error)').choices([
      'error',
      'empty',
      'keep',
    ]),
  lang: () =>
    new Option('--lang <name>', 'the language (default: powershell)').choices([
      'powershell',
      'javascript',
    ]),
  profile: () =>
    new Option('--profile <name>', 'what the input may hold').choices([
      'math',
      'variables',
      'data',
      'expression',
      'extended',
    ]),
  allow: () => new Option('--allow <regex>', 'each whole formula or expansion must match it'),
  culture: () =>
    new Option(
      '--culture <name>',
      'such as de-DE, for number and date formats and the decimal mark',
    ),
  decimal: () => new Option('--decimal', 'read fractions as exact decimals: 5 - 4.9 is 0.1'),
  now: () => new Option('--now <date>', 'the clock, such as 2024-03-05T14:30:00Z'),
  timeZone: () =>
    new Option('--time-zone <name>', 'such as America/New_York, or local (default: UTC)'),
  limits: () =>
    new Option(
      '--limits <name=n,...>',
      'set length, document, depth, steps or allocation',
    ).argParser(repeated),
  functions: () =>
    new Option(
      '--functions <file>',
      'a JavaScript module, run confined; each named export is a function',
    ),
  functionsTime: () =>
    new Option('--functions-time <seconds>', 'for each call of one (default: 5)').argParser(
      positive,
    ),
  functionsMemory: () =>
    new Option('--functions-memory <megabytes>', 'for the module (default: 256)').argParser(
      positive,
    ),
}

type FlagName = keyof typeof FLAGS

const SANDBOX_FLAGS: readonly FlagName[] = [
  'var',
  'vars',
  'allowEnv',
  'env',
  'missing',
  'lang',
  'profile',
  'allow',
  'culture',
  'decimal',
  'now',
  'timeZone',
  'limits',
  'functions',
  'functionsTime',
  'functionsMemory',
]

/** Lets an operand begin with a dash, as -2^2 does, while a mistyped --flag is still an error. */
function acceptDashes(command: Command): Command {
  return command.allowUnknownOption().hook('preAction', ({ args }) => {
    const flag = args.find(
      arg =>
        /^--[a-z]/i.test(arg) && !process.argv.slice(0, process.argv.indexOf(arg)).includes('--'),
    )
    if (flag)
      throw new CliError(
        `unknown option '${flag}' (add --help for usage; put -- before text that begins with two dashes)`,
      )
  })
}

export function addSandboxCommands(program: Command): void {
  function add(
    name: string,
    description: string,
    flags: readonly (FlagName | Option)[],
    examples: readonly string[],
  ): Command {
    const command = program.command(name).description(description)
    for (const flag of flags) command.addOption(typeof flag === 'string' ? FLAGS[flag]() : flag)
    return command.addHelpText(
      'after',
      `\nExamples:\n${examples.map(example => `  ${example}`).join('\n')}`,
    )
  }
  const format = (...choices: string[]) =>
    new Option('--format <name>', 'the output').choices(choices).default(choices[0])

  add(
    'calc [file]',
    'work out "name = formula" lines',
    [
      'output',
      new Option(
        '--keep-going',
        'write the output even if lines fail, with those lines as they were',
      ),
      format('text', 'json', 'csv'),
      'encoding',
      'outputEncoding',
      ...SANDBOX_FLAGS,
    ],
    [
      'noiex calc formulas.txt -o results.txt',
      'noiex calc prices.txt --decimal --culture de-DE --var rate=0,19 --format csv',
    ],
  ).action(async (file, flags) => (await import('./commands/calc.js')).runCalc(file, flags))

  acceptDashes(
    add(
      'eval [expression...]',
      'work out one expression',
      [format('text', 'json'), ...SANDBOX_FLAGS],
      ["noiex eval '$net * 1.19' --var net=100", "noiex eval --lang javascript 'Math.max(1, 2.5)'"],
    ),
  ).action(async (words, flags) => (await import('./commands/eval.js')).runEval(words, flags))

  add(
    'expand [file]',
    'fill in a template',
    [
      'output',
      new Option('--syntax <name>', '$name, %NAME% or #NAME# (default: powershell)').choices([
        'powershell',
        'percent',
        'token',
      ]),
      new Option('--delimiters <"open close">', 'for the token syntax, such as "{{ }}"'),
      new Option('--escape <kind>', 'escape each inserted value').choices([
        'json',
        'xml',
        'html',
        'csv',
        'single-quoted',
      ]),
      new Option('--list', 'print the names that the template needs'),
      'encoding',
      'outputEncoding',
      ...SANDBOX_FLAGS,
    ],
    [
      'noiex expand mail.txt --var name=Ada',
      "noiex expand web.config.in -o web.config --vars prod.psd1 --allow-env 'APP_.*' --escape xml",
    ],
  ).action(async (file, flags) => (await import('./commands/expand.js')).runExpand(file, flags))

  acceptDashes(
    add(
      'format <template> [args...]',
      "PowerShell's -f operator",
      ['culture', 'decimal', 'limits'],
      ["noiex format '{0,-8}{1:N2}' Total 1234.5 --culture de-DE"],
    ),
  ).action(async (template, args, flags) =>
    (await import('./commands/format.js')).runFormat(template, args, flags),
  )

  add(
    'fields [file]',
    'split a list of quoted and bare fields, and print it as JSON',
    ['encoding', 'limits'],
    ['noiex fields servers.txt'],
  ).action(async (file, flags) => (await import('./commands/fields.js')).runFields(file, flags))

  add(
    'data [file]',
    'print a .psd1 file or a hashtable literal as JSON',
    ['encoding', ...SANDBOX_FLAGS],
    ['noiex data MyModule.psd1'],
  ).action(async (file, flags) => (await import('./commands/data.js')).runData(file, flags))

  acceptDashes(
    add(
      'escape',
      'escape text for a place in PowerShell code',
      [],
      ['noiex escape single-quoted "it\'s"'],
    ),
  )
    .addArgument(
      new Argument('<context>', 'the place').choices([
        'single-quoted',
        'double-quoted',
        'regex',
        'replacement',
        'wildcard',
        'format',
      ]),
    )
    .argument('[text]', 'default: standard input, less its last line end')
    .action(async (context, text) =>
      (await import('./commands/escape.js')).runEscape(context, text),
    )

  add('batch [file]', 'answer JSON Lines requests, one reply for each', SANDBOX_FLAGS, [
    `echo '{"id":1,"op":"eval","source":"8 / 4"}' | noiex batch`,
  ]).action(async (file, flags) => (await import('./batch/serve.js')).runBatch(file, flags))

  add(
    'module-path',
    "print the path of noiex's PowerShell module",
    [],
    ['Import-Module (noiex module-path)'],
  ).action(async () => (await import('./commands/module-path.js')).runModulePath())
}
