@rem Runs stringer-migrate with the Node that came in its archive.
@"%~dp0..\node\node.exe" "%~dp0stringer-migrate.js" %*
