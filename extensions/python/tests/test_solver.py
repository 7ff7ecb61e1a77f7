from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from support import assert_optimal, random_data

import qpblu
from qpblu import Problem, Solver


def test_each_change_gives_the_new_optimum_from_a_hot_start():
    data = random_data(1)
    with Solver(Problem(**data)) as solver:
        assert_optimal(data, solver.solve())
        other = random_data(2)
        for change in (
            {"linear": other["linear"]},
            {"upper": data["upper"] / 2},
            {"row_lower": data["row_lower"] - 1},
            {"hessian": other["hessian"]},
            {name: other[name] for name in ("row_matrix", "row_lower", "row_upper")},
        ):
            solver.update(**change)
            data |= change
            solution = solver.solve()
            assert_optimal(data, solution)
            assert "working-set" in solution.reused
            assert ("factors" in solution.reused) == ("hessian" not in change and "row_matrix" not in change)
        np.testing.assert_array_equal(solver.problem.upper, data["upper"])
        data = random_data(3, n=11, m=2)
        solver.set_problem(Problem(**data))
        solver.update(linear=data["linear"])
        assert_optimal(data, solver.solve())
    with pytest.raises(RuntimeError, match="closed"):
        solver.solve()


def test_a_rejected_update_changes_nothing():
    data = random_data(1)
    solver = Solver(Problem(**data))
    with pytest.raises(ValueError, match="is above"):
        solver.update(linear=0, lower=2)
    assert_optimal(data, solver.solve())


def test_starts():
    data = random_data(4)
    problem = Problem(**data)
    known = qpblu.solve(problem)
    for start in (
        lambda solver: solver.start_from(known.x),
        lambda solver: solver.start_from(known.x, known.y, known.z),
        lambda solver: solver.start_from_working_set(known.working_set),
    ):
        solver = Solver(problem)
        start(solver)
        solution = solver.solve()
        assert_optimal(data, solution)
        assert solution.statistics.iterations < known.statistics.iterations
    solver.start_cold()
    np.testing.assert_array_equal(solver.solve().x, known.x)
    with pytest.raises(ValueError, match=r"rows\[0\] = 9.0 is no Activity"):
        solver.start_from_working_set(qpblu.WorkingSet(np.zeros(8), np.full(5, 9)))


def test_shift_moves_the_working_set():
    pulls = np.array([-2.0, 2, -2, 2, 0, 0])
    solver = Solver(Problem(hessian=np.eye(6), linear=pulls, lower=-1, upper=1))
    solver.solve()
    solver.update(linear=np.r_[pulls[1:], 0])
    solver.shift(1, 0)
    solver.update_settings(iteration_limit=1)
    np.testing.assert_allclose(solver.solve().x, [-1, 1, -1, 0, 0, 0])


def test_soft_constraints_and_updates_of_the_hessian():
    solver = Solver(Problem(hessian=[[1]], linear=[-10], row_matrix=[[1]], row_upper=1))
    solver.set_soft_rows(1, 1)
    assert solver.solve().x == pytest.approx([5])
    solver.update_hessian(2, [1])
    solver.update(offset=1)
    assert solver.solve().x == pytest.approx([2.5])
    solver.update(upper=2)
    solver.set_soft_bounds(1)
    assert solver.solve().x == pytest.approx([2.25])


def test_derivatives_agree_with_differences_and_the_adjoint_with_them():
    data, rates = random_data(5), random_data(6)
    rates["row_lower"] = rates["row_upper"]
    solver = Solver(Problem(**data))
    with pytest.raises(RuntimeError, match="no solution"):
        solver.derivative(linear=1)
    solver.solve()
    assert not solver.is_degenerate()
    derivative = np.concatenate(solver.derivative(**rates))
    ahead, behind = (qpblu.solve(Problem(**{k: data[k] + t * rates[k] for k in data})) for t in (1e-6, -1e-6))
    difference = np.r_[ahead.x - behind.x, ahead.y - behind.y, ahead.z - behind.z] / 2e-6
    np.testing.assert_allclose(derivative, difference, atol=1e-4)

    weights = np.random.default_rng(7).normal(size=derivative.size)
    gradient = solver.adjoint(*np.split(weights, [8, 13]))
    assert sum((getattr(gradient, name) * rates[name]).sum() for name in data) == pytest.approx(weights @ derivative)


def test_threads_may_solve_at_once_and_share_a_solver():
    shared = Solver(Problem(**random_data(0, n=120)))

    def work(seed):
        data = random_data(seed, n=120)
        assert_optimal(data, qpblu.solve(Problem(**data)))
        shared.update(linear=data["linear"])
        return shared.solve().status

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(work, range(20))) == {"optimal"}
