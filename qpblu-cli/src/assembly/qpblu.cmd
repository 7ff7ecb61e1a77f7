@echo off
rem Runs the qpblu command of a distribution on Windows. It has not been tested there.
rem   QPBLU_OPTS, JAVA_OPTS   options for the JVM, such as -Xmx8g
rem   JAVA_HOME               the JDK to use, in place of the one on the PATH
setlocal EnableExtensions DisableDelayedExpansion

set "QPBLU_JAVA="
if defined JAVA_HOME set "QPBLU_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if not defined JAVA_HOME for %%j in (java.exe) do set "QPBLU_JAVA=%%~$PATH:j"
if exist "%QPBLU_JAVA%" goto run
echo qpblu: Java 17 or newer is needed, in JAVA_HOME or, if that is not set, on the PATH 1>&2
exit /b 2

:run
rem The script qpblu gives the reasons for these options. The JVM refuses a second collector, so none is chosen here.
"%QPBLU_JAVA%" -XX:MaxRAMPercentage=75 -XX:Tier3BackEdgeThreshold=4000 -XX:-UsePerfData ^
    -XX:Tier4BackEdgeThreshold=1000000 -XX:Tier4MinInvocationThreshold=10 -XX:Tier4CompileThreshold=40000 ^
    -XX:InlineSmallCode=1000 -XX:FreqInlineSize=150 -Xlog:disable -Xlog:all=error:stderr ^
    %JAVA_OPTS% %QPBLU_OPTS% -jar "%~dp0..\lib\qpblu.jar" %*
exit /b %ERRORLEVEL%
