import { checkScan, soup } from '../../hosts/fuzz.js'
import type { FuzzTarget } from '../target.js'

const PIECES = [
  ...['\n', '\n', ' ', ' ', ';', '"', '"', "'", '`', '\\', '\\\n', '(', ')', '{ ', '; }', '}', '&&', '||', '|', '&', '#', '*', '[', ']', '!'],
  ...['pwsh -c ', '\npwsh -c "', 'pwsh -enc ', 'pwsh ', 'bash -c ', 'eval ', 'sudo ', 'echo ', 'printf %s ', "sed 's/a/&/g'", 'tr -cd a-z', 'base64'],
  ...['$1', '$x', '"$@"', '${x[@]}', '${x:-', '${x//', '${@:2}', '$(', '$((', "$'\\x41", '<(', '<<END\n', "<<'END'\n", '\nEND\n', '<<< ', ' > a.ps1'],
  ...['x=', 'x=(', 'x+=', 'local ', 'export ', 'read x', 'shift', 'exit', 'return', 'break', '. ./a.sh', 'f() { ', 'f ', 'grep -q '],
  ...['if ', '; then ', '; else ', '; fi', 'while ', 'for x in ', '; do ', '; done', 'case $x in ', ';;', ' esac', '[[ $x =~ ', ' ]]', '[ $x = '],
  ...['\nFROM a AS a\n', '\nFROM windows\n', '\nRUN ', '\nRUN ["pwsh", "-c", "', '"]\n', '\nARG x', '\nENV x=', '\nSHELL ["pwsh", "-c"]\n', '\nCMD '],
]

export default {
  generate: random => soup(random, PIECES),
  check(input) {
    checkScan('a.sh', input)
    checkScan('Dockerfile', input)
    checkScan('package.json', JSON.stringify({ scripts: { a: input } }))
  },
} satisfies FuzzTarget
