"""QPBLU as a solver for CVXPY: `problem.solve(solver=QPBLU())`."""

from typing import Any, NamedTuple

import cvxpy.settings as keys
import numpy as np
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution as CvxpySolution
from cvxpy.reductions.solution import failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.qp_solvers.qp_solver import QpSolver

from ._jvm import java
from ._problem import Domain, Problem
from ._solution import Solution, Status
from ._solve import solve
from ._solver import Solver

__all__ = ["QPBLU"]

_STATUSES = {
    Status.OPTIMAL: keys.OPTIMAL,
    # CVXPY has accepted a matrix that is not quite semidefinite, or has been told to.
    Status.LOCAL_OPTIMUM: keys.OPTIMAL_INACCURATE,
    Status.INFEASIBLE: keys.INFEASIBLE,
    Status.UNBOUNDED: keys.UNBOUNDED,
    Status.TIME_LIMIT: keys.USER_LIMIT,
    Status.ITERATION_LIMIT: keys.USER_LIMIT,
}


class _Last(NamedTuple):
    solution: Solution
    solver: Solver | None
    settings: dict[str, Any]

    def __reduce__(self) -> tuple[Any, ...]:
        """A CVXPY problem is pickled and copied with its cache, which then starts from the working set."""
        return _Last, (self.solution, None, self.settings)


def _integrality(data: dict[str, Any]) -> Any:
    if not (data[keys.INT_IDX] or data[keys.BOOL_IDX]):
        return None
    domains = np.full(data[keys.Q].size, Domain.CONTINUOUS)
    domains[data[keys.INT_IDX]] = Domain.INTEGER
    domains[data[keys.BOOL_IDX]] = Domain.BINARY
    return domains


def _hot_solver(problem: Problem, settings: dict[str, Any], last: _Last | None) -> Solver:
    if last is not None and last.solver is not None and last.settings == settings:
        last.solver.set_problem(problem)
        return last.solver
    solver = Solver(problem, **settings)
    if last is not None and (last.solution.x.size, last.solution.y.size) == (problem.variables, problem.rows):
        solver.start_from_working_set(last.solution.working_set)
    return solver


def _duals(solution: Solution, inverse_data: Any) -> Any:
    """The inequalities come first, and CVXPY's multipliers have the other sign."""
    below, equal = np.split(0.0 - solution.y, [inverse_data[QpSolver.DIMS].nonneg])
    duals = utilities.get_dual_values(below, utilities.extract_dual_value, inverse_data[QpSolver.NEQ_CONSTR])
    return duals | utilities.get_dual_values(equal, utilities.extract_dual_value, inverse_data[QpSolver.EQ_CONSTR])


class QPBLU(QpSolver):  # type: ignore[misc]
    """Solves CVXPY's linear and quadratic programs, mixed-integer too. Further arguments are `qpblu.Settings`.

    A problem that is solved again, with other values of its parameters, starts hot unless `warm_start` is false.
    `problem.solver_stats.extra_stats` is the `qpblu.Solution`.
    """

    BOUNDED_VARIABLES = True
    MIP_CAPABLE = True

    def name(self) -> str:
        return "QPBLU"

    def import_solver(self) -> None:
        java()

    def cite(self, data: dict[str, Any]) -> str:
        return "@misc{qpblu, title = {{QPBLU}: a block-{LU} active-set solver for large sparse quadratic programs}}"

    # CVXPY compiles a problem anew, and forgets its solver, when it is given a solver that is not equal to the last.
    def __eq__(self, other: object) -> bool:
        return type(other) is type(self)

    def __hash__(self) -> int:
        return hash(type(self))

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: dict[str, Any] | None = None,
    ) -> Solution | None:
        """Returns None if a bound alone shows that the problem is infeasible."""
        settings = {name: value for name, value in solver_opts.items() if name != "use_quad_obj"}
        lower, upper = data[keys.LOWER_BOUNDS], data[keys.UPPER_BOUNDS]
        if np.any(data[keys.G] == -np.inf) or (lower is not None and upper is not None and np.any(lower > upper)):
            return None
        rows = data[keys.F], data[keys.G], data[keys.A], data[keys.B]
        problem = Problem.from_qp(data[keys.P], data[keys.Q], *rows, lower, upper, integrality=_integrality(data))
        cache = {} if solver_cache is None else solver_cache
        last: _Last | None = cache.get(self.name())
        # Preparing a hot start has its cost, so it waits for a sign that the problem will be solved again.
        again = warm_start and (last is not None or bool(data[keys.PARAM_PROB].parameters))
        solver = _hot_solver(problem, settings, last) if again else None
        solution = solve(problem, **settings) if solver is None else solver.solve()
        cache[self.name()] = _Last(solution, solver, settings)
        if last is not None and last.solver is not None and last.solver is not solver:
            last.solver.close()
        if verbose:
            print(solution)
        return solution

    def invert(self, solution: Solution | None, inverse_data: Any) -> CvxpySolution:
        if solution is None:
            return failure_solution(keys.INFEASIBLE)
        cost = solution.statistics
        stats = {
            keys.SOLVE_TIME: cost.seconds,
            keys.NUM_ITERS: cost.iterations + cost.interior_iterations,
            keys.EXTRA_STATS: solution,
        }
        status = _STATUSES.get(solution.status, keys.SOLVER_ERROR)
        if status == keys.USER_LIMIT and np.isinf(solution.objective):
            raise SolverError(f"QPBLU has reached its {solution.status.replace('-', ' ')} without an integer point")
        if status in (keys.UNBOUNDED, keys.SOLVER_ERROR):
            return failure_solution(status, stats)
        duals = None if inverse_data[self.IS_MIP] else _duals(solution, inverse_data)
        if status == keys.INFEASIBLE:
            return failure_solution(status, stats, duals)
        objective = solution.objective + inverse_data[keys.OFFSET]
        return CvxpySolution(status, objective, {inverse_data[self.VAR_ID]: solution.x}, duals, stats)
