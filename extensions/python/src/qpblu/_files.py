"""Reading and writing problems."""

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeAlias

from ._errors import call
from ._jvm import java
from ._problem import Problem, java_problem

File: TypeAlias = str | os.PathLike[str]


def absolute(file: File) -> str:
    """Java keeps the working directory that it started in."""
    return str(Path(file).absolute())


def _path(file: File) -> Any:
    return call(java().Path.of, absolute(file))


@contextmanager
def _warnings() -> Iterator[Any]:
    """A listener whose messages become warnings at the caller of the function that uses it."""
    messages: list[object] = []
    yield messages.append
    for message in messages:
        warnings.warn(str(message), stacklevel=4)


def _options(listener: Any, relax_integrality: bool, lenient: bool) -> Any:
    return (
        java()
        .ReadOptions.defaults()
        .withWarnings(listener)
        .withRelaxedIntegrality(relax_integrality)
        .withLenience(lenient)
    )


def read(file: File, *, relax_integrality: bool = False, lenient: bool = False) -> Problem:
    """Reads a problem in any format of the command line, which is recognized by its content.

    `relax_integrality` makes all variables continuous. `lenient` reads on past faults that other tools let pass.
    """
    with _warnings() as listener:
        return Problem._of(call(java().ProblemFiles.read, _path(file), _options(listener, relax_integrality, lenient)))


def read_sequence(folder: File, *, relax_integrality: bool = False, lenient: bool = False) -> list[Problem]:
    """Reads a folder of OQP tables, or else its problem files in name order."""
    with _warnings() as listener:
        steps = call(java().ProblemFiles.readSequence, _path(folder), _options(listener, relax_integrality, lenient))
    return [Problem._of(step) for step in steps]


def write(problem: Problem, file: File) -> None:
    """Writes a problem whole or not at all: as LP if the name ends in .lp, else as QPS; .gz, .bz2 or .xz may follow."""
    with _warnings() as listener:
        call(java().ProblemFiles.write, java_problem(problem), _path(file), listener)
