@echo off
rem Opens the page on the folder "work" beside this file, or on a folder that is dropped on it.
setlocal
title reportgen
if not exist "%~dp0python\python.exe" goto packed
set "folder=%~dp0work"
if not "%~1"=="" set "folder=%~1"
echo Starting reportgen. The first start can take a minute.
"%~dp0python\python.exe" -m reportgen open "%folder%\."
if errorlevel 1 pause
exit /b

:packed
echo Unpack the zip file first: right-click it and choose Extract All.
echo Then double-click this file in the folder that Windows makes.
pause
