"""Solving one problem once."""

from typing import Unpack

from numpy.typing import ArrayLike

from ._errors import call
from ._jvm import java
from ._packet import Matrix, Vector, vector_of
from ._problem import Problem, java_problem, pack_qp
from ._settings import Settings, java_settings
from ._solution import Solution


def solve(problem: Problem, **settings: Unpack[Settings]) -> Solution:
    """Solves a problem cold. To solve it again after changes, keep a `Solver`."""
    return Solution(vector_of(call(java().Solves.once, java_problem(problem), java_settings(settings))))


def solve_qp(
    P: Matrix | None,
    q: ArrayLike,
    G: Matrix | None = None,
    h: ArrayLike | None = None,
    A: Matrix | None = None,
    b: ArrayLike | None = None,
    lb: ArrayLike | None = None,
    ub: ArrayLike | None = None,
    solver: str | None = None,
    initvals: ArrayLike | None = None,
    verbose: bool = False,
    **settings: Unpack[Settings],
) -> Vector | None:
    """Minimizes x'Px/2 + q'x subject to Gx <= h, Ax = b and lb <= x <= ub, with the arguments of qpsolvers.

    Returns the optimum, a local one if the problem is not convex, or None if none was found. For the status and the
    multipliers, use `solve(Problem.from_qp(...))`.
    """
    if solver not in (None, "qpblu"):
        raise ValueError(f"solver is {solver!r}, but must be 'qpblu' or None")
    packet = pack_qp(P, q, G, h, A, b, lb, ub).vector("initvals", initvals).array()
    solution = Solution(vector_of(call(java().Solves.qp, packet, java_settings(settings))))
    if verbose:
        print(solution)
    return solution.x if solution.status.is_optimum else None
