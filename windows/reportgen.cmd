@"%~dp0python\python.exe" -m reportgen %*
