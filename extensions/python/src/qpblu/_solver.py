"""A solver that lives across solves."""

import threading
from collections.abc import Callable
from typing import Any, NamedTuple, Self, Unpack

import scipy.sparse
from numpy.typing import ArrayLike

from ._errors import call
from ._jvm import java
from ._packet import Packet, Vector, matrix_of, symmetric_of, vector_of
from ._problem import Data, Problem, java_problem, pack
from ._settings import Settings, java_settings
from ._solution import Solution, WorkingSet


class Derivative(NamedTuple):
    """The rates of the point and of the multipliers."""

    x: Vector
    y: Vector
    z: Vector


class Gradient(NamedTuple):
    """The gradient of a function of the solution in the data, for the matrices on their stored entries.

    An equality has its entry on the bound that its multiplier presses on, so the sum of its two entries is the
    derivative as both bounds move.
    """

    hessian: scipy.sparse.csc_array
    linear: Vector
    row_matrix: scipy.sparse.csc_array
    row_lower: Vector
    row_upper: Vector
    lower: Vector
    upper: Vector


class Solver:
    """Solves a problem, and solves it again after changes, keeping whatever is still valid.

    A rejected change raises an exception and changes nothing. After Ctrl-C the next solve goes on from where the last
    one stopped. Solves release the GIL, and threads that share one solver take turns.
    """

    def __init__(self, problem: Problem, **settings: Unpack[Settings]) -> None:
        self._java = call(java().LiveSolver, java_problem(problem), java_settings(settings))
        self._plain = self._java.solver()
        self._lock = threading.RLock()

    def _call(self, method: Callable[..., Any], *arguments: object) -> Any:
        java()  # It refuses the child of a fork.
        with self._lock:
            return call(method, *arguments)

    @property
    def problem(self) -> Problem:
        """The problem as it now stands, without penalties and updates of H."""
        return Problem._of(self._call(self._java.problem))

    def solve(self) -> Solution:
        """Solves from where the last solve ended, unless another start has been given."""
        return Solution(vector_of(self._call(self._java.solve)))

    def update(self, **data: Unpack[Data]) -> None:
        """Changes some data, but no size. New vectors keep the factors, and new matrices keep the working set."""
        self._call(self._java.update, pack(data))

    def set_problem(self, problem: Problem) -> None:
        """Replaces the problem by one of any size. Variables and rows are matched by name, and keep their activity."""
        self._call(self._java.setProblem, java_problem(problem))

    def update_settings(self, **settings: Unpack[Settings]) -> None:
        """Changes some settings. The working set survives."""
        self._call(self._plain.setSettings, java_settings(settings, self._plain.settings()))

    def update_hessian(self, weight: float, vector: ArrayLike) -> None:
        """Adds weight * outer(vector, vector) to H, as a border of the factors. A new H drops these updates."""
        self._call(self._java.updateHessian, float(weight), Packet().vector("vector", vector).array())

    def set_soft_rows(self, linear: ArrayLike, quadratic: ArrayLike = 0.0) -> None:
        """Lets a row be violated by v at the cost linear v + quadratic v^2 / 2. An infinite weight keeps it hard."""
        self._call(self._java.soften, True, Packet().vector("linear", linear).vector("quadratic", quadratic).array())

    def set_soft_bounds(self, linear: ArrayLike, quadratic: ArrayLike = 0.0) -> None:
        """Like `set_soft_rows`, for the bounds on x."""
        self._call(self._java.soften, False, Packet().vector("linear", linear).vector("quadratic", quadratic).array())

    def start_from(self, x: ArrayLike, y: ArrayLike | None = None, z: ArrayLike | None = None) -> None:
        """Starts the next solve from a point and any multipliers, which may be inexact."""
        self._call(self._java.startFromPoint, Packet().vector("x", x).vector("y", y).vector("z", z).array())

    def start_from_working_set(self, working_set: WorkingSet) -> None:
        """Starts the next solve from a working set. One that is wrong or singular is repaired."""
        packet = Packet().vector("variables", working_set.variables).vector("rows", working_set.rows)
        self._call(self._java.startFromWorkingSet, packet.array())

    def start_cold(self) -> None:
        """Makes the next solve that of a new solver, bit for bit."""
        self._call(self._plain.startCold)

    def shift(self, variables: int, rows: int) -> None:
        """Moves the next start by one stage of a receding horizon, which has so many variables and rows."""
        self._call(self._plain.shift, variables, rows)

    def derivative(self, **rates: Unpack[Data]) -> Derivative:
        """How the last optimum moves while the data move at these rates, on its working set."""
        return Derivative(*map(vector_of, self._call(self._java.derivative, pack(rates))))

    def adjoint(self, x: ArrayLike | None = None, y: ArrayLike | None = None, z: ArrayLike | None = None) -> Gradient:
        """The gradient in all the data of a function of the last optimum, from its gradients in x, y and z."""
        packet = Packet().vector("x", x).vector("y", y).vector("z", z).array()
        with self._lock:
            hessian, linear, rows, *bounds = self._call(self._java.adjoint, packet)
            problem = self._java.problem()
        return Gradient(
            symmetric_of(problem.hessian().lowerTriangle(), hessian),
            vector_of(linear),
            matrix_of(problem.rowMatrix(), rows),
            *map(vector_of, bounds),
        )

    def is_degenerate(self) -> bool:
        """Whether the derivatives of the last optimum may be valid to one side only, or to neither."""
        return bool(self._call(lambda: self._plain.sensitivity().isDegenerate()))

    def close(self) -> None:
        """Frees what a native kernel holds."""
        self._call(self._plain.close)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
