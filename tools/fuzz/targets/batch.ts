import { checkScan, soup } from '../../hosts/fuzz.js'
import type { FuzzTarget } from '../target.js'

const PIECES = [
  ...['\r\n', '\r\n', '\n', ' ', ' ', '"', '"', "'", '`', '^', '^\r\n', '\\', '(', ')', '&', '&&', '||', '|', '>', '2>&1', '<', '@', '=', '%', '%%', '!'],
  ...['powershell -c ', '\r\npowershell -c "', 'pwsh -enc ', 'cmd /c ', 'start "" ', 'echo ', 'rem ', '::', '<# :', '#>', 'iex ', ' > a.ps1'],
  ...['%1', '%~dp0', '%~f0', '%*', '%x%', '!x!', "%x:'=''%", '%x:~1,-1%', '%%a', '%%~nxa', 'set x=', 'set /p x=', 'set /a x=', 'call set '],
  ...['setlocal enabledelayedexpansion\r\n', 'if "%1"=="a" ', 'if not defined x ', ') else (', 'for %%a in (', "for /f %%a in ('", ') do '],
  ...['\r\n:a\r\n', '\r\n:b\r\n', 'goto a', 'goto %x%', 'call :a ', 'call :b ', 'call a.cmd', 'shift', 'exit /b', 'goto :eof'],
]

export default {
  generate: random => soup(random, PIECES),
  check: input => checkScan('a.cmd', input),
} satisfies FuzzTarget
