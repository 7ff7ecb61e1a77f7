"""Times QPBLU, Clarabel and OSQP through CVXPY, each asked for 1e-9, by turns in one run.

Each model is solved for several values of its parameters. A time is the whole of `problem.solve` for all of them, once
CVXPY has compiled the model, and the least of the repeats: cold, and then with `warm_start`. The errors are the largest
violation of a constraint and the distance from QPBLU's objective, both computed by CVXPY from the point.
"""

import sys
import time
import warnings
from collections.abc import Callable
from typing import Any, TypeAlias

import cvxpy as cp
import numpy as np
import scipy.sparse

from qpblu.cvxpy import QPBLU

Model: TypeAlias = tuple[cp.Problem, cp.Parameter, list[Any]]

STEPS = 8
WARM_UP_SECONDS = 6
REPEATS = 3
SOLVERS: dict[str, dict[str, Any]] = {
    "QPBLU": {"solver": QPBLU()},
    "Clarabel": {"solver": "CLARABEL", "tol_gap_abs": 1e-9, "tol_gap_rel": 1e-9, "tol_feas": 1e-9},
    "OSQP": {"solver": "OSQP", "eps_abs": 1e-9, "eps_rel": 1e-9, "max_iter": 10**6, "time_limit": 1.0},
}


def sparse(random: np.random.Generator, rows: int, columns: int, density: float) -> Any:
    return scipy.sparse.csc_array(random.normal(size=(rows, columns)) * (random.random((rows, columns)) < density))


def portfolio(random: np.random.Generator) -> Model:
    """1,000 assets and 30 factors, long only, for a rising aversion to risk."""
    loadings = sparse(random, 1000, 30, 0.5)
    x, aversion = cp.Variable(1000), cp.Parameter(nonneg=True)
    risk = cp.sum_squares(loadings.T @ x) + (0.1 + 5 * random.random(1000)) @ cp.square(x)
    problem = cp.Problem(cp.Maximize(random.normal(size=1000) @ x - aversion * risk), [cp.sum(x) == 1, x >= 0])
    return problem, aversion, list(np.geomspace(0.5, 4, STEPS))


def svm(random: np.random.Generator) -> Model:
    """1,000 samples of 50 features, for a rising cost of errors."""
    features = sparse(random, 1000, 50, 0.2)
    labels = np.sign(features @ random.normal(size=50) + random.normal(size=1000))
    w, bias, cost = cp.Variable(50), cp.Variable(), cp.Parameter(nonneg=True)
    hinge = cp.sum(cp.pos(1 - cp.multiply(labels, features @ w + bias)))
    return cp.Problem(cp.Minimize(cp.sum_squares(w) / 2 + cost * hinge)), cost, list(np.geomspace(0.1, 1, STEPS))


def lasso(random: np.random.Generator) -> Model:
    """1,000 samples of 200 features, for a falling penalty."""
    features = sparse(random, 1000, 200, 0.1)
    targets = features @ (random.normal(size=200) * (random.random(200) < 0.3)) + random.normal(size=1000)
    x, penalty = cp.Variable(200), cp.Parameter(nonneg=True)
    problem = cp.Problem(cp.Minimize(cp.sum_squares(features @ x - targets) + penalty * cp.norm1(x)))
    return problem, penalty, list(np.abs(features.T @ targets).max() * np.geomspace(0.5, 0.05, STEPS))


def mpc(random: np.random.Generator) -> Model:
    """A chain of 6 masses with 3 bounded forces over 50 stages, along a disturbed closed loop."""
    springs = np.eye(6, k=1) + np.eye(6, k=-1) - 2 * np.eye(6)
    a = np.block([[np.eye(6) + 0.04 * springs, 0.2 * np.eye(6)], [0.2 * springs, np.eye(6)]])
    b = np.vstack([0.04 * np.eye(6), 0.2 * np.eye(6)])[:, ::2]
    x, u, state = cp.Variable((12, 51)), cp.Variable((3, 50)), cp.Parameter(12)
    limits = [x[:, 0] == state, x[:, 1:] == a @ x[:, :-1] + b @ u, u >= -0.5, u <= 0.5, x >= -4, x <= 4]
    problem = cp.Problem(cp.Minimize(cp.sum_squares(x) + 0.1 * cp.sum_squares(u)), limits)
    states = [random.uniform(-1.5, 1.5, 12)]
    while len(states) < STEPS:
        state.value = states[-1]
        problem.solve(solver="CLARABEL")
        states.append(x.value[:, 1] + 0.02 * random.normal(size=12))
    return problem, state, states


def run(model: Model, warm: bool, options: dict[str, Any]) -> tuple[float, float, Any, bool]:
    """The seconds, the worst violation, the objectives and whether all were called optimal, after a first solve."""
    problem, parameter, values = model
    seconds, violation, objectives, optimal = 0.0, 0.0, [], True
    for step, value in enumerate(values):
        parameter.value = value
        start = time.perf_counter()
        problem.solve(warm_start=warm, **options)
        seconds += time.perf_counter() - start if step > 0 else 0
        violation = max([violation, *(np.max(limit.violation()) for limit in problem.constraints)])
        objectives.append(problem.objective.value)
        optimal &= problem.status == cp.OPTIMAL
    return seconds / (len(values) - 1), violation, np.array(objectives), optimal


def compare(make: Callable[[np.random.Generator], Model]) -> None:
    models = {name: make(np.random.default_rng(1)) for name in SOLVERS}
    first = run(models["QPBLU"], False, SOLVERS["QPBLU"])[0]
    print(f"{make.__name__}: QPBLU takes {1e3 * first:.1f} ms cold before it is warmed up")
    end = time.perf_counter() + WARM_UP_SECONDS
    while time.perf_counter() < end:
        for warm in (False, True):
            run(models["QPBLU"], warm, SOLVERS["QPBLU"])
    for warm in (False, True):
        runs: dict[str, list[tuple[float, float, Any, bool]]] = {name: [] for name in SOLVERS}
        for _ in range(REPEATS):
            for name, options in SOLVERS.items():
                if not runs[name] or runs[name][0][0] < 0.25:
                    runs[name].append(run(models[name], warm, options))
        best = {name: min(each, key=lambda one: one[0]) for name, each in runs.items()}
        ours, _, exact, _ = best["QPBLU"]
        for name, (seconds, violation, objectives, optimal) in best.items():
            print(
                f"  {'hot ' if warm else 'cold'} {name:8} {1e3 * seconds:8.2f} ms {seconds / ours:6.2f} x QPBLU,"
                f" violation {violation:.0e}, objective {np.max(np.abs(objectives / exact - 1)):.0e}"
                + ("" if optimal else ", not all optimal")
            )


if __name__ == "__main__":
    warnings.filterwarnings("ignore", "Solution may be inaccurate")
    for model in (portfolio, svm, lasso, mpc):
        if model.__name__ in sys.argv[1:] or not sys.argv[1:]:
            compare(model)
