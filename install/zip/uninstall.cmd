@echo off
rem Removes xlsparing for this user. Workbooks are left alone.
setlocal DisableDelayedExpansion
set "OURS=%LOCALAPPDATA%\Programs\xlsparing"
if not exist "%OURS%\python\python.exe" goto not_installed
cd /d "%SystemRoot%"
"%OURS%\python\python.exe" -m xlsparing.cli.windows_zip uninstall || goto stopped
rmdir /s /q "%OURS%\python"
if exist "%OURS%\python" goto in_use
echo xlsparing is removed. Your workbooks are where you left them.
pause
rem On one line, since cmd reads this file a line at a time and it is about to go.
del "%OURS%\setup.cmd" "%OURS%\xlsparing.cmd" "%OURS%\uninstall.cmd" & rmdir "%OURS%" 2>nul & exit 0

:in_use
echo The add-in is removed, but some files are in use. After a restart, delete "%OURS%".
goto stopped

:not_installed
echo xlsparing is not installed in "%OURS%".

:stopped
pause
exit /b 1
