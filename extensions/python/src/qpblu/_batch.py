"""Solving many problems on all cores."""

import operator
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeAlias, Unpack

import jpype

from ._errors import call, translated
from ._files import File, absolute
from ._jvm import java
from ._packet import vector_of
from ._problem import Problem, java_problem
from ._settings import Settings, java_settings
from ._solution import Solution

Input: TypeAlias = Problem | File | Mapping[str, Any]

# Java is given the inputs in blocks, so that only the caller's thread ever runs the caller's iterator. A block ends
# at the longest length, or at so many entries once it has the shortest.
_LONGEST = 4096
_SHORTEST = 64
_ENTRIES = 1 << 24


def solve_batch(
    problems: Iterable[Input], *, threads: int | None = None, **settings: Unpack[Settings]
) -> list[Solution | Exception]:
    """Solves all the problems, by default on all cores, with the same bits for any number of threads.

    Each is a `Problem`, a file, or a mapping of the arguments of `Problem`. One that cannot be read, built or solved
    has its exception in its place. Nearby problems of one pattern start hot from each other.
    """
    return list(solve_stream(problems, threads=threads, **settings))


def solve_stream(
    problems: Iterable[Input], *, threads: int | None = None, **settings: Unpack[Settings]
) -> Iterator[Solution | Exception]:
    """Like `solve_batch`, while the results are read, and in bounded memory."""
    if isinstance(problems, str | Mapping):
        raise TypeError(f"a batch needs many problems, but this is one {type(problems).__name__}")
    batch = call(java().Batch.of, java_settings(settings))
    if threads is not None:
        batch = call(batch.withThreads, operator.index(threads))
    return (result for block in _blocks(problems) for result in _solve(batch, block))


def _blocks(problems: Iterable[Input]) -> Iterator[list[Any]]:
    """Lists of Java's problems, names of files, and exceptions."""
    block: list[Any] = []
    entries = 0
    size_of = java().Problems.size
    try:
        for problem in problems:
            block.append(_prepared(problem))
            entries += 0 if isinstance(block[-1], str | Exception) else size_of(block[-1])
            if len(block) >= (_LONGEST if entries < _ENTRIES else _SHORTEST):
                yield block
                block, entries = [], 0
    except Exception:
        yield block  # The problems before a failure of the iterator are still answered.
        raise
    yield block


def _prepared(problem: Input) -> Any:
    try:
        if isinstance(problem, str | os.PathLike):
            return absolute(problem)
        return java_problem(Problem(**problem) if isinstance(problem, Mapping) else problem)
    except (ValueError, TypeError, MemoryError) as error:
        return error


def _solve(batch: Any, block: list[Any]) -> Iterator[Solution | Exception]:
    inputs = jpype.JObject[:]([item for item in block if not isinstance(item, Exception)])
    answers = iter(call(java().Solves.batch, batch, inputs))
    for item in block:
        if isinstance(item, Exception):
            yield item
        else:
            answer = next(answers)
            yield translated(answer) if isinstance(answer, jpype.JException) else Solution(vector_of(answer))
