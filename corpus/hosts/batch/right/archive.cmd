@echo off
setlocal EnableDelayedExpansion
set /p "label=Name of the archive: "
for %%F in (reports\*.csv) do call :add "%%~fF"
powershell -NoProfile -Command ^
  "Rename-Item reports.zip ($env:label + '.zip')"
exit /b

:add
set "report=%~1"
powershell -NoProfile -Command "Compress-Archive -Update -LiteralPath $env:report reports.zip"
exit /b
