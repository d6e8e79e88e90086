@echo off
rem Installs or upgrades xlsparing for this user. It needs no Python, network or administrator.
setlocal DisableDelayedExpansion
if not exist "%~dp0python\python.exe" goto not_unpacked
"%~dp0python\python.exe" -m xlsparing.cli.windows_zip setup || goto failed
pause
exit /b 0

:not_unpacked
echo Right-click the zip file, choose Extract All, and then double-click setup.cmd there.
goto stopped

:failed
echo.
echo Set-up did not finish; the lines above say why.
echo If Windows would not run Python, give docs\reference\it.md to your IT desk.

:stopped
pause
exit /b 1
