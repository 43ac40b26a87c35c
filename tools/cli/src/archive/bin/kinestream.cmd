@echo off
rem Runs Kinestream from an unpacked archive. It needs only Java 17.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
set FLEET=
for %%c in (run serve bench) do if "%~1"=="%%c" set FLEET="@%~dp0..\conf\fleet.options"
"%JAVA%" "@%~dp0..\conf\jvm.options" %FLEET% %KINESTREAM_JAVA_OPTS% -cp "%~dp0..\lib\*" io.kinestream.cli.Main %*
exit /b %ERRORLEVEL%
