"""The result of a solve. It holds nothing of Java, so it can be pickled."""

from enum import IntEnum, StrEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._packet import Vector


class Status(StrEnum):
    """How a solve ended. The first four are given only after a check on the caller's own data."""

    OPTIMAL = "optimal"
    LOCAL_OPTIMUM = "local-optimum"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    TIME_LIMIT = "time-limit"
    ITERATION_LIMIT = "iteration-limit"
    CANCELLED = "cancelled"
    NUMERICAL_FAILURE = "numerical-failure"

    @property
    def is_optimum(self) -> bool:
        """Whether the point is an optimum, global or local."""
        return self in _OPTIMA


class Activity(IntEnum):
    """The part that one variable or row plays in a working set."""

    INACTIVE = 0
    LOWER = 1
    UPPER = 2
    TEMPORARY = 3


class WorkingSet(NamedTuple):
    """An `Activity` for each variable and each row."""

    variables: NDArray[np.int8]
    rows: NDArray[np.int8]


class Residuals(NamedTuple):
    """The errors in the optimality conditions, each over the terms that form it, or over 1 if that is larger."""

    primal: float
    dual: float
    gap: float


class Statistics(NamedTuple):
    """What a solve cost."""

    nodes: int
    iterations: int
    interior_iterations: int
    factorizations: int
    updates: int
    seconds: float


_STATUSES = tuple(Status)
_OPTIMA = (Status.OPTIMAL, Status.LOCAL_OPTIMUM)
_REUSE = ("scaling", "working-set", "analysis", "factors")
_HEADER = 18
# Pickles hold the array, so another layout needs another version, and a conversion from this one.
_VERSION = 1


class Solution:
    """At an optimum Hx + c = A'y + z.

    When minimizing, a multiplier is at least 0 on a lower bound and at most 0 on an upper one. When the problem is
    infeasible, y is a Farkas certificate.
    """

    __slots__ = ("_data", "_m", "_n")

    def __init__(self, data: Vector) -> None:
        """Takes the array of Answers.java."""
        self._data = data
        self._n = int(data[0])
        self._m = int(data[1])

    def __getstate__(self) -> tuple[int, bytes]:
        return _VERSION, self._data.astype("<f8").tobytes()

    def __setstate__(self, state: tuple[int, bytes]) -> None:
        if state[0] != _VERSION:
            raise ValueError(f"the stored solution has version {state[0]}, but this release reads only {_VERSION}")
        Solution.__init__(self, np.frombuffer(state[1], "<f8").astype(np.float64))

    @property
    def status(self) -> Status:
        return _STATUSES[int(self._data[2])]

    @property
    def objective(self) -> float:
        """The objective at x, with the offset and any penalty. It is infinite if no integer point has been found."""
        return float(self._data[3])

    @property
    def bound(self) -> float:
        """With integer or semi-continuous variables, what no point can be better than; otherwise NaN."""
        return float(self._data[11])

    @property
    def x(self) -> Vector:
        """The point. After a limit or a failure it is the last one reached, which may be infeasible."""
        return self._part(0, self._n)

    @property
    def y(self) -> Vector:
        """The multipliers of the rows."""
        return self._part(self._n, self._m)

    @property
    def z(self) -> Vector:
        """The multipliers of the bounds on x."""
        return self._part(self._n + self._m, self._n)

    @property
    def working_set(self) -> WorkingSet:
        """The constraints that are held, from which another solve can start."""
        codes = self._part(2 * self._n + self._m, self._n + self._m).astype(np.int8)
        return WorkingSet(codes[: self._n], codes[self._n :])

    @property
    def ray(self) -> Vector:
        """The direction of endless improvement; empty unless the problem is unbounded."""
        return self._part(3 * self._n + 2 * self._m, self._n)

    @property
    def residuals(self) -> Residuals:
        return Residuals(*self._data[4:7].tolist())

    @property
    def unit_free_error(self) -> float:
        """The error in the optimality conditions by a measure that no change of units alters."""
        return float(self._data[7])

    @property
    def is_proven_strict(self) -> bool:
        """Whether no other point near x is as good. False means only that there is no proof."""
        return bool(self._data[8])

    @property
    def hessian_shift(self) -> float:
        """What the setting `convexify` has added to the diagonal of H."""
        return float(self._data[9])

    @property
    def reused(self) -> frozenset[str]:
        """Which of "scaling", "working-set", "analysis" and "factors" came from the solve before."""
        return frozenset(name for bit, name in enumerate(_REUSE) if int(self._data[10]) >> bit & 1)

    @property
    def statistics(self) -> Statistics:
        nodes, iterations, interior, factorizations, updates, seconds = self._data[12:_HEADER].tolist()
        return Statistics(int(nodes), int(iterations), int(interior), int(factorizations), int(updates), seconds)

    def _part(self, first: int, length: int) -> Vector:
        return self._data[_HEADER + first : _HEADER + first + length]

    def __repr__(self) -> str:
        cost = self.statistics
        return (
            f"<Solution {self.status}, objective {self.objective!r}, {cost.iterations} active-set and"
            f" {cost.interior_iterations} interior iterations, {cost.seconds:.3g} s>"
        )
