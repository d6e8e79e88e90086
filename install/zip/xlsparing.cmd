@"%~dp0python\python.exe" -m xlsparing %*
