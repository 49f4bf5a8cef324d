@echo off
setlocal EnableDelayedExpansion
set /p "label=Name of the archive: "
for %%F in (reports\*.csv) do call :add "%%~fF"
powershell -NoProfile -Command ^
  "Rename-Item reports.zip '%label%.zip'"
exit /b

:add
powershell -NoProfile -Command "Compress-Archive -Update -LiteralPath '%~1' reports.zip"
exit /b
