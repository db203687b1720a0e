@echo off
"%~dp0env\Scripts\python.exe" -m gasref %*
exit /b %errorlevel%
