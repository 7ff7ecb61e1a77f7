"""Python's exceptions in place of Java's."""

import errno
import os
from collections.abc import Callable
from typing import Any

import jpype


class JavaNotFoundError(RuntimeError):
    """There is no Java of version 17 or newer."""


class FileFormatError(ValueError):
    """A file cannot be understood. The message names the place."""


_BY_CLASS: dict[str, type[Exception]] = {
    "org.qpblu.io.FileFormatException": FileFormatError,
    "java.io.IOException": OSError,
    "java.lang.IllegalArgumentException": ValueError,
    "java.lang.ArithmeticException": ArithmeticError,
    "java.lang.IllegalStateException": RuntimeError,
}
_ERRNO = {"java.nio.file.NoSuchFileException": errno.ENOENT, "java.nio.file.AccessDeniedException": errno.EACCES}


def translated(thrown: Any) -> Exception:
    """The Python exception for a Java throwable, by its nearest known class."""
    message = str(thrown.getMessage())
    for kind in type(thrown).__mro__:
        name = kind.__name__
        if name in _ERRNO:
            return OSError(_ERRNO[name], os.strerror(_ERRNO[name]), str(thrown.getFile()))
        if name in _BY_CLASS:
            return _BY_CLASS[name](message)
        if name == "java.lang.OutOfMemoryError":
            return MemoryError(f"{message}; QPBLU_OPTS=-Xmx16g, for example, gives Java more memory")
    return RuntimeError(f"an internal error of QPBLU: {thrown.stacktrace()}")


def call(method: Callable[..., Any], *arguments: object) -> Any:
    """Calls a Java method."""
    try:
        return method(*arguments)
    except jpype.JException as thrown:
        raise translated(thrown) from None
