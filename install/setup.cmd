@echo off
rem Sets xlsparing up for this user, from this folder. Double-click it; it needs no administrator.
setlocal DisableDelayedExpansion
rem Unlike cd, pushd also works in a network folder. The drive letter that it lends goes at the
rem end, so the Python whose path the add-in keeps is named by this file's own path.
set "OURS=%~dp0..\.venv\Scripts\python.exe"
pushd "%~dp0.." || goto failed
if not exist pyproject.toml goto not_unpacked

rem The Microsoft Store's Python will not do: Windows hides the files that it writes from Excel.
set "SUITS=import sys; sys.exit(sys.version_info < (3, 11) or 'AMD64' not in sys.version or 'PythonSoftwareFoundation' in sys.base_prefix)"
"%OURS%" -c "%SUITS%" >nul 2>&1 && goto install

set "PYTHON="
call :try py -3
call :try python
for %%V in (3.14 3.13 3.12 3.11) do call :try py -%%V
if not defined PYTHON goto no_python
echo Making a Python environment in .venv ...
rem With call, because "python" may be a batch file, which would otherwise not come back here.
call %PYTHON% -m venv --clear .venv || goto failed

:install
echo Installing xlsparing. The first time, this takes a few minutes ...
"%OURS%" -m pip install --quiet --disable-pip-version-check . || goto failed
rem Through python.exe, because managed computers often block other programs in a user's folders.
"%OURS%" -P -m xlsparing install || goto failed
"%OURS%" -P -m xlsparing demo || goto failed
echo.
set "RESULT=0"
if not exist "%APPDATA%\Microsoft\Excel\XLSTART\xlsparing.xlam" goto no_excel
echo Done. Start Excel, and look for the xlsparing tab.
goto finish

:no_excel
echo Done, but Excel was not found. Once it is installed, run this set-up again.
goto finish

:try
if defined PYTHON exit /b 0
rem With no input, so that a launcher cannot wait on a question that nobody sees.
call %* -c "%SUITS%" <nul >nul 2>&1 && set "PYTHON=%*"
exit /b 0

:not_unpacked
echo This file has to stay in the install folder of xlsparing.
echo If you opened a zip file, choose Extract All first, and then double-click it there.
goto stopped

:no_python
echo xlsparing needs Python 3.11 or later, for 64-bit Windows, and found none that it can use.
echo.
echo 1. Download "Windows installer (64-bit)" from https://www.python.org/downloads/windows/
echo    Do not use the Microsoft Store's Python, whose files Excel cannot see.
echo 2. Run it. Untick "Use admin privileges", and choose Install Now.
echo 3. Double-click this file again.
echo.
echo Or use xlsparing's zip for Windows, which brings its own Python. See docs\guides\install.md.
goto stopped

:failed
echo.
echo Set-up did not finish; the lines above say why. If Excel is open, close it and try again.
echo If a download failed, ask your IT desk for the proxy settings that pip needs.

:stopped
set "RESULT=1"

:finish
popd
pause
exit /b %RESULT%
