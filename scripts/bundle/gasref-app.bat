@echo off
cd /d "%~dp0"
"%~dp0env\Scripts\python.exe" -m gasref app %*
if errorlevel 1 pause
