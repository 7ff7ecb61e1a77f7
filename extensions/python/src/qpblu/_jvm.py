"""Finds Java, and starts it when it is first needed."""

import contextlib
import faulthandler
import gc
import os
import re
import shlex
import shutil
import sys
import threading
from pathlib import Path

import jpype
import jpype.config

from ._errors import JavaNotFoundError

_OLDEST = 17
_JARS = Path(__file__).with_name("jars")
_LIBRARIES = ("lib/server/libjvm.so", "lib/libjli.dylib", "bin/server/jvm.dll")
_OPTIONS = (
    "-Xrs",  # Signals stay with Python.
    "-XX:MaxRAMPercentage=75",
    "-XX:-UsePerfData",
    "-XX:+DisableExplicitGC",  # JPype would answer Python's collections with full ones, and no cycle spans the two.
    # With less inlining the solver is compiled sooner, and its loops are as fast.
    "-XX:InlineSmallCode=1000",
    "-XX:FreqInlineSize=150",
    "-XX:Tier3BackEdgeThreshold=4000",
    "--enable-native-access=ALL-UNNAMED",
    "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
)


class Java:
    """The Java classes that the package uses."""

    def __init__(self) -> None:
        self.Problems = jpype.JClass("org.qpblu.python.Problems")
        self.Solves = jpype.JClass("org.qpblu.python.Solves")
        self.LiveSolver = jpype.JClass("org.qpblu.python.LiveSolver")
        self.Correlations = jpype.JClass("org.qpblu.python.Correlations")
        self.Batch = jpype.JClass("org.qpblu.Batch")
        self.Settings = jpype.JClass("org.qpblu.Settings")
        self.ProblemFiles = jpype.JClass("org.qpblu.io.ProblemFiles")
        self.ReadOptions = jpype.JClass("org.qpblu.io.ReadOptions")
        self.Path = jpype.JClass("java.nio.file.Path")
        self.defaults = self.Settings.defaults()
        jpype.JClass("org.qpblu.python.Interruptible").pollWith(lambda: None)


_lock = threading.Lock()
_java: Java | None = None
_forked = False


def java() -> Java:
    """The classes, in a running JVM."""
    global _java
    if _java is None:
        if _forked:
            raise RuntimeError(
                "Java does not survive a fork. Use qpblu.solve_batch, or multiprocessing's start method 'spawn'"
            )
        with _lock:
            if _java is None:
                _start()
                _java = Java()
    return _java


def _after_fork() -> None:
    global _java, _forked
    _java, _forked = None, jpype.isJVMStarted()
    if _forked:
        # Shutting down and collecting garbage would wait for threads that the child does not have.
        jpype.config.onexit = False
        gc.callbacks[:] = [hook for hook in gc.callbacks if getattr(hook, "__module__", None) != "_jpype"]


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)


def _start() -> None:
    jars = sorted(_JARS.glob("*.jar"))
    if not jars:
        raise RuntimeError(f"{_JARS} has no jars. Install the package with pip, which builds them")
    if jpype.isJVMStarted():
        for jar in jars:
            jpype.addClassPath(jar)
        return
    library = _library()
    own = shlex.split(os.environ.get("QPBLU_OPTS", ""))
    chosen = " ".join([*own, os.environ.get("JAVA_TOOL_OPTIONS", ""), os.environ.get("_JAVA_OPTIONS", "")])
    collector = [] if re.search(r"-XX:\+Use\w+GC\b", chosen) else ["-XX:+UseParallelGC"]
    # The JVM needs its handler of SIGSEGV, which a later faulthandler.disable(), as in pytest, would remove.
    faulthandler.disable()
    # With interrupt=True, JPype installs no handler of SIGINT.
    jpype.startJVM(*_OPTIONS, *collector, *own, jvmpath=library, classpath=[*jars, *_users_jars()], interrupt=True)
    # The dense kernels gain from the Vector API, about which --add-modules would print a warning.
    with contextlib.suppress(jpype.JException, TypeError, AttributeError):
        jpype.JClass("jdk.internal.module.Modules").loadModule("jdk.incubator.vector")


def _users_jars() -> list[str]:
    return [entry for entry in jpype.getClassPath().split(os.pathsep) if entry]


def _library() -> Path:
    """The JVM of JAVA_HOME; without that, of this Python's conda environment, of the PATH or of the system."""
    if home := os.environ.get("JAVA_HOME"):
        homes = [Path(home)]
    else:
        homes = [Path(sys.prefix, "lib/jvm")]
        if program := shutil.which("java"):
            homes.append(Path(program).resolve().parent.parent)
        with contextlib.suppress(Exception):  # JPype's search has another way to fail on each system.
            homes += Path(os.fsdecode(jpype.getDefaultJVMPath())).parents[:3]
    found = f"JAVA_HOME is {home}, which holds none" if home else "none was found"
    for folder in homes:
        version = _version(folder)
        if version is not None and version < _OLDEST:
            found = f"{folder} is Java {version}"
            continue
        for name in _LIBRARIES:
            if (folder / name).is_file():
                return folder / name
    raise JavaNotFoundError(
        f"QPBLU needs Java {_OLDEST} or newer, but {found}. Install it with `apt install default-jre-headless` or"
        " `conda install -c conda-forge openjdk`, or set JAVA_HOME to its folder"
    )


def _version(home: Path) -> int | None:
    try:
        match = re.search(r'^JAVA_VERSION="(?:1\.)?(\d+)', (home / "release").read_text(), re.MULTILINE)
    except OSError:
        return None
    return int(match[1]) if match else None
